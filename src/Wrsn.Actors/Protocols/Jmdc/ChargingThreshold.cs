using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>Section 4.3: a sensor asks for charge while it has enough left to work through the wait.</summary>
internal static class ChargingThreshold
{
    /// <summary>A sensor that could not outlast the wait at all would otherwise ask again as soon as it is full.</summary>
    private const double HighestShare = 0.5;

    /// <summary>t₁ + t₂ in seconds: the longest drive, and the wait in an M/M/1 queue that 1 % of requests exceed.</summary>
    /// <param name="longestDrive">t₁.</param>
    /// <param name="requestRate">λ, in requests a second.</param>
    /// <param name="serviceTime">1 / μ.</param>
    /// <param name="sensors">The region's size, which bounds the queue even where λ ≥ μ.</param>
    public static double Wait(double longestDrive, double requestRate, double serviceTime, int sensors)
    {
        var load = requestRate * serviceTime;
        var ahead = load < 1 ? Math.Max(0, Math.Log(100 * load)) / (1 - load) : sensors;
        return longestDrive + (Math.Min(ahead, sensors) * serviceTime);
    }

    /// <summary>The joules left at which to ask.</summary>
    /// <param name="usable">The joules in a full battery.</param>
    /// <param name="drain">The steady drain in watts.</param>
    /// <param name="spending">The joules for each stop's data.</param>
    /// <param name="control">The joules for a cycle's control messages.</param>
    /// <param name="cycle">T.</param>
    /// <param name="wait">t₁ + t₂.</param>
    public static double Reserve(
        double usable, double drain, IReadOnlyList<double> spending, double control, Time cycle, Time wait)
    {
        var watts = ((spending.Sum() + control) / cycle.Seconds) + drain; // (16)

        // (17), and more: the rounds and then a stop's data are paid for at once, whatever the mean power is.
        return Math.Min((watts * wait.Seconds) + control + spending.Max(), HighestShare * usable);
    }
}
