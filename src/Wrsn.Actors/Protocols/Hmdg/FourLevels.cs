using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>Sensors that share one stop, in rising order, and the position of their head. All are within range of the head.</summary>
internal sealed record Group(Point Head, ImmutableArray<int> Sensors);

/// <summary>Step 1: the four-level partition.</summary>
internal static class FourLevels
{
    public const int Member = 2;

    /// <summary>Makes the sensor with the most free neighbours the head of them all, again and again. Ties go to the lowest id.</summary>
    public static List<Group> Partition(
        ImmutableArray<Point> map, IReadOnlyList<int> sensors, Func<int, double> rangeOf)
    {
        var range = sensors.Select(rangeOf).DefaultIfEmpty().Max();
        Point[] points = [.. sensors.Select(sensor => map[sensor])];
        var (grid, taken, groups, found) = (new SpatialGrid(points, range), new bool[points.Length], new List<Group>(), new List<int>());
        List<int> FreeAround(int point)
        {
            found.Clear();
            grid.Collect(range, points[point], found);
            found.RemoveAll(other => taken[other] || !points[point].IsWithin(rangeOf(sensors[other]), points[other]));
            return found;
        }

        // Counts only fall, so one that is still right when it reaches the front of the queue is the greatest.
        var queue = new PriorityQueue<int, (int Rank, int Sensor)>(sensors.Select((sensor, point) => (point, (-FreeAround(point).Count, sensor))));
        while (queue.TryDequeue(out var head, out var queued))
        {
            if (taken[head])
            {
                continue;
            }

            var free = FreeAround(head);
            if (-free.Count != queued.Rank)
            {
                queue.Enqueue(head, (-free.Count, queued.Sensor));
                continue;
            }

            free.ForEach(point => taken[point] = true);
            groups.Add(new Group(points[head], [.. free.Select(point => sensors[point]).Order()]));
        }

        return groups;
    }

    /// <summary>A head is of level 1 with many members, 3 with few and 4 with none.</summary>
    public static int LevelOfHead(int members, int threshold) => members >= threshold ? 1 : members > 0 ? 3 : 4;
}
