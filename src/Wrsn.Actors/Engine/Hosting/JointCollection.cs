namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// A host that pauses to collect garbage holds up all the others. So all collect in the same round, a little before
/// the first would have to, and their pauses overlap instead of adding up.
/// </summary>
internal sealed class JointCollection
{
    /// <summary>Most of what the runtime lets a process allocate between two collections.</summary>
    private static readonly long AllowanceBytes =
        GC.GetConfigurationVariables().GetValueOrDefault("GCGen0MaxBudget") is long budget and > 0 ? budget / 8 * 7 : long.MaxValue;

    private long allocatedAtLast = GC.GetTotalAllocatedBytes();
    private int collections = GC.CollectionCount(0);

    public bool IsDue() => AllocatedSinceLast() > AllowanceBytes;

    /// <summary>A host that has just collected stays out.</summary>
    public void Join()
    {
        if (AllocatedSinceLast() > AllowanceBytes / 4)
        {
            GC.Collect(0);
        }
    }

    private long AllocatedSinceLast()
    {
        if (GC.CollectionCount(0) != collections)
        {
            (collections, allocatedAtLast) = (GC.CollectionCount(0), GC.GetTotalAllocatedBytes());
        }

        return GC.GetTotalAllocatedBytes() - allocatedAtLast;
    }
}
