using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scheduling;

/// <summary>
/// The rule that picks a charger's next action in the protocol <c>on-demand</c>. One object, at the sink, serves the
/// whole fleet. Its fields are checkpointed, so they must be plain data.
/// </summary>
public abstract class Scheduler
{
    /// <summary>
    /// Called whenever a charger has nothing to do, or may be turned aside. It takes no virtual time.
    /// </summary>
    public abstract ChargerAction Next(View view);
}

/// <summary>What a charger does next. It refills first if it could not otherwise get home.</summary>
public abstract record ChargerAction
{
    private protected ChargerAction()
    {
    }
}

/// <summary>Drives to a sensor and charges it. No other charger can take that sensor meanwhile.</summary>
/// <param name="Sensor">Which sensor.</param>
/// <param name="Joules">How much to offer it; by default enough to fill it.</param>
public sealed record Charge(SensorView Sensor, double? Joules = null) : ChargerAction
{
    /// <summary>
    /// Unless set, the scheduler is asked again whenever a request arrives while the charger is on its way.
    /// </summary>
    public bool Firm { get; init; }
}

/// <summary>
/// Drives to a point and charges from there: all sensors in range if it can, and otherwise the nearest.
/// </summary>
public sealed record Stay(Point Point, double Seconds) : ChargerAction;

/// <summary>Drives to the sink and refills.</summary>
public sealed record Refill : ChargerAction;

/// <summary>Stands for that long, or until there is a new request. A charger that is on its way carries on.</summary>
public sealed record Wait(double Seconds = double.PositiveInfinity) : ChargerAction;
