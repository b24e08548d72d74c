using System.Diagnostics;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// One host's part in keeping all in step. In a round it runs part of what it safely can, and sends every other host
/// that host's events and a promise. It runs the rest while theirs are on the way. Their promises give its next horizon.
/// </summary>
internal sealed class Rounds(CellGroup cells, IPeers peers, long latency)
{
    /// <summary>Long enough to make a message's cost small, and short enough that the others seldom wait for it.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(1);

    /// <summary>So that progress shows, and the output of a round stays small.</summary>
    private static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(30);

    private readonly Stopwatch waiting = new();
    private readonly Stopwatch workSinceSending = new();
    private readonly JointCollection collection = new();
    private readonly Stride stride = new(latency);
    private RoundMessage? sent;
    private Bounds bounds;

    /// <summary>That of all hosts, at the last round taken in.</summary>
    public Progress Progress { get; private set; } = Progress.None with { Next = 0, Unsettled = true };

    /// <summary>On the first host, what all have produced.</summary>
    public List<Output> Outputs { get; } = [];

    public TimeSpan Waited => waiting.Elapsed;

    /// <summary>Whether another host is still at work on this round, so that this one has time to spare.</summary>
    public bool WouldWait
    {
        get
        {
            for (var host = 0; host < peers.Count; host++)
            {
                if (host != peers.Self && !peers.HasArrived(host))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Runs events for a while, and sends this round's messages.</summary>
    /// <param name="steering">Given on the first host alone.</param>
    public void Work(Steering? steering)
    {
        if (steering is { } own)
        {
            Steer(own);
        }

        RunUntilWorthTelling();
        Send(steering ?? default);
        workSinceSending.Restart();
        while (WouldWait && workSinceSending.Elapsed < LongestSlice && cells.RunPass(ref bounds))
        {
        }

        workSinceSending.Stop();
    }

    /// <summary>Waits for the others' messages of this round, and takes them in.</summary>
    public void Collect()
    {
        var own = sent!;
        var (progress, othersNext, wantsCollection) = (own.Progress, EventQueue.Empty, own.WantsCollection);

        // No promise covers the events that were on their way to its host, nor those that have yet to go.
        var (underWay, horizon) = (own.FirstSent, Math.Min(own.FirstSent, cells.Outgoing.First) + latency);
        Front[] fronts = [];
        Keep(own.Output);
        for (var host = 0; host < peers.Count; host++)
        {
            if (host == peers.Self)
            {
                continue;
            }

            var message = Receive(host);
            progress += message.Progress;
            othersNext = Math.Min(othersNext, message.Progress.Next);
            underWay = Math.Min(underWay, message.FirstSent);
            horizon = Math.Min(horizon, Math.Min(message.Promise, message.FirstSentElsewhere + latency));
            fronts = [.. fronts, .. message.Fronts];
            wantsCollection |= message.WantsCollection;
            cells.Accept(message.Events.AsSpan());
            Keep(message.Output);
            if (host == 0)
            {
                Steer(message.Steering);
            }
        }

        if (wantsCollection)
        {
            collection.Join();
        }

        Array.Sort(fronts, (a, b) => a.Crossing.CompareTo(b.Crossing));
        Progress = progress + (Progress.None with { Next = underWay, Unsettled = underWay < EventQueue.Empty });
        bounds = bounds with { Horizon = Math.Min(horizon, EventQueue.Empty), Fronts = fronts, AliveUntil = cells.AliveUntil(Progress) };
        stride.Note(own.Progress.Next, othersNext);
    }

    private void RunUntilWorthTelling()
    {
        // A promise that has hardly moved would give the others nothing to do.
        var halfWindowOn = (sent?.Progress.Next ?? 0) + (latency / 2);
        var limit = bounds.Limit;
        bounds = bounds with { Limit = Math.Min(limit, stride.End) };
        workSinceSending.Start();
        while (!IsTimeToTell() && cells.RunPass(ref bounds) && !cells.AwaitsObserver)
        {
        }

        bounds = bounds with { Limit = limit };

        bool IsTimeToTell() => workSinceSending.Elapsed is var spent && spent > LongestSlice
            ? cells.MayPause
            : peers.Count > 1 && spent > Slice && cells.Progress.Next >= halfWindowOn;
    }

    private void Send(Steering steering)
    {
        var promise = peers.Count > 1 ? cells.Promise() : null;
        var firstSent = cells.Outgoing.First;
        var wantsCollection = peers.Count > 1 && collection.IsDue();
        var message = new RoundMessage(
            cells.Progress, promise?.Time ?? EventQueue.Empty, promise?.Fronts ?? [], firstSent, firstSent, wantsCollection, steering, [], null);
        var output = cells.TakeOutput();
        for (var host = 0; host < peers.Count; host++)
        {
            if (host != peers.Self)
            {
                peers.Send(host, message with
                {
                    FirstSentElsewhere = cells.Outgoing.FirstExceptTo(host),
                    Events = cells.Outgoing.To(host),
                    Output = host == 0 ? output : null,
                });
            }
        }

        cells.Outgoing.Clear();
        peers.Flush();
        sent = message with { Output = peers.Self == 0 ? output : null };
    }

    private RoundMessage Receive(int host)
    {
        waiting.Start();
        var message = peers.Receive(host);
        waiting.Stop();
        return message;
    }

    private void Keep(Output? output)
    {
        if (output is not null)
        {
            Outputs.Add(output);
        }
    }

    private void Steer(Steering steering)
    {
        bounds = bounds with { Limit = steering.Limit };
        cells.Context.TracingMessages = steering.TraceMessages;
    }
}
