using System.Collections.Concurrent;
using System.Diagnostics;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>One process's share of a run. Between the coordinator's commands it takes part in rounds.</summary>
internal sealed class Host(Scenario scenario, IPeers peers) : IHost, IDisposable
{
    private readonly Queue<HostCommand> ordered = new();
    private readonly ConcurrentQueue<ImmutableArray<byte>> pieces = new();
    private readonly Stopwatch busy = new();
    private CellGroup? cells;
    private CellRestorer? restorer;
    private Watchdog? watchdog;
    private Time end;

    public Capacity Capacity { get; set; }

    /// <summary>Null until it has been told to begin.</summary>
    public Rounds? Rounds { get; private set; }

    private CellGroup Cells => cells!;

    public void Order(HostCommand command) => ordered.Enqueue(command);

    public HostAnswer Await(CancellationToken cancellation) => Execute(ordered.Dequeue(), cancellation);

    public ImmutableArray<byte> TakePiece()
    {
        LargeGarbage.Limit();
        return pieces.TryDequeue(out var piece) ? piece : throw new HostLostException("a checkpoint was given up");
    }

    public void Work(Steering? steering)
    {
        busy.Start();
        Rounds!.Work(steering);
        busy.Stop();
    }

    public HostAnswer Execute(HostCommand command, CancellationToken cancellation)
    {
        switch (command)
        {
            case Build build:
                Build(build, cancellation);
                return new Done();
            case Restore restore:
                restorer!.Restore(restore.Piece);
                return new Done();
            case Begin:
                restorer = null;
                Cells.Survey();
                Rounds = new Rounds(Cells, peers, Cells.Context.Lookahead.Latency);
                return new Done();
            case Save save:
                return Save(save.At);
            case Close close:
                return Close(end = close.End);
            default:
                return ListAccounts((ListAccounts)command);
        }
    }

    /// <summary>Lets go of its devices, whoever still holds this host.</summary>
    public void Dispose()
    {
        watchdog?.Dispose();
        cells?.Dispose();
        pieces.Clear();
        (cells, restorer, watchdog, Rounds) = (null, null, null, null);
    }

    private void Build(Build build, CancellationToken cancellation)
    {
        cells = new CellGroup(scenario, peers.Self, build, cancellation);
        watchdog = new Watchdog(cells.Cells);
        restorer = new CellRestorer(cells.Context, cells.CellAt, cells.Cells[0]);
        cells.OnAllCells(cell =>
        {
            if (build.SavedAt is { } savedAt)
            {
                cell.MoveClockTo(savedAt);
            }
            else
            {
                CellBuilder.Start(cell);
            }

            return cell;
        });
    }

    private HostSaved Save(Time at)
    {
        var savers = Cells.OnAllCells(cell =>
        {
            cell.Sampler?.SampleThrough(at, cell);
            return new CellSaver(cell, at);
        });

        pieces.Clear();
        var saved = savers.SelectMany(saver => saver.Saved).ToList();
        saved.ForEach(piece => pieces.Enqueue(piece.Bytes));
        return new HostSaved(
            Cells.Cells.Aggregate(default(MessageCounts), (sum, cell) => sum + cell.Counts),
            [.. saved.Select(piece => piece.Extent)],
            [.. savers.SelectMany(saver => saver.Loads)],
            MemoryBudget.HeapBytes,
            Cells.TakeOutput());
    }

    private HostClosed Close(Time at)
    {
        var closed = Cells.OnAllCells(cell =>
        {
            cell.Sampler?.Finish(at, cell);
            List<Reading> held = [];
            return (Tally: Tally.Close(cell, at, held), Held: held);
        });

        using var process = Process.GetCurrentProcess();
        var load = new ProcessLoad(
            Cells.Cells.Sum(cell => cell.Standing.Length + cell.Fleet.Bodies.Count),
            Cells.Cells.Sum(cell => cell.Events),
            busy.Elapsed.TotalSeconds,
            process.PeakWorkingSet64);
        return new HostClosed(
            closed.Aggregate(default(Tally), (sum, part) => sum + part.Tally),
            [.. closed.SelectMany(part => part.Held)],
            load,
            Cells.Cells.Max(cell => cell.Windows),
            Cells.Outgoing.Transmissions,
            Cells.TakeOutput());
    }

    private HostAccounts ListAccounts(ListAccounts list)
    {
        var roster = scenario.World.Roster;
        var vehicles = Cells.Cells.SelectMany(cell => list.End > roster.Sensors ? cell.Fleet.Bodies : Enumerable.Empty<Body>())
            .Where(body => body.Number >= list.First && body.Number < list.End);
        var bodies = Cells.Context.Standing.Between(list.First, list.End).Concat(vehicles);
        return new HostAccounts([.. bodies.Select(body => DeviceAccount.Of(body, scenario.World, end))]);
    }
}
