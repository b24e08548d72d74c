using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>How far a cell or a host may run, in nanoseconds.</summary>
/// <param name="Horizon">No event from outside will come before this time, unless from one of the fronts.</param>
/// <param name="Limit">It must not run an event at or after this time.</param>
/// <param name="AliveUntil">The run is known not to end, for want of anything to do, before this time.</param>
/// <param name="Fronts">Those of the other hosts, the first to cross first.</param>
internal readonly record struct Bounds(long Horizon, long Limit, long AliveUntil, ReadOnlyMemory<Front> Fronts)
{
    public long FirstCrossing => Fronts.IsEmpty ? EventQueue.Empty : Fronts.Span[0].Crossing;
}

// A cell's event queue: which event may run, and how soon any of them can affect the outside.
internal sealed partial class Cell
{
    /// <summary>Looking at more events would cost more than the lookahead that it finds.</summary>
    private const int MostEventsLookedAt = 1024;

    private readonly EventQueue queue;
    private readonly Windows windows;
    private long horizon;
    private long windowEnd;
    private int stormCheckAt = MessageStorm.FirstCheckAt;

    /// <summary>Pending events that are not passive. A run without a duration ends when no cell has any.</summary>
    public long Unsettled { get; private set; }

    public long Events { get; private set; }

    /// <summary>The windows in which it had an event.</summary>
    public long Windows { get; private set; }

    public long LastEvent { get; private set; } = -1;

    /// <summary>The time of its last event or handover.</summary>
    public long Reached { get; private set; } = -1;

    public long Next => queue.Next;

    /// <summary>The events that have not been called off, in no particular order.</summary>
    public IEnumerable<Event> Queued => queue.Pending.Where(queued => !IsStale(queued));

    internal EventQueue Queue => queue;

    public void Schedule(in Event added)
    {
        Handovers.Track(added, queue.Add(added));
        Unsettled += added.IsPassive ? 0 : 1;
        if (queue.Count > stormCheckAt)
        {
            stormCheckAt += stormCheckAt / 4;
            MessageStorm.Check(this);
        }
    }

    /// <summary>Notes that queued events were made stale.</summary>
    public void CallOff(int events) => Unsettled -= events;

    /// <summary>Queues an event in any cell. An answer from another can come one latency after it.</summary>
    public void Post(int cell, in Event posted)
    {
        if (cell == Index)
        {
            Schedule(posted);
        }
        else
        {
            Outbox.Events.Add(new RoutedEvent(cell, posted));
            horizon = Math.Min(horizon, posted.At + Host.Lookahead.Latency);
        }
    }

    /// <summary>Runs events in order until one has to wait. Returns how many it ran.</summary>
    public int RunEvents(in Bounds bounds, int most)
    {
        horizon = bounds.Horizon;
        var count = 0;
        while (DropStale() && count < most && MayRun(queue.First, horizon, bounds))
        {
            RunEvent(Take());
            count++;
        }

        return count;
    }

    public bool CanRun(in Bounds bounds) => DropStale() && MayRun(queue.First, bounds.Horizon, bounds);

    /// <summary>Lowers a promise to what this cell's pending events allow.</summary>
    /// <param name="promise">That of this cell, or of its host.</param>
    /// <param name="territory">This cell's, or its host's.</param>
    /// <param name="byDistance">Whether to look at where the events are. A cell with much to do gains nothing by it.</param>
    public void AddTo(Promise promise, Territory territory, bool byDistance)
    {
        promise.Lower(Math.Min(Handovers.Next + 1, Next + ((1 + Lookahead.MostHops) * Host.Lookahead.Latency)));
        var looksLeft = byDistance ? MostEventsLookedAt : 0;
        AddFrom(0, promise, territory, ref looksLeft);
    }

    /// <summary>Whether an event was called off after it was queued.</summary>
    public bool IsStale(in Event queued) => queued.Kind switch
    {
        EventKind.Timer => !BodyOf(queued.Target).Timers.Contains(queued.Order),
        EventKind.BatteryCheck => BodyOf(queued.Target).CheckOrder != queued.Order,
        EventKind.TaskEnd => BodyOf(queued.Target).Chassis!.TaskOrder != queued.Order,
        EventKind.Handover => !Handovers.IsPlanned(queued),
        var kind => kind == EventKind.Gone,
    };

