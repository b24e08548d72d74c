namespace Wrsn.Seed.Experiments;

/// <summary>Puts keys and metrics into words for plots: <c>sensors.count</c> is "Number of sensors", and <c>travel_m</c> "Travel (m)".</summary>
internal static class Words
{
    private static readonly (string Ending, string Unit)[] Units =
        [("_m_per_day", "m a day"), ("_s", "s"), ("_m", "m"), ("_j", "J"), ("_w", "W"), ("_bps", "bit/s"), ("_bits", "bit"), ("_bytes", "bytes")];

    /// <summary>A scenario key, or the name that an experiment gave its axis.</summary>
    public static string OfKey(string key) => key.Contains(' ') ? key : Sentence(key.Split('.') switch
    {
        [var devices, "count"] => ["number of", devices],
        ["protocol", _, ..] parts => parts[1..],
        ["sensors" or "vehicles" or "targets" or "faults", _, ..] parts => [parts[0][..^1], .. parts[1..]],
        var parts => parts,
    });

    public static string OfMetric(string metric) => Sentence(metric.Split('.').Select(part => part[..^UnitOf(part).Ending.Length]));

    public static string WithUnit(string metric) =>
        metric.Split('.').Select(part => UnitOf(part).Unit).FirstOrDefault(unit => unit.Length > 0) is { } unit ? $"{OfMetric(metric)} ({unit})" : OfMetric(metric);

    private static (string Ending, string Unit) UnitOf(string name) =>
        Units.FirstOrDefault(unit => name.EndsWith(unit.Ending, StringComparison.Ordinal), (Ending: "", Unit: ""));

    private static string Sentence(IEnumerable<string> parts)
    {
        var text = string.Join(' ', parts.SelectMany(part => part.Split('_')).Select(word => word == "aoi" ? "age of information" : word));
        return text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
    }
}
