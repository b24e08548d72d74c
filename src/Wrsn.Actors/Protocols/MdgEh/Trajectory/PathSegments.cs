using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>A stretch of the path over which the same virtual aggregation nodes are in range (Fig. 6). All is in metres along the path.</summary>
/// <param name="From">Where it starts.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Members">Who is in range, and up to where.</param>
internal sealed record Segment(double From, double To, ImmutableArray<(int Sensor, double Until)> Members);

internal static class PathSegments
{
    /// <summary>Cuts a path wherever it enters or leaves a sensor's range. Stretches with nobody in range are left out.</summary>
    public static List<Segment> Of(IReadOnlyList<Point> path, ImmutableArray<Disc> discs, Func<int, bool> mayUpload)
    {
        var passes = Passes(path, discs, mayUpload);
        passes.Sort();
        double[] cuts = [.. passes.SelectMany(pass => new[] { pass.From, pass.To }).Distinct().Order()];
        List<Segment> segments = [];
        List<(int Sensor, double Until)> inRange = [];
        for (var (cut, entered) = (0, 0); cut + 1 < cuts.Length; cut++)
        {
            for (; entered < passes.Count && passes[entered].From <= cuts[cut]; entered++)
            {
                inRange.Add((passes[entered].Sensor, passes[entered].To));
            }

            inRange.RemoveAll(member => member.Until <= cuts[cut]);
            if (inRange.Count > 0 && cuts[cut + 1] - cuts[cut] > 1e-6)
            {
                segments.Add(new Segment(cuts[cut], cuts[cut + 1], [.. inRange.Order()]));
            }
        }

        return segments;
    }

    private static List<(double From, double To, int Sensor)> Passes(
        IReadOnlyList<Point> path, ImmutableArray<Disc> discs, Func<int, bool> mayUpload)
    {
        var range = discs.Max(disc => disc.Radius);
        var grid = new SpatialGrid([.. discs.Select(disc => disc.Centre)], range);
        List<(double From, double To, int Sensor)> passes = [];
        Dictionary<int, int> latest = [];
        var metres = 0.0;
        foreach (var (start, end) in path.Zip(path.Skip(1)))
        {
            var length = start.DistanceTo(end);
            foreach (var sensor in grid.Within(range + (length / 2), start.Towards(end, length / 2)).Where(mayUpload))
            {
                var (from, to) = CentreAdjustment.Chord(start, end, discs[sensor]);
                if (from < to && latest.TryGetValue(sensor, out var pass) && passes[pass].To >= metres + from - 1e-6)
                {
                    passes[pass] = passes[pass] with { To = metres + to };
                }
                else if (from < to)
                {
                    latest[sensor] = passes.Count;
                    passes.Add((metres + from, metres + to, sensor));
                }
            }

            metres += length;
        }

        return passes;
    }
}
