using Serilog;
using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>Names a handler that does not return. It may be a long plan, so the run is left to go on.</summary>
internal sealed class Watchdog : IDisposable
{
    private const int FirstWarningSeconds = 5;

    private readonly IReadOnlyList<Cell> cells;
    private readonly (long Events, int Seconds, int WarnAt)[] seen;
    private readonly Timer timer;

    public Watchdog(IReadOnlyList<Cell> cells)
    {
        this.cells = cells;
        seen = new (long, int, int)[cells.Count];
        timer = new Timer(_ => Look(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public void Dispose() => timer.Dispose();

    private void Look()
    {
        for (var slot = 0; slot < cells.Count; slot++)
        {
            ref var watch = ref seen[slot];
            var cell = cells[slot];
            if (cell.Events != watch.Events || watch.WarnAt == 0 || !cell.IsInHandler)
            {
                watch = (cell.Events, 0, FirstWarningSeconds);
            }
            else if (++watch.Seconds >= watch.WarnAt && cell.RunningHandler is { } handler)
            {
                Log.Warning("{Handler:l}, after {Seconds} s. Unless it is planning, it is caught in a loop.", handler, watch.Seconds);
                watch.WarnAt *= 4;
            }
        }
    }
}
