using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>Stops a protocol whose messages or timers multiply without end, before they fill the memory.</summary>
internal static class MessageStorm
{
    public const int FirstCheckAt = 500_000;

    /// <summary>Far more than a device could have waiting if it wrote to each of its neighbours at once.</summary>
    private const int MostEventsForADevice = 20_000;

    /// <summary>Its place in the queue, with room to grow, its transmission and a small message.</summary>
    private const int BytesOfAnEvent = 400;

    public static void Check(Cell cell)
    {
        var (pending, devices) = (cell.Unsettled, cell.Standing.Length + cell.Fleet.Bodies.Count);
        var cellsHere = cell.Host.Cut.Cells.Count(other => other.Host == cell.Host.Cut.Cells[cell.Index].Host);
        var fillsMemory = pending * cellsHere * BytesOfAnEvent > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        if (pending / Math.Max(1, devices) < (fillsMemory ? 16 : MostEventsForADevice))
        {
            return;
        }

        var (type, count) = cell.Queued
            .CountBy(queued => ((queued.Payload as Transmission)?.Content ?? queued.Payload)?.Innermost.GetType().Name ?? "")
            .MaxBy(kind => kind.Value);
        throw new RunException(FormattableString.Invariant(
            $"a message storm at {cell.Now}: {count:N0} messages of type {type} are waiting for {devices:N0} devices. ")
            + "Does each one that is received make its device send or set another?");
    }
}
