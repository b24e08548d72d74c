using Wrsn.Actors.Devices;

namespace Wrsn.Actors.Protocols.MdgEh.Observing;

/// <summary>What was reported in the period under way.</summary>
internal sealed class PeriodRecord(Observation planning)
{
    public Observation Planning { get; } = planning;

    public Planned Plan => (Planned)Planning.Fact;

    public List<Briefed> Briefings { get; } = [];

    /// <summary>By sensor.</summary>
    public SortedDictionary<int, Agreed> Agreed { get; } = [];

    public bool IsToured { get; set; }

    /// <summary>The weight and the rate in bits a second of each sensor that got one.</summary>
    public IEnumerable<(double Weight, double Rate)> Rates => Briefings.SelectMany(briefed => briefed.Sources)
        .Select(source => (source.Weight, Rate: Agreed.GetValueOrDefault(source.Sensor)?.Rate ?? 0))
        .Where(item => item.Rate > 0);
}
