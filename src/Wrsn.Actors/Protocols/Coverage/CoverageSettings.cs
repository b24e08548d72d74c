using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Coverage;

internal enum CoverageVariant
{
    Pa,
    CoreEdf,
    Edf,
    Njn,
    None,
}

internal enum CoreRelays
{
    Fewest,
    InUse,
}

internal sealed record CoverageSettings : ProtocolSettings
{
    /// <summary>An interval has this many turns, from the deepest sensors to the sink's neighbours.</summary>
    public const int Slots = 64;

    /// <summary>No control message without a list is longer.</summary>
    public const int ControlBits = 512;

    private const int LeastDelaysPerInterval = 100;

    [Setting("The scheme or one of its baselines.")]
    public CoverageVariant Variant { get; init; }

    [Setting("Time between a sensor's batches of data, each sent with its energy and drain.", Min = 1, Max = 1e8)]
    public Time Interval { get; init; } = Time.FromSeconds(3600);

    [Setting("For how many intervals a sensor keeps data that it cannot send.", Min = 1, Max = 1e6)]
    public int Backlog { get; init; } = 6;

    [Setting("The sink rebuilds the routes after this many intervals, even if it saw no sensor come or go.", Min = 1, Max = 1e6)]
    public int Refresh { get; init; } = 12;

    [Setting("A sensor needs charge when its battery is below this share (Eth).", Unit.Share)]
    public double Threshold { get; init; } = 0.6;

    [Setting("A sensor also needs charge when it has less than this long to live.")]
    public Time Warning { get; init; } = Time.FromSeconds(5 * 3600);

    [Setting("How long a vehicle stays at the sink after a trip.")]
    public Time Turnaround { get; init; } = Time.FromSeconds(24 * 3600);

    [Setting("The weight of remaining life against distance in the order of charging (beta).", Unit.Share)]
    public double Urgency { get; init; } = 0.5;

    [Setting("The core's relays: the fewest that join its cover to the sink, or those of the cover's routes in use.")]
    public CoreRelays Relays { get; init; }

    [Setting("For how many intervals the sink may be down, or a target's data overdue, before life ends.", Min = 1,
        Max = 1e6)]
    public int Grace { get; init; } = 6;

    [Setting("Size of the swarm that searches for the least cover.", Min = 1, Max = 10_000)]
    public int Particles { get; init; } = 50;

    [Setting("The most iterations of the swarm.", Min = 1, Max = 1e6)]
    public int Iterations { get; init; } = 1000;

    [Setting("Whether the run ends with the network's life. If not, it goes on for the whole duration.")]
    public bool StopAtDeath { get; init; } = true;

    [Setting("Count it as a violation if a request waits this long without faults. It takes a large fleet.",
        Positive = true)]
    public Time? ServeWithin { get; init; }

    public bool UsesCore => Variant is CoverageVariant.Pa or CoverageVariant.CoreEdf;

    public Time GraceTime => Interval * Grace;

    public Time Slot => Interval / Slots;

    public static Time ControlDelay(World world) => world.Radio.Delay(ControlBits);

    /// <summary>The number of the first interval to end after that time.</summary>
    public long IntervalAfter(Time time) => (time.Nanoseconds / Interval.Nanoseconds) + 1;

    public Time EndOf(long interval) => new(interval * Interval.Nanoseconds);

    public bool NeedsCharge(SensorSettings sensors, double joules, double watts) =>
        joules < Threshold * sensors.Battery || joules - sensors.Cutoff <= watts * Warning.Seconds;

    public override double? OfferedBitRate(World world) => world.TotalDataRate();

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if (world.Duration == Time.Never)
        {
            yield return ("duration", "coverage needs one, since a network that is kept charged never ends");
        }

        if (ControlDelay(world) * LeastDelaysPerInterval is var least && Interval < least)
        {
            yield return ("protocol.interval", $"must be at least {least} with this radio's latency and bit rate, for routes to settle");
        }
    }
}
