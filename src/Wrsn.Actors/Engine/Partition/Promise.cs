using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>Where an event acts: at one device, or all round a transmission's origin.</summary>
internal readonly record struct Footprint(Point Centre, double Radius)
{
    public double DepthIn(Territory territory) => territory.DepthOf(Centre) - Radius;

    public double GapTo(Footprint other) => Centre.DistanceTo(other.Centre) - Radius - other.Radius;
}

/// <summary>A pending event, from which effects may spread.</summary>
/// <param name="Soonest">The earliest time of an effect on another device.</param>
/// <param name="Crossing">The earliest time of an effect outside its territory.</param>
/// <param name="From">Where it acts.</param>
internal readonly record struct Front(long Soonest, long Crossing, Footprint From);

/// <summary>
/// How soon a territory's pending events, or what follows from them, can have an event queued outside. It names the
/// most urgent few as fronts, each of which then holds up only the stretch of border that it is near.
/// </summary>
internal sealed class Promise
{
    /// <summary>A front this many latencies after the first is seldom the one that stops a neighbour.</summary>
    private const int MostLatenciesNamed = 24;

    private readonly List<Front> fronts = [];
    private int mostFronts;
    private long namedSpan;

    /// <summary>The time for all events but the fronts.</summary>
    public long Time { get; private set; }

    public ImmutableArray<Front> Fronts => [.. fronts];

    public void Reset(int mostNamed, long latency)
    {
        fronts.Clear();
        (Time, mostFronts, namedSpan) = (EventQueue.Empty, mostNamed, MostLatenciesNamed * latency);
    }

    public void Lower(long time)
    {
        Time = Math.Min(Time, time);
        while (fronts.Count > 0 && fronts[^1].Crossing >= Time)
        {
            fronts.RemoveAt(fronts.Count - 1);
        }
    }

    public void Add(Front front)
    {
        if (front.Crossing >= Time)
        {
            return;
        }

        var place = fronts.Count;
        while (place > 0 && fronts[place - 1].Crossing > front.Crossing)
        {
            place--;
        }

        fronts.Insert(place, front);
        Lower(fronts.Count > mostFronts ? fronts[^1].Crossing : Time);
        Lower(front.Crossing + namedSpan);
    }
}
