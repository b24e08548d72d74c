using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scheduling;

/// <summary>An action worked out in full: where to stand, which sensor to charge from there, and the trip.</summary>
internal sealed record Errand(Point Point, int? Sensor, Trip Trip)
{
    /// <summary>
    /// Null for a wait, and if the charger could not get there and home. Throws if the action is invalid.
    /// </summary>
    public static Errand? For(ChargerAction action, View view)
    {
        switch (action)
        {
            case Charge { Sensor: null }:
                throw new ArgumentException("A Charge needs a sensor, not null.");
            case Charge { Joules: { } joules } when !(joules >= 0):
                throw new ArgumentException($"A Charge needs zero joules or more, not {joules}.");
            case Stay stay when !(Math.Abs(stay.Point.X) + Math.Abs(stay.Point.Y) < 1e100 && stay.Seconds >= 0):
                throw new ArgumentException($"A Stay needs a finite point and zero seconds or more, not {stay}.");
            case Wait wait when !(wait.Seconds >= 0):
                throw new ArgumentException($"A Wait needs zero seconds or more, not {wait.Seconds}.");
            case Charge charge:
                return ToSensor(view.Sensors[charge.Sensor.Index], charge.Joules, view);
            case Stay stay:
                return Plan(view, stay.Point, NearestInRange(stay.Point, view)?.Index, stay.Seconds);
            case Refill:
                return Plan(view, view.World.SinkPosition, null, 0, mustRefill: true);
            case Wait:
                return null;
            default:
                throw new ArgumentException("A scheduler must return an action, not null.");
        }
    }

    private static Errand? ToSensor(SensorView sensor, double? joules, View view)
    {
        var power = view.World.Vehicles.ChargePower;

        // A sensor that drains about as fast as it fills would hold the charger for ever.
        double SecondsAfter(double drive) => joules / power
            ?? Math.Min(sensor.Deficit + (sensor.Drain * drive), sensor.Capacity - view.World.Sensors.Cutoff)
            / Math.Max(power - sensor.Drain, power / 2);

        var errand = Plan(view, sensor.Position, sensor.Index, SecondsAfter(view.SecondsTo(sensor.Position)));
        return errand is { Trip.Refills: true }
            ? Plan(view, sensor.Position, sensor.Index, SecondsAfter(errand.Trip.DriveSeconds))
            : errand;
    }

    private static SensorView? NearestInRange(Point point, View view) => view.Sensors
        .Where(sensor => point.IsWithin(view.World.ChargeRange, sensor.Position))
        .MinBy(sensor => (!sensor.IsAlive && !view.World.Sensors.Revives, point.DistanceTo(sensor.Position)));

    private static Errand? Plan(View view, Point point, int? sensor, double seconds, bool mustRefill = false)
    {
        var world = view.World;
        var watts = Trip.WattsAt(world, world.Layout.Positions, point, sensor);
        var stay = (point, Math.Min(seconds, world.Duration.Seconds), watts);
        return Trip.Plan(world, view.Reserve, (view.Position, view.Energy), stay, mustRefill) is { } trip
            ? new Errand(point, sensor, trip)
            : null;
    }
}
