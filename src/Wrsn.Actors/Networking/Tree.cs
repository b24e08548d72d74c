using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>
/// Carries messages over several hops to a root and back, each at most once, on routes that never form a loop.
/// Every device keeps one in a field, calls <see cref="Start"/> when it starts, and passes every message through
/// <see cref="Handle"/>. A vehicle can send and receive, but is nobody's parent unless it is the root.
/// </summary>
public sealed partial class Tree
{
    /// <summary>A message that this many parents in a row did not take is not worth more energy.</summary>
    private const int MostParents = 8;

    private readonly Queue<Packet> waiting = [];

    /// <summary>At the root: the path of each device's last message.</summary>
    private readonly SortedDictionary<DeviceId, ImmutableArray<DeviceId>> paths = [];
    private bool isSending;
    private int parentsTried;
    private TimerHandle overdueTimer;

    /// <summary>The link underneath. Use it for one hop too: a device has only one.</summary>
    public Link Link { get; } = new();

    /// <summary>Where routes lead. The sink by default.</summary>
    public DeviceId Root { get; set; } = DeviceId.Sink;

    /// <summary>Who first sent the message that <see cref="Handle"/> has just returned.</summary>
    public DeviceId Origin { get; private set; }

    /// <summary>
    /// Sends to the root, as soon as there is a route. It comes back as <see cref="Undelivered"/> if it cannot leave
    /// this device, or not by the <paramref name="deadline"/>. Without one it waits for a route until the run ends, or
    /// for an hour in a run without a duration. A relay that crashes loses it without a word.
    /// </summary>
    public void SendUp(Device device, Message message, Time? deadline = null)
    {
        foreach (var part in Parts(device, message))
        {
            Enqueue(device, new Upward(device.Flash.Next(Numbering.Packets), [device.Id], part), deadline);
        }
    }

    /// <summary>
    /// Sends one hop, to whoever is the parent by then, for protocols that merge messages on the way. If a parent's
    /// acknowledgements are lost, the next parent gets the message too.
    /// </summary>
    public void SendToParent(Device device, Message message, Time? deadline = null)
    {
        foreach (var part in Parts(device, message))
        {
            Enqueue(device, new ToParent(part), deadline);
        }
    }

    /// <summary>Sends from the root, back along the path of that device's last message. It may be lost there.</summary>
    public void SendDown(Device device, DeviceId to, Message message)
    {
        ArgumentNullException.ThrowIfNull(message);
        if (device.Id != Root)
        {
            throw new InvalidOperationException($"Only the root, {Root}, can send down the tree.");
        }

        if (paths.TryGetValue(to, out var path))
        {
            Link.Send(device, path[^1], new Downward(path, message));
        }
        else
        {
            Link.Fail(device, new Undelivered(to, message, SendFailure.NoRoute), device.Cause);
        }
    }

    /// <summary>Does the part of the tree and its link, and returns what is left for the protocol, or null.</summary>
    public Message? Handle(Device device, Message? message)
    {
        Origin = device.Sender;
        switch (FindRoutes(device, Link.Handle(device, message)))
        {
            case Upward upward:
                return device.Id == Root ? Arrive(device, upward) : Relay(device, upward);
            case ToParent one:
                WarnIfNoRoute(device);
                return FindRoutes(device, one.Content);
            case Downward { Path.Length: 1 } downward:
                Origin = Root;
                return downward.Content;
            case Downward downward:
                Link.Send(device, downward.Path[^2], downward with { Path = downward.Path[..^1] });
                return null;
            case Acknowledged { Content: Upward or ToParent }:
                Dequeue(device, failure: null);
                return null;
            case Undelivered { Content: Upward or ToParent } failure:
                var tryAgain = failure.Reason == SendFailure.NoAnswer && ++parentsTried < MostParents;
                isSending = false;
                if (tryAgain)
                {
                    SendWaiting(device);
                }
                else
                {
                    Dequeue(device, failure.Reason);
                }

                return null;
            case Undelivered { Content: Downward lost } failure when device.Id == Root:
                return new Undelivered(lost.Path[0], lost.Content, failure.Reason);
            case Acknowledged { Content: Downward } or Undelivered { Content: Downward }:
                return null;
            case RouteOverdue overdue:
                GiveUp(device, overdue.Deadline);
                return null;
            case var other:
                return other;
        }
    }

