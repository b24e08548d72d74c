using Akka.Actor;
using Akka.Dispatch;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Actors;

/// <summary>
/// Makes the actors of one cell's devices, and stands as their parent. Unlike an ordinary parent it keeps no list of
/// them: the cell has one, Akka's would cost 200 bytes a device, and an actor that a cell lets go is simply collected.
/// No handler's exception reaches it, so it has nothing to supervise.
/// </summary>
internal sealed class DeviceActors : MinimalActorRef
{
    private readonly Akka.Actor.Internal.ActorSystemImpl system;
    private readonly DeviceActor.Producer producer = new();
    private readonly Props props;
    private readonly MessageDispatcher dispatcher;
    private readonly MailboxType mailbox;

    public DeviceActors(IActorContext cell)
    {
        system = (Akka.Actor.Internal.ActorSystemImpl)cell.System;
        Path = cell.Self.Path;
        props = Props.CreateBy(producer).WithDispatcher(InlineDispatcher.Name).WithMailbox(SlimMailbox.Name);
        dispatcher = system.Dispatchers.Lookup(InlineDispatcher.Name);
        mailbox = system.Mailboxes.Lookup(SlimMailbox.Name);
    }

    public override ActorPath Path { get; }

    public override IActorRefProvider Provider => system.Provider;

    public IActorRef Create(DeviceId id, Device device)
    {
        producer.Next = device;

        // The index stands in the path's id, since a name of its own would cost each device a string.
        var path = new ChildActorPath(Path, DeviceId.NameOf(id.Kind), id.Index);
        var actor = new LocalActorRef(system, props, dispatcher, mailbox, this, path);
        actor.Start();
        return actor;
    }
}
