namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A sensor's hops to one stop's anchor, and the neighbours that are one hop nearer.</summary>
internal readonly record struct StopRoute(int Hops, ImmutableArray<int> Parents)
{
    /// <summary>Stands for the vehicle, which is an anchor's one parent.</summary>
    public const int Vehicle = -1;
}

/// <summary>A link at one stop, to the neighbour at that place in the table.</summary>
internal readonly record struct StopLink(int Stop, int Place);

/// <summary>
/// Section 4: a sensor's parents and children for each anchor, by distance vectors. They follow what is heard in
/// every round, so that the flows move round a relay that dies.
/// </summary>
internal sealed class AnchorRoutes(Plan plan, int self)
{
    public const int NoRoute = 1 << 20;

    private int[] sensors = [];
    private (ImmutableArray<int> Hops, int Silence)[] heard = [];
    private bool isStale = true;

    public ImmutableArray<int> Hops { get; private set; } = [];

    public StopLink[] Parents { get; private set; } = [];

    public StopLink[] Children { get; private set; } = [];

    /// <summary>The most rounds for which a neighbour that still counts has not been heard.</summary>
    public int LongestSilence { get; private set; }

    public int SensorAt(int place) => sensors[place];

    /// <summary>Returns the sender's lasting place in the table. No hops mean that they are as before.</summary>
    public int Hear(int sender, ImmutableArray<int> hops)
    {
        var place = sensors.AsSpan().IndexOf(sender);
        if (place < 0)
        {
            place = sensors.Length;
            sensors = [.. sensors, sender];
            heard = [.. heard, ([], 0)];
        }

        ref var neighbour = ref heard[place];
        neighbour.Silence = 0;
        if (!hops.IsEmpty && !hops.AsSpan().SequenceEqual(neighbour.Hops.AsSpan()))
        {
            neighbour.Hops = hops;
            isStale = true;
        }

        return place;
    }

    /// <summary>Starts a round, and returns whether the routes had to be worked out again.</summary>
    public bool Update()
    {
        LongestSilence = 0;
        foreach (ref var neighbour in heard.AsSpan())
        {
            if (neighbour.Hops.IsEmpty)
            {
                continue;
            }

            LongestSilence = Math.Max(LongestSilence, neighbour.Silence++);
            if (neighbour.Silence > Timing.NeighbourLease)
            {
                neighbour.Hops = [];
                isStale = true;
            }
        }

        if (!isStale)
        {
            return false;
        }

        Hops = CountHops();
        Parents = LinksTo(step: -1);
        Children = LinksTo(step: 1);
        isStale = false;
        return true;
    }

    private ImmutableArray<int> CountHops()
    {
        var hops = new int[plan.Anchors.Length];
        for (var stop = 0; stop < hops.Length; stop++)
        {
            hops[stop] = plan.Anchors[stop] == self ? 0 : NoRoute;
            foreach (var (theirs, _) in heard)
            {
                if (!theirs.IsEmpty && theirs[stop] < plan.HopLimit)
                {
                    hops[stop] = Math.Min(hops[stop], theirs[stop] + 1);
                }
            }
        }

        return [.. hops];
    }

    private StopLink[] LinksTo(int step)
    {
        List<StopLink> links = [];
        for (var place = 0; place < heard.Length; place++)
        {
            for (var stop = 0; stop < heard[place].Hops.Length; stop++)
            {
                if (heard[place].Hops[stop] == Hops[stop] + step)
                {
                    links.Add(new StopLink(stop, place));
                }
            }
        }

        return [.. links];
    }
}
