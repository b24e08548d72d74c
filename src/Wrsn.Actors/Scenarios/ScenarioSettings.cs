using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios;

/// <summary>The top-level keys of a scenario.</summary>
internal sealed record ScenarioSettings
{
    [Setting("The protocol and its own settings.")]
    public ProtocolSettings Protocol { get; init; } = new();

    [Setting("Decides every random draw.", Min = -1e19, Max = 1e19)]
    public long Seed { get; init; } = 1;

    [Setting("Virtual time at which the run is cut off. Without it, the run ends when no timer, message, drive or charge is pending.", Positive = true)]
    public Time? Duration { get; init; }

    [Setting("Ends the run within one radio latency of the first sensor running empty.")]
    public bool StopAtFirstDeath { get; init; }

    [Setting("The field. It follows the positions when they come from a file or a grid.")]
    public Area Field { get; init; } = new();

    [Setting("The sensors.")]
    public SensorSettings Sensors { get; init; } = new();

    [Setting("The base station.")]
    public SinkSettings Sink { get; init; } = new();

    [Setting("The vehicles.")]
    public VehicleSettings Vehicles { get; init; } = new();

    [Setting("Points for sensors to watch.")]
    public TargetSettings Targets { get; init; } = new();

    [Setting("The radio.")]
    public RadioSettings Radio { get; init; } = new();

    [Setting("Solar panels on the sensors. Without this key there are none.")]
    public HarvestSettings? Harvest { get; init; }

    [Setting("Checkpoints, from which a run recovers or resumes.")]
    public CheckpointSettings Checkpoint { get; init; } = new();

    [Setting("Emulated faults.")]
    public ImmutableArray<FaultSettings> Faults { get; init; } = [];
}

internal sealed record SinkSettings
{
    [Setting("Where it stands. The centre of the field unless set.")]
    public Point? At { get; init; }
}

internal sealed record TargetSettings
{
    [Setting("How many targets to scatter. One that no sensor watches is drawn again.", Max = Limits.Targets)]
    public int Count { get; init; }

    [Setting("The targets' positions, in place of count.")]
    public ImmutableArray<Point> At { get; init; } = [];

    [Setting("How near a sensor must be to watch a target.", Unit.Metres, Positive = true, Max = Limits.Metres)]
    public double Range { get; init; } = 100;
}

internal sealed record CheckpointSettings
{
    [Setting("Wall-clock time between checkpoints.", Positive = true)]
    public Time Every { get; init; } = Time.FromSeconds(30);
}
