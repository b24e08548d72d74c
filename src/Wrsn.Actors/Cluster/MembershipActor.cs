using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>Passes on who joins and leaves Akka's cluster, and at whose address a connection was refused.</summary>
internal sealed class MembershipActor(Action<Received> deliver, Action<string> refused) : UntypedActor
{
    protected override void PreStart()
    {
        Akka.Cluster.Cluster.Get(Context.System).Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Context.System.EventStream.Subscribe(Self, typeof(AssociationErrorEvent));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case AssociationErrorEvent failure when IsRefusal(failure.Cause):
                refused(failure.RemoteAddress.ToString());
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Down or MemberStatus.Removed } member }:
                Tell(member, new PeerLost("it was removed from the cluster"));
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                Tell(member, new PeerJoined());
                break;
        }
    }

    /// <summary>The transport keeps only the socket's message in some of its errors.</summary>
    private static bool IsRefusal(Exception? error) => error is not null
        && (error is SocketException { SocketErrorCode: SocketError.ConnectionRefused }
            || error.Message.Contains("refused", StringComparison.OrdinalIgnoreCase)
            || IsRefusal(error.InnerException));

    private void Tell(Akka.Cluster.Member member, Message news) => deliver(new Received(member.Address.ToString(), news));
}
