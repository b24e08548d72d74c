using System.Runtime.CompilerServices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>
/// The signals at one antenna, and the frame that the radio is locked on. A signal's end needs no event: it is dropped
/// when the next thing happens here. Times are in nanoseconds, and powers are multiples of the noise.
/// </summary>
internal struct Receiver()
{
    /// <summary>The first to end is the last.</summary>
    private Signal[] signals = new Signal[2];
    private int count;
    private long lockedUntil = -1;
    private double followedSnr;
    private long scoredUntil;

    /// <summary>The nanoseconds of hazard that the followed frame can still take. It is lost below zero.</summary>
    private double tolerance;
    private long busyTime;

    /// <summary>The id of the frame whose errors are being counted; zero if none.</summary>
    public long Followed { get; private set; }

    /// <summary>Until when an assessment finds the channel busy.</summary>
    public long BusyUntil { get; private set; }

    public readonly bool IsLockedAt(long now) => now <= lockedUntil;

    public readonly long BusyTimeUntil(long end) => Math.Max(0, busyTime - Math.Max(0, BusyUntil - end));

    /// <summary>Adds a signal that starts now, and returns the sum of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Hear(long now, long end, double snr, double ccaThreshold)
    {
        AdvanceTo(now);
        var others = Sum();
        if (count == signals.Length)
        {
            Array.Resize(ref signals, 2 * count);
        }

        var place = count++;
        for (; place > 0 && signals[place - 1].End < end; place--)
        {
            signals[place] = signals[place - 1];
        }

        signals[place] = new Signal(end, snr);
        if (others + snr >= ccaThreshold)
        {
            Occupy(now, TimeOfFallBelow(ccaThreshold));
        }

        return others;
    }

    public void Lock(long now, long end)
    {
        lockedUntil = end;
        Occupy(now, end);
    }

    /// <summary>Starts to count the errors of the frame that it has just locked on.</summary>
    public void Follow(long now, long frame, double snr, double bearableHazard)
    {
        Followed = frame;
        followedSnr = snr;
        scoredUntil = now;
        tolerance = bearableHazard;
    }

    /// <summary>Whether the followed frame, which ends now, is intact.</summary>
    public bool Finish(long now)
    {
        AdvanceTo(now);
        Followed = 0;
        return tolerance >= 0;
    }

    public void Unlock()
    {
        lockedUntil = -1;
        Followed = 0;
    }

    public void Occupy(long from, long until)
    {
        busyTime += Math.Max(0, until - Math.Max(from, BusyUntil));
        BusyUntil = Math.Max(BusyUntil, until);
    }

    private readonly double Sum()
    {
        var sum = 0.0;
        for (var index = 0; index < count; index++)
        {
            sum += signals[index].Snr;
        }

        return sum;
    }

    private readonly long TimeOfFallBelow(double threshold)
    {
        var index = 0;
        for (var sum = signals[0].Snr; sum < threshold && index < count - 1; sum += signals[index].Snr)
        {
            index++;
        }

        return signals[index].End;
    }

    /// <summary>A stretch is scored whenever the interference changes, also when an interferer ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceTo(long now)
    {
        for (; count > 0 && signals[count - 1].End <= now; count--)
        {
            ScoreUntil(signals[count - 1].End);
        }

        ScoreUntil(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScoreUntil(long time)
    {
        if (Followed != 0 && time > scoredUntil)
        {
            var interference = Math.Max(0, Sum() - followedSnr);
            tolerance -= (time - scoredUntil) * LinkBudget.Hazard(followedSnr / (1 + interference));
            scoredUntil = time;
        }
    }

    private readonly record struct Signal(long End, double Snr);
}
