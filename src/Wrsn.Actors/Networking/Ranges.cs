using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>How far a link can be planned to carry.</summary>
public static class Ranges
{
    /// <summary>
    /// The metres over which a link carries both data and control. With the log-distance radio, a fade
    /// <paramref name="margin"/> shortens that by so many standard deviations of the shadowing. No link is shorter
    /// than a margin of 3 gives, and none is longer than -3 gives.
    /// </summary>
    public static double LinkRange(this RadioSettings radio, double margin = 0)
    {
        var nominal = Math.Min(radio.Range, radio.ControlRange);
        return margin == 0 || radio.Model == RadioModel.Disc
            ? nominal
            : nominal * Math.Pow(10, -margin * radio.Shadowing / (10 * radio.PathLoss));
    }
}
