using System.Text.Json;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine;

/// <summary>A run's result, as in <c>summary.json</c>. All but <see cref="Execution"/> follows from the scenario and seed.</summary>
public sealed record Summary
{
    internal const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public string Protocol { get; init; } = "";

    public string? Variant { get; init; }

    public long Seed { get; init; }

    /// <summary>A hash over every delivery, drop and final device state.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>The virtual time at which the run ended.</summary>
    public double EndS { get; init; }

    public DeviceSummary Devices { get; init; }

    public MessageSummary Messages { get; init; }

    public EnergySummary EnergyJ { get; init; }

    public DataSummary DataBits { get; init; }

    /// <summary>Null stands for undefined, such as the mean age when nothing was delivered.</summary>
    public IReadOnlyDictionary<string, double?> Metrics { get; init; } = ImmutableDictionary<string, double?>.Empty;

    public ImmutableArray<Violation> Violations { get; init; } = [];

    public ImmutableArray<string> Notices { get; init; } = [];

    public Execution Execution { get; init; } = new();

    public string ToJson() => JsonSerializer.Serialize(this, Json.Indented);
}

public readonly record struct DeviceSummary(int Sensors, int Vehicles, int Sinks);

/// <summary>A broadcast counts once for each device in range: sent + duplicated = delivered + dropped + in flight.</summary>
public readonly record struct MessageSummary(long Sent, long Duplicated, long Delivered, long Dropped, long InFlight)
{
    internal static MessageSummary Of(MessageCounts counts) => new(counts.Sent, counts.Duplicated, counts.Delivered, counts.Dropped, counts.InFlight);
}

/// <summary>Joules in all batteries: initial + gained = spent + remaining.</summary>
public readonly record struct EnergySummary(double Initial, double Gained, double Spent, double Remaining)
{
    /// <summary>The part of the gain that came from sunlight.</summary>
    public double Harvested { get; init; }

    /// <summary>The part of the gain that sensors took from vehicles.</summary>
    public double Charged { get; init; }

    /// <summary>The part of the gain that vehicles took at the sink.</summary>
    public double Refilled { get; init; }

    /// <summary>Offered to full batteries, and so not gained.</summary>
    public double Spilled { get; init; }

    internal static EnergySummary Of(Tally tally) => new(
        tally.Initial.Value, (tally.Harvested + tally.Charged + tally.Refilled).Value, (tally.SensorsSpent + tally.VehiclesSpent).Value, tally.Remaining.Value)
    {
        Harvested = tally.Harvested.Value,
        Charged = tally.Charged.Value,
        Refilled = tally.Refilled.Value,
        Spilled = tally.Spilled.Value,
    };
}

/// <summary>Bits of sensed data, copies counted once: generated = delivered + held + lost.</summary>
public readonly record struct DataSummary(long Generated, long Delivered, long Held, long Lost);

/// <summary>How the run went on this machine or cluster. After a recovery or resume, the counts cover the last stretch.</summary>
public sealed record Execution
{
    public int Nodes { get; init; }

    public double SetupS { get; init; }

    /// <summary>Wall time from the first event to the last.</summary>
    public double RunS { get; init; }

    /// <summary>Device messages that crossed between processes.</summary>
    public long RemoteMessages { get; init; }

    public int Recoveries { get; init; }

    /// <summary>The spans of one radio latency in which the busiest cell had an event.</summary>
    public long Windows { get; init; }

    /// <summary>How often the processes exchanged events and promises; zero on one process.</summary>
    public long Rounds { get; init; }

    public double EventsPerWindow { get; init; }

    /// <summary>Wall time that the seed node waited for workers during rounds.</summary>
    public double BarrierWaitS { get; init; }

    public int Checkpoints { get; init; }

    /// <summary>Wall time for which checkpoints held the run up.</summary>
    public double CheckpointWaitS { get; init; }

    public ImmutableArray<ProcessLoad> Processes { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];
}

public readonly record struct ProcessLoad(int Devices, long Events, double BusyS, long PeakMemoryBytes);
