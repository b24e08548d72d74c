using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>
/// A cell's part of the radio. The receiver's cell decides who hears a transmission, on arrival, from where the sender
/// was and where the receiver is. So a moving vehicle is heard and hears the same whichever cell holds it.
/// </summary>
internal sealed class Medium
{
    private readonly Cell cell;
    private readonly HostContext host;
    private readonly RadioSettings radio;
    private readonly Propagation propagation;
    private readonly Body[] standing;
    private readonly bool hasVehicles;
    private readonly SpatialGrid grid;
    private readonly PlainWriter encoder = new();
    private readonly List<int> nearby = [];
    private readonly List<Body> hearers = [];
    private readonly List<LateCopy> copies = [];
    private readonly bool[] concerned;

    public Medium(Cell cell)
    {
        (this.cell, host, radio, propagation) = (cell, cell.Host, cell.World.Radio, new Propagation(cell.World));
        standing = [.. cell.Bodies.Where(body => body.Id.Kind != DeviceKind.Vehicle)];
        hasVehicles = standing.Length < cell.Bodies.Length;
        grid = new SpatialGrid([.. standing.Select(body => body.Start)], radio.Range);
        concerned = new bool[host.Cut.Bounds.Length];
    }

    public void Transmit(Body sender, DeviceId? receiver, Message content, double? wantedReach)
    {
        encoder.Reset();
        MessageTypes.Write(encoder, content);
        var isData = encoder.DataBits > 0;
        var bits = isData ? encoder.DataBits : 8L * Math.Max(0, content.DeclaredBytes ?? encoder.Length);

        var origin = sender.PositionAt(cell.Now);
        var needed = receiver is { Kind: not DeviceKind.Vehicle } to
            ? origin.DistanceTo(cell.World.StartOf(to)) / propagation.Stretch(sender.Id, to)
            : double.MaxValue;
        var reach = Math.Min(wantedReach ?? needed, isData ? radio.Range : radio.ControlRange);
        if (!Pay(sender, isData, radio.TransmitCost(bits, reach), ref sender.Meter.Transmitting))
        {
            return;
        }

        cell.Counts.CountTransmission(isData, bits);
        var id = (sender.Transmissions++ * cell.World.Roster.Count) + sender.Number;
        var sent = new Transmission(id, cell.Cause, sender.Id, origin, cell.Now, reach, bits, isData, Keyed.Mix(encoder.Hash, id), content);
        var target = receiver is { } one ? cell.World.Roster.NumberOf(one) : Event.Everyone;
        var arrival = new Event((cell.Now + radio.Delay(bits)).Nanoseconds, sender.NextOrder(), EventKind.Arrival, target, sent);
        if (receiver is null)
        {
            Spread(arrival, sent);
        }
        else
        {
            cell.Post(host.Cut.CellOf(target), arrival);
        }
    }

    /// <summary>Whether this cell should queue a broadcast that was in the air at a checkpoint.</summary>
    public bool MayHear(Transmission sent) => hasVehicles || Covers(cell.Index, sent);

    public void Arrive(in Event arrival)
    {
        var sent = (Transmission)arrival.Payload!;
        var faulty = host.MessageFaults.Any;
        foreach (var body in Addressees(arrival))
        {
            cell.Counts.Sent++;
            if (arrival.Target != Event.Everyone && !propagation.Reaches(sent, body.Id, body.PositionAt(cell.Now)))
            {
                Drop(body, arrival, Outcome.OutOfRange, null);
            }
            else if (faulty)
            {
                ArriveThroughFaults(body, arrival, sent);
            }
            else
            {
                Deliver(body, arrival, null);
            }
        }
    }

    public void Deliver(Body body, in Event arrival, FaultKind? detour)
    {
        var sent = (Transmission)arrival.Payload!;
        if (body.PausedUntil > cell.Now)
        {
            HoldBack(body, arrival, body.PausedUntil, FaultKind.Pause);
        }
        else if (body.IsUp && Pay(body, sent.IsData, radio.ReceiveCost(sent.Bits), ref body.Meter.Receiving) && body.IsUp)
        {
            cell.Counts.Delivered++;
            Record(body, arrival, Outcome.Delivered, detour);
            cell.Run(body, sent.Content, sent.From, sent.Id);
        }
        else
        {
            Drop(body, arrival, body.Empty ? Outcome.ReceiverEmpty : Outcome.ReceiverCrashed, detour);
        }
    }

