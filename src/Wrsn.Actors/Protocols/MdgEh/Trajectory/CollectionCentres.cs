using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>A place where the vehicle stops, and the aggregation nodes that upload there, (1).</summary>
internal sealed record Centre(Point At, ImmutableArray<int> Members);

/// <summary>The combination step of section IV-B: again and again, stop where most aggregation nodes not yet covered are in range.</summary>
internal static class CollectionCentres
{
    /// <summary>In a dense field, each disc is crossed with only about this many others.</summary>
    private const int MostPartners = 24;

    /// <param name="discs">From where each sensor can upload.</param>
    /// <param name="nodes">The aggregation nodes, each with a place in its range that the vehicle can reach.</param>
    /// <param name="canReach">Whether the vehicle can get to a place.</param>
    public static List<Centre> Cover(
        ImmutableArray<Disc> discs, IReadOnlyList<(int Sensor, Point Access)> nodes, Func<Point, bool> canReach)
    {
        Disc[] own = [.. nodes.Select(node => discs[node.Sensor])];
        var range = own.Max(disc => disc.Radius);
        var grid = new SpatialGrid([.. own.Select(disc => disc.Centre)], range);
        var covered = new bool[nodes.Count];
        List<int> Uncovered(Point at) =>
            grid.Within(range, at).FindAll(node => !covered[node] && own[node].Centre.IsWithin(own[node].Radius, at));

        // A deepest point of a set of discs is where two rims cross, or anywhere in a disc that crosses none.
        var places = nodes.Select(node => node.Access).Concat(Crossings(own, grid, range));
        var queue = new PriorityQueue<Point, (int MinusCount, int Number)>(places.Select((at, number) => (at, (-Uncovered(at).Count, number))));
        List<Centre> centres = [];
        for (var left = nodes.Count; left > 0 && queue.TryDequeue(out var at, out var priority);)
        {
            var members = Uncovered(at);
            if (members.Count > 0 && members.Count < -priority.MinusCount)
            {
                queue.Enqueue(at, (-members.Count, priority.Number));
            }
            else if (members.Count > 0 && canReach(at))
            {
                members.ForEach(node => covered[node] = true);
                centres.Add(new Centre(at, [.. members.Select(node => nodes[node].Sensor)]));
                left -= members.Count;
            }
        }

        return centres;
    }

    private static IEnumerable<Point> Crossings(Disc[] discs, SpatialGrid grid, double range)
    {
        static Disc JustInside(Disc disc) => disc with { Radius = disc.Radius * (1 - 1e-7) };

        foreach (var disc in discs.Where(disc => disc.Radius > 0))
        {
            // Each of a pair takes the crossing on its own left.
            var partners = grid.Within(disc.Radius + range, disc.Centre);
            for (var partner = 0; partner < partners.Count; partner += 1 + (partners.Count / MostPartners))
            {
                var other = discs[partners[partner]];
                var left = disc.Centre + new Point(disc.Centre.Y - other.Centre.Y, other.Centre.X - disc.Centre.X);
                if (JustInside(disc).Corner(JustInside(other), left) is { } crossing)
                {
                    yield return crossing;
                }
            }
        }
    }
}
