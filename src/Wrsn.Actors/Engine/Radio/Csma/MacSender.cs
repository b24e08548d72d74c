using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>The sending half of the MAC: the queue, unslotted CSMA/CA and retries.</summary>
internal sealed class MacSender(Cell cell, Air air, RadioEnergy energy)
{
    private readonly CsmaSettings csma = cell.World.Radio.Csma;
    private readonly Receptions receptions = new(cell);
    private readonly ulong backoffKey = Keyed.Of(cell.World.Seed, "backoff");
    private readonly ulong sequenceKey = Keyed.Of(cell.World.Seed, "sequence");

    public void Enqueue(Station station, Outgoing message)
    {
        if (station.Current is null)
        {
            station.Current = message;
            BackOff(station);
            energy.Update(station);
        }
        else if (1 + (station.Queue?.Count ?? 0) < csma.Queue)
        {
            (station.Queue ??= []).Enqueue(message);
        }
        else
        {
            station.Use.QueueDrops++;
            Settle(station, message, Outcome.QueueFull);
        }
    }

    /// <summary>The channel is busy if it was at any instant of the assessment.</summary>
    public void OnAssessed(Station station)
    {
        var began = (cell.Now - csma.Cca).Nanoseconds;
        if (Math.Max(station.Receiver.BusyUntil, station.DeafUntil) <= began)
        {
            SendFrame(station, station.Current!);
        }
        else if (++station.Current!.Backoffs <= csma.Backoffs)
        {
            BackOff(station);
        }
        else
        {
            station.Use.BusyDrops++;
            Finish(station, Outcome.BusyChannel);
        }
    }

    /// <summary>Any device's acknowledgement counts: one with another number fails the attempt at once.</summary>
    public void OnAck(Station station, AckFrame ack)
    {
        if (station.Current is { IsOnAir: true, IsAbandoned: false } message && ack.Sequence == message.Sequence)
        {
            OnSuccess(station, message, cell.Now.Nanoseconds);
        }
        else if (station.AwaitsAck)
        {
            OnNoAck(station);
        }
    }

    public void OnNoAck(Station station)
    {
        var message = station.Current!;
        message.IsOnAir = false;
        if (message.IsAbandoned)
        {
            Finish(station, Outcome.SenderDown);
        }
        else if (message.Retries++ < csma.Retries)
        {
            message.Backoffs = 0;
            BackOff(station);
        }
        else
        {
            station.Use.NoAckDrops++;
            Finish(station, Outcome.NoAck);
        }
    }

    /// <summary>Drops the messages of a device that went down. A frame that it had decided on still goes out.</summary>
    public void Flush(Station station)
    {
        if (station.Current is { IsOnAir: true } onAir)
        {
            onAir.IsAbandoned = true;
        }
        else if (station.Current is { } waiting)
        {
            station.Current = null;
            station.StepOrder = 0;
            Settle(station, waiting, Outcome.SenderDown);
        }

        while (station.Queue?.TryDequeue(out var queued) == true)
        {
            Settle(station, queued, Outcome.SenderDown);
        }
    }

    /// <summary>Books a unicast that has not arrived. It touches only sums, as the receiver may be anywhere.</summary>
    public void BookMiss(Station station, Outgoing message, Outcome outcome)
    {
        if (message.To != Event.Everyone && !message.HasArrived)
        {
            var now = new Event(cell.Now.Nanoseconds, station.NextOrder(), EventKind.Radio, message.To);
            receptions.BookMiss(now, message.Packet, outcome, retract: false);
        }
    }

    private void BackOff(Station station)
    {
        var order = station.NextOrder();
        var exponent = Math.Min(csma.MinExponent + station.Current!.Backoffs, csma.MaxExponent);
        var slots = (long)(Keyed.Uniform(Keyed.Mix(backoffKey, order)) * (1 << exponent));
        var from = Math.Max(cell.Now.Nanoseconds, Math.Max(station.ReadyAt, station.DeafUntil));
        Await(station, RadioStep.Assessed, from + (slots * csma.Slot.Nanoseconds) + csma.Cca.Nanoseconds, order);
    }

    private void Await(Station station, RadioStep step, long at, long order)
    {
        station.StepOrder = order;
        cell.Schedule(new Event(at, order, EventKind.Radio, station.Number, Detail: (long)step));
    }

    private void SendFrame(Station station, Outgoing message)
    {
        var packet = message.Packet;
        var bytes = csma.BytesOfFrame(packet.Bits, message.Index);
        message.Joules += energy.PayToSend(station, packet.IsData, CsmaSettings.BitsOnAir(bytes), packet.Reach);
        if (station.Current != message)
        {
            // Paying emptied the battery.
            return;
        }

        if (message.Retries == 0)
        {
            var first = (long)(Keyed.Mix(sequenceKey, station.Number) % 256);
            message.Sequence = (byte)(first + station.Use.Frames - station.Use.Retries);
        }
        else
        {
            station.Use.Retries++;
            message.RepeatedBits += 8 * (bytes - CsmaSettings.MacOverheadBytes);
        }

        station.Use.Frames++;
        var frame = new DataFrame(
            message.To,
            message.Sequence,
            packet,
            message.Index,
            IsLast(message),
            message.Retries,
            message.FirstTry,
            IsLinked: message.Ticket is not null);
        air.Send(station, frame, bytes, packet);
        if (message.To == Event.Everyone)
        {
            OnSuccess(station, message, station.Sending.Until);
            return;
        }

        message.IsOnAir = true;
        Await(station, RadioStep.AckOverdue, station.Sending.Until + csma.AckWait.Nanoseconds, station.NextOrder());
    }

    private bool IsLast(Outgoing message) => message.Index == csma.FramesOf(message.Packet.Bits) - 1;

    private void OnSuccess(Station station, Outgoing message, long at)
    {
        station.ReadyAt = at + csma.GapAfter(csma.BytesOfFrame(message.Packet.Bits, message.Index)).Nanoseconds;
        message.IsOnAir = false;
        if (IsLast(message))
        {
            Finish(station, Outcome.Delivered);
            return;
        }

        message.Index++;
        message.Retries = 0;
        message.Backoffs = 0;
        BackOff(station);
    }

    private void Finish(Station station, Outcome result)
    {
        var message = station.Current!;
        station.StepOrder = 0;
        station.Current = station.Queue?.TryDequeue(out var next) == true ? next : null;
        Settle(station, message, result);
        if (station.Current is not null)
        {
            BackOff(station);
        }
        else if (station.RadioOff)
        {
            station.Receiver.Unlock();
            energy.Update(station);
        }
    }

    /// <summary>The result is what the MAC believes, and the ledger gets what happened.</summary>
    private void Settle(Station station, Outgoing message, Outcome result)
    {
        BookMiss(station, message, result == Outcome.Delivered ? Outcome.FalseAck : result);
        if (message.To == Event.Everyone && result != Outcome.Delivered)
        {
            air.SendNothing(station, message.Packet, result);
        }

        if (message.Ticket is { } ticket && result != Outcome.SenderDown)
        {
            var status = result == Outcome.Delivered ? MacStatus.Acknowledged
                : result == Outcome.NoAck ? MacStatus.NoAck
                : MacStatus.Congested;
            var confirm = new MacConfirm(
                cell.World.Roster.IdOf(message.To),
                new MacTicket(ticket.Number, message.FirstTry, message.Index),
                status,
                Advanced: message.Index > ticket.Frames,
                message.Joules,
                message.RepeatedBits);
            cell.SetTimer(station, Time.Zero, confirm, message.Packet.Id);
        }
    }
}
