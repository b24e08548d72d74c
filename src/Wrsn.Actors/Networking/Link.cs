using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>
/// Carries messages to a neighbour: each is handed up at most once, and its sender gets <see cref="Acknowledged"/> or
/// <see cref="Undelivered"/>. A device keeps one in a field, and passes every message through <see cref="Handle"/>.
/// </summary>
public sealed partial class Link
{
    private readonly SortedDictionary<DeviceId, Channel> channels = [];
    private int? restarts;

    /// <summary>Who has been heard, and how well.</summary>
    public Neighbours Neighbours { get; } = new();

    /// <summary>How often a frame may be sent, and how often in a row its receiver may be silent.</summary>
    public int Tries { get; set; } = 8;

    /// <summary>Each silence makes the next wait this many times as long.</summary>
    public double Backoff { get; set; } = 2;

    /// <summary>
    /// How many frames may be unacknowledged by one neighbour. With one, messages arrive in order. With more, data
    /// frames still leave no faster than the bit rate, and control messages go ahead of them.
    /// </summary>
    public int Window { get; set; } = 1;

    /// <summary>How many messages may wait for one neighbour.</summary>
    public int Capacity { get; set; } = 4096;

    /// <summary>A longer <see cref="DataMessage"/> is split. By default it is what takes a second on air.</summary>
    public long? FrameBits { get; set; }

    /// <summary>The metres that frames and their answers are sent. By default it is as far as the receiver.</summary>
    public double? Reach { get; set; }

    /// <summary>Data is not sent if that could leave the battery with no more than these joules.</summary>
    public double EnergyFloor { get; set; } = double.NegativeInfinity;

    /// <summary>How many bits of data may still be sent again. Each repeat takes its own off.</summary>
    public double RepeatBits { get; set; } = double.PositiveInfinity;

    /// <summary>The joules spent on sending data, every try counted. Set it to zero to count afresh.</summary>
    public double DataJoules { get; set; }

    /// <summary>Queues a message. No try starts that would arrive after the <paramref name="deadline"/>.</summary>
    public void Send(Device device, DeviceId to, Message message, Time? deadline = null, int? tries = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        CheckUse(device, tries ?? Tries);
        if (!channels.TryGetValue(to, out var channel))
        {
            channels[to] = channel = new Channel();
        }

        if (channel.Waiting.Count + channel.Paced.Count >= Capacity)
        {
            Fail(device, new Undelivered(to, message, SendFailure.QueueFull), device.Cause);
            return;
        }

        var queue = Window > 1 && Length.Of(message).IsData ? channel.Paced : channel.Waiting;
        queue.Enqueue(new Packet(message, deadline ?? Time.Never, tries ?? Tries, device.Cause));
        SendWaiting(device, to, channel);
    }

    /// <summary>
    /// Sends once, with no report, or with no receiver broadcasts. On a shared channel that is at a random time within
    /// the <paramref name="window"/>, so that devices which act together do not collide. Else it is at once.
    /// </summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "It needs Handle.")]
    public void Spread(Device device, Time window, DeviceId? to, Message message, double? reach = null) =>
        device.SendWithin(window, to, message, reach);

    /// <summary>Whether any message to that neighbour is waiting or unacknowledged.</summary>
    public bool IsBusy(DeviceId to) => channels.ContainsKey(to);

    /// <summary>Stops sending to a neighbour. Nothing is reported of the messages that were on their way.</summary>
    public void Cancel(Device device, DeviceId to)
    {
        if (channels.Remove(to, out var channel))
        {
            device.Cancel(channel.PaceTimer);
            channel.Sent.ForEach(sent => device.Cancel(sent.Timer));
        }
    }

    /// <summary>
    /// Does the link's part, and returns what is left for the protocol: a neighbour's message, the fate of one of its
    /// own, any message that is not the link's, or null.
    /// </summary>
    public Message? Handle(Device device, Message? message)
    {
        switch (message)
        {
            case Frame frame:
                return Receive(device, frame);
            case Query query:
                var arrived = device.Flash.Seen(Numbering.Frames, device.Sender).Holds(query.Number);
                device.Send(device.Sender, arrived ? new Ack(query.Number) : new Nack(query.Number), Reach);
                return null;
            case Ack ack:
                return OnAck(device, ack);
            case Nack nack:
                OnNack(device, nack);
                return null;
            case AckOverdue overdue:
                OnSilence(device, overdue);
                return null;
            case MacConfirm confirm:
                return OnConfirm(device, confirm);
            case RetryDue due:
                OnRetryDue(device, due);
                return null;
            case OffAir off:
                SendWaiting(device, off.To, channels[off.To]);
                return null;
            default:
                return Neighbours.Handle(device, message);
        }
    }

    /// <summary>Cuts the first frame's worth off a message.</summary>
    internal (Message Head, Message? Remainder) Split(Device device, Message message)
    {
        var radio = device.World.Radio;
        return message is DataMessage data
            ? data.Split(Math.Min(FrameBits ?? (long)radio.BitRate, MostBitsOfAPart(radio)))
            : (message, null);
    }

    /// <summary>A failure comes as a message of its own, so that sending never runs a handler inside another.</summary>
    internal static void Fail(Device device, Undelivered failure, long cause)
    {
        using var causedBy = device.CausedBy(cause);
        device.After(Time.Zero, failure);
    }

    private Message? Receive(Device device, Frame frame)
    {
        var seen = device.Flash.Seen(Numbering.Frames, device.Sender);
        seen.CloseBefore(frame.Oldest);
        var isNew = seen.Add(frame.Number);
        Neighbours.NoteFrame(device);
        if (seen.Holds(frame.Number) && !device.World.Radio.SharesChannel)
        {
            device.Send(device.Sender, new Ack(frame.Number), Reach);
        }

        return isNew ? frame.Content : null;
    }

    private void CheckUse(Device device, int tries)
    {
        if ((restarts ??= device.Restarts) != device.Restarts)
        {
            throw new InvalidOperationException("A Link or Tree cannot be [Durable], since a crash ends its timers.");
        }

        if (tries < 1 || Window < 1 || Capacity < 1 || FrameBits < 1 || !(Backoff >= 1))
        {
            throw new ArgumentException("A link's Tries, Backoff, Window, Capacity and FrameBits must be at least 1.");
        }
    }
}
