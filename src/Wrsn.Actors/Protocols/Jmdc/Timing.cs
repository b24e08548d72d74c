using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>The timetable, which every device works out from the scenario's constants. Counts are in slots.</summary>
internal static class Timing
{
    /// <summary>How often a broadcast is sent. At 30 % loss a neighbour misses all once in 15,000 times.</summary>
    public const int Repeats = 8;

    /// <summary>How often a message is sent without an acknowledgement.</summary>
    public const int Tries = 16;

    /// <summary>How long a sensor without a collector waits for its own before it follows another region's.</summary>
    public const int AdoptionWait = 24;

    /// <summary>The silence that ends a survey. It outlasts an adoption.</summary>
    public const int SurveyQuiet = 2 * AdoptionWait;

    /// <summary>The rounds of silence after which a neighbour counts as gone.</summary>
    public const int NeighbourLease = 40;

    /// <summary>How long the flow repair waits, for each hop, for a neighbour that does not answer.</summary>
    public const int RepairStep = 8;

    /// <summary>The rounds that the sojourn time leaves room for. More make the stays shorter.</summary>
    public const int UsualRounds = 200;

    /// <summary>
    /// All go out at the fixed power that covers the range. Tries back off only on a shared channel, where a wave of
    /// data can drown a weak link for seconds.
    /// </summary>
    public static void Configure(World world, Link link, Flood flood)
    {
        link.Reach = world.Radio.Range;
        link.Tries = Tries;
        link.Backoff = world.Radio.SharesChannel ? 1.4 : 1;
        link.Window = int.MaxValue;
        flood.Repeats = Repeats;
        flood.Jitter = Slot(world);
    }

    /// <summary>
    /// Time for a control message and its answer; on a shared channel, for a round's message from each sensor.
    /// </summary>
    public static Time Slot(World world) => world.Radio.SharesChannel
        ? Time.Max(2 * world.Radio.Delay(4096), world.Radio.Window(world.Crowd(), bits: 512))
        : 2 * world.Radio.Delay(4096);

    /// <summary>
    /// On a shared channel, a broadcast goes at a random time in the slot, early enough to arrive in it.
    /// </summary>
    public static void BroadcastInSlot(this Device device, Link link, Message message)
    {
        var world = device.World;
        var window = world.Radio.SharesChannel ? Slot(world) * 0.9 : Time.Zero;
        link.Spread(device, window, to: null, message, world.Radio.Range);
    }

    /// <summary>
    /// On a shared channel the slots follow the density, so the rounds are cut to a third of a cycle.
    /// </summary>
    public static int MostRounds(World world, JmdcSettings settings) => world.Radio.SharesChannel
        ? (int)Math.Clamp(settings.Cycle / 3 / Slot(world), 1, settings.Rounds)
        : settings.Rounds;

    /// <summary>The start of a later slot. Devices that act together cost a cluster one window, not one each.</summary>
    public static Time SlotsOn(this Device device, int slots)
    {
        var slot = Slot(device.World);
        return new Time(device.Now.Nanoseconds / slot.Nanoseconds * slot.Nanoseconds) + (slot * slots);
    }

    /// <summary>Slots before the first round, in which the plan and then the hop counts cross the region.</summary>
    public static int WarmUp(int hopLimit) => hopLimit + 4;

    /// <summary>
    /// Rounds for which every rate must stand still. News needs a round for each hop, and more under loss. The longer
    /// the rates took to get here, the more slowly they may be creeping on.
    /// </summary>
    public static int Patience(int hopLimit, int rounds) => Math.Max(8 + (3 * hopLimit / 2), rounds / 5);

    /// <summary>From the end of the rounds until every sensor has its rates, at the latest.</summary>
    public static Time Repair(World world, int hopLimit) => Slot(world) * (RepairStep * ((2 * hopLimit) + 5.0));

    /// <summary>From a plan's broadcast until then.</summary>
    public static Time Planning(World world, int rounds, int hopLimit) =>
        (Slot(world) * (WarmUp(hopLimit) + rounds + 2)) + Repair(world, hopLimit);

    /// <summary>When every vehicle can have reached its region's centre.</summary>
    public static Time Deployed(World world)
    {
        Point[] corners = [world.Field.At(0, 0), world.Field.At(0, 1), world.Field.At(1, 0), world.Field.At(1, 1)];
        return Time.FromSeconds(corners.Max(corner => corner.DistanceTo(world.SinkPosition)) / world.Vehicles.Speed);
    }

    /// <summary>Time for the centres' hop counts to cross the field, by a path three times as long as the straight one.</summary>
    public static Time Partitioning(World world)
    {
        var hops = 3 * world.Field.At(0, 0).DistanceTo(world.Field.At(1, 1)) / world.Radio.Range;
        return Slot(world) * (Math.Min(hops, world.SensorCount) + (4 * Repeats));
    }

    public static Time FirstCycle(World world) => Deployed(world) + Partitioning(world);

    /// <summary>No cycle and no charge begins after this.</summary>
    public static Time Horizon(World world, JmdcSettings settings) => settings.Cycles is null && world.Duration < Time.Never
        ? world.Duration
        : FirstCycle(world) + (settings.Cycle * (settings.Cycles ?? JmdcSettings.DefaultCycles));

    /// <summary>The first boundary between cycles from a time on. All regions share the boundaries.</summary>
    public static Time CycleEndFrom(World world, JmdcSettings settings, Time time) =>
        FirstCycle(world) + (settings.Cycle * Math.Ceiling((time - FirstCycle(world)) / settings.Cycle));
}
