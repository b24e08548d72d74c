using System.Diagnostics;
using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// One host's part in keeping all in step. In a round it runs what it safely can, and then sends every other host
/// that host's events and a promise. The others' promises give its next horizon. While the old horizon leaves it work
/// it goes on without them, for one round at most, so that their journey overlaps with that work.
/// </summary>
internal sealed class Rounds(CellGroup cells, IPeers peers, long latency)
{
    /// <summary>Long enough to make a message's cost small, and short enough that the others seldom wait for it.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(2);

    /// <summary>So that progress shows, and the output of a round stays small.</summary>
    private static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(30);

    /// <summary>This host's own messages of the rounds whose others it has not taken in.</summary>
    private readonly Queue<RoundMessage> open = new();
    private readonly Stopwatch waiting = new();
    private readonly JointCollection collection = new();
    private Bounds bounds;
    private long firstSentBefore = EventQueue.Empty;

    /// <summary>That of all hosts, at the last round taken in.</summary>
    public Progress Progress { get; private set; } = Progress.None with { Next = 0, Unsettled = true };

    /// <summary>On the first host, what all have produced.</summary>
    public List<Output> Outputs { get; } = [];

    public TimeSpan Waited => waiting.Elapsed;

    /// <summary>Runs events for a while, and sends this round's messages.</summary>
    /// <param name="steering">Given on the first host alone.</param>
    public void Work(Steering? steering)
    {
        if (steering is { } own)
        {
            Steer(own);
        }

        // A promise that has hardly moved would give the others nothing to do.
        var (started, halfWindowOn) = (Stopwatch.GetTimestamp(), cells.Progress.Next + (latency / 2));
        while (cells.RunPass(ref bounds) && !cells.AwaitsObserver)
        {
            var spent = Stopwatch.GetElapsedTime(started);
            if (spent > LongestSlice ? cells.MayPause : peers.Count > 1 && spent > Slice && cells.Progress.Next >= halfWindowOn)
            {
                break;
            }
        }

        Send(steering ?? default);
    }

    /// <summary>Takes in the others' messages as far as it must, or can without waiting.</summary>
    public void Collect()
    {
        if (open.Count > 1)
        {
            TakeIn();
        }

        if (AllHaveArrived() || !cells.CanRun(bounds))
        {
            TakeIn();
        }
    }

    private void Send(Steering steering)
    {
        var promise = peers.Count > 1 ? cells.Promise() : EventQueue.Empty;
        var wantsCollection = peers.Count > 1 && collection.IsDue();
        var message = new RoundMessage(
            cells.Progress, promise, cells.FirstOutgoing, open.Count > 0, wantsCollection, steering, [], null);
        var output = cells.TakeOutput();
        for (var host = 0; host < peers.Count; host++)
        {
            if (host != peers.Self)
            {
                peers.Send(host, message with { Events = cells.TakeOutgoing(host), Output = host == 0 ? output : null });
            }
        }

        peers.Flush();
        open.Enqueue(message with { Output = peers.Self == 0 ? output : null });
    }

    private bool AllHaveArrived()
    {
        for (var host = 0; host < peers.Count; host++)
        {
            if (host != peers.Self && !peers.HasArrived(host))
            {
                return false;
            }
        }

        return true;
    }

    private void TakeIn()
    {
        var own = open.Dequeue();
        var (progress, horizon, firstSent, anyBehind) = (Progress.None, EventQueue.Empty, EventQueue.Empty, false);
        var anyWantsCollection = false;
        for (var host = 0; host < peers.Count; host++)
        {
            var message = host == peers.Self ? own : Receive(host);
            progress += message.Progress;
            horizon = host == peers.Self ? horizon : Math.Min(horizon, message.Promise);
            firstSent = Math.Min(firstSent, message.FirstSent);
            anyBehind |= message.IsBehind;
            anyWantsCollection |= message.WantsCollection;
            cells.Accept(message.Events.AsSpan());
            if (message.Output is { } output)
            {
                Outputs.Add(output);
            }

            if (host == 0 && peers.Self != 0)
            {
                Steer(message.Steering);
            }
        }

        if (anyWantsCollection)
        {
            collection.Join();
        }

        // No promise covers the events that were under way when it was made, nor those that this host has sent since.
        var underWay = anyBehind ? Math.Min(firstSent, firstSentBefore) : firstSent;
        var sentSince = open.TryPeek(out var later) ? later.FirstSent : EventQueue.Empty;
        firstSentBefore = firstSent;
        Progress = progress + (Progress.None with { Next = underWay, Unsettled = underWay < EventQueue.Empty });
        bounds = bounds with
        {
            Horizon = Math.Min(horizon, Math.Min(underWay, sentSince) + latency),
            AliveUntil = cells.AliveUntil(Progress),
        };
    }

    private RoundMessage Receive(int host)
    {
        waiting.Start();
        var message = peers.Receive(host);
        waiting.Stop();
        return message;
    }

    private void Steer(Steering steering)
    {
        bounds = bounds with { Limit = steering.Limit };
        cells.Context.TracingMessages = steering.TraceMessages;
    }
}
