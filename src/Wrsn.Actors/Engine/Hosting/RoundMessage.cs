using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>Where one host, or all, have got to. Times are in nanoseconds.</summary>
/// <param name="Next">The first pending event. For all hosts: every event before it has happened.</param>
/// <param name="Reached">The last event or handover, or -1.</param>
/// <param name="LastEvent">The last event, or -1.</param>
/// <param name="Unsettled">Whether anything is pending that keeps a run without a duration going.</param>
internal readonly record struct Progress(long Next, long Reached, long LastEvent, bool Unsettled)
{
    public static Progress None => new(EventQueue.Empty, -1, -1, false);

    public static Progress operator +(Progress a, Progress b) => new(
        Math.Min(a.Next, b.Next), Math.Max(a.Reached, b.Reached), Math.Max(a.LastEvent, b.LastEvent), a.Unsettled || b.Unsettled);
}

/// <summary>What the coordinator wants of all hosts.</summary>
/// <param name="Limit">Run no event at or after this time.</param>
/// <param name="TraceMessages">Whether to report every reception.</param>
internal readonly record struct Steering(long Limit, bool TraceMessages);

/// <summary>What a host has produced for the observer and the trace.</summary>
internal sealed record Output(
    ImmutableArray<OrderedObservation> Observations, ImmutableArray<Reception> Receptions, ImmutableArray<LevelSample> Levels);

/// <summary>What each host sends to each other in every round.</summary>
/// <param name="Progress">The sender's.</param>
/// <param name="Promise">Nothing that is pending at the sender, but its fronts, can have an event queued at another host before this time.</param>
/// <param name="Fronts">The events that may be sooner.</param>
/// <param name="FirstSent">The time of the first event that it sends to any host in this round.</param>
/// <param name="FirstSentElsewhere">The same without those for the receiver.</param>
/// <param name="WantsCollection">Whether it will soon have to collect garbage.</param>
/// <param name="Steering">Counts only from the first host.</param>
/// <param name="Events">For the receiver's cells.</param>
/// <param name="Output">Goes only to the first host.</param>
internal sealed record RoundMessage(
    Progress Progress,
    long Promise,
    ImmutableArray<Front> Fronts,
    long FirstSent,
    long FirstSentElsewhere,
    bool WantsCollection,
    Steering Steering,
    ImmutableArray<RoutedEvent> Events,
    Output? Output) : Message;

/// <summary>Carries one host's round messages to and from the others, in order for each pair.</summary>
internal interface IPeers
{
    int Self { get; }

    int Count { get; }

    void Send(int host, RoundMessage message);

    /// <summary>Called after a round's last <see cref="Send"/>, before the host computes again.</summary>
    void Flush()
    {
    }

    bool HasArrived(int host);

    /// <summary>Waits for a host's next message.</summary>
    RoundMessage Receive(int host);
}
