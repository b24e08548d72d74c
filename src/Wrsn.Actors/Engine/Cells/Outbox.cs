using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>An observation, with the order of the event it came from.</summary>
internal readonly record struct OrderedObservation(long Order, Observation Seen) : IComparable<OrderedObservation>
{
    public int CompareTo(OrderedObservation other) =>
        Seen.Time != other.Seen.Time ? Seen.Time.CompareTo(other.Seen.Time)
        : Order != other.Order ? Order.CompareTo(other.Order)
        : Seen.Device.CompareTo(other.Seen.Device);
}

/// <summary>A device's battery at one of the trace's sampling times.</summary>
internal readonly record struct LevelSample(Time At, int Device, double Joules);

/// <summary>What a cell has to hand over after it has run.</summary>
internal sealed class Outbox
{
    public List<RoutedEvent> Events { get; } = [];

    public List<OrderedObservation> Observations { get; } = [];

    public List<Reception> Receptions { get; } = [];

    public List<LevelSample> Levels { get; } = [];

    public bool HasNoOutput => Observations.Count + Receptions.Count + Levels.Count == 0;
}
