using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>
/// An IEEE 802.15.4 channel. A frame's first bit is one event in each cell that it reaches, which adds its signal at
/// every antenna. Its last bit is an event only at the devices that it is for, and that still have a chance to get it.
/// </summary>
internal sealed class CsmaMedium : IMedium
{
    private readonly Cell cell;
    private readonly CsmaSettings csma;
    private readonly LinkBudget budget;
    private readonly ulong errorKey;
    private readonly RadioEnergy energy;
    private readonly Air air;
    private readonly MacSender sender;
    private readonly MacReceiver receiver;
    private readonly PlainWriter encoder = new();

    public CsmaMedium(Cell cell)
    {
        this.cell = cell;
        csma = cell.World.Radio.Csma;
        budget = cell.Host.Propagation.Budget!;
        errorKey = Keyed.Of(cell.World.Seed, "bit errors");
        energy = new RadioEnergy(cell);
        air = new Air(cell, energy);
        sender = new MacSender(cell, air, energy);
        receiver = new MacReceiver(cell, air, energy, sender);
    }

    public double MarginOfMessageInHand(Body body)
    {
        var (packet, origin) = receiver.InHand;
        var reach = Lookahead.Padded(packet.Reach * cell.Host.Propagation.Stretch(packet.From, body.Id));
        var snr = budget.SnrAt(origin.SquaredDistanceTo(body.PositionAt(cell.Now)), reach);
        return 10 * Math.Log10(snr / budget.SnrAtReach);
    }

    public void Transmit(Body from, DeviceId? to, Message content, double? wantedReach, MacTicket? ticket)
    {
        var (bits, isData) = Transmission.Measure(content, encoder);
        var fullReach = isData ? budget.DataReach : budget.ControlReach;
        var reach = Math.Min(Math.Max(wantedReach ?? fullReach, cell.Host.Propagation.LeastReach), fullReach);
        cell.Counts.CountTransmission(isData, bits);

        var roster = cell.World.Roster;
        var id = from.NextMessageId(roster);
        var (origin, hash) = (from.PositionAt(cell.Now), Keyed.Mix(encoder.Hash, id));
        var packet = new Transmission(id, cell.Cause, from.Id, origin, cell.Now, reach, bits, isData, hash, content);
        var target = to is { } one ? roster.NumberOf(one) : Event.Everyone;
        sender.Enqueue((Station)from, new Outgoing(packet, target, ticket));
    }

    public void FindCells(in Event arrival, List<int> found) => air.FindCells((Transmission)arrival.Payload!, found);

    public void Handle(in Event next)
    {
        var sent = (Transmission?)next.Payload;
        switch (next.Kind)
        {
            case EventKind.Radio:
                Step((Station)cell.BodyOf(next.Target), next);
                break;
            case EventKind.LateDelivery:
                receiver.Deliver(cell.BodyOf(next.Target), next, sent!, (FaultKind)next.Detail);
                break;
            case EventKind.Arrival when sent!.Content is MacFrame frame:
                StartFrame(next, sent, frame);
                break;
            default:
                BookUnsent(next, sent!);
                break;
        }
    }

    public void Rewire(Body body)
    {
        var station = (Station)body;
        if (!station.IsUp)
        {
            station.Incoming = null;
            sender.Flush(station);
        }

        if (!station.IsAwakeAt(cell.Now.Nanoseconds))
        {
            station.Receiver.Unlock();
        }

        energy.Update(station);
    }

    public void LeaveInFlight(in Event pending)
    {
        if (pending.Payload is not Transmission sent)
        {
            return;
        }

        if (pending.Kind == EventKind.LateDelivery)
        {
            var detour = (FaultKind)pending.Detail;
            new Receptions(cell).Book(cell.BodyOf(pending.Target), pending, sent, Outcome.InFlight, detour);
        }
        else if (pending.Kind == EventKind.Radio)
        {
            receiver.OnMiss((Station)cell.BodyOf(pending.Target), AsOfItsFrame(pending), sent, Outcome.InFlight);
        }
        else if (sent.Content is MacFrame frame)
        {
            foreach (var (station, _) in air.HearersOf(sent))
            {
                NoteArrival(station, frame);
                receiver.OnMiss(station, pending, sent, Outcome.InFlight);
            }
        }
        else
        {
            BookUnsent(pending, sent);
        }
    }

    /// <summary>A broadcast that is still queued has no receivers yet, so only unicasts are booked.</summary>
    public IEnumerable<Message> Close(Body body)
    {
        var station = (Station)body;
        station.Use.Busy = station.Receiver.BusyTimeUntil(cell.Now.Nanoseconds);
        List<Outgoing> unfinished = station.Current is { } current ? [current, .. station.Queue ?? []] : [];
        unfinished.ForEach(message => sender.BookMiss(station, message, Outcome.InFlight));
        return unfinished.Select(message => message.Packet);
    }

