using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

internal static class Ranges
{
    /// <summary>A link must carry both data and control.</summary>
    public static double LinkRange(this RadioSettings radio) => Math.Min(radio.Range, radio.ControlRange);
}
