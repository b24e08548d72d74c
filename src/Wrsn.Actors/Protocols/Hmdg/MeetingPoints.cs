using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>Where a vehicle stands to hear these sensors.</summary>
internal sealed record Stop(Point At, ImmutableArray<int> Sensors);

/// <summary>Step 3: one cluster's tour. It alternates between the order of the stops and their places.</summary>
internal static class MeetingPoints
{
    private const int Angles = 72;
    private const int MostAlternations = 10;
    private const double LeastGain = 0.01;

    /// <summary>Keeps a stop inside the range whatever the rounding.</summary>
    private const double Margin = 1e-6;

    private static readonly Point[] Directions =
        [.. Enumerable.Range(0, Angles).Select(step => double.SinCosPi(2.0 * step / Angles)).Select(angle => new Point(angle.CosPi, angle.SinPi))];

    /// <summary>The head's position, and in each direction from it the farthest point within range of the whole group.</summary>
    public static Point[] Candidates(Group group, ImmutableArray<Point> map, Func<int, double> rangeOf)
    {
        // The ray head + t u leaves the range of a sensor at offset w where t = w.u + sqrt((w.u)^2 + r^2 - w.w).
        double Exit(Point direction, int sensor)
        {
            var (offset, range) = (map[sensor] - group.Head, rangeOf(sensor));
            var along = Point.Dot(offset, direction);
            return along + Math.Sqrt(Math.Max(0, (along * along) + (range * range) - group.Head.SquaredDistanceTo(map[sensor])));
        }

        return [group.Head, .. Directions.Select(way => group.Head + (way * Math.Max(0, group.Sensors.Min(sensor => Exit(way, sensor)) - Margin)))];
    }

    /// <summary>A tour from the station through one candidate of each group. It starts from each group's first candidate.</summary>
    public static ImmutableArray<Stop> Tour(Point station, IEnumerable<(Group Group, Point[] Candidates)> cluster)
    {
        var groups = cluster.ToArray();
        Point[] places = [.. groups.Select(group => group.Candidates[0])];
        var length = double.PositiveInfinity;
        for (var alternation = 0; alternation < MostAlternations; alternation++)
        {
            var tour = TourPlanner.Through([station, .. places]);
            if (tour.Length > length - LeastGain)
            {
                break;
            }

            groups = [.. tour.Order.Skip(1).Select(point => groups[point - 1])];
            places = BestPlaces(station, [.. groups.Select(group => group.Candidates)]);
            length = TourPlanner.LengthOf([station, .. places]);
        }

        return [.. groups.Zip(places, (group, place) => new Stop(place, group.Group.Sensors))];
    }

    /// <summary>The shortest way from the station and back that takes one point of each layer, in order.</summary>
    public static Point[] BestPlaces(Point station, IReadOnlyList<Point[]> candidates)
    {
        Point[][] layers = [[station], .. candidates, [station]];
        var cameFrom = new int[layers.Length][];
        double[] lengths = [0];
        for (var layer = 1; layer < layers.Length; layer++)
        {
            var (before, here) = (layers[layer - 1], layers[layer]);
            var reached = new double[here.Length];
            cameFrom[layer] = new int[here.Length];
            for (var to = 0; to < here.Length; to++)
            {
                reached[to] = double.PositiveInfinity;
                for (var from = 0; from < before.Length; from++)
                {
                    if (lengths[from] + before[from].DistanceTo(here[to]) is var length && length < reached[to])
                    {
                        (reached[to], cameFrom[layer][to]) = (length, from);
                    }
                }
            }

            lengths = reached;
        }

        var places = new Point[candidates.Count];
        for (int layer = candidates.Count, chosen = 0; layer > 0; layer--)
        {
            chosen = cameFrom[layer + 1][chosen];
            places[layer - 1] = layers[layer][chosen];
        }

        return places;
    }
}
