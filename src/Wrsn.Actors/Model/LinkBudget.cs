using System.Runtime.CompilerServices;

namespace Wrsn.Actors.Model;

/// <summary>
/// Signal strengths under log-distance loss, and the errors of O-QPSK. Powers are multiples of the noise. A transmit
/// power is given as its reach: the distance at which the longest frame arrives 99 times in 100 on a quiet channel.
/// </summary>
internal sealed class LinkBudget
{
    /// <summary>The loss within this distance is the reference loss.</summary>
    public const double ReferenceMetres = 1;

    private const double LossAtReach = 0.01;

    /// <summary>Above this SINR fewer than one bit in 1e16 is wrong.</summary>
    private const int FlawlessSinr = 4;

    /// <summary>Interpolating between these steps is within 0.002% of the formula.</summary>
    private const int StepsPerUnit = 1024;

    private static readonly double[] Hazards = [.. Enumerable.Range(0, (FlawlessSinr * StepsPerUnit) + 1)
        .Select(step => -Math.Log(1 - BitErrorRate((double)step / StepsPerUnit)))];

    private readonly RadioSettings radio;
    private readonly double pathLoss;

    public LinkBudget(RadioSettings radio)
    {
        this.radio = radio;
        pathLoss = radio.PathLoss;
        SnrAtReach = SinrOfHazard(-Math.Log(1 - LossAtReach) / CsmaSettings.BitsOnAir(radio.Csma.FrameBytes));
        Cutoff = Ratio(radio.Csma.Cutoff - radio.Csma.Noise);
        CcaThreshold = Ratio(radio.Csma.CcaThreshold - radio.Csma.Noise);
        LockThreshold = Ratio(radio.Csma.LockThreshold);

        var givenReach = radio.Power is { } dbm
            ? Math.Pow(Ratio(dbm - radio.Csma.ReferenceLoss - radio.Csma.Noise) / SnrAtReach, 1 / pathLoss)
            : (double?)null;
        DataReach = givenReach ?? Math.Max(radio.Range, ReferenceMetres);
        ControlReach = givenReach ?? Math.Max(radio.ControlRange, ReferenceMetres);
    }

    public double SnrAtReach { get; }

    public double Cutoff { get; }

    public double CcaThreshold { get; }

    public double LockThreshold { get; }

    /// <summary>The reach of data at full power.</summary>
    public double DataReach { get; }

    public double ControlReach { get; }

    /// <summary>How many times its reach a signal goes before it falls to the cut-off.</summary>
    public double CutoffInReaches => Math.Pow(SnrAtReach / Cutoff, 1 / pathLoss);

    /// <summary>The bit error rate of 2.4 GHz O-QPSK, with its 16 orthogonal symbols.</summary>
    public static double BitErrorRate(double sinr)
    {
        var sum = 0.0;
        var binomial = 16.0;
        for (var k = 2; k <= 16; k++)
        {
            binomial = binomial * (17 - k) / k;
            sum += (k % 2 == 0 ? binomial : -binomial) * Math.Exp(20 * sinr * ((1.0 / k) - 1));
        }

        return sum / 30;
    }

    /// <summary>
    /// Minus the logarithm of the chance that a bit survives, so that the stretches of a frame add up.
    /// </summary>
    public static double Hazard(double sinr)
    {
        if (sinr >= FlawlessSinr)
        {
            return 0;
        }

        var place = sinr * StepsPerUnit;
        var step = (int)place;
        return Hazards[step] + ((place - step) * (Hazards[step + 1] - Hazards[step]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SnrAt(double squaredMetres, double reach)
    {
        var squared = reach * reach / Math.Max(squaredMetres, ReferenceMetres * ReferenceMetres);

        // The usual exponent needs no Math.Pow, which would be most of the cost of a frame.
        return SnrAtReach * (pathLoss == 3 ? squared * Math.Sqrt(squared) : Math.Pow(squared, pathLoss / 2));
    }

    /// <summary>The transmit power that has that reach, in dBm.</summary>
    public double PowerOf(double reach) => radio.Csma.Noise + radio.Csma.ReferenceLoss
        + (10 * Math.Log10(SnrAtReach)) + (10 * pathLoss * Math.Log10(reach));

    private static double Ratio(double decibels) => Math.Pow(10, decibels / 10);

    private static double SinrOfHazard(double hazard)
    {
        var step = Array.FindLastIndex(Hazards, higher => higher > hazard);
        return (step + ((Hazards[step] - hazard) / (Hazards[step] - Hazards[step + 1]))) / StepsPerUnit;
    }
}
