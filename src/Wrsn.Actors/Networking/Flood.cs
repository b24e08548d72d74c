using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>
/// Carries a message to every device within some hops, and hands it up once at each. Nothing is acknowledged.
/// Every device keeps one in a field, and passes every message through <see cref="Handle"/>. Only sensors relay.
/// </summary>
public sealed class Flood
{
    private const int MostRemembered = 64;

    /// <summary>The fewest hops by which each of the latest floods came.</summary>
    private readonly OrderedDictionary<(DeviceId Origin, long Number), int> fewestHops = [];

    /// <summary>How often each device broadcasts its copy, to make up for loss.</summary>
    public int Repeats { get; set; } = 1;

    /// <summary>
    /// The longest random wait before each of those broadcasts. By default four latencies, or what a shared channel
    /// needs.
    /// </summary>
    public Time? Jitter { get; set; }

    /// <summary>Who first sent the message that <see cref="Handle"/> has just returned.</summary>
    public DeviceId Origin { get; private set; }

    /// <summary>How many hops that message took.</summary>
    public int Hops { get; private set; }

    /// <summary>Starts a flood. With one hop it reaches only the neighbours.</summary>
    public void Send(Device device, Message message, int hops)
    {
        ArgumentNullException.ThrowIfNull(message);
        ArgumentOutOfRangeException.ThrowIfLessThan(hops, 1);
        var first = new Flooded(device.Id, device.Flash.Next(Numbering.Floods), 1, hops, message);
        if (device.World.Radio.SharesChannel)
        {
            // Its neighbours may be starting floods for the same reason.
            BroadcastLater(device, first, Repeats);
        }
        else
        {
            Broadcast(device, first, Repeats);
        }
    }

    /// <summary>Returns a flood's message the first time, null for a copy, and any other message as it is.</summary>
    public Message? Handle(Device device, Message? message)
    {
        switch (message)
        {
            case Flooded copy:
                return copy.Origin == device.Id || device.SignalMargin < 0 ? null : Receive(device, copy);
            case BroadcastDue due:
                Broadcast(device, due.Copy, due.Times);
                return null;
            default:
                return message;
        }
    }

    private Message? Receive(Device device, Flooded copy)
    {
        var key = (copy.Origin, copy.Number);
        var isNew = device.Flash.Seen(Numbering.Floods, copy.Origin).AddInSequence(copy.Number);

        // With jitter the first copy may have come the long way round, and a later one has hops left to go further.
        if (copy.HopLimit > 1 && (isNew || copy.Hops < fewestHops.GetValueOrDefault(key)))
        {
            fewestHops[key] = copy.Hops;
            if (copy.Hops < copy.HopLimit && device.Id.Kind == DeviceKind.Sensor)
            {
                BroadcastLater(device, copy with { Hops = copy.Hops + 1 }, Repeats);
            }
        }

        if (fewestHops.Count > MostRemembered)
        {
            fewestHops.RemoveAt(0);
        }

        Origin = copy.Origin;
        Hops = copy.Hops;
        return isNew ? copy.Content : null;
    }

    private void Broadcast(Device device, Flooded copy, int times)
    {
        device.Broadcast(copy, device.World.Radio.LinkRange());
        if (times > 1)
        {
            BroadcastLater(device, copy, times - 1);
        }
    }

    private void BroadcastLater(Device device, Flooded copy, int times) =>
        device.After(JitterOf(device) * device.Random.Uniform(), new BroadcastDue(copy, times));

    private Time JitterOf(Device device) =>
        Jitter ?? Time.Max(device.World.Radio.Latency * 4, device.World.ShortWindow());

    private sealed record BroadcastDue(Flooded Copy, int Times) : Message;
}
