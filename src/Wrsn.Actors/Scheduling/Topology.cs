using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Scheduling;

/// <summary>The sink's model of the routes, from the map and the parents that sensors have reported.</summary>
internal sealed class Topology
{
    /// <summary>
    /// Under shadowing, a link that is not in use is relied on only this many deviations inside the range.
    /// </summary>
    private const double FadeMargin = 2;

    private const int ToSink = -1;

    private readonly View view;
    private readonly List<int>[] neighbours;
    private readonly int[] besideSink;
    private readonly List<int>[] watchers;
    private readonly double[] modelled;

    public Topology(View view)
    {
        var world = view.World;
        var range = world.Radio.LinkRange(FadeMargin);
        var grid = new SpatialGrid([.. view.Sensors.Select(sensor => sensor.Position)], range);
        this.view = view;
        neighbours = [.. view.Sensors.Select(sensor => grid.Within(range, sensor.Position))];
        foreach (var sensor in view.Sensors)
        {
            if (sensor.Parent is { Kind: DeviceKind.Sensor, Index: var parent }
                && !neighbours[parent].Contains(sensor.Index))
            {
                neighbours[parent].Add(sensor.Index);
                neighbours[sensor.Index].Add(parent);
            }
        }

        besideSink = [.. view.Sensors
            .Where(sensor => sensor.Parent == DeviceId.Sink || sensor.Position.IsWithin(range, world.SinkPosition))
            .Select(sensor => sensor.Index)];
        watchers = [.. world.Targets.Select(target => grid.Within(world.SensingRange, target))];
        modelled = RadioDrains(Alive()).Watts;
    }

    public ImmutableArray<double>? DrainsWithout(IEnumerable<int> sensors)
    {
        var alive = Alive();
        var deaths = view.Sensors.Count(sensor => sensor is { TimeLeft: 0, Drain: > 0 });
        foreach (var sensor in sensors)
        {
            deaths += alive[sensor] && view.Sensors[sensor].TimeLeft > 0 ? 1 : 0;
            alive[sensor] = false;
        }

        if (deaths >= view.FatalDeaths)
        {
            return null;
        }

        var (watts, hops) = RadioDrains(alive);
        if (view.FatalDeaths is null && !Array.TrueForAll(watchers, some => some.Exists(sensor => hops[sensor] > 0)))
        {
            return null;
        }

        // What the model leaves out, such as the steady drain and repeats, stays as it was measured.
        return [.. view.Sensors.Select((sensor, index) =>
            alive[index] ? Math.Max(0, sensor.Drain + watts[index] - modelled[index]) : 0)];
    }

    private bool[] Alive() => [.. view.Sensors.Select(sensor => sensor.IsAlive)];

    /// <summary>Each sensor sends to its nearest neighbour of fewer hops. One without a route has zero hops.</summary>
    private (double[] Watts, int[] Hops) RadioDrains(bool[] alive)
    {
        var hops = new int[alive.Length];
        var parents = new int[alive.Length];
        List<int> order = [.. besideSink.Where(sensor => alive[sensor])];
        order.ForEach(sensor => (hops[sensor], parents[sensor]) = (1, ToSink));
        for (var next = 0; next < order.Count; next++)
        {
            var parent = order[next];
            foreach (var child in neighbours[parent])
            {
                if (alive[child] && hops[child] == 0)
                {
                    order.Add(child);
                    (hops[child], parents[child]) = (hops[parent] + 1, parent);
                }
                else if (hops[child] > hops[parent] && Metres(child, parent) < Metres(child, parents[child]))
                {
                    parents[child] = parent;
                }
            }
        }

        var radio = view.World.Radio;
        var relayed = new double[alive.Length];
        var watts = new double[alive.Length];
        foreach (var sensor in Enumerable.Reverse(order))
        {
            var sent = relayed[sensor] + view.Sensors[sensor].DataRate;
            watts[sensor] =
                radio.ReceiveCost(relayed[sensor]) + radio.TransmitCost(sent, Metres(sensor, parents[sensor]));
            if (parents[sensor] != ToSink)
            {
                relayed[parents[sensor]] += sent;
            }
        }

        return (watts, hops);
    }

    private double Metres(int sensor, int parent) => view.Sensors[sensor].Position
        .DistanceTo(parent == ToSink ? view.World.SinkPosition : view.Sensors[parent].Position);
}
