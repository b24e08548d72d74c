using Akka.Actor;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Actors;

/// <summary>The actor of one sensor, vehicle or sink. Its protocol's device is its state and behaviour.</summary>
internal sealed class DeviceActor : ActorBase
{
    private static readonly Receive Unused = _ => false;

    private readonly Device device;

    public DeviceActor(Device device)
    {
        this.device = device;

        // It has one behaviour, so it calls that directly and frees the delegate that Akka has just made for it.
        Become(Unused);
    }

    protected override bool AroundReceive(Receive receive, object message) => Receive(message);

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
