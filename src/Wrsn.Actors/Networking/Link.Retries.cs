using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

// The sender's side. A frame leaves through Transmit and ends in Finish. All between them is for the ideal radio, which
// has no MAC to acknowledge frames.
public sealed partial class Link
{
    /// <summary>A shorter frame costs little more to repeat than to ask about.</summary>
    private const long LeastBitsToQuery = 1024;

    private void SendWaiting(Device device, DeviceId to, Channel channel)
    {
        var window = WindowOn(device);
        while (channel.Sent.Count < window && channel.NextQueue(device.Now) is { } queue)
        {
            var packet = queue.Peek();
            var (head, remainder) = Split(device, packet.Content);
            var number = device.Flash.Next(Numbering.Frames);
            var oldest = channel.Sent.Count > 0 ? channel.Sent[0].Frame.Number : number;
            var sent = new SentFrame(new Frame(number, oldest, head), packet, device.Now);
            if (Transmit(device, to, sent) is { } failure)
            {
                Fail(device, new Undelivered(to, queue.Dequeue().Content, failure), packet.Cause);
                continue;
            }

            channel.Sent.Add(sent);
            packet.Content = remainder ?? queue.Dequeue().Content;
            if (queue == channel.Paced)
            {
                channel.OnAirUntil = device.Now + Time.FromSeconds(sent.Length.Bits / device.World.Radio.BitRate);
            }
        }

        device.Cancel(channel.PaceTimer);
        if (channel.Sent.Count == 0)
        {
            channels.Remove(to);
        }
        else if (channel.Paced.Count > 0 && channel.Sent.Count < window)
        {
            channel.PaceTimer = device.At(channel.OnAirUntil, new OffAir(to));
        }
    }

    /// <summary>Returns why the frame could not go, or null.</summary>
    private SendFailure? Transmit(Device device, DeviceId to, SentFrame sent)
    {
        if (device.World.Radio.SharesChannel)
        {
            return HandToMac(device, to, sent, new MacTicket(sent.Frame.Number));
        }

        var (bits, isData) = sent.Length;
        var repeatBits = isData && sent.Tries > 0 ? bits : 0;
        if (Objection(device, sent, bits, repeatBits) is { } failure)
        {
            return failure;
        }

        var before = isData ? device.Energy : 0;
        RepeatBits -= repeatBits;
        sent.Tries++;
        SendAndWait(device, to, sent, sent.Frame, bits);
        DataJoules += isData && double.IsFinite(before) ? before - device.Energy : 0;
        return null;
    }

    private SendFailure? Objection(Device device, SentFrame sent, long bits, long repeatBits)
    {
        var radio = device.World.Radio;
        if (device.Now + radio.Delay(bits) > sent.Packet.Deadline)
        {
            return SendFailure.Deadline;
        }

        var isTooDear = sent.Length.IsData && (repeatBits > Math.Max(0, RepeatBits)
            || device.Energy - radio.TransmitCost(bits, Reach ?? radio.Range) <= EnergyFloor);
        return isTooDear ? SendFailure.Energy : null;
    }

    /// <summary>Time for an answer, with margins for a clock that runs fast, made longer by each silence.</summary>
    private Time Patience(RadioSettings radio, int silences)
    {
        var patience = (radio.Latency * 2) + radio.Delay(8 * AboutFrame.Size);
        for (var silence = 0; silence < silences && Backoff > 1; silence++)
        {
            patience *= Backoff;
        }

        return patience;
    }

    private void SendAndWait(Device device, DeviceId to, SentFrame sent, Message message, long bits)
    {
        var radio = device.World.Radio;
        using var causedBy = device.CausedBy(sent.Packet.Cause);
        device.Send(to, message, Reach);

        var (answer, patience) = (Patience(radio, silences: 0), Patience(radio, sent.Silences));
        var onAir = Time.FromSeconds(1.125 * bits / radio.BitRate);
        var wait = onAir + Time.Max(answer, Time.Min(patience, sent.Packet.Deadline - device.Now - onAir));
        sent.IsQueried = message is Query;
        sent.Timer = device.After(wait, new AckOverdue(to, sent.Frame.Number));
    }

