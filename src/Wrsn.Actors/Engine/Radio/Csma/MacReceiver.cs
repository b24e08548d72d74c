using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>The receiving half of the MAC: acknowledgements, duplicate removal, reassembly and handing up.</summary>
internal sealed class MacReceiver(Cell cell, Air air, RadioEnergy energy, MacSender sender)
{
    private readonly MessageFaults faults = cell.Host.MessageFaults;
    private readonly Receptions receptions = new(cell);
    private readonly List<LateCopy> copies = [];

    /// <summary>The message that was handed up last, with where its last frame came from.</summary>
    public (Transmission Packet, Point Origin) InHand { get; private set; }

    /// <summary>Takes a frame that came through the channel intact.</summary>
    public void OnFrame(Station station, in Event end, Transmission sent)
    {
        if (faults.Any && faults.Judge(sent, station.Id, station.PositionAt(cell.Now), copies) is { } reason)
        {
            OnMiss(station, end, sent, reason);
        }
        else if (sent.Content is DataFrame frame)
        {
            OnData(station, end, sent, frame);
        }
        else
        {
            TraceAtAddressee(station, sent, Outcome.Delivered);
            sender.OnAck(station, (AckFrame)sent.Content);
        }
    }

    /// <summary>A broadcast's fate is that of its last frame. That of a unicast is for its sender to book.</summary>
    public void OnMiss(Station station, in Event at, Transmission sent, Outcome outcome)
    {
        var frame = (MacFrame)sent.Content;
        var counts = frame.To == station.Number || (frame.To == Event.Everyone && air.IsInRange(station, sent));
        station.Use.Collisions += counts && outcome == Outcome.Collision ? 1 : 0;
        TraceAtAddressee(station, sent, outcome);
        if (counts && frame is DataFrame { To: Event.Everyone, IsLast: true } last)
        {
            Book(station, at, last.Packet, outcome);
        }
    }

    /// <summary>Books a message that a device does not get.</summary>
    public void Book(Station station, in Event at, Transmission packet, Outcome outcome)
    {
        cell.Counts.Sent++;
        receptions.Book(station, at, packet, outcome, null);
    }

    public void Deliver(Body body, in Event at, Transmission packet, FaultKind? detour)
    {
        if (body.PausedUntil > cell.Now)
        {
            receptions.HoldBack(body, at with { Payload = packet }, body.PausedUntil, FaultKind.Pause);
        }
        else if (body.IsUp)
        {
            receptions.Book(body, at, packet, Outcome.Delivered, detour);
            InHand = (packet, ((Transmission)at.Payload!).Origin);
            cell.Run(body, packet.Content, packet.From, packet.Id);
        }
        else
        {
            receptions.Book(body, at, packet, Receptions.WhyDeaf(body), detour);
        }
    }

    private void OnData(Station station, in Event end, Transmission sent, DataFrame frame)
    {
        var isBroadcast = frame.To == Event.Everyone;
        if (isBroadcast && frame is { Index: 0, IsLast: true })
        {
            HandUp(station, end, frame);
            return;
        }

        var from = (sent.From, frame.IsLinked);
        var known = (station.Incoming ??= []).GetValueOrDefault(from);
        var framesSoFar = known.FirstTry == frame.FirstTry ? known.Frames : 0;
        if (frame.Index > framesSoFar)
        {
            OnMiss(station, end, sent, Outcome.Incomplete);
            return;
        }

        if (!isBroadcast && !Acknowledge(station, frame))
        {
            OnMiss(station, end, sent, Outcome.ReceiverEmpty);
            return;
        }

        TraceAtAddressee(station, sent, Outcome.Delivered);
        station.Incoming[from] = known with { FirstTry = frame.FirstTry, Frames = frame.Index + 1 };
        if (frame.IsLast && frame.Index == framesSoFar)
        {
            HandUp(station, end, frame);
        }
    }

    /// <summary>
    /// Answers at the power of the frame, without assessing the channel. False if the battery ran out.
    /// </summary>
    private bool Acknowledge(Station station, DataFrame frame)
    {
        var packet = frame.Packet;
        energy.PayToSend(station, packet.IsData, CsmaSettings.BitsOnAir(CsmaSettings.AckBytes), packet.Reach);
        if (station.Incoming is null)
        {
            return false;
        }

        station.Use.Acks++;
        var ack = new AckFrame(cell.World.Roster.NumberOf(packet.From), frame.Sequence, packet.Id, frame.IsLast);
        air.Send(station, ack, CsmaSettings.AckBytes, packet);
        return true;
    }

    /// <summary>
    /// Faults that delay or copy a message do so here, above the MAC, as they did with its last frame.
    /// </summary>
    private void HandUp(Station station, in Event end, DataFrame frame)
    {
        cell.Counts.Sent++;
        if (!faults.Any)
        {
            Deliver(station, end, frame.Packet, null);
            return;
        }

        if (frame.IsLinked)
        {
            KeepOrder(station, (frame.Packet.From, true));
        }

        cell.Counts.Duplicated += copies.Count - 1;
        foreach (var (delay, fault) in copies)
        {
            if (fault is { } kind)
            {
                var due = cell.Now + Time.Max(delay, new Time(1));
                receptions.HoldBack(station, end with { Payload = frame.Packet }, due, kind);
            }
            else
            {
                Deliver(station, end, frame.Packet, null);
            }
        }
    }

    /// <summary>
    /// A link sends its next frame once the MAC has acknowledged the last, and relies on their order.
    /// </summary>
    private void KeepOrder(Station station, (DeviceId, bool) from)
    {
        var known = station.Incoming![from];
        var due = Time.Max(cell.Now + copies[0].Delay, known.HandedUpAt + new Time(1));
        station.Incoming[from] = known with { HandedUpAt = due };
        var lag = due - cell.Now - copies[0].Delay;
        for (var copy = 0; copy < copies.Count && lag > Time.Zero; copy++)
        {
            copies[copy] = new LateCopy(copies[copy].Delay + lag, copies[copy].Fault ?? FaultKind.Delay);
        }
    }

    private void TraceAtAddressee(Station station, Transmission sent, Outcome outcome)
    {
        if (((MacFrame)sent.Content).To == station.Number)
        {
            air.Trace(sent, outcome);
        }
    }
}
