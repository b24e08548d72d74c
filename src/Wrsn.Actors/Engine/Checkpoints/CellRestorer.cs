using System.Buffers;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Checkpoints;

/// <summary>Takes a host's devices and events from what <see cref="CellSaver"/> wrote on any cut, and skips the rest.</summary>
/// <param name="host">What the cells share.</param>
/// <param name="cellAt">The cell of an index, if it is this host's.</param>
/// <param name="anyCell">One of them, to ask its medium where a transmission goes.</param>
internal sealed class CellRestorer(HostContext host, Func<int, Cell?> cellAt, Cell anyCell)
{
    private readonly ArrayBufferWriter<byte> plain = new();
    private readonly List<int> concerned = [];

    public void Restore(ImmutableArray<byte> piece)
    {
        plain.ResetWrittenCount();
        Pieces.Unpack(piece, plain);
        for (var reader = new PlainReader(plain.WrittenMemory); !reader.AtEnd;)
        {
            var isDevice = reader.Read<bool>();
            var cell = cellAt(host.Cut.CellAt(reader.Read<Point>()));
            var length = reader.ReadCount();
            if (!isDevice)
            {
                Schedule(reader.Read<Event>(), cell);
            }
            else if (cell is not null)
            {
                RestoreDevice(cell, reader);
            }
            else
            {
                reader.ReadBytes(length);
            }
        }
    }

    private static void RestoreDevice(Cell cell, PlainReader reader)
    {
        var number = (int)reader.ReadInt64();
        var body = cell.IsVehicle(number) ? CellBuilder.AddVehicle(cell, number) : cell.BodyOf(number);
        body.Restore(reader);
        if (body.Chassis is not null)
        {
            cell.Handovers.Plan(body);
        }
    }

    private void Schedule(in Event saved, Cell? holder)
    {
        if (saved.Kind == EventKind.SensorGone)
        {
            foreach (var index in anyCell.Motion.CellsConcerned(saved))
            {
                cellAt(index)?.Schedule(saved);
            }

            return;
        }

        if (saved.Kind != EventKind.Arrival)
        {
            holder?.Schedule(saved);
            return;
        }

        anyCell.Medium.FindCells(saved, concerned);
        foreach (var index in concerned)
        {
            cellAt(index)?.Schedule(saved);
        }
    }
}
