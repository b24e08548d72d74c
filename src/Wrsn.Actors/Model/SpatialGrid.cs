using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wrsn.Actors.Model;

/// <summary>Finds the points near a position without looking at the others.</summary>
internal sealed class SpatialGrid
{
    private readonly double left;
    private readonly double bottom;
    private readonly double bucketsPerMetre;
    private readonly int columns;
    private readonly int rows;
    private readonly int[] starts;
    private readonly int[] indexes;
    private readonly Point[] sorted;

    /// <param name="points">The points to index.</param>
    /// <param name="usualRadius">The radius most searches will use.</param>
    public SpatialGrid(IReadOnlyList<Point> points, double usualRadius)
    {
        var bounds = Area.Around(points);
        var count = Math.Max(points.Count, 1);

        // Buckets grow in a sparse or thin field, so that there are never many more of them than points.
        var sparse = Math.Max(Math.Sqrt(bounds.Width * bounds.Height / count), Math.Max(bounds.Width, bounds.Height) / count);
        (left, bottom, bucketsPerMetre) = (bounds.X, bounds.Y, 1 / Math.Max(Math.Max(usualRadius, sparse), 1e-9));
        (columns, rows) = ((int)(bounds.Width * bucketsPerMetre) + 1, (int)(bounds.Height * bucketsPerMetre) + 1);

        starts = new int[(columns * rows) + 1];
        foreach (var point in points)
        {
            starts[BucketOf(point) + 1]++;
        }

        for (var bucket = 1; bucket < starts.Length; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        (indexes, sorted) = (new int[points.Count], new Point[points.Count]);
        var next = (int[])starts.Clone();
        for (var index = 0; index < points.Count; index++)
        {
            var slot = next[BucketOf(points[index])]++;
            (indexes[slot], sorted[slot]) = (index, points[index]);
        }
    }

    /// <summary>The indexes of the points within a radius, in rising order.</summary>
    public List<int> Within(double radius, Point centre)
    {
        var found = new List<int>();
        Collect(radius, centre, found);
        found.Sort();
        return found;
    }

    /// <summary>Adds the indexes of the points within a radius to a list, in no particular order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(double radius, Point centre, List<int> found)
    {
        var margin = radius * (1 + 1e-9);
        var (first, last, top) = (Column(centre.X - margin), Column(centre.X + margin), Row(centre.Y + margin));
        for (var row = Row(centre.Y - margin); row <= top; row++)
        {
            var (start, end, count) = (starts[(row * columns) + first], starts[(row * columns) + last + 1], found.Count);
            CollectionsMarshal.SetCount(found, count + Math.Max(0, end - start));
            var room = CollectionsMarshal.AsSpan(found);
            for (var slot = start; slot < end; slot++)
            {
                // Without a branch, which the processor could not predict.
                room[count] = indexes[slot];
                count += centre.IsWithin(radius, sorted[slot]) ? 1 : 0;
            }

            CollectionsMarshal.SetCount(found, count);
        }
    }

    private int BucketOf(Point point) => (Row(point.Y) * columns) + Column(point.X);

    private int Column(double x) => Math.Clamp((int)((x - left) * bucketsPerMetre), 0, columns - 1);

    private int Row(double y) => Math.Clamp((int)((y - bottom) * bucketsPerMetre), 0, rows - 1);
}
