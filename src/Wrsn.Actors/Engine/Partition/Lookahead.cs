using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>
/// How soon an effect can cross a distance: by one reach for each radio latency, or on board a vehicle. After Liu and
/// Nicol, "Lookahead revisited in wireless network simulations", doi:10.1109/PADS.2002.1004203.
/// </summary>
internal sealed class Lookahead
{
    /// <summary>More hops would gain little, and take longer to look for.</summary>
    public const int MostHops = 64;

    private readonly double hopMetres;
    private readonly double borderMetres;

    /// <param name="world">The run's parameters.</param>
    /// <param name="radioMetres">How far any transmission can carry.</param>
    public Lookahead(World world, double radioMetres)
    {
        var hasVehicles = world.Roster.Vehicles > 0;
        Latency = world.Radio.Lookahead.Nanoseconds;

        // A drive's length is rounded to whole nanoseconds, which can make it a little faster than the fleet's speed.
        TopSpeed = hasVehicles ? 1.5 * world.Vehicles.Speed : 0;
        ReachMetres = Padded(Math.Max(radioMetres, hasVehicles ? world.ChargeRange : 0));
        var drivenInALatency = TopSpeed * world.Radio.Lookahead.Seconds;
        hopMetres = Math.Max(ReachMetres, drivenInALatency);
        HandoverMetres = hasVehicles ? (world.Radio.Range / 16) + 1e-3 : 0;
        StrayMetres = Padded(HandoverMetres + drivenInALatency) + (hasVehicles ? 1e-3 : 0);
        borderMetres = StrayMetres + ReachMetres;
    }

    public long Latency { get; }

    public double TopSpeed { get; }

    /// <summary>How far one device can affect another directly, by radio or by charging.</summary>
    public double ReachMetres { get; }

    /// <summary>A vehicle changes cells only this far past the border, so that one that drives along it stays put.</summary>
    public double HandoverMetres { get; }

    /// <summary>How far outside its cell a vehicle can be.</summary>
    public double StrayMetres { get; }

    /// <summary>A distance with room for rounding.</summary>
    public static double Padded(double metres) => (metres * (1 + 1e-9)) + 1e-6;

    /// <summary>
    /// The least time for an effect to pass between a device at this depth in a territory and the border strip in
    /// which devices deal with the outside directly.
    /// </summary>
    public long DelayFrom(double depthMetres)
    {
        var hops = (depthMetres - borderMetres) / hopMetres;
        if (hops is <= 0 or >= MostHops)
        {
            return hops <= 0 ? 0 : MostHops * Latency;
        }

        // The last stretch takes a hop of its own, unless a vehicle drives it sooner.
        var whole = (long)hops;
        var restMetres = (hops - whole) * hopMetres;
        var restNanoseconds = restMetres == 0 ? 0 : restMetres / TopSpeed * 1e9;
        return (whole * Latency) + (long)double.MinNative(Latency, restNanoseconds);
    }
}
