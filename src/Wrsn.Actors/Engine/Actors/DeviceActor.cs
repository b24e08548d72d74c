using Akka.Actor;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Actors;

/// <summary>The actor of one sensor, vehicle or sink. Its protocol's device is its state and behaviour.</summary>
internal sealed class DeviceActor(Device device) : ActorBase
{
    protected override bool Receive(object message)
    {
        (message as Turn)?.Play(device);
        return message is Turn;
    }

    /// <summary>One recipe for all of a cell's devices, since a <see cref="Props"/> for each would cost more than its actor.</summary>
    internal sealed class Producer : IIndirectActorProducer
    {
        public Device? Next { get; set; }

        public Type ActorType => typeof(DeviceActor);

        public ActorBase Produce() => new DeviceActor(Next!);

        public void Release(ActorBase actor)
        {
        }
    }
}
