using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>A trip being planned. It knows where, when and with what energy the vehicle will stand after the calls so far.</summary>
internal sealed class Itinerary(World world)
{
    private readonly VehicleSettings fleet = world.Vehicles;
    private readonly SensorSettings battery = world.Sensors;
    private readonly List<Call> calls = [];
    private double seconds;

    public Point Here { get; private set; } = world.SinkPosition;

    public Point Home { get; } = world.SinkPosition;

    /// <summary>The vehicle's energy still to be spent, the drive home included.</summary>
    public double Budget { get; private set; } = world.Vehicles.Battery - ReserveOf(world);

    public ImmutableArray<Call> Calls => [.. calls];

    /// <summary>(5).</summary>
    public Time Duration => Time.FromSeconds(seconds + (Here.DistanceTo(Home) / fleet.Speed));

    /// <summary>What no plan touches, kept for the vehicle's radio and for rounding.</summary>
    public static double ReserveOf(World world) => (world.Vehicles.Battery / 1000)
        + (1000 * CoverageSettings.ControlBits * (world.Radio.Transmit + world.Radio.Receive));

    public double JoulesOf(Estimate sensor) => JoulesAt(sensor, seconds);

    /// <summary>Seconds until a sensor is empty.</summary>
    public double LifeOf(Estimate sensor) => (JoulesOf(sensor) - battery.Cutoff) / sensor.Watts;

    /// <summary>(3).</summary>
    public double DeficitOf(Estimate sensor) => battery.Battery - JoulesOf(sensor);

    /// <summary>A sensor's deficit when the vehicle gets there, if it goes there next.</summary>
    public double DeficitOnArrival(Estimate sensor) => battery.Battery - JoulesAt(sensor, seconds + (Here.DistanceTo(sensor.At) / fleet.Speed));

    /// <summary>(12): the vehicle's energy to put that many joules into sensors and to drive that far.</summary>
    public double CostOf(double joules, double metres) => (joules / fleet.ChargeEfficiency) + (metres * fleet.MoveCost);

    /// <summary>The joules that sensors can still be given if the vehicle drives that far.</summary>
    public double SpareAfter(double metres) => (Budget - CostOf(0, metres)) * fleet.ChargeEfficiency;

    /// <summary>The most that a sensor can be given next, keeping enough to get home.</summary>
    public double SpareFor(Estimate sensor) => SpareAfter(Here.DistanceTo(sensor.At) + sensor.At.DistanceTo(Home));

    public bool CanFill(Estimate sensor) => DeficitOnArrival(sensor) <= SpareFor(sensor);

    /// <summary>Whether the budget fills all these sensors on a short tour: (12) against Bmax.</summary>
    public bool CanFillAll(IReadOnlyList<Estimate> sensors)
    {
        var joules = sensors.Sum(DeficitOf);
        return joules <= SpareAfter(0) && joules <= SpareAfter(ShortWayThrough(sensors).Metres);
    }

    /// <summary>A short way from here through these sensors and home: their closed tour with the sink, in its better direction.</summary>
    public (Estimate[] Order, double Metres) ShortWayThrough(IReadOnlyList<Estimate> sensors)
    {
        Estimate[] forth = [.. TourPlanner.Through([Home, .. sensors.Select(sensor => sensor.At)]).Order.Skip(1).Select(stop => sensors[stop - 1])];
        return new[] { forth, [.. Enumerable.Reverse(forth)] }
            .Select(order => (order, TourPlanner.LengthOf([Here, .. order.Select(sensor => sensor.At), Home]) - Home.DistanceTo(Here)))
            .MinBy(way => way.Item2);
    }

    /// <summary>Calls on a sensor next, to give it that many joules or else to fill it, as far as the budget allows.</summary>
    public void Add(Estimate sensor, double? joules = null)
    {
        var given = Math.Min(joules ?? DeficitOnArrival(sensor), SpareFor(sensor));
        if (given <= 0)
        {
            return;
        }

        var metres = Here.DistanceTo(sensor.At);
        calls.Add(new Call(sensor.Sensor, joules is null ? null : given));
        seconds += (metres / fleet.Speed) + (given / fleet.ChargePower);
        (Here, Budget) = (sensor.At, Budget - CostOf(given, metres));
    }

    private double JoulesAt(Estimate sensor, double time) => Math.Max(battery.Cutoff, sensor.Joules - (sensor.Watts * time));
}