    /// <summary>Books a transmission that is still in the air at the end of the run.</summary>
    public void LeaveInFlight(in Event arrival)
    {
        var isLate = arrival.Kind == EventKind.LateDelivery;
        foreach (var body in Addressees(arrival))
        {
            cell.Counts.Sent += isLate ? 0 : 1;
            cell.Counts.InFlight++;
            Record(body, arrival, Outcome.InFlight, isLate ? (FaultKind)arrival.Detail : null);
        }
    }

    private List<Body> Addressees(in Event arrival)
    {
        hearers.Clear();
        if (arrival.Target != Event.Everyone)
        {
            hearers.Add(cell.BodyOf(arrival.Target));
            return hearers;
        }

        var sent = (Transmission)arrival.Payload!;
        nearby.Clear();
        grid.Collect(propagation.Furthest(sent.Reach), sent.Origin, nearby);
        Prefetch.Bodies(standing, nearby);
        foreach (var index in nearby)
        {
            var body = standing[index];
            if (body.Id != sent.From && (propagation.IsDisc || propagation.Reaches(sent, body.Id, body.Start)))
            {
                hearers.Add(body);
            }
        }

        if (hasVehicles)
        {
            AddVehiclesInRange(sent);
        }

        return hearers;
    }

    private void AddVehiclesInRange(Transmission sent)
    {
        host.Fleet.Find(propagation.Furthest(sent.Reach), sent.Origin, cell.Now, nearby);
        foreach (var vehicle in nearby)
        {
            var number = cell.World.SensorCount + vehicle;
            if (host.Cut.CellOf(number) == cell.Index && cell.BodyOf(number) is var body
                && body.Id != sent.From && propagation.Reaches(sent, body.Id, body.PositionAt(cell.Now)))
            {
                hearers.Add(body);
            }
        }
    }

    /// <summary>Queues a broadcast once in each cell that may hold a hearer.</summary>
    private void Spread(in Event arrival, Transmission sent)
    {
        if (concerned.Length > 1 && cell.World.Roster.Vehicles > 0)
        {
            host.Fleet.Find(propagation.Furthest(sent.Reach), sent.Origin, new Time(arrival.At), nearby);
            foreach (var vehicle in nearby)
            {
                concerned[host.Cut.CellOf(cell.World.SensorCount + vehicle)] = true;
            }
        }

        // The sender's cell always gets it: then when a run settles does not depend on the cut, and a checkpoint has one copy.
        for (var other = 0; other < concerned.Length; other++)
        {
            if (other == cell.Index || concerned[other] || Covers(other, sent))
            {
                cell.Post(other, arrival);
            }

            concerned[other] = false;
        }
    }

    private bool Covers(int index, Transmission sent) =>
        host.Cut.Bounds[index]?.IsWithin((propagation.Furthest(sent.Reach) * (1 + 1e-9)) + 1e-6, sent.Origin) ?? false;

    private void ArriveThroughFaults(Body body, in Event arrival, Transmission sent)
    {
        if (host.MessageFaults.Judge(sent, body.Id, body.PositionAt(cell.Now), copies) is { } reason)
        {
            Drop(body, arrival, reason, null);
            return;
        }

        cell.Counts.Duplicated += copies.Count - 1;
        foreach (var (delay, fault) in copies)
        {
            if (fault is { } kind)
            {
                HoldBack(body, arrival, cell.Now + Time.Max(delay, new Time(1)), kind);
            }
            else
            {
                Deliver(body, arrival, null);
            }
        }
    }

    private void HoldBack(Body body, in Event arrival, Time until, FaultKind fault) =>
        cell.Schedule(arrival with { At = until.Nanoseconds, Kind = EventKind.LateDelivery, Target = body.Number, Detail = (long)fault });

    private bool Pay(Body body, bool isData, double joules, ref double meter)
    {
        if (isData)
        {
            return cell.Power.Spend(body, joules, ref meter);
        }

        body.ControlJoules += body.HasBattery ? joules : 0;
        if (radio.ControlEnergy == ControlEnergy.Free)
        {
            return true;
        }

        var before = meter;
        var paid = cell.Power.Spend(body, joules, ref meter);
        body.Meter.Control += meter - before;
        return paid;
    }

    private void Drop(Body body, in Event arrival, Outcome reason, FaultKind? detour)
    {
        cell.Counts.Dropped++;
        Record(body, arrival, reason, detour);
    }

    private void Record(Body body, in Event arrival, Outcome outcome, FaultKind? detour)
    {
        var sent = (Transmission)arrival.Payload!;
        body.Hash = Keyed.Mix(body.Hash ^ sent.Hash, (arrival.At << 4) + (long)outcome);
        if (host.TracingMessages)
        {
            cell.Outbox.Receptions.Add(new Reception(arrival.At, arrival.Order, body.Number, outcome, detour, sent));
        }
    }
}
