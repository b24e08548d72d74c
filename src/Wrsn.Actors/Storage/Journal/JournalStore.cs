using System.Diagnostics;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql;
using Serilog;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>
/// Akka.Persistence.Sql, as calls that wait: events for milestones, and numbered snapshots for checkpoints and their
/// pieces. A call may be repeated without harm, so it is tried again while a server is away. One thread at a time uses it.
/// </summary>
/// <param name="database">Where it all goes.</param>
/// <param name="runId">The persistence id of the events.</param>
/// <param name="opened">Called when the database has been found fit, before anything is written.</param>
internal sealed class JournalStore(Database database, string runId, Action opened) : IDisposable
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestCall = TimeSpan.FromMinutes(10);

    private TaskCompletionSource<Exception> failed = new();
    private ActorSystem? system;
    private IActorRef? snapshots;
    private IActorRef? events;
    private bool hasWorked;

    public void Append(byte[] milestone) => Call(
        "write", () => events ??= system!.ActorOf(Props.Create(() => new JournalActor(runId, failed)), "run"), milestone);

    public void Save(string id, long number, byte[] bytes) =>
        Call("write", () => snapshots!, new SaveSnapshot(new SnapshotMetadata(id, number, DateTime.UnixEpoch), bytes));

    /// <summary>The last snapshot with a number up to that one.</summary>
    public (long Number, byte[] Bytes)? Load(string id, long upTo = long.MaxValue) =>
        Call("read", () => snapshots!, new LoadSnapshot(id, new SnapshotSelectionCriteria(upTo), upTo))
            is LoadSnapshotResult { Snapshot: { } found }
            ? (found.Metadata.SequenceNr, found.Snapshot as byte[] ?? [])
            : null;

    public void Delete(string id, long upTo = long.MaxValue) =>
        Call("write", () => snapshots!, new DeleteSnapshots(id, new SnapshotSelectionCriteria(upTo)));

    public void Dispose()
    {
        ((ExtendedActorSystem?)system)?.Abort();
        (system, snapshots, events) = (null, null, null);
    }

    private static Exception? FailureOf(object answer) => answer switch
    {
        SaveSnapshotFailure failure => failure.Cause,
        LoadSnapshotFailed failure => failure.Cause,
        DeleteSnapshotsFailure failure => failure.Cause,
        _ => null,
    };

    private object Call(string verb, Func<IActorRef> receiver, object request)
    {
        for (Stopwatch? outage = null; ; Thread.Sleep(500))
        {
            try
            {
                var answer = Try(verb, receiver, request);
                hasWorked = true;
                return answer;
            }
            catch (RunException error) when (hasWorked && database.MayComeBack(error.InnerException) && !(outage?.Elapsed > LongestOutage))
            {
                if (outage is null)
                {
                    Log.Warning("{Problem:l}. Trying again for {Minutes} minutes.", error.Message, LongestOutage.TotalMinutes);
                    outage = Stopwatch.StartNew();
                }

                // Starting afresh is quicker and surer than waiting for Akka's circuit breakers and queues.
                Dispose();
                database.ForgetConnections();
            }
        }
    }

    private object Try(string verb, Func<IActorRef> receiver, object request)
    {
        if (system is null)
        {
            Open();
        }

        var answer = receiver().Ask<object>(request);
        for (var clock = Stopwatch.StartNew(); Task.WaitAny([answer, failed.Task], TimeSpan.FromSeconds(1)) < 0;)
        {
            // Akka tries for ever to create its tables, and never says why it cannot.
            database.CheckRoom();
            if (clock.Elapsed > LongestCall)
            {
                throw new RunException($"cannot {verb} {database.Name}: it did not answer in {LongestCall.TotalMinutes} minutes");
            }
        }

        return (answer.IsCompleted ? FailureOf(answer.Result) : failed.Task.Result) switch
        {
            null => answer.Result,
            var cause when request is LoadSnapshot && database.IsFile =>
                throw new InputException($"{database.Name} is damaged: {cause.GetBaseException().Message}"),
            var cause => throw new RunException($"cannot {verb} {database.Name}: {cause.GetBaseException().Message}", cause),
        };
    }

    private void Open()
    {
        database.Check();
        opened();
        var connection =
            $$"""{ provider-name = "{{database.Provider}}", connection-string = {{ActorSystems.Quote(database.ConnectionString)}} }""";
        var settings = ConfigurationFactory
            .ParseString($"akka.persistence.journal.sql {connection}\nakka.persistence.snapshot-store.sql {connection}")
            .WithFallback(ActorSystems.Settings("journal.hocon"))
            .WithFallback(ActorSystems.Settings("akka.hocon"))
            .WithFallback(SqlPersistence.DefaultConfiguration);
        failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        system = ActorSystem.Create("journal", settings);
        snapshots = Persistence.Instance.Apply(system).SnapshotStoreFor(null);
    }
}
