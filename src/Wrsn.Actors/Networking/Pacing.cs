using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>What a protocol needs to know to go easy on a shared channel.</summary>
public static class Pacing
{
    /// <summary>The share of the time that may be filled. Much above it, the MAC starts to drop messages.</summary>
    private const double Load = 0.4;

    /// <summary>A radio locks on a frame, and so defers to it, from about this many ranges away.</summary>
    private const double EarshotInRanges = 1.6;

    /// <summary>
    /// How many sensors lie within that many metres of a device, if they are spread evenly over the field.
    /// By default it is those that contend with the device for the channel.
    /// </summary>
    public static double Crowd(this World world, double? metres = null)
    {
        var side = Math.Sqrt(Math.PI) * (metres ?? EarshotInRanges * world.Radio.Range);
        double Share(double extent) => side >= extent ? 1 : side / extent;
        return Math.Max(1, world.SensorCount * Share(world.Field.Width) * Share(world.Field.Height));
    }

    /// <summary>
    /// The time over which that many messages of that length must be spread for most to get through at the first
    /// try. It is zero on the ideal radio.
    /// </summary>
    public static Time Window(this RadioSettings radio, double messages, long bits)
    {
        if (!radio.SharesChannel)
        {
            return Time.Zero;
        }

        var csma = radio.Csma;
        var overhead = csma.Cca + csma.Turnaround + csma.Exchange(CsmaSettings.MacOverheadBytes);
        var each = csma.TimeOnAir(bits) + (overhead * csma.FramesOf(bits));
        return each * (messages / Load);
    }

    /// <summary>
    /// Deals items out, in order, to messages that each fit a frame, since a broadcast is lost with any of its frames.
    /// There is always at least one message, and on the ideal radio only one.
    /// </summary>
    public static List<TMessage> InFrames<TItem, TMessage>(
        this RadioSettings radio, ImmutableArray<TItem> items, Func<ImmutableArray<TItem>, TMessage> make)
        where TMessage : Message
    {
        List<TMessage> messages = [];
        var first = 0;
        for (var end = 2; radio.SharesChannel && end <= items.Length; end++)
        {
            if (radio.Csma.FramesOf(Length.Of(make(items[first..end])).Bits) > 1)
            {
                messages.Add(make(items[first..(end - 1)]));
                first = end - 1;
            }
        }

        messages.Add(make(items[first..]));
        return messages;
    }

    /// <summary>Within which all the devices that one broadcast prompts can each send a short message.</summary>
    internal static Time ShortWindow(this World world) =>
        world.Radio.SharesChannel ? world.Radio.Window(world.Crowd(), bits: 256) : Time.Zero;

    /// <summary>
    /// With no receiver it is a broadcast. <see cref="Neighbours.Handle"/> sends it when its time comes.
    /// </summary>
    internal static void SendWithin(this Device device, Time window, DeviceId? to, Message message, double? reach)
    {
        if (window > Time.Zero && device.World.Radio.SharesChannel)
        {
            device.After(window * device.Random.Uniform(), new SendDue(to, message, reach));
        }
        else if (to is { } receiver)
        {
            device.Send(receiver, message, reach);
        }
        else
        {
            device.Broadcast(message, reach);
        }
    }
}

internal sealed record SendDue(DeviceId? To, Message Content, double? Reach) : Message;
