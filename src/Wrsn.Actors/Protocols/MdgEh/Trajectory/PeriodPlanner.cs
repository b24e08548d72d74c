using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Obstacles;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>Chooses one period's tour, and shares out the time from now to the period's end.</summary>
internal sealed class PeriodPlanner(
    World world,
    MdgEhSettings settings,
    ImmutableArray<Point> map,
    Survey survey,
    UploadRanges ranges,
    Time now,
    Time end)
{
    /// <summary>Slots for which the vehicle stays in a sensor's range beyond a segment's ends, for the poll and the last bits.</summary>
    public const int MarginSlots = 3;

    /// <summary>The share of the time that driving and briefings may take. The rest keeps every stop time positive.</summary>
    private const double MostBusy = 0.9;

    /// <summary>The share of the rest that waiting for data to gather may take.</summary>
    private const double MostGathering = 0.3;

    private readonly Pace pace = new(world);
    private readonly Terrain terrain = settings.Terrain();

    private double Range => DrivesToNodes ? 0 : settings.UploadRange ?? world.Radio.Range;

    private double Margin => world.Vehicles.Speed * MarginSlots * pace.Slot.Seconds;

    private bool DrivesToNodes => settings.Variant == MdgEhVariant.Wang;

    /// <summary>The tour under (9) and the bound on its length.</summary>
    public Route Choose(double mostMetres) =>
        new TrajectoryPlanner(ranges.AtStops(map, Range, Margin), world.SinkPosition, terrain).Longest(
            survey.Ranking,
            route => route.Metres <= mostMetres && BusySeconds(route) <= MostBusy * (end - now).Seconds);

    public Itinerary Schedule(Route route)
    {
        int[] nodes = [.. route.AggregationNodes];
        var (free, briefed, depths) = ((end - now).Seconds - BusySeconds(route), IslandsBriefedAlong(route), survey.DepthsBelow(nodes));

        // A hop takes as long as one sensor's data is on air, and the best routes are somewhat longer than the shortest.
        var costs = BitCosts.Of(world);
        var hop = Math.Min(survey.Weights.Max() / costs.Own / costs.BitRate, settings.Period.Seconds);
        double Gathering(int island) => survey.DiameterOf(island) == 0 ? 0 : hop * (depths.GetValueOrDefault(island) + 2);
        var wanted = Gathering(0) + briefed.Sum(islands => islands.Select(Gathering).DefaultIfEmpty().Max());
        var granted = Math.Min(1, MostGathering * free / Math.Max(wanted, 1e-9));

        // (20) and (21).
        var secondsPerJoule = (free - (granted * wanted)) / nodes.Sum(node => survey.Weights[node]);
        var atHome = Time.FromSeconds(granted * Gathering(0));
        List<Waypoint> waypoints = [new(world.SinkPosition)];
        foreach (var (place, centre) in route.Centres.Index())
        {
            ImmutableArray<(int, double Seconds)> shares = [.. centre.Members.Select(member => (member, secondsPerJoule * survey.Weights[member]))];
            var gathering = Time.FromSeconds(granted * briefed[place].Select(Gathering).DefaultIfEmpty().Max());
            var briefing = Time.FromSeconds(BriefingSeconds(briefed[place])) + gathering;
            DriveTo(waypoints, new Waypoint(centre.At, new Visit(shares, gathering, briefing)));
        }

        DriveTo(waypoints, new Waypoint(world.SinkPosition));
        var dedicated = nodes.ToHashSet();
        var (path, discs) = (waypoints.ConvertAll(point => point.At), ranges.InPassing(map, Range, Margin));
        var segments = DrivesToNodes ? [] : PathSegments.Of(path, discs, sensor => !dedicated.Contains(sensor));
        return new Itinerary(atHome, [.. Interleave(waypoints, segments)]);
    }

    private static IEnumerable<Waypoint> Interleave(List<Waypoint> waypoints, List<Segment> segments)
    {
        var (metres, next) = (0.0, 0);
        foreach (var (from, to) in waypoints.Zip(waypoints.Skip(1)))
        {
            var length = from.At.DistanceTo(to.At);
            for (; next < segments.Count && segments[next].From < metres + length; next++)
            {
                yield return new Waypoint(from.At.Towards(to.At, segments[next].From - metres), Segment: segments[next]);
            }

            metres += length;
            yield return to;
        }
    }

    private void DriveTo(List<Waypoint> waypoints, Waypoint goal) =>
        waypoints.AddRange([.. terrain.Bends(waypoints[^1].At, goal.At).Select(bend => new Waypoint(bend)), goal]);

    private double BusySeconds(Route route) => (route.Metres / world.Vehicles.Speed)
        + pace.Agreement(pace.UsualRounds(settings, survey.DiameterOf(0)), survey.DiameterOf(0)).Seconds
        + IslandsBriefedAlong(route).Sum(BriefingSeconds);

    private double BriefingSeconds(List<int> islands) =>
        islands.Max(island => (int?)survey.DiameterOf(island)) is { } hops
            ? pace.Briefing(pace.UsualRounds(settings, hops), hops).Seconds
            : 0;

    /// <summary>For each centre, the islands that the tour meets there for the first time.</summary>
    private List<int>[] IslandsBriefedAlong(Route route)
    {
        HashSet<int> met = [0];
        return [.. route.Centres.Select(centre => centre.Members.Select(survey.IslandOf).Where(met.Add).ToList())];
    }
}
