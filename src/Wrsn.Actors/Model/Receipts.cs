namespace Wrsn.Actors.Model;

/// <summary>Which bits a sink or vehicle already has. Data whose acknowledgement was lost comes again, perhaps in other pieces.</summary>
/// <remarks>The engine's ledger keeps its own record, so that it can catch a fault in this one.</remarks>
internal sealed class Receipts
{
    private readonly SortedDictionary<int, List<(long From, long To)>> stretches = [];

    /// <summary>Notes a reading, and returns the parts of it that are new.</summary>
    public List<Reading> Admit(Reading reading)
    {
        var known = stretches.TryGetValue(reading.Sensor, out var list) ? list : stretches[reading.Sensor] = [];
        var (rest, merged) = (reading, (From: reading.Offset, To: reading.End));
        bool Touches((long From, long To) stretch) => stretch.From <= reading.End && stretch.To >= reading.Offset;

        List<Reading> fresh = [];
        foreach (var (from, to) in known.Where(Touches))
        {
            (var before, rest) = rest.Split(Math.Clamp(from - rest.Offset, 0, rest.Bits));
            (_, rest) = rest.Split(Math.Clamp(to - rest.Offset, 0, rest.Bits));
            fresh.Add(before);
            merged = (Math.Min(merged.From, from), Math.Max(merged.To, to));
        }

        known.RemoveAll(Touches);
        known.Insert(~known.BinarySearch(merged), merged);
        return [.. fresh.Append(rest).Where(part => part.Bits > 0)];
    }
}
