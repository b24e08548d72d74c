using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scheduling;

/// <summary>A drive to a point and a stay there, after which a charger can still get home.</summary>
/// <param name="Refills">Whether it goes by way of the sink.</param>
/// <param name="DriveSeconds">The time to the point, with any refill.</param>
/// <param name="StaySeconds">The stay, which is shorter than wanted if even a full battery would not last.</param>
/// <param name="JoulesLeft">The charger's battery at the end.</param>
internal readonly record struct Trip(bool Refills, double DriveSeconds, double StaySeconds, double JoulesLeft)
{
    public double Seconds => DriveSeconds + StaySeconds;

    /// <summary>Null if the point is too far for a full battery.</summary>
    /// <param name="world">The run's parameters.</param>
    /// <param name="reserve">The joules to keep in hand.</param>
    /// <param name="charger">Where it is, and its battery.</param>
    /// <param name="stay">Where to stand, for how long, and the watts that it offers there.</param>
    /// <param name="mustRefill">Whether to go by way of the sink in any case.</param>
    public static Trip? Plan(
        World world,
        double reserve,
        (Point At, double Joules) charger,
        (Point At, double Seconds, double Watts) stay,
        bool mustRefill = false)
    {
        var fleet = world.Vehicles;
        var drawn = stay.Watts / fleet.ChargeEfficiency;
        var home = stay.At.DistanceTo(world.SinkPosition);
        var metres = charger.At.DistanceTo(stay.At);
        var left = charger.Joules - (metres * fleet.MoveCost) - (drawn * stay.Seconds);
        if (!mustRefill && left >= (home * fleet.MoveCost) + reserve)
        {
            return new Trip(false, metres / fleet.Speed, stay.Seconds, left);
        }

        var spare = fleet.Battery - (2 * home * fleet.MoveCost) - reserve;
        if (spare <= 0)
        {
            return null;
        }

        var toSink = charger.At.DistanceTo(world.SinkPosition);
        var missing = 1 - ((charger.Joules - (toSink * fleet.MoveCost)) / fleet.Battery);
        var drive = ((toSink + home) / fleet.Speed) + (missing * fleet.RefillTime.Seconds);
        var seconds = Math.Min(stay.Seconds, spare / drawn);
        return new Trip(true, drive, seconds, fleet.Battery - (home * fleet.MoveCost) - (drawn * seconds));
    }

    /// <summary>
    /// The watts that charging a sensor from a point offers in all, if every sensor in range is alive.
    /// </summary>
    public static double WattsAt(World world, ImmutableArray<Point> map, Point point, int? sensor) =>
        sensor is not { } named ? 0
        : world.Vehicles.ChargeAll ? map.Sum(other => world.ChargePowerAt(point, other))
        : world.ChargePowerAt(point, map[named]);
}
