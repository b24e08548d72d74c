using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>Who is in range of a transmission: a disc, or a disc scaled by each link's shadowing.</summary>
internal sealed class Propagation
{
    private const double MostDeviations = 3;

    private readonly ulong key;
    private readonly double decadesPerDeviation;
    private readonly double mostStretch;

    public Propagation(World world)
    {
        var radio = world.Radio;
        key = Keyed.Of(world.Seed, "shadowing");
        decadesPerDeviation = DecadesPerDeviation(world);
        Budget = radio.SharesChannel ? new LinkBudget(radio) : null;
        var mostShadowing = Math.Pow(10, decadesPerDeviation * MostDeviations);
        mostStretch = mostShadowing * (Budget?.CutoffInReaches ?? 1);
        LeastReach = 2 * LinkBudget.ReferenceMetres * mostShadowing;
        Longest = Furthest(Math.Max(Budget?.DataReach ?? radio.Range, Budget?.ControlReach ?? radio.ControlRange));
    }

    /// <summary>Null on the ideal radio, which knows no signal strengths.</summary>
    public LinkBudget? Budget { get; }

    /// <summary>That of the lowest power on a shared channel, at which devices side by side still hear well.</summary>
    public double LeastReach { get; }

    public bool IsDisc => decadesPerDeviation == 0;

    /// <summary>The distance past which no transmission at all is heard.</summary>
    public double Longest { get; }

    /// <summary>The distance past which no link can carry a transmission of that reach, even as interference.</summary>
    public double Furthest(double reach) => reach * mostStretch;

    /// <summary>The factor by which a link carries further than the disc. It is the same both ways.</summary>
    public double Stretch(DeviceId a, DeviceId b)
    {
        if (IsDisc)
        {
            return 1;
        }

        var (low, high) = a < b ? (a, b) : (b, a);
        var link = Keyed.Mix(Keyed.Mix(key, (long)low.Kind, low.Index), (long)high.Kind, high.Index);
        return Math.Pow(10, decadesPerDeviation * Math.Clamp(Keyed.Normal(link), -MostDeviations, MostDeviations));
    }

    public bool Reaches(Transmission sent, DeviceId receiver, Point position) =>
        sent.Origin.IsWithin(sent.Reach * Stretch(sent.From, receiver), position);

    // Path loss grows by 10 n dB for each tenfold of distance, so shadowing of X dB scales the range by 10^(X / 10 n).
    private static double DecadesPerDeviation(World world) =>
        world.Radio.Model == RadioModel.LogDistance ? world.Radio.Shadowing / (10 * world.Radio.PathLoss) : 0;
}
