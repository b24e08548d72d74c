using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Seed.Serving;

/// <summary>
/// The lines that describe a world and a view. Sensors go as columns, which are quicker to write and read.
/// </summary>
internal static class Replies
{
    public static object Of(World world) => new
    {
        Type = "world",
        world.Seed,
        Duration = world.Duration.Seconds,
        Field = new[] { world.Field.X, world.Field.Y, world.Field.Width, world.Field.Height },
        Sink = world.SinkPosition,
        world.Targets,
        world.Sensors.Cutoff,
        world.Layout.Positions,
        Capacities = Enumerable.Range(0, world.SensorCount).Select(world.BatteryOf),
        Vehicles = world.Vehicles with { ChargeRange = world.ChargeRange },
    };

    public static object Of(View view) => new
    {
        Type = "view",
        view.Decision,
        view.Time,
        view.Charger,
        view.Position,
        view.Energy,
        view.Margin,
        Sensors = new
        {
            Energy = view.Sensors.Select(sensor => sensor.Energy),
            Drain = view.Sensors.Select(sensor => sensor.Drain),
            TimeLeft =
                view.Sensors.Select(sensor => double.IsFinite(sensor.TimeLeft) ? sensor.TimeLeft : (double?)null),
            IsAlive = view.Sensors.Select(sensor => sensor.IsAlive),
            IsTaken = view.Sensors.Select(sensor => sensor.IsTaken),
            RequestedAt = view.Sensors.Select(sensor => sensor.RequestedAt),
        },
        Requests = view.Requests.Select(sensor => sensor.Index),
        view.Others,
    };
}
