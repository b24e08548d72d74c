using System.Diagnostics;
using Serilog;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Journal;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Running;

/// <summary>A run's summary, and the points that its protocol plotted.</summary>
internal sealed record RunResult(Summary Summary, ImmutableArray<Plotted> Series);

/// <summary>
/// Carries a run from its scenario, or its folder's last checkpoint, to its summary. Whenever the hosts change,
/// it starts a new attempt from the last checkpoint.
/// </summary>
internal sealed class Runner
{
    /// <summary>Workers can come back, so a bad link could lose them for ever.</summary>
    private const int MostRecoveriesWithoutCheckpoint = 20;

    /// <summary>The share of the time that a new cut must promise to save.</summary>
    private const double LeastGainOfNewCut = 0.15;

    private readonly Stopwatch total = Stopwatch.StartNew();
    private readonly Stopwatch running = new();
    private readonly Stopwatch checkpointing = new();
    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly IHostGroup group;
    private readonly RunJournal? journal;
    private TimeSpan? setup;
    private int checkpoints;
    private int recoveries;

    private Runner(Scenario scenario, RunOptions options, IHostGroup group, RunJournal? journal) =>
        (this.scenario, this.options, this.group, this.journal) = (scenario, options, group, journal);

    private Time LastClock => journal?.Stored?.Head.Clock ?? Time.Zero;

    public static Summary Run(Scenario scenario, RunOptions options) => RunWithSeries(scenario, options).Summary;

    public static RunResult RunWithSeries(Scenario scenario, RunOptions options)
    {
        using var claim = options is { Folder: { } folder, Claim: null } ? FolderLock.Take(folder) : null;
        using var local = new LocalHosts();
        using var journal = options.Folder is null ? null : new RunJournal(options.Folder, scenario);
        var runner = new Runner(scenario, options, options.Hosts ?? local, journal);
        try
        {
            return runner.Run();
        }
        catch (OperationCanceledException) when (journal is not null)
        {
            Log.Information(
                "Stopped at {Time:l}. Finish the run with: wrsn resume {Folder:l}", runner.LastClock.ToString(), options.Folder!.Path);
            throw;
        }
    }

    private RunResult Run()
    {
        journal?.Load();
        journal?.Note(journal.Stored is null ? "started" : "resumed", LastClock);
        if (journal?.Stored is not null)
        {
            Log.Information("Resuming from the checkpoint at {Time:l}", LastClock.ToString());
        }

        for (var (stuckAt, stuckFor) = (LastClock, 0); ;)
        {
            try
            {
                if (Attempt() is { } result)
                {
                    return result;
                }
            }
            catch (HostLostException lost)
            {
                journal?.FlushAfterLoss();
                recoveries++;
                (stuckAt, stuckFor) = (LastClock, LastClock == stuckAt ? stuckFor + 1 : 1);
                if (stuckFor > MostRecoveriesWithoutCheckpoint)
                {
                    throw new RunException($"gave up after {recoveries} recoveries; the last because {lost.Message}");
                }

                journal?.Note("recovered", LastClock, lost.Message);
                Log.Warning("Recovering from {Time:l}, because {Reason:l}", LastClock.ToString(), lost.Message);
            }
        }
    }

    /// <summary>Null if it stopped at a checkpoint, for the run to be shared out anew.</summary>
    private RunResult? Attempt()
    {
        var from = journal?.StoredSnapshot();
        var hosts = StartHosts(from);
        var settingUp = Stopwatch.StartNew();
        using var trace = options.Folder is { } folder ? TraceWriter.Open(folder, scenario, journal?.Stored?.Trace) : null;
        var coordinator = new Coordinator(scenario, hosts, options.Cells, trace ?? options.Recorder, from, options.Cancellation);
        trace?.Follow(coordinator.Findings);
        setup ??= total.Elapsed;
        Log.Debug("Running on {Hosts} processes with {Cells} cells", hosts.Count, coordinator.CellCounts);

        running.Start();
        if (!Advance(coordinator, trace, settingUp.Elapsed))
        {
            return null;
        }

        if (coordinator.HasOvershot())
        {
            journal?.Flush();
            Log.Debug("Going back to {Time}, as some cells had passed the end that the observer set", LastClock);
            from = journal?.StoredSnapshot();
            coordinator.Replay(StartHosts(from), from);
        }

        running.Stop();
        return Finish(coordinator, trace);
    }

