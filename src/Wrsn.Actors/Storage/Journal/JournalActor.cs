using Akka.Actor;
using Akka.Persistence;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>One run's persistent actor. Its events are the run's milestones, as plain bytes.</summary>
internal sealed class JournalActor(string runId, TaskCompletionSource<Exception> failed) : UntypedPersistentActor
{
    public override string PersistenceId => runId;

    /// <summary>It needs only the number of the last event.</summary>
    public override Recovery Recovery => new(SnapshotSelectionCriteria.None, long.MaxValue, replayMax: 0);

    protected override void OnRecover(object message)
    {
    }

    protected override void OnCommand(object message)
    {
        if (message is byte[] milestone)
        {
            Persist(milestone, _ => Sender.Tell(Akka.Done.Instance));
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => failed.TrySetResult(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => failed.TrySetResult(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => failed.TrySetResult(cause);
}
