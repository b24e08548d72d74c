using System.Diagnostics;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// The buffers of a checkpoint are large, so only a full collection frees them, and the runtime puts that off until
/// the heap has doubled.
/// </summary>
internal static class LargeGarbage
{
    private const double MostShareOfHeap = 0.05;
    private const long BytesNotWorthCollecting = 12 << 20;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private static long askedAfter = -1;

    private static GCMemoryInfo LastFullCollection =>
        new[] { GCKind.Background, GCKind.FullBlocking }.Select(GC.GetGCMemoryInfo).MaxBy(info => info.Index);

    private static bool IsUnderWay => LastFullCollection.Index == Volatile.Read(ref askedAfter);

    /// <summary>Starts a full collection in the background if there is much to free and none is under way.</summary>
    public static void Limit()
    {
        var last = LastFullCollection;
        var allowed = (last.PromotedBytes * (1 + MostShareOfHeap)) + BytesNotWorthCollecting;
        if (GC.GetTotalMemory(forceFullCollection: false) > allowed && Interlocked.Exchange(ref askedAfter, last.Index) != last.Index)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }

    /// <summary>For a thread that would otherwise make garbage faster than it is freed.</summary>
    public static void LimitAndWait()
    {
        Limit();
        for (var clock = Stopwatch.StartNew(); IsUnderWay && clock.Elapsed < LongestWait;)
        {
            Thread.Sleep(10);
        }
    }
}
