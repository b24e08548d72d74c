using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

internal enum JmdcVariant
{
    AsNae,
    AsLe,
    AsLw,
}

internal enum StepRule
{
    Scaled,
    Printed,
}

internal sealed record JmdcSettings : ProtocolSettings
{
    public const int DefaultCycles = 2;

    [Setting("How anchors are ranked: by neighbours and energy, by least energy, or by mean energy.")]
    public JmdcVariant Variant { get; init; }

    [Setting("How many cycle lengths the vehicles work for. Unless set: the whole duration, or 2 without one.", Min = 1, Max = 1e6)]
    public int? Cycles { get; init; }

    [Setting("Length of a collection cycle (T).", Min = 1)]
    public Time Cycle { get; init; } = Time.FromSeconds(600);

    [Setting("A fixed stay at each anchor; a cycle then lasts as long as its tour. Unless set, the stays fill the cycle.", Min = 0.001, Max = 1e6)]
    public Time? Sojourn { get; init; }

    [Setting("Longest tour of a collection vehicle, from its starting point and back (Lb).", Unit.Metres)]
    public double TourBound { get; init; } = 300;

    [Setting("Radius of an anchor's cluster in hops (k).", Min = 1, Max = 1000)]
    public int ClusterHops { get; init; } = 3;

    [Setting("Weight of distance against hops in the partition and the starting points (alpha).", Unit.Share)]
    public double Alpha { get; init; } = 0.5;

    [Setting("Capacity of a link, and of an anchor's link to the vehicle (pi).", Unit.BitsPerSecond, Min = 1, Max = 1e10)]
    public double LinkRate { get; init; } = 10_000;

    [Setting("The share of its remaining energy that a sensor may plan to spend on data in one cycle.", Unit.Share, Min = 1e-6)]
    public double Budget { get; init; } = 0.05;

    [Setting("Most rounds of the rate iteration in a cycle.", Min = 1, Max = 1e6)]
    public int Rounds { get; init; } = 500;

    [Setting("The rounds stop once every sensor's rate stays within this share. With 0 they never do.", Unit.Share)]
    public double Tolerance { get; init; } = 0.01;

    [Setting("Whether the scaled step starts from the last cycle's rates and multipliers.")]
    public bool WarmStart { get; init; } = true;

    [Setting("The iteration's steps: scaled, which converge, or the paper's printed 1/(1+100t).")]
    public StepRule Step { get; init; }

    [Setting("A fixed share of the battery at which a sensor asks for charge, in place of its adaptive threshold.", Unit.Share, Max = 0.99)]
    public double? Threshold { get; init; }

    [Setting("The sensor whose rates and multipliers are charted, and whose rate is the metric watched_rate_bps.")]
    public int Watch { get; init; }

    [Setting("A utility weight for the watched sensor, in place of its own.", Positive = true, Max = 1e9)]
    public double? WatchWeight { get; init; }

    [Setting("Write each region's rate problem of each cycle, and the rates and flows reached, to problems/ in the run folder.")]
    public bool ExportProblems { get; init; }

    [Setting("Count it as a violation if a request outlives five cycles without faults. It needs enough chargers.")]
    public bool ExpectAllServed { get; init; }

    /// <summary>A region gathers at one anchor at a time.</summary>
    public override double? OfferedBitRate(World world) => LinkRate;

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if (world.Vehicles.Count == 0)
        {
            yield return ("vehicles.count", "jmdc needs a vehicle: each two serve one region, and an odd one serves a region alone");
        }

        if (LinkRate > world.Radio.BitRate && !world.Radio.SharesChannel)
        {
            yield return ("protocol.link_rate", "a link cannot carry more than radio.bit_rate");
        }

        var iteration = Timing.Slot(world) * Timing.MostRounds(world, this);
        if (Sojourn is null && iteration > Cycle / 2)
        {
            yield return ("protocol.rounds", FormattableString.Invariant(
                $"{Rounds} rounds take {iteration.Seconds:0.#} s on this radio, over half a cycle; lower them or raise protocol.cycle"));
        }

        if (Cycle.Seconds * (Cycles ?? DefaultCycles) > Time.Never.Seconds / 2)
        {
            yield return (Cycles is null ? "protocol.cycle" : "protocol.cycles", "so many cycles of that length last over 36 years");
        }

        if (Watch >= world.SensorCount)
        {
            yield return ("protocol.watch", $"the last sensor is number {world.SensorCount - 1}");
        }
    }
}
