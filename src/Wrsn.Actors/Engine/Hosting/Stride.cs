using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// How far a host goes before it tells the others. One that went as far as it may would overtake them by so much that
/// it could do nothing in the next round, and hosts would take turns for good. So all aim at about the same time.
/// </summary>
internal sealed class Stride(long latency)
{
    /// <summary>Of the usual advance in a round. Above one, so that strides grow until promises limit them.</summary>
    private const double Share = 1.3;

    private double usualAdvance = latency;
    private long middle;

    public long End { get; private set; } = EventQueue.Empty;

    /// <summary>Takes the times of the first pending events, as a round's messages gave them.</summary>
    public void Note(long own, long others)
    {
        var before = middle;
        middle = (own / 2) + (others / 2);
        usualAdvance += (Math.Clamp(middle - before, 0, Lookahead.MostHops * latency) - usualAdvance) / 16;
        End = middle + Math.Max(latency, (long)(Share * usualAdvance));
    }
}
