using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Tests.Protocols.OnDemand;

internal static class OnDemandLab
{
    /// <summary>Makes the schedulers of this file available by name.</summary>
    public static readonly string Own = $"protocol.assembly='{typeof(Reckless).Assembly.Location}'";

    /// <summary>Sensors with fixed drains and no data round a sink at the origin, which all of them hear.</summary>
    public static Scenario Fixed(Scratch scratch, string table, params string[] overrides) => Scenario.Load(
        "on-demand",
        [
            $"sensors.file='{scratch.Write("sensors.csv", table)}'", "sink.at=[0, 0]", "sensors.data_rate=0",
            "sensors.cutoff=0", "targets.count=0", "radio.range=2000", "protocol.interval=10 s", .. overrides,
        ]);
}

/// <summary>Does anything at all, with no regard for batteries or other chargers.</summary>
public sealed class Reckless : Scheduler
{
    public override ChargerAction Next(View view)
    {
        var (random, field) = (view.Random, view.World.Field);
        var sensor = view.Sensors[random.Below(Math.Min(3, view.Sensors.Length))];
        return random.Below(8) switch
        {
            0 => new Refill(),
            1 => new Wait(random.Uniform(0, 30)),
            2 => new Stay(field.At(random.Uniform(-3, 4), random.Uniform(-3, 4)), random.Uniform(0, 20)),
            3 => new Stay(sensor.Position, double.PositiveInfinity),
            4 => new Stay(view.Position, 0),
            _ => new Charge(sensor, random.Uniform(0, 400)),
        };
    }
}

/// <summary>Makes the mistake that its parameter picks.</summary>
public sealed class MistakenScheduler : Scheduler
{
    public override ChargerAction Next(View view) => view.Parameters[0] switch
    {
        0 => null,
        1 => new Stay(new Point(double.NaN, 0), 1),
        2 => new Wait(-1),
        3 => new Charge(null),
        _ => throw new InvalidOperationException("No plan."),
    };
}

public sealed class Unordered : Scheduler
{
    private readonly HashSet<int> served = [];

    public override ChargerAction Next(View view) => new Wait(served.Count);
}
