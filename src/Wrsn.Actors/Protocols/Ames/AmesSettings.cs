using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Ames;

internal enum AmesVariant
{
    Ames,
    Neighborless,
    Greedy,
    GreedyNeighborhood,
    GreedyLeases,
}

internal sealed record AmesSettings : ProtocolSettings
{
    [Setting("The scheme or one of its baselines.")]
    public AmesVariant Variant { get; init; }

    [Setting("How many rounds. In each, every sensor makes one packet and every vehicle one tour.", Min = 1, Max = 1e6)]
    public int Rounds { get; init; } = 1;

    [Setting("Time from the start of one round to the start of the next.", Min = 1)]
    public Time RoundLength { get; init; } = Time.FromSeconds(3600);

    [Setting("A vehicle turns for home this long after leaving the sink (Tmax).", Positive = true)]
    public Time TourLimit { get; init; } = Time.FromSeconds(2000);

    [Setting("Rate of the exponential wait, from a round's start, for a sensor's packet.", Unit.PerSecond, Min = 1e-9)]
    public double RequestRate { get; init; } = 0.005;

    [Setting("Size of a packet.", Unit.Bits, Min = 1, Max = 1e12)]
    public long Packet { get; init; } = 10;

    [Setting("A sensor asks for charge when its battery is down to this share.", Unit.Share)]
    public double Threshold { get; init; } = 0.2;

    [Setting("How long a sensor collects bids before it awards itself.")]
    public Time DecisionTime { get; init; } = Time.FromSeconds(1);

    [Setting("How long a vehicle waits for answers, beyond the radio's own round trip.")]
    public Time ReplyTime { get; init; } = Time.FromSeconds(0.5);

    [Setting("A vehicle goes home after finding no request in this many places in a row.", Min = 1, Max = 1e6)]
    public int Searches { get; init; } = 2;

    [Setting(
        "The last vehicle waits until this share of the round's packets should be made.", Unit.Share, Max = 0.999999)]
    public double WaitFor { get; init; } = 0.97;

    [Setting("Whether a reservation expires. Without that, a lost message or vehicle blocks a sensor for good.")]
    public bool Leases { get; init; } = true;

    [Setting("Count it as a violation if a request outlives a whole round without faults. It takes a large fleet.")]
    public bool ExpectAllServed { get; init; }

    public bool UsesPayoff => Variant is AmesVariant.Ames or AmesVariant.Neighborless;

    public bool Reserves => Variant is not (AmesVariant.Greedy or AmesVariant.GreedyNeighborhood);

    public bool ServesNeighbours => Variant is not (AmesVariant.Neighborless or AmesVariant.Greedy);

    /// <summary>Until when in a round a vehicle waits. The fleet thins out as the packets to come do.</summary>
    public Time RequestsDue(int vehicle, int fleet) =>
        Time.FromSeconds(-Math.Log(Math.Max(1 - WaitFor, (double)vehicle / fleet)) / RequestRate);

    /// <summary>
    /// On a shared channel, the time over which the sensors within a reach spread their answers to a vehicle.
    /// </summary>
    public static Time Answering(World world, double reach) => world.Radio.Window(world.Crowd(reach), bits: 400);

    public Time StartOf(int round) => RoundLength * round;

    public int RoundAt(Time time) => (int)Math.Min(Rounds - 1, time / RoundLength);

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if (RoundLength.Seconds * Rounds > Time.Never.Seconds / 2)
        {
            yield return ("protocol.rounds", "so many rounds of that length last over 36 years");
        }
    }
}
