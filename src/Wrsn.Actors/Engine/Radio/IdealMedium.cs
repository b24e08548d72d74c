using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>
/// A radio on which messages neither collide nor queue. The receiver's cell decides who hears a transmission, on
/// arrival, from where the sender was and where the receiver is. So a vehicle hears the same whichever cell holds it.
/// </summary>
internal sealed class IdealMedium(Cell cell) : IMedium
{
    private readonly HostContext host = cell.Host;
    private readonly World world = cell.World;
    private readonly RadioSettings radio = cell.World.Radio;
    private readonly Propagation propagation = cell.Host.Propagation;
    private readonly Receptions receptions = new(cell);
    private readonly SpatialGrid grid = new(Array.ConvertAll(cell.Standing, body => body.Start), cell.World.Radio.Range);
    private readonly PlainWriter encoder = new();
    private readonly List<int> nearby = [];
    private readonly List<int> concerned = [];
    private readonly List<Body> vehicles = [];
    private readonly List<LateCopy> copies = [];

    public void Transmit(Body sender, DeviceId? receiver, Message content, double? wantedReach, MacTicket? ticket)
    {
        var (bits, isData) = Transmission.Measure(content, encoder);
        var origin = sender.PositionAt(cell.Now);
        var needed = receiver is { Kind: not DeviceKind.Vehicle } to
            ? origin.DistanceTo(world.StartOf(to)) / propagation.Stretch(sender.Id, to)
            : double.MaxValue;
        var reach = Math.Min(wantedReach ?? needed, isData ? radio.Range : radio.ControlRange);
        if (!cell.Power.PayForRadio(sender, isData, radio.TransmitCost(bits, reach), ref sender.Meter.Transmitting))
        {
            return;
        }

        cell.Counts.CountTransmission(isData, bits);
        var id = sender.NextMessageId(world.Roster);
        var hash = Keyed.Mix(encoder.Hash, id);
        var sent = new Transmission(id, cell.Cause, sender.Id, origin, cell.Now, reach, bits, isData, hash, content);
        var target = receiver is { } one ? world.Roster.NumberOf(one) : Event.Everyone;
        var at = cell.Now + radio.Delay(bits);
        var arrival = new Event(at.Nanoseconds, sender.NextOrder(), EventKind.Arrival, target, sent);
        if (cell.Territory.DepthOf(origin) > AudibleMetres(sent))
        {
            cell.Schedule(arrival);
            return;
        }

        FindCells(arrival, concerned);
        foreach (var other in concerned)
        {
            cell.Post(other, arrival);
        }
    }

    public void FindCells(in Event arrival, List<int> found)
    {
        var sent = (Transmission)arrival.Payload!;
        if (arrival.Target == Event.Everyone || IsVehicle(arrival.Target))
        {
            host.Cut.FindCells(sent.Origin, AudibleMetres(sent), found);
            return;
        }

        var receiver = world.Roster.IdOf(arrival.Target);
        var position = world.StartOf(receiver);
        found.Clear();
        found.Add(host.Cut.CellAt(propagation.Reaches(sent, receiver, position) ? position : sent.Origin));
    }

    public void Handle(in Event next)
    {
        var sent = (Transmission)next.Payload!;
        if (next.Kind == EventKind.LateDelivery)
        {
            Deliver(cell.BodyOf(next.Target), next, sent, (FaultKind)next.Detail);
        }
        else
        {
            Arrive(next, sent, inFlight: false);
        }
    }

    public void LeaveInFlight(in Event pending)
    {
        var sent = (Transmission)pending.Payload!;
        if (pending.Kind == EventKind.LateDelivery)
        {
            receptions.Book(cell.BodyOf(pending.Target), pending, sent, Outcome.InFlight, (FaultKind)pending.Detail);
        }
        else
        {
            Arrive(pending, sent, inFlight: true);
        }
    }

    private bool IsVehicle(int number) => world.Roster.IdOf(number).Kind == DeviceKind.Vehicle;

