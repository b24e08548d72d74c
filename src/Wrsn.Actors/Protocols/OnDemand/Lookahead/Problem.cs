using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Lookahead;

/// <summary>A sensor that runs empty before the horizon unless it is charged.</summary>
/// <param name="Deadline">When it runs empty, in seconds from now.</param>
/// <param name="Span">The seconds that a full battery lasts.</param>
internal sealed record Needy(int Sensor, Point Position, double Drain, double Deadline, double Span);

/// <summary>A point to charge from.</summary>
/// <param name="Gains">For each needy sensor in reach, the seconds of life that a second here gives it.</param>
/// <param name="Watts">All that the charger offers here.</param>
internal sealed record Stop(Point Point, (int Needy, double Gain)[] Gains, double Watts);

/// <summary>One decision's planning problem. A sensor's whole state is its deadline, which charging puts off.</summary>
internal sealed class Problem
{
    /// <summary>The horizon is as far as about this many visits reach.</summary>
    private const int MostVisits = 120;

    private const int MostStopsForASensor = 4;

    /// <param name="view">What the sink knows.</param>
    /// <param name="drains">The watts to plan with, which are zero for a sensor that may die.</param>
    public Problem(View view, double[] drains)
    {
        var world = view.World;
        View = view;
        Needy[] all = [.. view.Sensors.Where(sensor => drains[sensor.Index] > 0)
            .Select(sensor => Describe(sensor, drains[sensor.Index]))
            .OrderBy(sensor => sensor.Deadline)];
        End = Math.Max(world.Duration.Seconds - view.Time, 0) + view.Margin;
        Horizon = all.Length == 0 ? End : Bisect(all[0].Deadline, Math.Max(End, all[0].Deadline), time =>
            all.Sum(sensor => Math.Ceiling(Math.Max(0, time - sensor.Deadline) / sensor.Span)) <= MostVisits);

        // Sensors with one deadline come into the plan together.
        Horizon = all.Length == 0 ? End : Math.Min(End, Math.Max(Horizon, all[0].Deadline + (all[0].Span / 2)));
        Sensors = [.. all.TakeWhile(sensor => sensor.Deadline < Horizon).Take(2 * MostVisits)];
        Stops = [.. Sensors.Select((_, needy) => StopsFor(needy))];
        Deadlines = [.. Sensors.Select(sensor => sensor.Deadline)];
        AddChargesUnderWay();

        var mostWatts = Stops.SelectMany(stops => stops).Select(UsefulWatts).DefaultIfEmpty().Max();
        var watts = (view.Others.Length + 1) * mostWatts;
        Bound = Bisect(
            0, End, time => all.Sum(sensor => sensor.Drain * Math.Max(0, time - sensor.Deadline)) <= watts * time);
    }

    public View View { get; }

    /// <summary>The seconds until the run is over.</summary>
    public double End { get; }

    /// <summary>A plan that keeps every sensor alive this long is good enough for now.</summary>
    public double Horizon { get; }

    /// <summary>No plan lasts longer, even if driving took no time.</summary>
    public double Bound { get; }

    public Needy[] Sensors { get; }

    /// <summary>For each needy sensor, the best points to charge it from. It comes first in their gains.</summary>
    public Stop[][] Stops { get; }

    /// <summary>With what the other chargers have been told to give.</summary>
    public double[] Deadlines { get; }

    /// <summary>The greatest value in a range for which a condition holds that holds up to some point.</summary>
    public static double Bisect(double low, double high, Func<double, bool> holds)
    {
        for (var step = 0; step < 32 && !holds(high); step++)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return high;
    }

    private Needy Describe(SensorView sensor, double drain)
    {
        var cutoff = View.World.Sensors.Cutoff;
        var span = (sensor.Capacity - cutoff) / drain;

        // The margin is only a precaution, so a sensor within it is still worth driving to.
        var soonest = (View.SecondsTo(sensor.Position) + 1) / Rollout.Punctuality;
        var deadline = Math.Max(((sensor.Energy - cutoff) / drain) - View.Margin, soonest);
        return new Needy(sensor.Index, sensor.Position, drain, deadline, Math.Max(span - View.Margin, span / 2));
    }

    private double UsefulWatts(Stop stop) => stop.Gains.Sum(gain => gain.Gain * Sensors[gain.Needy].Drain);

    /// <summary>
    /// Power is convex in distance, so the best points are at a sensor or where another just comes in range.
    /// </summary>
    private Stop[] StopsFor(int needy)
    {
        var (world, own) = (View.World, Sensors[needy].Position);
        var range = world.ChargeRange * (1 - 1e-6);
        List<Point> points = [];
        var near = Sensors.Select(other => other.Position)
            .Where(other => world.Vehicles.ChargeAll && other != own && other.IsWithin(2 * range, own));
        foreach (var other in near.OrderBy(own.DistanceTo).Take(8))
        {
            var (middle, half) = ((own + other) * 0.5, own.DistanceTo(other) / 2);
            var across = new Point(own.Y - other.Y, other.X - own.X)
                * (Math.Sqrt(Math.Max(0, (range * range) - (half * half))) / (2 * half));
            points.AddRange([other.Towards(own, range), middle, middle + across, middle - across]);
        }

        var atSensor = StopAt(own, needy);
        var others = points.Where(point => point != own).Select(point => StopAt(point, needy))
            .Where(stop => stop.Gains[0].Gain > 0 && UsefulWatts(stop) > UsefulWatts(atSensor))
            .OrderByDescending(UsefulWatts);
        return [atSensor, .. others.Take(MostStopsForASensor - 1)];
    }

    private Stop StopAt(Point point, int needy)
    {
        var world = View.World;
        (int Needy, double Gain) GainOf(int other) =>
            (other, world.ChargePowerAt(point, Sensors[other].Position) / Sensors[other].Drain);
        if (!world.Vehicles.ChargeAll)
        {
            return new Stop(point, [GainOf(needy)], world.Vehicles.ChargePower);
        }

        var bystanders = Enumerable.Range(0, Sensors.Length).Where(other => other != needy).Select(GainOf);
        var watts = View.Sensors.Sum(sensor => world.ChargePowerAt(point, sensor.Position));
        return new Stop(point, [GainOf(needy), .. bystanders.Where(gain => gain.Gain > 0)], watts);
    }

    private void AddChargesUnderWay()
    {
        var world = View.World;
        foreach (var other in View.Others.Where(other => other.Sensor is not null))
        {
            foreach (var (needy, sensor) in Sensors.Index())
            {
                if ((world.Vehicles.ChargeAll || sensor.Sensor == other.Sensor) && other.ArrivesIn <= Deadlines[needy])
                {
                    var gain = world.ChargePowerAt(other.Destination, sensor.Position) / sensor.Drain;
                    var put = Deadlines[needy] + (gain * (other.FreeIn - other.ArrivesIn));
                    Deadlines[needy] = Math.Max(Deadlines[needy], Math.Min(put, other.FreeIn + sensor.Span));
                }
            }
        }
    }
}