    private Acknowledged? OnAck(Device device, Ack ack)
    {
        Neighbours.NoteAnswer(device, device.Sender);
        if (Find(device.Sender, ack.Number) is not { } sent)
        {
            return null;
        }

        Finish(device, device.Sender, sent, failure: null);
        return new Acknowledged(device.Sender, sent.Frame.Content);
    }

    private void OnNack(Device device, Nack nack)
    {
        Neighbours.NoteAnswer(device, device.Sender);
        if (Find(device.Sender, nack.Number) is { IsQueried: true } sent)
        {
            device.Cancel(sent.Timer);
            sent.Silences = 0;
            Repeat(device, device.Sender, sent);
        }
    }

    private void OnSilence(Device device, AckOverdue overdue)
    {
        var (to, sent) = (overdue.To, Find(overdue.To, overdue.Number)!);
        Neighbours.NoteSilence(to);
        if (++sent.Silences >= sent.Packet.Tries)
        {
            Finish(device, to, sent, SendFailure.NoAnswer);
        }
        else if (sent.Length is { IsData: true, Bits: >= LeastBitsToQuery } && device.Now < sent.Packet.Deadline)
        {
            SendAndWait(device, to, sent, new Query(overdue.Number), 8 * AboutFrame.Size);
        }
        else
        {
            Repeat(device, to, sent);
        }
    }

    private void Repeat(Device device, DeviceId to, SentFrame sent)
    {
        if ((sent.Tries >= sent.Packet.Tries ? SendFailure.NoAnswer : Transmit(device, to, sent)) is { } failure)
        {
            Finish(device, to, sent, failure);
        }
    }

    private void Finish(Device device, DeviceId to, SentFrame sent, SendFailure? failure)
    {
        var channel = channels[to];
        device.Cancel(sent.Timer);
        channel.Sent.Remove(sent);
        if (failure is { } reason)
        {
            Fail(device, new Undelivered(to, sent.Frame.Content, reason), sent.Packet.Cause);
        }

        // A neighbour that is gone would cost each waiting message all its tries.
        channel.LastAcknowledged = failure is null ? device.Now : channel.LastAcknowledged;
        var isGone = sent.Silences >= sent.Packet.Tries && channel.LastAcknowledged <= sent.FirstSent;
        while (isGone && (channel.Waiting.TryDequeue(out var packet) || channel.Paced.TryDequeue(out packet)))
        {
            Fail(device, new Undelivered(to, packet.Content, SendFailure.NoAnswer), packet.Cause);
        }

        SendWaiting(device, to, channel);
    }

    private SentFrame? Find(DeviceId to, long number) =>
        channels.GetValueOrDefault(to)?.Sent.Find(sent => sent.Frame.Number == number);

    /// <summary>All that is on its way to one neighbour.</summary>
    private sealed class Channel
    {
        public Queue<Packet> Waiting { get; } = [];

        /// <summary>Data, if the window is wide. Each frame waits until the last is off the air.</summary>
        public Queue<Packet> Paced { get; } = [];

        public List<SentFrame> Sent { get; } = [];

        public Time LastAcknowledged { get; set; }

        public Time OnAirUntil { get; set; }

        public TimerHandle PaceTimer { get; set; }

        public Queue<Packet>? NextQueue(Time now) =>
            Waiting.Count > 0 ? Waiting : Paced.Count > 0 && (Sent.Count == 0 || now >= OnAirUntil) ? Paced : null;
    }

    private sealed class Packet(Message content, Time deadline, int tries, long cause)
    {
        /// <summary>What has not been put in a frame yet.</summary>
        public Message Content { get; set; } = content;

        public Time Deadline { get; } = deadline;

        public int Tries { get; } = tries;

        public long Cause { get; } = cause;
    }

    private sealed class SentFrame(Frame frame, Packet packet, Time firstSent)
    {
        public Frame Frame { get; } = frame;

        public Length Length { get; } = Length.Of(frame);

        public Packet Packet { get; } = packet;

        public Time FirstSent { get; } = firstSent;

        public int Tries { get; set; }

        public int Silences { get; set; }

        public bool IsQueried { get; set; }

        public TimerHandle Timer { get; set; }
    }

    private sealed record OffAir(DeviceId To) : Message;

    private sealed record AckOverdue(DeviceId To, long Number) : Message;
}