    /// <summary>How far from the origin a cell can be and still hold a hearer.</summary>
    private double AudibleMetres(Transmission sent) =>
        Lookahead.Padded(propagation.Furthest(sent.Reach)) + host.Lookahead.StrayMetres;

    private void Arrive(in Event arrival, Transmission sent, bool inFlight)
    {
        if (arrival.Target != Event.Everyone)
        {
            if (Addressee(arrival, sent, inFlight ? Outcome.InFlight : Outcome.OutOfRange) is { } addressee)
            {
                Hear(addressee, arrival, sent, inFlight);
            }

            return;
        }

        var (standing, furthest) = (cell.Standing, propagation.Furthest(sent.Reach));
        nearby.Clear();
        grid.Collect(furthest, sent.Origin, nearby);
        Prefetch.Bodies(standing, nearby);
        foreach (var index in nearby)
        {
            var body = standing[index];
            if (body.Id != sent.From && (propagation.IsDisc || propagation.Reaches(sent, body.Id, body.Start)))
            {
                Hear(body, arrival, sent, inFlight);
            }
        }

        cell.Fleet.Find(furthest, sent.Origin, vehicles);
        foreach (var body in vehicles)
        {
            if (body.Id != sent.From && propagation.Reaches(sent, body.Id, body.PositionAt(cell.Now)))
            {
                Hear(body, arrival, sent, inFlight);
            }
        }
    }

    /// <summary>
    /// The receiver of a unicast, if it is in this cell and in range. A miss is booked where the message set out, as
    /// the receiver may be anywhere. That cell cannot know whether a neighbour holds the vehicle, so the neighbour
    /// takes the entry back.
    /// </summary>
    private Body? Addressee(in Event arrival, Transmission sent, Outcome miss)
    {
        var body = cell.FindBody(arrival.Target);
        var hears = body is not null && propagation.Reaches(sent, body.Id, body.PositionAt(cell.Now));
        if (hears && body!.Chassis is null)
        {
            return body;
        }

        var isOrigin = host.Cut.CellAt(sent.Origin) == cell.Index;
        if (hears != isOrigin)
        {
            receptions.BookMiss(arrival, sent, miss, retract: hears);
        }

        return hears ? body : null;
    }

    private void Hear(Body body, in Event arrival, Transmission sent, bool inFlight)
    {
        cell.Counts.Sent++;
        if (inFlight)
        {
            receptions.Book(body, arrival, sent, Outcome.InFlight, null);
        }
        else if (host.MessageFaults.Any)
        {
            HearThroughFaults(body, arrival, sent);
        }
        else
        {
            Deliver(body, arrival, sent, null);
        }
    }

    private void HearThroughFaults(Body body, in Event arrival, Transmission sent)
    {
        if (host.MessageFaults.Judge(sent, body.Id, body.PositionAt(cell.Now), copies) is { } reason)
        {
            receptions.Book(body, arrival, sent, reason, null);
            return;
        }

        cell.Counts.Duplicated += copies.Count - 1;
        foreach (var (delay, fault) in copies)
        {
            if (fault is { } kind)
            {
                receptions.HoldBack(body, arrival, cell.Now + Time.Max(delay, new Time(1)), kind);
            }
            else
            {
                Deliver(body, arrival, sent, null);
            }
        }
    }

    private void Deliver(Body body, in Event arrival, Transmission sent, FaultKind? detour)
    {
        if (body.PausedUntil > cell.Now)
        {
            receptions.HoldBack(body, arrival, body.PausedUntil, FaultKind.Pause);
        }
        else if (body is { IsUp: true, RadioOff: false }
            && cell.Power.PayForRadio(body, sent.IsData, radio.ReceiveCost(sent.Bits), ref body.Meter.Receiving)
            && body.IsUp)
        {
            receptions.Book(body, arrival, sent, Outcome.Delivered, detour);
            cell.Run(body, sent.Content, sent.From, sent.Id);
        }
        else
        {
            receptions.Book(body, arrival, sent, Receptions.WhyDeaf(body), detour);
        }
    }
}
