using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Finds the few points that lie far from all others, as a typing error or a swapped pair puts them.</summary>
internal static class Outliers
{
    /// <summary>How many times farther from the middle than all the rest.</summary>
    private const double Far = 20;

    /// <summary>Their indices: at most a tenth of the points, or one.</summary>
    public static int[] Among(IReadOnlyList<Point> points)
    {
        var middle = new Point(Median(points.Select(point => point.X)), Median(points.Select(point => point.Y)));
        var distances = points.Select(middle.DistanceTo).ToArray();
        Array.Sort(distances);
        for (var first = Math.Max(2, points.Count - Math.Max(1, points.Count / 10)); first < points.Count; first++)
        {
            var rest = distances[first - 1];
            if (rest > 0 && distances[first] > Far * rest)
            {
                return [.. Enumerable.Range(0, points.Count).Where(index => middle.DistanceTo(points[index]) > rest)];
            }
        }

        return [];
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }
}
