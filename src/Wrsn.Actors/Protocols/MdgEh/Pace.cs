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

    /// <summary>A round trip, and the time on air of 2 kB.</summary>
    public Time Slot { get; } = world.Radio.Latency + world.Radio.Delay(16_384);

    /// <summary>
    /// Rounds for which every rate must stand still. News needs a round for each hop, and more under loss. The longer
    /// the rates took to get here, the more slowly they may be creeping on.
    /// </summary>
    public static int Patience(int diameter, int rounds) => Math.Max(12 + diameter, rounds / 5);

    /// <summary>The rounds that a tour leaves room for. Any more come off its stop times.</summary>
    public static int UsualRounds(int mostRounds, int diameter) => Math.Min(mostRounds, 100 + (4 * diameter));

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
    public Time SlotAfter(Time time) => new(((time.Nanoseconds / Slot.Nanoseconds) + 1) * Slot.Nanoseconds);

    /// <summary>From handing out assignments until every sensor has its rates, at the latest.</summary>
    public Time Agreement(int rounds, int diameter) => Slot * (Calls + rounds + (3 * WaveSlots(diameter)));

    /// <summary>From the vehicle's first call until then.</summary>
    public Time Briefing(int rounds, int diameter) =>
        (Slot * (ListenSlots + QuietSlots + diameter)) + Agreement(rounds, diameter);
}
