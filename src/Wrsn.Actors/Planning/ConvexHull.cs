using Wrsn.Actors.Model;

namespace Wrsn.Actors.Planning;

internal static class ConvexHull
{
    /// <summary>The corners of the least convex shape that holds every point, anticlockwise from the leftmost (Andrew's method).</summary>
    public static List<Point> Of(IEnumerable<Point> points)
    {
        List<Point> sorted = [.. points.Distinct().OrderBy(point => (point.X, point.Y))];
        return sorted.Count < 3 ? sorted : [.. Side(sorted), .. Side(Enumerable.Reverse(sorted))];
    }

    /// <summary>One side, without its last corner, which begins the other.</summary>
    private static IEnumerable<Point> Side(IEnumerable<Point> sorted)
    {
        List<Point> side = [];
        foreach (var point in sorted)
        {
            while (side is [.., var before, var last] && Point.Cross(last - before, point - before) <= 0)
            {
                side.RemoveAt(side.Count - 1);
            }

            side.Add(point);
        }

        return side.SkipLast(1);
    }
}
