using System.Text.Json;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Serilog;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>
/// A run's milestones and checkpoints, on Akka.Persistence.Sql. It is written in the background, and SQLite is opened
/// only at the first checkpoint, so a short run never pays for it.
/// </summary>
internal sealed class RunJournal : IDisposable
{
    public const int Format = 1;
    private const string PointerFile = "journal.json";

    private readonly TaskCompletionSource<Exception> failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<byte[]> unwritten = [];
    private readonly RunFolder folder;
    private readonly Scenario scenario;
    private readonly Database database;
    private readonly Pointer pointer;
    private ActorSystem? system;
    private IActorRef? actor;
    private Task writing = Task.CompletedTask;
    private bool inUse;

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

        // A server that cannot be reached should show now, not at the first checkpoint.
        inUse = stored is not null || postgres is not null || File.Exists(database.Name);
    }

    private enum Store
    {
        Sqlite,
        Postgresql,
    }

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

    /// <summary>The checkpoint to go on from, if there is one that this build can use.</summary>
    public Checkpoint? Load()
    {
        var bytes = inUse ? Ask(new LoadCheckpoint(), "read") : [];
        var checkpoint = bytes.Length == 0 ? null : CheckpointFormat.Decode(bytes, scenario, database.Name);
        if (bytes.Length > 0 && checkpoint is null)
        {
            Log.Warning("The checkpoint was written by another build of wrsn, so the run starts again from its stored scenario.");
        }

        return checkpoint;
    }

    /// <summary>Notes a milestone. It is stored with the next checkpoint, or at the end.</summary>
    public void Note(string milestone, Time at, string? detail = null) => unwritten.Add(
        JsonSerializer.SerializeToUtf8Bytes(new { Format, Milestone = milestone, AtS = at, Detail = detail, Build = BuildId.Current }, Json.Compact));

    public void Save(Checkpoint checkpoint)
    {
        inUse = true;
        Note("checkpoint", checkpoint.Snapshot.Clock);
        Log.Debug("Took a checkpoint at {Time}", checkpoint.Snapshot.Clock);
        Write(() => CheckpointFormat.Encode(checkpoint, scenario, BuildId.Current), () => Log.Debug("Stored the checkpoint at {Time}", checkpoint.Snapshot.Clock));
    }

    public void Flush() => writing.GetAwaiter().GetResult();

    /// <summary>Drops the checkpoints of a run whose results are written.</summary>
    public void Finish(Time at)
    {
        if (inUse)
        {
            Note("finished", at);
            Write(() => null, database.Compact);
            Flush();
        }
    }

    public void Dispose()
    {
        // A checkpoint under way is worth a short wait, whatever else went wrong.
        Task.WaitAny([writing], TimeSpan.FromSeconds(20));
        ((ExtendedActorSystem?)system)?.Abort();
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

    private void Write(Func<byte[]?> encode, Action written)
    {
        Flush();
        var milestones = unwritten.ToArray();
        unwritten.Clear();
        writing = Task.Factory.StartNew(
            () =>
            {
                foreach (var milestone in milestones[..^1])
                {
                    Ask(new Append(milestone, null, Prune: false), "write");
                }

                Ask(new Append(milestones[^1], encode(), Prune: true), "write");
                written();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private byte[] Ask(object request, string verb)
    {
        var answer = (actor ??= Open()).Ask<byte[]>(request);
        var first = -1;
        for (var seconds = 0; seconds < 600 && (first = Task.WaitAny([answer, failed.Task], TimeSpan.FromSeconds(1))) < 0; seconds++)
        {
            // Akka tries for ever to create its tables, and never says why it cannot.
            database.CheckRoom();
        }

        return first switch
        {
            0 => answer.Result,
            1 when request is LoadCheckpoint && pointer.Store == Store.Sqlite =>
                throw new InputException($"{database.Name} is damaged: {failed.Task.Result.GetBaseException().Message}"),
            1 => throw new RunException($"cannot {verb} {database.Name}: {failed.Task.Result.GetBaseException().Message}"),
            _ => throw new RunException($"cannot {verb} {database.Name}: it did not answer in 10 minutes"),
        };
    }

    private IActorRef Open()
    {
        database.Check();
        if (!File.Exists(folder.PathOf(PointerFile)))
        {
            folder.Write(PointerFile, JsonSerializer.Serialize(pointer, Json.Indented) + "\n");
        }

        var connection = $$"""{ provider-name = "{{database.Provider}}", connection-string = {{ActorSystems.Quote(database.ConnectionString)}} }""";
        system = ActorSystem.Create("journal", ConfigurationFactory
            .ParseString($"akka.persistence.journal.sql {connection}\nakka.persistence.snapshot-store.sql {connection}")
            .WithFallback(ActorSystems.Settings("journal.hocon")).WithFallback(ActorSystems.Settings("akka.hocon")).WithFallback(SqlPersistence.DefaultConfiguration));
        return system.ActorOf(Props.Create(() => new JournalActor(pointer.Id, failed)), "run");
    }

    /// <summary>What <c>journal.json</c> holds: which kind of database has the journal, and under which id.</summary>
    private sealed record Pointer(int Format, Store Store, string Id);
}
