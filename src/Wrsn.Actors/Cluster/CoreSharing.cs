using System.Diagnostics;

namespace Wrsn.Actors.Cluster;

/// <summary>
/// Lends the hosting thread's core to the sockets' threads, which need it only for an instant. On a machine that is
/// busy with other work the core may be gone for a whole time slice instead, so it is then lent less and less often.
/// </summary>
internal sealed class CoreSharing
{
    private const int MostSkips = 500;
    private static readonly TimeSpan TooLong = TimeSpan.FromMilliseconds(1);

    private long usedAt;
    private TimeSpan used;
    private int skips;
    private int skipsLeft;

    /// <summary>Returns whether the core was lent, and no other process kept it for long.</summary>
    public bool Yield()
    {
        if (skipsLeft > 0)
        {
            skipsLeft--;
            return false;
        }

        var start = Stopwatch.GetTimestamp();
        if (Stopwatch.GetElapsedTime(usedAt, start) > TooLong / 2)
        {
            // Asking takes longer than a yield.
            (usedAt, used) = (start, Environment.CpuUsage.TotalTime);
        }

        Thread.Yield();

        // What this process's own compiler or collector takes would have been taken anyway.
        var gone = Stopwatch.GetElapsedTime(start);
        var cameBackSoon = gone < TooLong || gone - (Environment.CpuUsage.TotalTime - used) < TooLong;
        skips = cameBackSoon ? skips * 15 / 16 : Math.Min((4 * skips) + 1, MostSkips);
        skipsLeft = cameBackSoon ? 0 : skips;
        return cameBackSoon;
    }
}
