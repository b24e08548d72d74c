using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>Which bits of each sensor's data have been delivered. A bit is delivered, or a copy is held, or it is lost.</summary>
internal sealed class DataLedger
{
    private readonly OrderedDictionary<int, List<(long From, long To)>> known = [];
    private double bitSeconds;

    public long DeliveredBits { get; private set; }

    /// <summary>How many sensors have had some of their data delivered.</summary>
    public int SensorsHeard => known.Count;

    /// <summary>Arrival minus sensing, averaged over delivered bits.</summary>
    public double? MeanAgeSeconds => DeliveredBits == 0 ? null : bitSeconds / DeliveredBits;

    /// <summary>Returns how many of the bits had been delivered before.</summary>
    public long Deliver(Reading reading, Time now)
    {
        if (!known.TryGetValue(reading.Sensor, out var stretches))
        {
            known[reading.Sensor] = stretches = [];
        }

        var fresh = Add(reading, stretches);
        DeliveredBits += fresh;
        bitSeconds += fresh * (now - reading.SensedAt).Seconds;
        return reading.Bits - fresh;
    }

    public long DeliveredBitsOf(int sensor) =>
        known.TryGetValue(sensor, out var stretches) ? stretches.Sum(stretch => stretch.To - stretch.From) : 0;

    /// <summary>Counts the undelivered bits among all copies left at the end.</summary>
    public long CountHeld(IEnumerable<Reading> held) => held.Where(reading => reading.Bits > 0).GroupBy(reading => reading.Sensor).Sum(copies =>
    {
        List<(long From, long To)> stretches = [.. known.GetValueOrDefault(copies.Key) ?? []];
        return copies.Sum(reading => Add(reading, stretches));
    });

    /// <summary>Merges a reading into its sensor's sorted stretches, and returns how many of its bits were new.</summary>
    private static long Add(Reading reading, List<(long From, long To)> stretches)
    {
        var (from, to, fresh) = (reading.Offset, reading.End, reading.Bits);
        var first = ~stretches.BinarySearch((from, long.MinValue));
        first -= first > 0 && stretches[first - 1].To >= from ? 1 : 0;
        var last = first;
        for (; last < stretches.Count && stretches[last].From <= reading.End; last++)
        {
            fresh -= Math.Min(stretches[last].To, reading.End) - Math.Max(stretches[last].From, reading.Offset);
            (from, to) = (Math.Min(from, stretches[last].From), Math.Max(to, stretches[last].To));
        }

        stretches.RemoveRange(first, last - first);
        stretches.Insert(first, (from, to));
        return fresh;
    }
}
