namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// A host that pauses to collect garbage holds up all the others. So all collect in the same round, a little before
/// the first would have to, and their pauses overlap instead of adding up. The runtime does not say when that is, so
/// the allowance creeps up until the runtime comes first.
/// </summary>
internal sealed class JointCollection
{
    private const long LeastAllowanceBytes = 3 << 20;

    private long allowanceBytes = LeastAllowanceBytes;
    private long allocatedAtLast = GC.GetTotalAllocatedBytes();
    private int collections = GC.CollectionCount(0);

    public bool IsDue() => AllocatedSinceLast() > allowanceBytes;

    /// <summary>A host that has just collected stays out.</summary>
    public void Join()
    {
        var allocated = AllocatedSinceLast();
        if (allocated > allowanceBytes / 4)
        {
            allowanceBytes += allocated > allowanceBytes ? allowanceBytes / 128 : 0;
            GC.Collect(0);
            Restart();
        }
    }

    private long AllocatedSinceLast()
    {
        if (GC.CollectionCount(0) != collections)
        {
            allowanceBytes = Math.Max(LeastAllowanceBytes, (GC.GetTotalAllocatedBytes() - allocatedAtLast) * 7 / 8);
            Restart();
        }

        return GC.GetTotalAllocatedBytes() - allocatedAtLast;
    }

    private void Restart()
    {
        collections = GC.CollectionCount(0);
        allocatedAtLast = GC.GetTotalAllocatedBytes();
    }
}
