using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A vehicle between two cells: its state, and the events that wait for it.</summary>
internal sealed record VehicleInTransit(ImmutableArray<byte> State, ImmutableArray<Event> Events) : Message;

/// <summary>
/// Passes each vehicle on to the cell that it drives into. A handover is set a latency ahead like any other effect,
/// and comes after every event of its instant.
/// </summary>
internal sealed class Handovers(Cell cell, EventQueue queue)
{
    private readonly Territory grounds = cell.Territory.Grown(cell.Host.Lookahead.HandoverMetres);
    private readonly bool hasNeighbours = cell.Host.Cut.Cells.Length > 1;
    private readonly SortedSet<(long At, int Vehicle)> planned = [];
    private readonly Dictionary<int, long> plannedAt = [];
    private readonly Dictionary<int, HashSet<int>> queueSlots = [];

    /// <summary>The time of the first handover.</summary>
    public long Next => planned.Count == 0 ? EventQueue.Empty : planned.Min.At;

    public bool IsPlanned(in Event handover) => plannedAt.TryGetValue(handover.Target, out var at) && at == handover.At;

    /// <summary>Notes where a vehicle's event is queued, so that it can go with the vehicle.</summary>
    public void Track(in Event queued, int slot)
    {
        if (GoesWithVehicle(queued))
        {
            (queueSlots.GetValueOrDefault(queued.Target) ?? (queueSlots[queued.Target] = [])).Add(slot);
        }
    }

    public void Untrack(in Event taken, int slot)
    {
        if (GoesWithVehicle(taken))
        {
            queueSlots[taken.Target].Remove(slot);
        }
    }

    /// <summary>Sets a handover for when a vehicle's leg leaves this cell, unless an earlier one is set.</summary>
    public void Plan(Body body)
    {
        var leg = body.Chassis!.Leg;
        var share = grounds.ShareUntilExit(leg.PositionAt(cell.Now), leg.To);
        if (share > 1)
        {
            return;
        }

        // Rounding must not make it late, as a vehicle may be very fast.
        var exit = cell.Now.Nanoseconds + (long)(Math.Max(0, (leg.End - cell.Now).Nanoseconds) * share * (1 - 1e-12));
        var at = Math.Max(exit, cell.Now.Nanoseconds + cell.Host.Lookahead.Latency);
        if (at < plannedAt.GetValueOrDefault(body.Number, long.MaxValue))
        {
            Unplan(body.Number);
            plannedAt[body.Number] = at;
            planned.Add((at, body.Number));
            cell.Schedule(new Event(at, long.MaxValue, EventKind.Handover, body.Number));
        }
    }

    public void HandOver(Body body)
    {
        Unplan(body.Number);
        var destination = cell.Host.Cut.CellAt(body.PositionAt(cell.Now));
        if (destination == cell.Index)
        {
            Plan(body);
            return;
        }

        queueSlots.Remove(body.Number, out var slots);
        ImmutableArray<Event> events = [.. (slots ?? []).Select(queue.Extract).Where(queued => !cell.IsStale(queued))];
        cell.CallOff(events.Count(queued => !queued.IsPassive));
        cell.Fleet.Remove(body);

        var state = new PlainWriter();
        body.Save(state);
        var vehicle = new VehicleInTransit([.. state.Written], events);
        cell.Post(destination, new Event(cell.Now.Nanoseconds, long.MaxValue, EventKind.Adoption, body.Number, vehicle));
    }

    public void Adopt(in Event adoption)
    {
        var vehicle = (VehicleInTransit)adoption.Payload!;
        var body = CellBuilder.AddVehicle(cell, adoption.Target);
        body.Restore(new PlainReader(vehicle.State.AsMemory()));
        foreach (var queued in vehicle.Events)
        {
            cell.Schedule(queued);
        }

        Plan(body);
    }

    private bool GoesWithVehicle(in Event queued) =>
        hasNeighbours && cell.IsVehicle(queued.Target) && queued.Kind is not (EventKind.Arrival or >= EventKind.Handover);

    private void Unplan(int vehicle)
    {
        if (plannedAt.Remove(vehicle, out var at))
        {
            planned.Remove((at, vehicle));
        }
    }
}
