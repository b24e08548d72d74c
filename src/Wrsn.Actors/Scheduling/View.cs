using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scheduling;

/// <summary>
/// What the sink knows when a charger needs an action: the messages that have arrived, carried forward to now.
/// Times are in seconds.
/// </summary>
public sealed class View
{
    private Topology? topology;

    internal View(World world, RandomNumbers random)
    {
        World = world;
        Random = random;
    }

    public World World { get; }

    /// <summary>The sink's random numbers.</summary>
    public RandomNumbers Random { get; }

    public double Time { get; internal init; }

    /// <summary>How many decisions came before this one.</summary>
    public long Decision { get; internal init; }

    /// <summary>The index of the charger that needs an action.</summary>
    public int Charger { get; internal init; }

    /// <summary>Where that charger is.</summary>
    public Point Position { get; internal init; }

    /// <summary>The joules in that charger's battery.</summary>
    public double Energy { get; internal init; }

    /// <summary>Every sensor, by index.</summary>
    public ImmutableArray<SensorView> Sensors { get; internal init; }

    /// <summary>The sensors that have asked and that this charger may take, in order of arrival.</summary>
    public ImmutableArray<SensorView> Requests { get; internal init; }

    /// <summary>The other chargers, less those that have fallen silent.</summary>
    public ImmutableArray<ChargerView> Others { get; internal init; }

    /// <summary>How much sooner than expected a sensor may run empty, since it spends in bursts.</summary>
    public double Margin { get; internal init; }

    /// <summary>The scenario's <c>protocol.parameters</c>.</summary>
    public ImmutableArray<double> Parameters { get; internal init; }

    /// <summary>The joules that a charger keeps in hand, beyond the way home.</summary>
    public double Reserve { get; internal init; }

    /// <summary>The deaths that end the network's life; null if it ends with a lost target.</summary>
    internal int? FatalDeaths { get; init; }

    /// <summary>The time to drive straight to a point.</summary>
    public double SecondsTo(Point point) => Position.DistanceTo(point) / World.Vehicles.Speed;

    /// <summary>
    /// When this charger would start and end an action, in seconds from now and with any refill on the way.
    /// </summary>
    /// <returns>Null if no battery would take it there and home.</returns>
    public (double Start, double End)? Timing(ChargerAction action) => action is Wait wait
        ? (0, wait.Seconds)
        : Errand.For(action, this) is { Trip: var trip } ? (trip.DriveSeconds, trip.Seconds) : null;

    /// <summary>
    /// Each sensor's expected drain in watts once these sensors are dead too and the routes are repaired.
    /// </summary>
    /// <returns>Null if the network's life would then be over.</returns>
    public ImmutableArray<double>? DrainsWithout(IEnumerable<int> sensors) =>
        (topology ??= new Topology(this)).DrainsWithout(sensors);
}

/// <summary>A sensor, as the sink expects it to be now.</summary>
public sealed record SensorView
{
    internal SensorView()
    {
    }

    public int Index { get; internal init; }

    public Point Position { get; internal init; }

    /// <summary>The joules in its battery; zero if it was never heard.</summary>
    public double Energy { get; internal init; }

    public double Capacity { get; internal init; }

    /// <summary>The joules that would fill it.</summary>
    public double Deficit => Capacity - Energy;

    /// <summary>The watts that it has been spending, on relaying too.</summary>
    public double Drain { get; internal init; }

    /// <summary>The seconds until it is empty at that drain.</summary>
    public double TimeLeft { get; internal init; }

    /// <summary>False if it was never heard, has fallen silent or must have run empty.</summary>
    public bool IsAlive { get; internal init; }

    /// <summary>When its request arrived; null if it has none open.</summary>
    public double? RequestedAt { get; internal init; }

    /// <summary>Whether another charger is on its way to it, or charging it.</summary>
    public bool IsTaken { get; internal init; }

    /// <summary>The bits a second that it makes itself.</summary>
    internal double DataRate { get; init; }

    internal DeviceId? Parent { get; init; }
}

/// <summary>Another charger, as it will be once it has done what it was told.</summary>
public sealed record ChargerView
{
    internal ChargerView()
    {
    }

    public int Index { get; internal init; }

    /// <summary>Where it is going, or stands.</summary>
    public Point Destination { get; internal init; }

    /// <summary>The index of the sensor that it is to charge, if any.</summary>
    public int? Sensor { get; internal init; }

    /// <summary>The seconds until it is there.</summary>
    public double ArrivesIn { get; internal init; }

    /// <summary>The seconds until it has finished.</summary>
    public double FreeIn { get; internal init; }

    /// <summary>The joules that it will have left then.</summary>
    public double Energy { get; internal init; }
}