    private IReadOnlyList<IHost> StartHosts(Snapshot? from)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        return group.Start(scenario, options.Threads, HostSet.MemoryNeeded(scenario.World, from?.Head), options.Cancellation);
    }

    /// <summary>Returns whether the run is over.</summary>
    private bool Advance(Coordinator coordinator, TraceWriter? trace, TimeSpan costOfNewCut)
    {
        var (sinceStart, sinceCheckpoint, startedAt) = (Stopwatch.StartNew(), Stopwatch.StartNew(), coordinator.Clock);
        while (!coordinator.Finished)
        {
            group.CheckHosts();
            var mustStop = options.Cancellation.IsCancellationRequested || (journal is not null && group.WantsNewCut);
            var isDue = sinceCheckpoint.Elapsed.TotalSeconds >= scenario.Settings.Checkpoint.Every.Seconds;
            if (journal is null)
            {
                options.Cancellation.ThrowIfCancellationRequested();
            }
            else if (mustStop || (isDue && journal.IsIdle))
            {
                if (TakeCheckpoint(coordinator, trace) is not { } snapshot)
                {
                    break;
                }

                if (mustStop || PaysToCutAnew(coordinator.GainOfNewCut(snapshot), sinceStart.Elapsed, costOfNewCut))
                {
                    journal.Flush();
                    return false;
                }

                sinceCheckpoint.Restart();
            }

            var allowed = options.Pace is { } pace ? startedAt + Time.FromSeconds(sinceStart.Elapsed.TotalSeconds * pace) : Time.Never;
            if (coordinator.NextWindow <= allowed)
            {
                coordinator.Step(allowed);
                options.Progress?.Invoke(coordinator.Clock);
            }
            else
            {
                coordinator.Merge();
                Thread.Sleep(TimeSpan.FromSeconds(Math.Clamp((coordinator.NextWindow - allowed).Seconds / options.Pace!.Value, 0.001, 0.05)));
                options.Progress?.Invoke(Time.Max(allowed, coordinator.Clock));
            }
        }

        return true;
    }

    /// <summary>Once this cut has wasted well more than a new one costs, the run will probably go on long enough to gain.</summary>
    private bool PaysToCutAnew(double gain, TimeSpan onThisCut, TimeSpan cost)
    {
        var pays = options.Pace is null && gain > LeastGainOfNewCut && gain * onThisCut > 3 * cost;
        if (pays)
        {
            Log.Debug("Cutting anew, which should save {Gain:P0}", gain);
        }

        return pays;
    }

    private Snapshot? TakeCheckpoint(Coordinator coordinator, TraceWriter? trace)
    {
        // The hosts keep the pieces of only one.
        journal!.Flush();
        checkpointing.Start();
        try
        {
            var snapshot = coordinator.Save();
            if (snapshot is not null)
            {
                // The trace is made durable first, so that it is never behind a stored checkpoint.
                journal.Save(snapshot, trace?.Commit(snapshot.Head.Clock));
                checkpoints++;
            }

            return snapshot;
        }
        finally
        {
            checkpointing.Stop();
        }
    }

    private RunResult Finish(Coordinator coordinator, TraceWriter? trace)
    {
        var summary = coordinator.Close();
        if (options.Folder is { } folder)
        {
            DeviceTable.Write(folder.PathOf("devices.csv"), scenario.World, coordinator.Accounts());
        }

        summary = summary with { Execution = Describe(summary.Execution) };
        var warnings = trace?.Finish(summary, coordinator.Findings) ?? [];
        summary = summary with { Execution = summary.Execution with { Warnings = [.. summary.Execution.Warnings, .. warnings] } };
        options.Folder?.WriteResults(summary, coordinator.Findings);
        journal?.Finish(Time.FromSeconds(summary.EndS));
        return new RunResult(summary, [.. coordinator.Findings.Points]);
    }

    private Execution Describe(Execution execution)
    {
        var (run, work) = (running.Elapsed.TotalSeconds, execution.Processes.Sum(process => process.BusyS));
        var tooMany = execution.Nodes > 1 && recoveries == 0 && options.Pace is null && run > 1 && work < 0.8 * run;
        return execution with
        {
            SetupS = setup!.Value.TotalSeconds,
            RunS = run,
            Recoveries = recoveries,
            Checkpoints = checkpoints,
            CheckpointWaitS = checkpointing.Elapsed.TotalSeconds,
            Warnings = tooMany
                ? [FormattableString.Invariant($"This run would be faster on fewer processes: its events took {work:F1} s of its {run:F1} s, and the rest went on keeping them in step.")]
                : [],
        };
    }
}
