using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>Enters what became of each message in a cell's ledger, the fingerprint and the trace.</summary>
internal readonly struct Receptions(Cell cell)
{
    /// <summary>Why a device that was in range heard nothing.</summary>
    public static Outcome WhyDeaf(Body body) =>
        body.Empty ? Outcome.ReceiverEmpty : body.IsUp ? Outcome.RadioOff : Outcome.ReceiverCrashed;

    /// <summary>Puts off a message's fate at one receiver, for a fault.</summary>
    public void HoldBack(Body body, in Event arrival, Time until, FaultKind fault) => cell.Schedule(new Event(
        until.Nanoseconds, arrival.Order, EventKind.LateDelivery, body.Number, arrival.Payload, (long)fault));

    public void Book(Body body, in Event arrival, Transmission sent, Outcome outcome, FaultKind? detour)
    {
        Count(outcome, 1);
        body.Hash = Keyed.Mix(body.Hash ^ sent.Hash, (arrival.At << 4) + (long)outcome);
        if (cell.Host.TracingMessages)
        {
            cell.Outbox.Receptions.Add(new Reception(arrival.At, arrival.Order, body.Number, outcome, detour, sent));
        }
    }

    /// <summary>A unicast whose receiver is out of range. It touches only sums, so any cell can book it or take it back.</summary>
    public void BookMiss(in Event arrival, Transmission sent, Outcome outcome, bool retract)
    {
        var sign = retract ? -1 : 1;
        Count(outcome, sign);
        cell.Counts.Sent += sign;
        cell.Counts.MissHash += (ulong)sign * Keyed.Mix(sent.Hash, arrival.Target, (arrival.At << 4) + (long)outcome);
        if (cell.Host.TracingMessages)
        {
            var row = new Reception(arrival.At, arrival.Order, arrival.Target, outcome, null, sent);
            cell.Outbox.Receptions.Add(row with { IsRetraction = retract });
        }
    }

    private void Count(Outcome outcome, int step)
    {
        switch (outcome)
        {
            case Outcome.Delivered:
                cell.Counts.Delivered += step;
                break;
            case Outcome.InFlight:
                cell.Counts.InFlight += step;
                break;
            default:
                cell.Counts.Dropped += step;
                break;
        }
    }
}
