using System.Diagnostics;
using System.Runtime.InteropServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>How far a trace had got at a checkpoint.</summary>
internal readonly record struct TracePosition(TableSize Messages, TableSize QuietMessages, TableSize Events, Time Clock)
{
    public long MessageRows => Messages.Rows + QuietMessages.Rows;
}

/// <summary>Streams a run's trace to its file on a thread of its own, and lets readers see it a few times a second.</summary>
internal sealed class TraceWriter : IRecorder, IDisposable
{
    /// <summary>Bytes of messages, and again of events, that a default trace keeps.</summary>
    public const long DefaultBudget = 50_000_000;

    /// <summary>Fewer waiting rows are not worth waking the thread for.</summary>
    private const int WorthWaking = 5_000;

    /// <summary>More waiting rows hold the run up, so that memory stays flat.</summary>
    private const int MostWaiting = 1_000_000;

    private static readonly TimeSpan CommitEvery = TimeSpan.FromMilliseconds(250);

    private readonly object gate = new();
    private readonly string path;
    private readonly Allowances allowances;
    private readonly Thread thread;
    private List<Action<TraceFile>> jobs = [];
    private long waiting;
    private bool closing;
    private Exception? failure;
    private Findings findings = new();
    private (int Points, int Outlines, int Violations) taken;

    private TraceWriter(string path, Scenario scenario, RunManifest manifest, TracePosition? from)
    {
        this.path = path;
        allowances = new Allowances(manifest.Trace == TraceMode.Full ? long.MaxValue : manifest.TraceBudgetBytes, from ?? default);
        if (from is { } position)
        {
            CheckReaches(position);
        }
        else
        {
            Array.ForEach(["", "-wal", "-shm"], suffix => File.Delete(path + suffix));
        }

        thread = new Thread(() => Work(() => new TraceFile(path, scenario, manifest.TraceOnly ?? TraceFilter.None, allowances, from)))
        {
            IsBackground = true,
            Name = "trace writer",
        };
        thread.Start();
    }

    public bool WantsMessages => !allowances.QuietMessages.IsSpent;

    /// <summary>Starts a folder's trace afresh, or cuts it back to a position and goes on from there. Null if the run has no trace.</summary>
    public static TraceWriter? Open(RunFolder folder, Scenario scenario, TracePosition? from) =>
        folder.ReadManifest() is { Trace: not TraceMode.Off } manifest ? new TraceWriter(folder.TracePath, scenario, manifest, from) : null;

    /// <summary>Writes plotted points, outlines and violations as they appear, and not only at the end. For a live view.</summary>
    public void Follow(Findings growing) => findings = growing;

    public void Record(Reception[] receptions, Observation[] observations, LevelSample[] levels)
    {
        var stretch = new TraceStretch(
            receptions, observations, levels, News(findings.Points, ref taken.Points), News(findings.Outlines, ref taken.Outlines),
            News(findings.Violations, ref taken.Violations));
        if (stretch.Size > 0)
        {
            Enqueue(file => file.Append(stretch), stretch.Size);
        }
    }

    /// <summary>Makes all that was recorded durable.</summary>
    public TracePosition Commit(Time clock)
    {
        Await(file => file.Commit());
        return new TracePosition(allowances.Messages.Used, allowances.QuietMessages.Used, allowances.Events.Used, clock);
    }

    /// <summary>Completes the trace, and returns what the user should know about it.</summary>
    public ImmutableArray<string> Finish(Summary summary, Findings findings)
    {
        Follow(findings);
        Record([], [], []);
        var lacksFrames = false;
        Await(file =>
        {
            file.Seal(summary.EndS);
            lacksFrames = file.LacksFrames;
        });
        if (!allowances.Messages.IsSpent && !allowances.Events.IsSpent && !lacksFrames)
        {
            return [];
        }

        using var written = new TraceReader(path);
        return [.. written.BudgetGaps];
    }

    /// <summary>Keeps what was recorded, so that a run that failed can be looked into.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closing = true;
            Monitor.PulseAll(gate);
        }

        thread.Join();
    }

    private static T[] News<T>(List<T> all, ref int taken)
    {
        var news = CollectionsMarshal.AsSpan(all)[taken..].ToArray();
        taken = all.Count;
        return news;
    }

    private void CheckReaches(TracePosition position)
    {
        using var database = TraceSchema.Open(path);
        if ((database.Number("SELECT max(seq) FROM messages") ?? 0) < position.MessageRows
            || (database.Number("SELECT max(seq) FROM events") ?? 0) < position.Events.Rows)
        {
            throw database.Failure("it ends before the checkpoint");
        }
    }

    private void Enqueue(Action<TraceFile> job, int rows)
    {
        lock (gate)
        {
            WaitUntil(() => waiting < MostWaiting);
            jobs.Add(job);
            if ((waiting += rows) >= WorthWaking)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Await(Action<TraceFile> job)
    {
        lock (gate)
        {
            Enqueue(job, WorthWaking);
            WaitUntil(() => waiting == 0);
        }
    }

    private void WaitUntil(Func<bool> holds)
    {
        while (failure is null && !holds())
        {
            Monitor.Wait(gate);
        }

        if (failure is not null)
        {
            throw new RunException(failure is RunException ? failure.Message : $"cannot write {path}: {failure.Message}", failure);
        }
    }

    private void Work(Func<TraceFile> open)
    {
        try
        {
            using var file = open();
            var sinceCommit = Stopwatch.StartNew();
            for (var last = false; !last;)
            {
                (var batch, var rows, last) = Take();
                batch.ForEach(job => job(file));
                if (file.HasUncommitted && (last || sinceCommit.Elapsed >= CommitEvery))
                {
                    file.Commit();
                    sinceCommit.Restart();
                }

                Report(rows, null);
            }
        }
        catch (Exception error)
        {
            Report(0, error);
        }
    }

    private (List<Action<TraceFile>> Batch, long Rows, bool Last) Take()
    {
        lock (gate)
        {
            if (waiting < WorthWaking && !closing)
            {
                Monitor.Wait(gate, CommitEvery);
            }

            (var batch, jobs) = (jobs, []);
            return (batch, waiting, closing);
        }
    }

    private void Report(long rowsDone, Exception? error)
    {
        lock (gate)
        {
            (waiting, failure) = (waiting - rowsDone, error);
            Monitor.PulseAll(gate);
        }
    }
}
