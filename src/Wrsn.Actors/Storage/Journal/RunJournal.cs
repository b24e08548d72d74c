using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using Serilog;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>
/// A run's milestones and checkpoints. They are written in the background, a piece at a time, and SQLite is opened
/// only at the first checkpoint, so a short run never pays for it.
/// </summary>
internal sealed class RunJournal : IDisposable
{
    public const int Format = 1;
    private const string PointerFile = "journal.json";

    private readonly List<byte[]> unwritten = [];
    private readonly RunFolder folder;
    private readonly Scenario scenario;
    private readonly Database database;
    private readonly Pointer pointer;
    private readonly JournalStore store;
    private Task writing = Task.CompletedTask;
    private bool inUse;
    private long lastCheckpoint;
    private long lastPiece;

    public RunJournal(RunFolder folder, Scenario scenario)
    {
        (this.folder, this.scenario) = (folder, scenario);
        var stored = ReadPointer(folder.PathOf(PointerFile));
        var postgres = stored is { Store: Store.Sqlite } ? null : Database.ConfiguredPostgres();
        if (stored is { Store: Store.Postgresql } && postgres is null)
        {
            throw new InputException($"{folder.Path} keeps its checkpoints in PostgreSQL; set {Database.Variable} to that database's connection string");
        }

        pointer = stored ?? new Pointer(Format, postgres is null ? Store.Sqlite : Store.Postgresql, $"run-{Guid.NewGuid():N}");
        database = postgres ?? Database.Sqlite(folder.PathOf("journal.db"));
        store = new JournalStore(database, pointer.Id, WritePointer);

        // A server that cannot be reached should show now, not at the first checkpoint.
        inUse = stored is not null || postgres is not null || File.Exists(database.Name);
    }

    private enum Store
    {
        Sqlite,
        Postgresql,
    }

    /// <summary>The last checkpoint that is stored whole. Read it only when nothing is being written.</summary>
    public Checkpoint? Stored { get; private set; }

    /// <summary>Whether the last checkpoint is stored. Throws if it could not be.</summary>
    public bool IsIdle
    {
        get
        {
            if (writing.IsFaulted)
            {
                Flush();
            }

            return writing.IsCompleted;
        }
    }

    private string PiecesId => $"{pointer.Id}-pieces";

    /// <summary>Finds the checkpoint to go on from, if there is one that this build can use.</summary>
    public void Load()
    {
        if (inUse && store.Load(pointer.Id) is var (number, bytes))
        {
            Stored = CheckpointFormat.Decode(bytes, scenario, database.Name);
            lastCheckpoint = number;
            if (Stored is null)
            {
                Log.Warning("The checkpoint was written by another build of wrsn, so the run starts again from its stored scenario.");
            }
        }

        lastPiece = inUse ? store.Load(PiecesId)?.Number ?? 0 : 0;
    }

    /// <summary>The stored checkpoint, whose pieces are read as they are wanted.</summary>
    public Snapshot? StoredSnapshot() => Stored is not { } checkpoint ? null : new Snapshot(checkpoint.Head, piece =>
        store.Load(PiecesId, checkpoint.FirstPiece + piece) is var (_, bytes) && XxHash3.HashToUInt64(bytes) == checkpoint.Checksums[piece]
            ? ImmutableCollectionsMarshal.AsImmutableArray(bytes)
            : throw CheckpointFormat.Damaged(database.Name));

    /// <summary>Notes a milestone. It is stored with the next checkpoint, or at the end.</summary>
    public void Note(string milestone, Time at, string? detail = null) => unwritten.Add(
        JsonSerializer.SerializeToUtf8Bytes(new { Format, Milestone = milestone, AtS = at, Detail = detail, Build = BuildId.Current }, Json.Compact));

    public void Save(Snapshot snapshot, TracePosition? trace)
    {
        inUse = true;
        Log.Debug("Took a checkpoint at {Time}", snapshot.Head.Clock);
        Write("checkpoint", snapshot.Head.Clock, () => WriteCheckpoint(snapshot, trace));
    }

    /// <summary>Waits for what is being written, and throws once if that failed.</summary>
    public void Flush()
    {
        (var written, writing) = (writing, Task.CompletedTask);
        written.GetAwaiter().GetResult();
    }

    /// <summary>Waits for what is being written. A checkpoint that lost a host on the way simply does not count.</summary>
    public void FlushAfterLoss()
    {
        try
        {
            Flush();
        }
        catch (HostLostException)
        {
            Log.Debug("Gave a checkpoint up");
        }
    }

    /// <summary>Drops the checkpoints of a run whose results are written.</summary>
    public void Finish(Time at)
    {
        if (inUse)
        {
            FlushAfterLoss();
            Write("finished", at, () =>
            {
                store.Delete(pointer.Id);
                store.Delete(PiecesId);
                database.Compact();
            });
            Flush();
        }
    }

    public void Dispose()
    {
        // A checkpoint under way is worth a short wait, whatever else went wrong.
        Task.WaitAny([writing], TimeSpan.FromSeconds(20));
        store.Dispose();
    }

    private static Pointer? ReadPointer(string path)
    {
        try
        {
            using var document = File.Exists(path) ? JsonDocument.Parse(File.ReadAllText(path)) : null;
            return document?.RootElement.GetProperty("format").GetInt32() is > Format and var format
                ? throw Disk.TooNew(path, format, Format)
                : document?.Deserialize<Pointer>(Json.Compact) is { Id: null } ? throw new JsonException("It has no id.")
                : document?.Deserialize<Pointer>(Json.Compact);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged: {error.Message}");
        }
    }

    private void Write(string milestone, Time at, Action write)
    {
        Flush();
        Note(milestone, at);
        byte[][] milestones = [.. unwritten];
        unwritten.Clear();
        writing = Task.Factory.StartNew(
            () =>
            {
                Array.ForEach(milestones[..^1], store.Append);
                write();
                store.Append(milestones[^1]);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private void WriteCheckpoint(Snapshot snapshot, TracePosition? trace)
    {
        var (first, checksums) = (lastPiece + 1, new ulong[snapshot.Head.Pieces]);
        for (var piece = 0; piece < checksums.Length; piece++)
        {
            var bytes = ImmutableCollectionsMarshal.AsArray(snapshot.ReadPiece(piece))!;
            checksums[piece] = XxHash3.HashToUInt64(bytes);
            store.Save(PiecesId, ++lastPiece, bytes);
            LargeGarbage.LimitAndWait();
        }

        var checkpoint = new Checkpoint(snapshot.Head, trace, first, [.. checksums], MathSamples.OfThisProcess);
        store.Save(pointer.Id, ++lastCheckpoint, CheckpointFormat.Encode(checkpoint, scenario, BuildId.Current));
        Stored = checkpoint;

        // Only now that the new one is safe.
        store.Delete(pointer.Id, lastCheckpoint - 1);
        store.Delete(PiecesId, first - 1);
        Log.Debug("Stored the checkpoint at {Time} in {Pieces} pieces", snapshot.Head.Clock, checksums.Length);
    }

    private void WritePointer()
    {
        if (!File.Exists(folder.PathOf(PointerFile)))
        {
            folder.Write(PointerFile, JsonSerializer.Serialize(pointer, Json.Indented) + "\n");
        }
    }

    /// <summary>What <c>journal.json</c> holds: which kind of database has the journal, and under which id.</summary>
    private sealed record Pointer(int Format, Store Store, string Id);
}
