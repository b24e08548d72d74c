using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>
/// How near the vehicle must come to each sensor. The paper's radio is a disc. Under shadowing each sensor has a range
/// of its own, which the vehicle learns from what was heard.
/// </summary>
internal sealed class UploadRanges(int sensors, RadioSettings radio)
{
    private readonly double[] provenMetres = [.. Enumerable.Repeat(radio.LinkRange(margin: 3), sensors)];
    private readonly bool[] hasMissed = new bool[sensors];

    /// <summary>The range to expect of a link that has not been tried. Nine in ten reach that far.</summary>
    public double Guess { get; } = radio.LinkRange(margin: 1.3);

    /// <summary>Whether the vehicle has driven a tour, and so most sensors along it know their range.</summary>
    public bool IsSurveyed { get; set; }

    /// <summary>The distance up to which that sensor is sure to hear the vehicle.</summary>
    public double Proven(int sensor) => provenMetres[sensor];

    public void Heard(int sensor, double metres) => provenMetres[sensor] = Math.Max(provenMetres[sensor], metres);

    /// <summary>From now on, only a proven distance will do for this sensor.</summary>
    public void Missed(int sensor) => hasMissed[sensor] = true;

    /// <summary>From where each sensor can upload. At a stop, a wrong guess costs only a detour.</summary>
    public ImmutableArray<Disc> AtStops(ImmutableArray<Point> map, double most, double margin) =>
        Discs(map, most, margin, Guess);

    /// <summary>In passing, a wrong guess costs the period's data, so only the first tour makes one.</summary>
    public ImmutableArray<Disc> InPassing(ImmutableArray<Point> map, double most, double margin) =>
        Discs(map, most, margin, IsSurveyed ? 0 : Guess);

    private ImmutableArray<Disc> Discs(ImmutableArray<Point> map, double most, double margin, double guess) =>
        [.. map.Select((at, sensor) =>
        {
            var metres = Math.Min(most, Math.Max(provenMetres[sensor], hasMissed[sensor] ? 0 : guess));
            return new Disc(at, metres - Math.Min(metres / 4, margin));
        })];
}
