using System.Runtime.ExceptionServices;
using Akka.Actor;
using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Actors;

/// <summary>Work for a cell. It is done, on the caller's thread, when <c>Tell</c> returns.</summary>
internal abstract class CellJob
{
    private ExceptionDispatchInfo? failure;
    private bool done;

    public void RunOn(IActorRef cell)
    {
        done = false;
        cell.Tell(this, ActorRefs.NoSender);
        failure?.Throw();
        if (!done)
        {
            throw new InvalidOperationException($"{cell.Path} did not run its job inline.");
        }
    }

    public void Attempt(IActorContext context, ref Cell? cell)
    {
        try
        {
            Do(context, ref cell);
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        done = true;
    }

    protected abstract void Do(IActorContext context, ref Cell? cell);
}

/// <summary>Makes the cell, whose devices' actors go under this one's path.</summary>
internal sealed class Populate(Func<DeviceActors, Cell> create) : CellJob
{
    protected override void Do(IActorContext context, ref Cell? cell) => cell = create(new DeviceActors(context));
}

internal sealed class WorkOn(Action<Cell> work) : CellJob
{
    protected override void Do(IActorContext context, ref Cell? cell) => work(cell!);
}

/// <summary>Owns a cell.</summary>
internal sealed class CellActor : UntypedActor
{
    private Cell? cell;

    protected override void OnReceive(object message) => ((CellJob)message).Attempt(Context, ref cell);

    protected override void PostStop() => cell = null;
}

/// <summary>The parent of one host's cells. It answers a list of cell numbers with their actors.</summary>
internal sealed class HostActor : ReceiveActor
{
    public HostActor() => Receive<int[]>(cells => Sender.Tell(
        cells.Select(cell => Context.ActorOf(Props.Create<CellActor>().WithDispatcher(InlineDispatcher.Name), $"cell-{cell}")).ToArray()));
}
