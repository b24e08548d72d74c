using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

// The sender's side on a shared channel, where the MAC acknowledges and repeats frames. One try is one go of the MAC,
// which is over within milliseconds. So the next comes after a random wait, and goes on where the last one stopped.
public sealed partial class Link
{
    /// <summary>
    /// A part of large data holds the MAC, and all that waits behind it, for about a tenth of a second.
    /// </summary>
    private const int MostFramesOfAPart = 16;

    private static long MostBitsOfAPart(RadioSettings radio) =>
        radio.SharesChannel ? 8L * radio.Csma.PayloadBytes * MostFramesOfAPart : long.MaxValue;

    /// <summary>The MAC sends one frame at a time, so a wider window would only lengthen its queue.</summary>
    private int WindowOn(Device device) => device.World.Radio.SharesChannel ? 1 : Window;

    /// <summary>Returns why the frame could not go, or null.</summary>
    private SendFailure? HandToMac(Device device, DeviceId to, SentFrame sent, MacTicket ticket)
    {
        var bitsLeft = sent.Length.Bits - (8L * device.World.Radio.Csma.PayloadBytes * ticket.Frames);
        if (Objection(device, sent, bitsLeft, repeatBits: sent.Length.IsData && sent.Tries > 0 ? 1 : 0) is { } failure)
        {
            return failure;
        }

        sent.Tries++;
        using var causedBy = device.CausedBy(sent.Packet.Cause);
        device.SendConfirmed(to, sent.Frame, Reach, ticket);
        return null;
    }

    private Acknowledged? OnConfirm(Device device, MacConfirm confirm)
    {
        var to = confirm.To;
        if (Find(to, confirm.Ticket.Number) is not { } sent)
        {
            return null;
        }

        DataJoules += sent.Length.IsData ? confirm.Joules : 0;
        RepeatBits -= sent.Length.IsData ? confirm.RepeatedBits : 0;
        if (confirm.Status == MacStatus.Acknowledged)
        {
            Neighbours.NoteAnswer(device, to);
            Finish(device, to, sent, failure: null);
            return new Acknowledged(to, sent.Frame.Content);
        }

        if (confirm.Advanced)
        {
            sent.Tries = 1;
            sent.Silences = 0;
        }
        else if (confirm.Status == MacStatus.NoAck)
        {
            Neighbours.NoteSilence(to);
            sent.Silences++;
        }

        if (sent.Tries >= sent.Packet.Tries)
        {
            Finish(device, to, sent, SendFailure.NoAnswer);
            return null;
        }

        // Senders that collided, perhaps hidden from each other, must not come back together.
        var wait = Patience(device.World.Radio, sent.Tries - 1) * device.Random.Uniform(0, 2);
        sent.Timer = device.After(Time.Min(wait, sent.Packet.Deadline - device.Now), new RetryDue(to, confirm.Ticket));
        return null;
    }

    private void OnRetryDue(Device device, RetryDue due)
    {
        var sent = Find(due.To, due.Ticket.Number)!;
        if (HandToMac(device, due.To, sent, due.Ticket) is { } failure)
        {
            Finish(device, due.To, sent, failure);
        }
    }

    private sealed record RetryDue(DeviceId To, MacTicket Ticket) : Message;
}
