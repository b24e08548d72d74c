using Wrsn.Actors.Model;

namespace Wrsn.Actors.Planning.Covers;

/// <summary>Sensors and a sink, linked where they are within a range and any further test holds.</summary>
internal sealed class Mesh(ImmutableArray<Point> sensors, Point sink, double range, Func<int, int, bool>? linked = null)
{
    /// <summary>The sink: in a tree, the parent of a sensor next to it.</summary>
    public const int Root = -1;

    /// <summary>In a tree, the parent of a sensor with no path to the sink.</summary>
    public const int Unreached = -2;

    private readonly SpatialGrid grid = new(sensors, range);

    /// <summary>The sensors within a radius of a point, in rising order.</summary>
    public List<int> Near(Point point, double radius) => grid.Within(radius, point);

    /// <summary>Each sensor's parent on a path of fewest hops to the sink, through usable sensors only.</summary>
    public int[] Tree(Func<int, bool> usable)
    {
        var parents = new int[sensors.Length];
        Array.Fill(parents, Unreached);
        List<int> found = [], around = [];
        for (var next = -1; next < found.Count && found.Count < sensors.Length; next++)
        {
            var from = next < 0 ? Root : found[next];
            around.Clear();
            grid.Collect(range, from == Root ? sink : sensors[from], around);
            foreach (var sensor in around)
            {
                if (parents[sensor] == Unreached && usable(sensor) && IsLinked(sensor, from))
                {
                    parents[sensor] = from;
                    found.Add(sensor);
                }
            }
        }

        return parents;
    }

    /// <summary>
    /// The further sensors that join the members to the sink, in rising order. Members are joined nearest first, each by its
    /// cheapest path, on which those already chosen are free. A member with no path stays apart.
    /// </summary>
    public ImmutableArray<int> Relays(IReadOnlyCollection<int> members, Func<int, double> cost)
    {
        HashSet<int> chosen = [.. members], joined = [];
        foreach (var member in members.OrderBy(member => sensors[member].SquaredDistanceTo(sink)))
        {
            var path = CheapestPath(member, joined, sensor => chosen.Contains(sensor) ? 0 : cost(sensor));
            joined.UnionWith(path);
            chosen.UnionWith(path);
        }

        return [.. chosen.Except(members).Order()];
    }

    /// <summary>Whether a sensor has a link to the sink, or to a sensor for which the test holds.</summary>
    public bool Adjoins(int sensor, Func<int, bool> test) =>
        (sensors[sensor].IsWithin(range, sink) && IsLinked(sensor, Root))
        || Near(sensors[sensor], range).Exists(other => test(other) && IsLinked(sensor, other));

    private bool IsLinked(int sensor, int other) => linked?.Invoke(sensor, other) ?? true;

    // Costs lie on sensors, not links, so the first path to reach a sensor is its cheapest.
    private List<int> CheapestPath(int start, HashSet<int> joined, Func<int, double> cost)
    {
        Dictionary<int, int> cameFrom = new() { [start] = Root };
        var open = new PriorityQueue<int, (double Cost, int Sensor)>([(start, (0, start))]);
        List<int> path = [];
        while (open.TryDequeue(out var sensor, out var reached))
        {
            if (joined.Contains(sensor) || (sensors[sensor].IsWithin(range, sink) && IsLinked(sensor, Root)))
            {
                for (; sensor != Root; sensor = cameFrom[sensor])
                {
                    path.Add(sensor);
                }

                break;
            }

            foreach (var neighbour in Near(sensors[sensor], range))
            {
                if (IsLinked(sensor, neighbour) && cameFrom.TryAdd(neighbour, sensor))
                {
                    open.Enqueue(neighbour, (reached.Cost + cost(neighbour), neighbour));
                }
            }
        }

        return path;
    }
}
