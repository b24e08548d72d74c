using System.Diagnostics;
using Serilog;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Journal;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Running;

/// <summary>A run's summary, and the points that its protocol plotted.</summary>
internal sealed record RunResult(Summary Summary, ImmutableArray<Plotted> Series);

/// <summary>Carries a run from its scenario, or its folder's last checkpoint, to its summary, through the loss of any worker.</summary>
internal sealed class Runner
{
    private const int DevicesWorthACell = 1000;

    /// <summary>Losing workers ends by itself, but a bad link could lose messages for ever.</summary>
    private const int MostRecoveriesWithoutCheckpoint = 20;

    private readonly Stopwatch total = Stopwatch.StartNew();
    private readonly Stopwatch running = new();
    private readonly Stopwatch checkpointing = new();
    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly IHostGroup group;
    private readonly RunJournal? journal;
    private Checkpoint? last;
    private TimeSpan? setup;
    private int checkpoints;
    private int recoveries;
    private int recoveriesAllowed = MostRecoveriesWithoutCheckpoint;

    private Runner(Scenario scenario, RunOptions options, IHostGroup group, RunJournal? journal) =>
        (this.scenario, this.options, this.group, this.journal) = (scenario, options, group, journal);

    private Time LastClock => last?.Snapshot.Clock ?? Time.Zero;

    public static Summary Run(Scenario scenario, RunOptions options) => RunWithSeries(scenario, options).Summary;

    public static RunResult RunWithSeries(Scenario scenario, RunOptions options)
    {
        using var claim = options.Folder is null ? null : FolderLock.Take(options.Folder);
        using var journal = options.Folder is null ? null : new RunJournal(options.Folder, scenario);
        using var local = new LocalHosts();
        return new Runner(scenario, options, options.Hosts ?? local, journal).Run();
    }

    private RunResult Run()
    {
        last = journal?.Load();
        journal?.Note(last is null ? "started" : "resumed", LastClock);
        if (last is not null)
        {
            Log.Information("Resuming from the checkpoint at {Time:l}", LastClock.ToString());
        }

        while (true)
        {
            try
            {
                return Attempt();
            }
            catch (HostLostException lost)
            {
                if (++recoveries > recoveriesAllowed)
                {
                    throw new RunException($"gave up after {recoveries} recoveries; the last because {lost.Message}");
                }

                journal?.Note("recovered", LastClock, lost.Message);
                Log.Warning("Recovering from {Time:l}, because {Reason:l}", LastClock.ToString(), lost.Message);
            }
        }
    }

    private RunResult Attempt()
    {
        using var trace = options.Folder is { } folder ? TraceWriter.Open(folder, scenario, last?.Trace) : null;
        var threads = Math.Max(1, options.Threads / group.HostsOnThisMachine);
        var hosts = group.Start(scenario, threads, options.Cancellation);
        var cells = options.Cells ?? Math.Clamp(scenario.World.Roster.Count / hosts.Count / DevicesWorthACell, 1, threads);
        var coordinator = new Coordinator(scenario, hosts, cells, trace ?? options.Recorder, last?.Snapshot);
        trace?.Follow(coordinator.Findings);
        setup ??= total.Elapsed;
        Log.Debug("Running on {Hosts} processes with {Cells} cells each", hosts.Count, cells);

        running.Start();
        Advance(coordinator, trace);
        running.Stop();

        var summary = coordinator.Close();
        summary = summary with { Execution = Describe(summary.Execution) };
        var warnings = trace?.Finish(summary, coordinator.Findings) ?? [];
        summary = summary with { Execution = summary.Execution with { Warnings = [.. summary.Execution.Warnings, .. warnings] } };
        options.Folder?.WriteResults(summary, coordinator.Findings);
        journal?.Finish(Time.FromSeconds(summary.EndS));
        return new RunResult(summary, [.. coordinator.Findings.Points]);
    }

    private void Advance(Coordinator coordinator, TraceWriter? trace)
    {
        var (sinceStart, sinceCheckpoint, startedAt) = (Stopwatch.StartNew(), Stopwatch.StartNew(), coordinator.Clock);
        while (!coordinator.Finished)
        {
            group.CheckHosts();
            if (options.Cancellation.IsCancellationRequested)
            {
                Interrupt(coordinator, trace);
            }

            if (journal is not null && sinceCheckpoint.Elapsed.TotalSeconds >= scenario.Settings.Checkpoint.Every.Seconds && journal.IsIdle)
            {
                TakeCheckpoint(coordinator, trace);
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
                Thread.Sleep(TimeSpan.FromSeconds(Math.Clamp((coordinator.NextWindow - allowed).Seconds / options.Pace!.Value, 0.001, 0.05)));
                options.Progress?.Invoke(Time.Max(allowed, coordinator.Clock));
            }
        }
    }

    private void TakeCheckpoint(Coordinator coordinator, TraceWriter? trace)
    {
        checkpointing.Start();
        var snapshot = coordinator.Save();

        // The trace is made durable first, so that it is never behind a stored checkpoint.
        last = new Checkpoint(snapshot, trace?.Commit(snapshot.Clock));
        journal!.Save(last);
        (checkpoints, recoveriesAllowed) = (checkpoints + 1, recoveries + MostRecoveriesWithoutCheckpoint);
        checkpointing.Stop();
    }

    private void Interrupt(Coordinator coordinator, TraceWriter? trace)
    {
        if (journal is not null)
        {
            TakeCheckpoint(coordinator, trace);
            journal.Flush();
            Log.Information("Stopped at {Time:l}. Finish the run with: wrsn resume {Folder:l}", coordinator.Clock.ToString(), options.Folder!.Path);
        }

        throw new OperationCanceledException(options.Cancellation);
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
