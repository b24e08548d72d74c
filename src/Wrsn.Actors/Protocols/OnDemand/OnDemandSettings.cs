using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.OnDemand.Recorded;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

internal enum TrafficSource
{
    Sensor,
    Target,
}

internal enum LifeEnd
{
    FirstDeath,
    DeadShare,
    LostTarget,
}

internal sealed record OnDemandSettings : ProtocolSettings
{
    /// <summary>An interval has this many turns, from the deepest sensors to the sink's neighbours.</summary>
    public const int Slots = 64;

    /// <summary>No charger is given actions faster than this, unless requests arrive.</summary>
    public static readonly Time LeastAction = Time.FromSeconds(1);

    private const int LeastLatenciesPerInterval = 200;

    [Setting("The scheduler: njnp, fcfs, edf, tadp, inma, cycle, lookahead, none, recorded, "
        + "or one from protocol.assembly.")]
    public string Variant { get; init; } = "njnp";

    [Setting("A sensor asks for charge when it is down to this share of its usable energy.", Unit.Share)]
    public double Threshold { get; init; } = 0.4;

    [Setting("Whether a sensor makes sensors.data_rate once, or once for each target that it covers.")]
    public TrafficSource Traffic { get; init; }

    [Setting("What ends the network's life: the first death, a share of deaths, or a target that no live sensor "
        + "with a way to the sink covers.")]
    public LifeEnd Life { get; init; }

    [Setting("The share of the sensors whose death ends life, under dead-share.", Unit.Share, Positive = true)]
    public double DeadShare { get; init; } = 0.1;

    [Setting("Whether the run ends with the network's life. If not, it goes on for the whole duration.")]
    public bool StopAtDeath { get; init; } = true;

    [Setting("Time between a sensor's batches of data.", Min = 0.01, Max = 1e7)]
    public Time Interval { get; init; } = Time.FromSeconds(120);

    [Setting("The most intervals between a sensor's statuses. It sends one sooner if the last has become wrong.",
        Min = 1, Max = 1e6)]
    public int StatusEvery { get; init; } = 10;

    [Setting("The share of its battery that a charger keeps in hand, beyond the way home.", Unit.Share,
        Min = 1e-6, Max = 0.9)]
    public double Reserve { get; init; } = 0.005;

    [Setting("The weight of time left against distance, in tadp.", Unit.Share)]
    public double Urgency { get; init; } = 0.5;

    [Setting("The stops that lookahead may try out for one decision.", Min = 1, Max = 1e8)]
    public int Steps { get; init; } = 4000;

    [Setting("Numbers for your own scheduler.", Min = -1e18)]
    public ImmutableArray<double> Parameters { get; init; } = [];

    [Setting("Count it as a violation if a request waits this long without faults. It takes a large fleet.",
        Positive = true)]
    public Time? ServeWithin { get; init; }

    [Setting("The decisions that the variant recorded replays. A run with a Python scheduler leaves them.")]
    public InputFile? Decisions { get; init; }

    /// <summary>Another program that makes those decisions now.</summary>
    public Func<View, ChargerAction>? Outside { get; init; }

    public bool IsRecorded => Variant == RecordedSink.Variant;

    public Time Slot => Interval / Slots;

    internal override Type? UserType => Schedulers.FindOwn(this);

    /// <summary>How long to wait for an answer: more than a link takes to give up.</summary>
    public static Time Patience(World world) => Time.Max(Time.FromSeconds(2), world.Radio.Latency * 1000);

    /// <summary>How far a charger and the sink are sure to hear each other without relays.</summary>
    public static double DirectRange(World world) =>
        world.Radio.ControlRange * world.Radio.LinkRange(margin: 3) / world.Radio.LinkRange();

    /// <summary>The level at which a sensor asks.</summary>
    public double AskingLevel(World world, int sensor) =>
        world.Sensors.Cutoff + (Threshold * (world.BatteryOf(sensor) - world.Sensors.Cutoff));

    public double ReserveJoules(World world) => Reserve * world.Vehicles.Battery;

    /// <summary>The deaths that end life; null if a lost target does.</summary>
    public int? FatalDeaths(World world) => Life switch
    {
        LifeEnd.FirstDeath => 1,
        LifeEnd.DeadShare => (int)Math.Max(1, Math.Ceiling((DeadShare * world.SensorCount) - 1e-9)),
        _ => null,
    };

    public override double? OfferedBitRate(World world) =>
        Traffic == TrafficSource.Sensor ? world.TotalDataRate() : null;

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if ((IsRecorded ? RecordProblem() : Schedulers.Problem(this)) is { } problem)
        {
            yield return problem;
        }

        if (world.Duration == Time.Never)
        {
            yield return ("duration", "on-demand needs one, since a network that is kept charged never ends");
        }

        if (world.Radio.Latency * LeastLatenciesPerInterval is var least && Interval < least)
        {
            yield return ("protocol.interval", $"must be at least {least} with this radio's latency");
        }

        if (world.Targets.IsEmpty && (Traffic == TrafficSource.Target || Life == LifeEnd.LostTarget))
        {
            yield return (Life == LifeEnd.LostTarget ? "protocol.life" : "protocol.traffic",
                "needs targets; set targets.count or targets.at");
        }
    }

    private (string Key, string Problem)? RecordProblem()
    {
        try
        {
            DecisionRecord.In(Decisions ?? throw new FormatException("the variant recorded needs this file"));
            return null;
        }
        catch (FormatException error)
        {
            return ("protocol.decisions", error.Message);
        }
    }
}
