using Wrsn.Actors.Model;
using Wrsn.Actors.Planning;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>
/// Repeats the shortest tour, gives each sensor what it uses in a cycle, and rests at the sink as long as possible.
/// Each charger of a fleet takes a stretch of the tour with an equal share of the drain.
/// </summary>
internal sealed class RenewableCycle : Scheduler
{
    private readonly SortedDictionary<int, Queue<(int Sensor, double Joules)>> rounds = [];
    private ImmutableArray<int> tour = [];

    public override ChargerAction Next(View view)
    {
        if (!rounds.TryGetValue(view.Charger, out var round))
        {
            var sensors = StretchOf(view);
            var cycle = CycleSeconds(sensors, view);
            if (RestSeconds(sensors, cycle, view) is > 1 and var rest)
            {
                // Drains can change, so a long rest is taken in parts.
                return new Wait(Math.Min(rest, Math.Max(cycle / 16, 1)));
            }

            rounds[view.Charger] = round = new(sensors.Select(sensor => (sensor.Index, sensor.Drain * cycle)));
        }

        while (round.TryDequeue(out var stop))
        {
            if (view.Sensors[stop.Sensor] is { IsAlive: true, IsTaken: false } sensor)
            {
                var fill = view.Timing(new Charge(sensor)) is var (start, end) ? end - start : 0;
                var joules = Math.Min(stop.Joules, fill * view.World.Vehicles.ChargePower);
                return new Charge(sensor, joules) { Firm = true };
            }
        }

        rounds.Remove(view.Charger);
        return new Refill();
    }

    /// <summary>
    /// The longest cycle that every battery bridges, τ = min B / (p (1 - p / U)), and the charger's allows.
    /// </summary>
    private static double CycleSeconds(SensorView[] sensors, View view)
    {
        var (world, fleet) = (view.World, view.World.Vehicles);
        if (sensors.Length == 0)
        {
            return 16 * view.Margin;
        }

        var load = sensors.Sum(sensor => sensor.Drain) / fleet.ChargePower;
        var away = sensors.Min(sensor =>
            (((sensor.Capacity - world.Sensors.Cutoff) / sensor.Drain) - view.Margin)
            / Math.Max(1 - (sensor.Drain / fleet.ChargePower), 1e-3));
        Point[] stops = [world.SinkPosition, .. sensors.Select(sensor => sensor.Position), world.SinkPosition];
        var metres = stops.Zip(stops.Skip(1), (from, to) => from.DistanceTo(to)).Sum();
        var driving = metres / fleet.Speed;
        var onOneBattery = ((0.99 * fleet.Battery) - (metres * fleet.MoveCost)) * fleet.ChargeEfficiency
            / (load * fleet.ChargePower);
        if (load < 1 && driving / (1 - load) <= away)
        {
            return Math.Max(Math.Min(away, onOneBattery), driving / (1 - load));
        }

        // No cycle is renewable, so the stays share out half of the time that the weakest sensor has.
        return Math.Max((sensors.Min(sensor => sensor.TimeLeft) / 2) - driving, driving) / load;
    }

    /// <summary>How long the round can be put off, with every sensor still reached in time.</summary>
    private static double RestSeconds(SensorView[] sensors, double cycle, View view)
    {
        var fleet = view.World.Vehicles;
        var (at, elapsed, rest) = (view.Position, 0.0, double.PositiveInfinity);
        foreach (var sensor in sensors)
        {
            elapsed += at.DistanceTo(sensor.Position) / fleet.Speed;
            rest = Math.Min(rest, sensor.TimeLeft - view.Margin - elapsed);
            elapsed += sensor.Drain * cycle / fleet.ChargePower;
            at = sensor.Position;
        }

        return elapsed > cycle ? 0 : rest;
    }

    private SensorView[] StretchOf(View view)
    {
        SensorView[] draining = [.. view.Sensors.Where(sensor => sensor is { IsAlive: true, Drain: > 0 })];
        if (!draining.Select(sensor => sensor.Index).SequenceEqual(tour.Order()))
        {
            var ordered = Planner.InTourOrder(view.World.SinkPosition, draining, sensor => sensor.Position);
            tour = [.. ordered.Select(sensor => sensor.Index)];
        }

        var share = draining.Sum(sensor => sensor.Drain) / (view.Others.Length + 1);
        var place = view.Others.Count(other => other.Index < view.Charger);
        var before = 0.0;
        return [.. tour.Select(sensor => view.Sensors[sensor]).Where(sensor =>
            (int)(((before += sensor.Drain) - (sensor.Drain / 2)) / share) == place)];
    }
}