    private List<Message> Parts(Device device, Message message)
    {
        ArgumentNullException.ThrowIfNull(message);
        if (!isStarted || device.Id == Root)
        {
            throw isStarted ? new InvalidOperationException("The root has no parent to send to.") : NotStarted();
        }

        // Parts that the queue has no room for stay in one piece, to be refused together.
        List<Message> parts = [];
        for (Message? rest = message; rest is not null;)
        {
            (var head, rest) = waiting.Count + parts.Count < Link.Capacity ? Link.Split(device, rest) : (rest, null);
            parts.Add(head);
        }

        return parts;
    }

    private Message? Arrive(Device device, Upward upward)
    {
        Origin = upward.Path[0];
        if (!device.Flash.Seen(Numbering.Packets, Origin).AddInSequence(upward.Number))
        {
            return null;
        }

        paths[Origin] = upward.Path;
        return upward.Content;
    }

    private Message? Relay(Device device, Upward upward)
    {
        // After a repair, a message may pass a relay a second time. The way back need not.
        var earlier = upward.Path.IndexOf(device.Id);
        var path = earlier < 0 ? upward.Path.Add(device.Id) : upward.Path[..(earlier + 1)];
        WarnIfNoRoute(device);
        Enqueue(device, upward with { Path = path }, deadline: null);
        return null;
    }

    private void Enqueue(Device device, Envelope envelope, Time? deadline)
    {
        var packet = new Packet(envelope, deadline ?? Time.Never, device.Cause);
        if (waiting.Count < Link.Capacity)
        {
            waiting.Enqueue(packet);
        }
        else
        {
            Return(device, packet, SendFailure.QueueFull);
        }

        SendWaiting(device);
        if (Route is null)
        {
            SeekRoute(device);
        }
    }

    /// <summary>One message at a time goes to the link, so that the rest can follow a change of parent.</summary>
    private void SendWaiting(Device device)
    {
        device.Cancel(overdueTimer);
        while (!isSending && waiting.TryPeek(out var packet))
        {
            if (packet.Deadline < device.Now)
            {
                parentsTried = 0;
                Return(device, waiting.Dequeue(), SendFailure.Deadline);
                continue;
            }

            if (Route is { } route)
            {
                isSending = true;
                using var causedBy = device.CausedBy(packet.Cause);
                Link.Send(device, route.Parent, packet.Envelope, packet.Deadline);
            }
            else
            {
                AwaitRoute(device);
            }

            return;
        }
    }

    /// <summary>If no route comes, nothing else would tell the sender: without a duration the run would end.</summary>
    private void AwaitRoute(Device device)
    {
        var deadline = waiting.Min(packet => packet.Deadline);
        if (deadline < Time.Never)
        {
            overdueTimer = device.At(deadline, new RouteOverdue(deadline));
        }
        else if (device.World.Duration == Time.Never)
        {
            overdueTimer = device.After(UsualRefresh, new RouteOverdue(deadline));
        }
    }

    private void GiveUp(Device device, Time deadline)
    {
        for (var left = waiting.Count; left > 0; left--)
        {
            var packet = waiting.Dequeue();
            if (packet.Deadline > deadline)
            {
                waiting.Enqueue(packet);
            }
            else
            {
                Return(device, packet, deadline < Time.Never ? SendFailure.Deadline : SendFailure.NoRoute);
            }
        }

        parentsTried = 0;
        SendWaiting(device);
    }

    private void Dequeue(Device device, SendFailure? failure)
    {
        var packet = waiting.Dequeue();
        if (failure is { } reason)
        {
            Return(device, packet, reason);
        }

        isSending = false;
        parentsTried = 0;
        SendWaiting(device);
    }

    /// <summary>A protocol hears only of its own messages, not of those that its device relays.</summary>
    private void Return(Device device, Packet packet, SendFailure reason)
    {
        var isRelayed = packet.Envelope is Upward upward && upward.Path[0] != device.Id;
        if (!isRelayed && packet.Envelope.Content is not Chatter)
        {
            Link.Fail(device, new Undelivered(Root, packet.Envelope.Content, reason), packet.Cause);
        }
    }

    private readonly record struct Packet(Envelope Envelope, Time Deadline, long Cause);

    private sealed record RouteOverdue(Time Deadline) : Message;
}
