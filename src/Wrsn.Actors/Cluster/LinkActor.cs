using Akka.Actor;

namespace Wrsn.Actors.Cluster;

/// <summary>Where all frames for a process arrive.</summary>
internal sealed class LinkActor(Func<string, Link> linkTo) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is Frame frame)
        {
            linkTo(frame.From).Accept(frame);
        }
    }
}
