using System.Buffers;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Cluster;

/// <summary>
/// Messages to and from one peer, each once and in order. Akka.Remote delivers at most once, drops what is sent while
/// it reconnects, and with inline remoting lets a frame from its socket's thread overtake queued ones. So frames are
/// numbered, put back in order, and sent again until they are acknowledged.
/// </summary>
/// <param name="self">This process's address.</param>
/// <param name="incarnation">Tells this process from others that have had that address.</param>
/// <param name="transmit">Sends a frame, or loses it.</param>
/// <param name="deliver">Takes each message that has come.</param>
internal sealed class Link(string self, long incarnation, Action<Frame> transmit, Action<Message> deliver)
{
    /// <summary>Far more than one process sends another before it waits for an answer.</summary>
    private const int MostFramesEarly = 20_000;
    private const int MostFramesResent = 200;
    private const int Gone = int.MaxValue / 2;

    private readonly Lock gate = new();
    private readonly Queue<(Frame Frame, long Pulse)> unacknowledged = new();
    private readonly Dictionary<long, Frame> early = [];
    private ArrayBufferWriter<byte>? pieces;
    private long? peer;
    private long sent;
    private long received;
    private long pulses;
    private int silence;
    private bool closed;

    /// <summary>Counted in this process's own pulses, so that its own pause is not taken for the peer's silence.</summary>
    public int SilentPulses => silence;

    public bool HasBeenHeard => peer is not null;

    /// <summary>Whether nobody listens at the address any more, which no pause or cut would explain.</summary>
    public bool IsRefused => silence >= Gone;

    public void Send(Message content)
    {
        var bytes = PlainWriter.Encode(content).AsMemory();
        lock (gate)
        {
            for (var start = 0; start < bytes.Length && !closed; start += Frame.MostBytes)
            {
                var end = Math.Min(bytes.Length, start + Frame.MostBytes);
                var frame = Stamp(new Frame(self, sent++, end == bytes.Length, bytes[start..end]));
                unacknowledged.Enqueue((frame, pulses));
                transmit(frame);
            }
        }
    }

    /// <summary>One thread at a time calls it.</summary>
    public void Accept(Frame frame)
    {
        List<Message> complete = [];
        lock (gate)
        {
            if (Meet(frame, complete))
            {
                TakeAcknowledgement(frame);
                Assemble(frame, complete);
            }
        }

        complete.ForEach(deliver);
    }

    /// <summary>Called once a second.</summary>
    public void Pulse()
    {
        lock (gate)
        {
            (pulses, silence) = (pulses + 1, Math.Min(silence + 1, Gone));
            ShowLife();
        }
    }

    public void ShowLife()
    {
        lock (gate)
        {
            if (!closed)
            {
                transmit(Stamp(new Frame(self, sent, false, default)));
            }
        }
    }

    public void MarkRefused()
    {
        lock (gate)
        {
            silence = HasBeenHeard ? Gone : silence;
        }
    }

    /// <summary>Has nothing more to do with this peer. Another process at its address starts afresh.</summary>
    public void Close()
    {
        lock (gate)
        {
            closed = true;
            unacknowledged.Clear();
        }
    }

    /// <summary>For a peer that has joined, in case the news of its predecessor's end came after its own first frame.</summary>
    public void Reopen()
    {
        lock (gate)
        {
            closed = false;
        }
    }

    private static Message Decode(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            return PlainReader.Decode<Message?>(bytes) ?? new Unreadable();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or InsufficientExecutionStackException or ArgumentException)
        {
            return new Unreadable();
        }
    }

    private Frame Stamp(Frame frame) => frame with { Sender = incarnation, Receiver = peer ?? 0, Acknowledged = received };

    /// <summary>Returns whether the frame is between the two processes that this link joins.</summary>
    private bool Meet(Frame frame, List<Message> news)
    {
        if (frame.Sender != peer)
        {
            if (peer is not null || closed)
            {
                unacknowledged.Clear();
                early.Clear();
                (pieces, sent, received, closed) = (null, 0, 0, false);
                news.Add(new PeerReplaced());
            }

            peer = frame.Sender;
            ShowLife();
        }

        silence = closed ? silence : 0;
        return !closed && (frame.Receiver == incarnation || frame.Receiver == 0);
    }

    private void TakeAcknowledgement(Frame frame)
    {
        while (unacknowledged.TryPeek(out var oldest) && oldest.Frame.Number < frame.Acknowledged)
        {
            unacknowledged.Dequeue();
        }

        // Only on the peer's pulse, so that copies do not pile up behind a pause.
        if (frame.Bytes.IsEmpty && unacknowledged.TryPeek(out var waiting) && waiting.Pulse < pulses - 1)
        {
            foreach (var (lost, _) in unacknowledged.Take(MostFramesResent).ToArray())
            {
                transmit(Stamp(lost));
            }
        }
    }

    private void Assemble(Frame frame, List<Message> complete)
    {
        if (frame.Bytes.IsEmpty || frame.Number < received || frame.Number > received + MostFramesEarly)
        {
            return;
        }

        early[frame.Number] = frame;
        while (early.Remove(received, out var next))
        {
            received++;
            if (!next.IsLast || pieces is not null)
            {
                (pieces ??= new ArrayBufferWriter<byte>()).Write(next.Bytes.Span);
            }

            if (next.IsLast)
            {
                complete.Add(Decode(pieces?.WrittenMemory ?? next.Bytes));
                pieces = null;
            }
        }
    }
}
