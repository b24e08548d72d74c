using System.Runtime.CompilerServices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>A device that a signal reaches, and how strongly, as a multiple of the noise.</summary>
internal readonly record struct Hearer(Station Station, double Snr);

/// <summary>Carries frames to the cells that they concern, and says whom they reach in this one.</summary>
internal sealed class Air(Cell cell, RadioEnergy energy)
{
    private readonly CsmaSettings csma = cell.World.Radio.Csma;
    private readonly Propagation propagation = cell.Host.Propagation;
    private readonly LinkBudget budget = cell.Host.Propagation.Budget!;
    private readonly Station[] standing = Array.ConvertAll(cell.Standing, body => (Station)body);
    private readonly Point[] positions = Array.ConvertAll(cell.Standing, body => body.Start);
    private readonly List<int> nearby = [];
    private readonly List<int> concerned = [];
    private readonly List<Body> vehicles = [];
    private readonly List<Hearer> hearers = [];

    private SpatialGrid Grid => field ??= new SpatialGrid(positions, budget.DataReach);

    /// <summary>
    /// Has a frame, which is paid for, start a turnaround from now. Nothing can call it back, which is what lets other
    /// cells hear of it in time.
    /// </summary>
    public void Send(Station sender, MacFrame frame, int bytes, Transmission packet)
    {
        var (order, bits) = (sender.NextOrder(), CsmaSettings.BitsOnAir(bytes));
        var start = cell.Now + csma.Turnaround;
        var airtime = csma.TimeOnAir(bits);
        sender.Sending = (start.Nanoseconds, (start + airtime).Nanoseconds);
        sender.DeafUntil = sender.Sending.Until + csma.Turnaround.Nanoseconds;
        sender.Receiver.Unlock();
        sender.Receiver.Occupy(sender.Sending.From, sender.Sending.Until);
        sender.Use.Airtime += airtime.Seconds;
        sender.Use.ControlAirtime += packet.IsData ? 0 : airtime.Seconds;
        sender.Hash = Keyed.Mix(sender.Hash ^ packet.Hash, start.Nanoseconds);
        energy.PlanSending(sender);

        var sent = packet with
        {
            Id = order,
            From = sender.Id,
            Origin = sender.PositionAt(cell.Now),
            SentAt = start,
            Bits = bits,
            Content = frame,
        };
        Post(new Event(start.Nanoseconds, order, EventKind.Arrival, Event.Everyone, sent));
        Trace(sent, Outcome.OnAir);
    }

    /// <summary>Has every device in range of a broadcast that was given up on count it as dropped.</summary>
    public void SendNothing(Station sender, Transmission packet, Outcome reason) => Post(new Event(
        (cell.Now + csma.Turnaround).Nanoseconds,
        sender.NextOrder(),
        EventKind.Arrival,
        Event.Everyone,
        packet with { Origin = sender.PositionAt(cell.Now) },
        (long)reason));

    /// <summary>Gives the trace a frame, or what became of it at its addressee.</summary>
    public void Trace(Transmission sent, Outcome outcome)
    {
        if (cell.Host.TracingMessages)
        {
            // The order is one that no message's row has.
            var to = ((MacFrame)sent.Content).To;
            cell.Outbox.Receptions.Add(new Reception(cell.Now.Nanoseconds, ~sent.Id, to, outcome, null, sent));
        }
    }

    public void FindCells(Transmission sent, List<int> found) =>
        cell.Host.Cut.FindCells(sent.Origin, AudibleMetres(sent), found);

    /// <summary>This cell's devices at which a signal is above the cut-off. The next call reuses the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Hearer> HearersOf(Transmission sent)
    {
        var furthest = Lookahead.Padded(propagation.Furthest(sent.Reach));
        hearers.Clear();
        nearby.Clear();
        Grid.Collect(furthest, sent.Origin, nearby);
        foreach (var index in nearby)
        {
            Add(standing[index], positions[index], sent);
        }

        cell.Fleet.Find(furthest, sent.Origin, vehicles);
        foreach (var body in vehicles)
        {
            Add((Station)body, body.PositionAt(cell.Now), sent);
        }

        return hearers;
    }

    /// <summary>Whether a device counts as a receiver of a broadcast even if it does not get it.</summary>
    public bool IsInRange(Station station, Transmission sent) =>
        propagation.Reaches(sent, station.Id, station.PositionAt(cell.Now));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Station station, Point position, Transmission sent)
    {
        var reach = propagation.IsDisc ? sent.Reach : sent.Reach * propagation.Stretch(sent.From, station.Id);
        var snr = budget.SnrAt(sent.Origin.SquaredDistanceTo(position), reach);
        if (snr >= budget.Cutoff && station.Id != sent.From)
        {
            hearers.Add(new Hearer(station, snr));
        }
    }

    private double AudibleMetres(Transmission sent) =>
        Lookahead.Padded(propagation.Furthest(sent.Reach)) + cell.Host.Lookahead.StrayMetres;

    private void Post(in Event arrival)
    {
        FindCells((Transmission)arrival.Payload!, concerned);
        foreach (var other in concerned)
        {
            cell.Post(other, arrival);
        }
    }
}