    private bool MayRun(in Event next, long horizon, in Bounds bounds)
    {
        if (next.At >= bounds.Limit)
        {
            return false;
        }

        if (next.At < Math.Min(horizon, bounds.FirstCrossing))
        {
            return !next.IsPassive || Unsettled > 0 || next.At < Math.Max(bounds.AliveUntil, windowEnd);
        }

        // A sample must wait for the whole cell.
        return !next.IsPassive && !(Sampler?.Next.Nanoseconds <= next.At)
            && FootprintOf(next) is { } footprint && IsOutOfReach(next.At, footprint, horizon, bounds);
    }

    /// <summary>Whether all that is still to come from outside needs too long to get this far.</summary>
    private bool IsOutOfReach(long at, Footprint footprint, long horizon, in Bounds bounds)
    {
        var lastEntry = at - Host.Lookahead.DelayFrom(footprint.DepthIn(Territory));
        foreach (ref readonly var front in bounds.Fronts.Span)
        {
            if (front.Crossing <= lastEntry && front.Soonest + Host.Lookahead.DelayFrom(front.From.GapTo(footprint)) <= at)
            {
                return false;
            }
        }

        return lastEntry < horizon;
    }

    /// <summary>Null for an event that concerns the whole cell.</summary>
    private Footprint? FootprintOf(in Event queued) => queued.Kind switch
    {
        EventKind.Arrival when (Transmission)queued.Payload! is var sent =>
            new Footprint(sent.Origin, Lookahead.Padded(Host.Propagation.Furthest(sent.Reach))),
        >= EventKind.Handover => null,
        _ => new Footprint(BodyOf(queued.Target).PositionAt(new Time(queued.At)), 0),
    };

    /// <summary>Adds the event at a place in the heap, and those below it.</summary>
    private void AddFrom(int place, Promise promise, Territory territory, ref int looksLeft)
    {
        if (place >= queue.Count || queue.TimeAt(place) + Host.Lookahead.Latency is var soonest && soonest >= promise.Time)
        {
            return;
        }

        if (looksLeft-- <= 0)
        {
            promise.Lower(soonest);
            return;
        }

        if (!IsStale(queue[place]))
        {
            if (FootprintOf(queue[place]) is { } footprint)
            {
                promise.Add(new Front(soonest, soonest + Host.Lookahead.DelayFrom(footprint.DepthIn(territory)), footprint));
            }
            else
            {
                promise.Lower(soonest);
            }
        }

        for (var child = (4 * place) + 1; child <= (4 * place) + 4; child++)
        {
            AddFrom(child, promise, territory, ref looksLeft);
        }
    }

    /// <summary>Returns whether an event is left. Stale ones go at once, so that nobody waits for their time.</summary>
    private bool DropStale()
    {
        while (queue.Count > 0 && IsStale(queue.First))
        {
            Take();
        }

        return queue.Count > 0;
    }

    private Event Take()
    {
        Handovers.Untrack(queue.First, queue.FirstSlot);
        return queue.Take();
    }

    private void RunEvent(in Event next)
    {
        Sampler?.SampleThrough(new Time(next.At), this);
        (Now, order, Cause) = (new Time(next.At), next.Order, Event.NoCause);
        Unsettled -= next.IsPassive ? 0 : 1;
        Reached = Math.Max(Reached, next.At);
        switch (next.Kind)
        {
            case EventKind.Handover:
                Handovers.HandOver(BodyOf(next.Target));
                return;
            case EventKind.Adoption:
                Handovers.Adopt(next);
                return;
        }

        if (next.At >= windowEnd)
        {
            windowEnd = windows.EndOf(next.At);
            Windows++;
        }

        LastEvent = Math.Max(LastEvent, next.At);
        Events++;
        Handle(next);
    }
}
