using System.Runtime.InteropServices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Checkpoints;

/// <summary>
/// Saves a cell as pieces that each cover a small patch of ground, in a form that does not depend on the cut.
/// A piece is a row of records: whether it is a device or an event, where that is, its length, and its state.
/// </summary>
internal sealed class CellSaver
{
    private const int MostLoads = 2000;

    private readonly PlainWriter piece = new();
    private readonly PlainWriter record = new();
    private Territory extent = Territory.Nowhere;

    public CellSaver(Cell cell, Time at)
    {
        SaveDevices(cell, at);
        SaveEvents(cell, at);
        EndPiece();
    }

    public List<(Territory Extent, ImmutableArray<byte> Bytes)> Saved { get; } = [];

    public List<Load> Loads { get; } = [];

    private void SaveDevices(Cell cell, Time at)
    {
        var devicesPerLoad = 1 + (cell.Standing.Length / MostLoads);
        foreach (var (index, body) in cell.Bodies.Index())
        {
            record.Reset();
            record.WriteInt64(body.Number);
            body.Save(record);
            Add(isDevice: true, body.PositionAt(at));

            if (index % devicesPerLoad == 0 || body.Chassis is not null)
            {
                Loads.Add(new Load(body.PositionAt(at), 0, 0));
            }

            // An idle device counts a little, so that a stretch in which nothing happened is cut by devices.
            var load = Loads[^1];
            Loads[^1] = load with { Devices = load.Devices + 1, Work = load.Work + (uint)body.Turns + 0.01 };
        }
    }

    private void SaveEvents(Cell cell, Time at)
    {
        var queue = cell.Queue;
        Point PositionOf(int place) => queue[place] is { Kind: EventKind.Arrival, Payload: Transmission sent }
            ? sent.Origin
            : queue[place].Kind == EventKind.SensorGone ? cell.World.Layout.PositionOf(queue[place].Target)
            : cell.BodyOf(queue[place].Target).PositionAt(at);

        var places = Enumerable.Range(0, queue.Count).Where(place => IsToSave(cell, queue[place])).ToList();
        ZOrder.Sort(CollectionsMarshal.AsSpan(places), PositionOf);
        foreach (var place in places)
        {
            record.Reset();
            record.Write(queue[place]);
            Add(isDevice: false, PositionOf(place));
        }
    }

    /// <summary>An arrival that several cells have queued is saved by the cell of its origin alone.</summary>
    private static bool IsToSave(Cell cell, in Event queued) =>
        queued is { Kind: EventKind.Arrival, Payload: Transmission sent }
            ? (queued.Target != Event.Everyone && !cell.IsVehicle(queued.Target)) || cell.Host.Cut.CellAt(sent.Origin) == cell.Index
            : queued.Kind == EventKind.SensorGone
                ? cell.Host.Cut.CellAt(cell.World.Layout.PositionOf(queued.Target)) == cell.Index
            : queued.Kind != EventKind.Handover && !cell.IsStale(queued);

    private void Add(bool isDevice, Point position)
    {
        piece.Write(isDevice);
        piece.Write(position);
        piece.WriteInt64(record.Length);
        piece.WriteBytes(record.Written);
        extent = extent.Including(position);
        if (piece.Length >= Pieces.UsualBytes - 4096)
        {
            EndPiece();
        }
    }

    private void EndPiece()
    {
        if (piece.Length > 0)
        {
            Saved.Add((extent, Pieces.Pack(piece.Written)));
            piece.Reset();
            extent = Territory.Nowhere;
        }
    }
}
