using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>How long the stages of a briefing take. Common slots let processes synchronise seldom.</summary>
internal readonly struct Pace(World world)
{
    /// <summary>How often a call is repeated. At 30 % loss, a link misses all of them once in two million.</summary>
    public const int Calls = 12;

    /// <summary>A sensor listens this long for its neighbours before it answers a call.</summary>
    public const int ListenSlots = Calls + 4;

    /// <summary>The vehicle plans once no answer has come for this long.</summary>
    public const int QuietSlots = 2 * ListenSlots;

    private const int CallBits = 256;
    private const int ProposalBits = 88;

    /// <summary>About how many of a sensor's proposals are for outlets, its own or those that it relays.</summary>
    private const int OutletProposals = 12;

    /// <summary>A round trip, and the time on air of 2 kB. On a shared channel, also a call from each sensor.</summary>
    public Time Slot { get; } =
        Time.Max(world.Radio.Latency + world.Radio.Delay(16_384), world.Radio.Window(world.Crowd(), CallBits));

    /// <summary>One slot; or on a shared channel, as many as all the proposals within earshot need.</summary>
    public Time Round => Slot * Math.Max(1, Math.Ceiling(Exchanging / Slot));

    /// <summary>
    /// A sensor spreads its proposals over this part of a round. The rest is for the MAC to finish in.
    /// </summary>
    public Time Sending => Round - (Slot / 4);

    private Time Exchanging => world.Radio.Window(
        world.Crowd(), (long)(ProposalBits * ((2 * world.Crowd(world.Radio.Range)) + OutletProposals)));

    /// <summary>
    /// Rounds for which every rate must stand still. News needs a round for each hop, and more under loss. The longer
    /// the rates took to get here, the more slowly they may be creeping on.
    /// </summary>
    public static int Patience(int diameter, int rounds) => Math.Max(12 + diameter, rounds / 5);

    /// <summary>The rounds that a tour leaves room for. Any more come off its stop times.</summary>
    public int UsualRounds(MdgEhSettings settings, int diameter)
    {
        var affordable = world.Radio.SharesChannel ? Math.Max(1, settings.Period / 4 / Round) : int.MaxValue;
        return (int)Math.Min(affordable, Math.Min(settings.Rounds, 100 + (4 * diameter)));
    }

    /// <summary>Slots that each of the repair's three waves may take.</summary>
    public static int WaveSlots(int diameter) => 40 + (4 * diameter);

    /// <summary>Twenty tries take a few seconds. Data goes again only once its receiver says that it is missing.</summary>
    public void Configure(Link link, Flood flood)
    {
        link.Tries = 20;
        link.Backoff = 1.15;
        link.Window = int.MaxValue;
        link.Capacity = int.MaxValue;
        flood.Repeats = Calls;
        flood.Jitter = Slot;
    }

    /// <summary>The first slot that starts after that time.</summary>
    public Time SlotAfter(Time time) => StartAfter(time, Slot);

    public Time RoundAfter(Time time) => StartAfter(time, Round);

    /// <summary>From handing out assignments until every sensor has its rates, at the latest.</summary>
    public Time Agreement(int rounds, int diameter) =>
        (Slot * (Calls + (3 * WaveSlots(diameter)) - 1)) + (Round * (rounds + 1));

    /// <summary>From the vehicle's first call until then.</summary>
    public Time Briefing(int rounds, int diameter) =>
        (Slot * (ListenSlots + QuietSlots + diameter)) + Agreement(rounds, diameter);

    private static Time StartAfter(Time time, Time length) =>
        new(((time.Nanoseconds / length.Nanoseconds) + 1) * length.Nanoseconds);
}
