namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>
/// The updates of one round. The scaled rule is a diagonally preconditioned, over-relaxed primal-dual iteration with
/// proximal link rates. The printed rule is the paper's subgradient method.
/// Rates are in bits a second, and powers in watts.
/// </summary>
/// <param name="Rule">Which of the two.</param>
/// <param name="Scale">γ of the scaled rule.</param>
/// <param name="Capacity">π.</param>
/// <param name="Costs">The energy costs.</param>
internal readonly record struct Steps(StepRule Rule, double Scale, double Capacity, UnitCosts Costs)
{
    // The paper's constants (c = 1, multipliers of 1, the step ε) are for kilobits and millijoules.
    private const double Kilo = 1000;

    /// <summary>Each value moves this many times its step. The iteration converges below 2.</summary>
    private const double Relaxation = 1.7;

    /// <summary>The dual steps over those of the usual preconditioner. The iteration converges below 4/3.</summary>
    private const double DualGain = 1.3;

    // A link's rate enters two flow constraints and two energy constraints; an uplink's enters one of each.
    private readonly double linkStep = Scale / (2 + ((Costs.Transmit + Costs.Receive) / Costs.Typical));
    private readonly double uplinkStep = Scale / (1 + (Costs.Transmit / Costs.Typical));

    public double FirstFlowPrice => IsPrinted ? 1 / Kilo : 0;

    public double FirstEnergyPrice => IsPrinted ? Kilo : 0;

    /// <summary>c of (9).</summary>
    public double Proximity => IsPrinted ? Kilo * Kilo : Scale / (1 + (Costs.Sense / Costs.Typical));

    private bool IsPrinted => Rule == StepRule.Printed;

    /// <summary>γ, from an estimate of the fair rate: what the anchors can pass on, shared among all.</summary>
    public static double ScaleFor(IEnumerable<double> anchorWatts, int sensors, double meanWeight, double capacity, UnitCosts costs)
    {
        var fairRate = anchorWatts.Sum(watts => Math.Min(capacity, watts / Math.Max(costs.Transmit + costs.Receive, 1e-30))) / sensors;
        return Math.Max(1.7 * fairRate * fairRate / meanWeight, 1e-30);
    }

    /// <summary>(13): turns each u = y − c(ς + eₛλ) into the rate that maximises w ln Σr − Σ(r − u)² / 2c.</summary>
    public static void MaximiseUtility(Span<double> rates, double proximityTimesWeight)
    {
        Span<double> sorted = rates.Length <= 64 ? stackalloc double[rates.Length] : new double[rates.Length];
        rates.CopyTo(sorted);
        sorted.Sort();

        // With the k largest rates positive, their total R solves R² − R Σu − k c w = 0. The right k gives the largest root.
        var (sum, total) = (0.0, 0.0);
        for (var k = 1; k <= sorted.Length; k++)
        {
            sum += sorted[^k];
            var root = Math.Sqrt((sum * sum) + (4 * k * proximityTimesWeight));
            total = Math.Max(total, sum >= 0 ? (sum + root) / 2 : 2 * k * proximityTimesWeight / (root - sum));
        }

        foreach (ref var rate in rates)
        {
            rate = Math.Max(0, rate + (proximityTimesWeight / total));
        }
    }

    /// <summary>(14), with the signs that follow from (9): a link's <see cref="Advance"/>.</summary>
    public double Link(ref double rate, (double Flow, double Energy) from, (double Flow, double Energy) to) =>
        Move(ref rate, from.Flow - to.Flow - (from.Energy * Costs.Transmit) - (to.Energy * Costs.Receive), linkStep);

    /// <summary>The same for an anchor's link to the vehicle, which has no multipliers.</summary>
    public double Uplink(ref double rate, (double Flow, double Energy) from) =>
        Move(ref rate, from.Flow - (from.Energy * Costs.Transmit), uplinkStep);

    /// <summary>
    /// Moves a rate, and returns the value that the multipliers react to. Looking a step ahead damps their swings.
    /// </summary>
    public double Advance(ref double rate, double next, double most)
    {
        if (IsPrinted)
        {
            return rate = next;
        }

        var change = next - rate;
        rate = Within(rate + (Relaxation * change), most);
        return next + change;
    }

    /// <summary>(15) for ς, at a sensor with that many links at the stop.</summary>
    public double FlowPrice(double price, double surplus, int links, int round) => IsPrinted
        ? Math.Max(0, price + (Epsilon(round) * surplus / (Kilo * Kilo)))
        : Raise(price, surplus / (Scale * (1 + links)));

    /// <summary>(15) for λ. <paramref name="costSum"/> adds up the coefficients of the energy constraint.</summary>
    public double EnergyPrice(double price, double excess, double costSum, int round) => costSum == 0 ? 0
        : IsPrinted ? Math.Max(0, price + (Epsilon(round) * excess * Kilo * Kilo))
        : Raise(price, excess / (Scale * Costs.Typical * costSum));

    private static double Epsilon(int round) => 1 / (1 + (100.0 * (round - 1)));

    private static double Raise(double price, double step) => Math.Max(0, price + (Relaxation * DualGain * step));

    private static double Within(double value, double most) => value < 0 ? 0 : value > most ? most : value;

    private double Move(ref double rate, double gain, double step) =>
        Advance(ref rate, IsPrinted ? (gain > 0 ? Capacity : 0) : Within(rate + (step * gain), Capacity), Capacity);
}