    /// <summary>
    /// A frame's ends are queued in the order of their devices, which is the order that the observer needs their facts
    /// in. The trace gets the frame's own order, so that a broadcast's receivers share a row.
    /// </summary>
    private static Event AsOfItsFrame(in Event end) => end with { Order = ((Transmission)end.Payload!).Id };

    /// <summary>Tells the ledger, though not the device, that the message in hand has arrived.</summary>
    private static void NoteArrival(Station station, MacFrame frame)
    {
        if (frame is AckFrame { Completes: true } && station.Current?.Packet.Id == frame.MessageId)
        {
            station.Current.HasArrived = true;
        }
    }

    private void Step(Station station, in Event next)
    {
        switch ((RadioStep)next.Detail)
        {
            case RadioStep.Assessed when next.Order == station.StepOrder:
                sender.OnAssessed(station);
                break;
            case RadioStep.AckOverdue when next.Order == station.StepOrder:
                sender.OnNoAck(station);
                break;
            case RadioStep.FrameEnd:
                EndFrame(station, AsOfItsFrame(next), (Transmission)next.Payload!);
                break;
            case RadioStep.StateChange:
                energy.Update(station);
                break;
        }
    }

    /// <summary>It is compiled well at once, since a short run is over before the runtime would get to that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartFrame(in Event start, Transmission sent, MacFrame frame)
    {
        var now = start.At;
        var end = now + csma.TimeOnAir(sent.Bits).Nanoseconds;
        var (ccaThreshold, lockThreshold, isAck) = (budget.CcaThreshold, budget.LockThreshold, frame is AckFrame);
        foreach (var (station, snr) in CollectionsMarshal.AsSpan(air.HearersOf(sent)))
        {
            var interference = station.Receiver.Hear(now, end, snr, ccaThreshold);
            var locks = snr > lockThreshold * (1 + interference)
                && now >= station.DeafUntil && !station.Receiver.IsLockedAt(now) && station.IsAwakeAt(now);
            if (locks)
            {
                station.Receiver.Lock(now, end);
            }

            var isForIt = frame.To == Event.Everyone
                ? snr > lockThreshold
                : frame.To == station.Number || (isAck && locks && station.AwaitsAck);
            if (isForIt)
            {
                NoteArrival(station, frame);
                Follow(station, start, end, snr, locks);
            }
        }
    }

    /// <summary>
    /// One draw gives the errors that a frame can bear at this device. So a loss is a collision exactly if the same
    /// frame would have arrived on a quiet channel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(Station station, in Event start, long end, double snr, bool isLocked)
    {
        var sent = (Transmission)start.Payload!;
        if (isLocked)
        {
            var joules = energy.PayToReceive(station, sent.IsData, sent.Bits);
            station.Current?.Joules += sent.Content is AckFrame ? joules : 0;
        }

        var nanosecondsPerBit = (double)(end - start.At) / sent.Bits;
        var bearable = -Math.Log(1 - Keyed.Uniform(Keyed.Mix(errorKey, sent.Id, station.Number)));
        if (!station.IsAwakeAt(start.At))
        {
            receiver.OnMiss(station, start, sent, Receptions.WhyDeaf(station));
        }
        else if (snr <= budget.LockThreshold || LinkBudget.Hazard(snr) * sent.Bits > bearable)
        {
            receiver.OnMiss(station, start, sent, air.IsInRange(station, sent) ? Outcome.Noise : Outcome.OutOfRange);
        }
        else if (!isLocked)
        {
            receiver.OnMiss(station, start, sent, Outcome.Collision);
        }
        else
        {
            station.Receiver.Follow(start.At, sent.Id, snr, bearable * nanosecondsPerBit);
            var order = station.NextOrder();
            cell.Schedule(new Event(end, order, EventKind.Radio, station.Number, sent, (long)RadioStep.FrameEnd));
        }
    }

    private void EndFrame(Station station, in Event end, Transmission sent)
    {
        if (station.Receiver.Followed != sent.Id)
        {
            receiver.OnMiss(station, end, sent, Receptions.WhyDeaf(station));
        }
        else if (station.Receiver.Finish(end.At))
        {
            receiver.OnFrame(station, end, sent);
        }
        else
        {
            receiver.OnMiss(station, end, sent, Outcome.Collision);
        }
    }

    private void BookUnsent(in Event arrival, Transmission packet)
    {
        foreach (var (station, _) in air.HearersOf(packet))
        {
            if (air.IsInRange(station, packet))
            {
                receiver.Book(station, arrival, packet, (Outcome)arrival.Detail);
            }
        }
    }
}
