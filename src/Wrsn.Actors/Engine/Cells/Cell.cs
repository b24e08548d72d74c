using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A part of the field: its devices and their event queue. One thread at a time runs it.</summary>
internal sealed class Cell
{
    /// <summary>This cell's share of the message ledger.</summary>
    public MessageCounts Counts;

    private readonly EventQueue queue = new();
    private readonly Turn turn;
    private long order;

    public Cell(HostContext host, int index, Body[] bodies, LevelSampler? sampler)
    {
        (Host, Index, Bodies, Sampler) = (host, index, bodies, sampler);
        World = host.Scenario.World;
        (turn, Medium, Power, Motion) = (new Turn(this), new Medium(this), new Power(this), new Motion(this));
        foreach (var body in bodies)
        {
            host.Bodies[body.Number] = body;
            body.Device.Attach(body.Id, turn);
        }
    }

    public HostContext Host { get; }

    public World World { get; }

    public int Index { get; }

    public Body[] Bodies { get; }

    public Medium Medium { get; }

    public Power Power { get; }

    public Motion Motion { get; }

    public LevelSampler? Sampler { get; }

    public Outbox Outbox { get; } = new();

    public Time Now { get; private set; }

    /// <summary>The id of the message that led to the event in hand.</summary>
    public long Cause { get; set; } = Event.NoCause;

    /// <summary>Pending events other than battery checks. A run without a duration ends when no cell has any.</summary>
    public long Unsettled { get; private set; }

    public long Events { get; private set; }

    public long Next => queue.Next;

    public IEnumerable<Event> Queued => queue.Pending;

    public void RunUntil(long end)
    {
        // Events that were called off are dropped even past the end, so that no window is opened for them.
        while (queue.Next != long.MaxValue)
        {
            if (IsStale(queue.First))
            {
                queue.Take();
                continue;
            }

            if (queue.Next >= end)
            {
                return;
            }

            var next = queue.Take();
            Sampler?.SampleThrough(new Time(next.At), this);
            (Now, order, Cause) = (new Time(next.At), next.Order, Event.NoCause);
            Unsettled -= next.Kind == EventKind.BatteryCheck ? 0 : 1;
            Events++;
            Handle(next);
        }
    }

    /// <summary>Whether an event was called off after it was queued.</summary>
    public bool IsStale(in Event queued) => queued.Kind switch
    {
        EventKind.Timer => !BodyOf(queued.Target).Timers.Contains(queued.Order),
        EventKind.BatteryCheck => BodyOf(queued.Target).CheckOrder != queued.Order,
        EventKind.TaskEnd => BodyOf(queued.Target).Chassis!.TaskOrder != queued.Order,
        _ => false,
    };

    public Body BodyOf(int number) => Host.Bodies[number]!;

    public void Schedule(in Event added)
    {
        queue.Add(added);
        Unsettled += added.Kind == EventKind.BatteryCheck ? 0 : 1;
    }

    /// <summary>Notes that queued events were made stale.</summary>
    public void CallOff(int events) => Unsettled -= events;

    /// <summary>Queues an event in any cell. For another cell it must lie a radio latency ahead.</summary>
    public void Post(int cell, in Event posted)
    {
        if (cell == Index)
        {
            Schedule(posted);
        }
        else
        {
            Outbox.Events.Add(new RoutedEvent(cell, posted));
        }
    }

    public TimerHandle SetTimer(Body body, Time delay, Message message, long cause)
    {
        // An effect always comes strictly after its cause, which keeps the order of events the same on any cut.
        var due = Now + Time.Max(delay, new Time(1));
        var timer = new TimerHandle(body.NextOrder());
        body.Timers.Add(timer.Order);
        Schedule(new Event(due.Nanoseconds, timer.Order, EventKind.Timer, body.Number, message, cause));
        return timer;
    }

    public void Cancel(Body body, TimerHandle timer) => CallOff(body.Timers.Remove(timer.Order) ? 1 : 0);

    /// <summary>Runs a device's handler: with no message, its start.</summary>
    public void Run(Body body, Message? message, DeviceId sender, long cause)
    {
        Cause = cause;
        turn.Take(body, message, sender);
        Cause = Event.NoCause;
    }

    /// <summary>Ends the run if a device keeps waking itself, since virtual time would all but stand still.</summary>
    public void CountFiring(Body body, Message timer)
    {
        if (body.Timers.CountFiring(Now) > Limits.TimersPerMillisecond)
        {
            throw new RunException($"{body.Id} woke itself over {Limits.TimersPerMillisecond} times within a millisecond at {Now}, "
                + $"last with {timer.GetType().Name}: it is probably in a loop")
            {
                Culprit = (body.Id, Now),
            };
        }
    }

    /// <summary>Starts a device that was down.</summary>
    public void BringUp(Body body)
    {
        body.Restarts++;
        Observe(body, new Restarted());
        Power.Rewire(body);
        Run(body, null, body.Id, Event.NoCause);
    }

    /// <summary>Ends all that a running device was doing. Its caller has marked it empty or crashed.</summary>
    public void TakeDown(Body body)
    {
        CallOff(body.Timers.Count);
        (body.Timers, body.Watch, body.LoadWatts, body.PausedUntil) = (default, null, 0, Time.Zero);
        Motion.Stop(body);
        Power.Rewire(body);
        Observe(body, new Died(body.Empty));
        turn.Forget(body);
    }

    public void Observe(Body body, Message fact)
    {
        var seen = new Observation(Now, body.Id, body.PositionAt(Now), Power.LevelAt(body, Now), Cause < 0 ? null : Cause, fact);
        Outbox.Observations.Add(new OrderedObservation(order, seen));
    }

    /// <summary>Moves the clock to the end of the run, for the closing accounts.</summary>
    public void CloseAt(Time end) => (Now, order, Cause) = (end, long.MaxValue, Event.NoCause);

    private void Handle(in Event next)
    {
        if (next.Kind == EventKind.Arrival)
        {
            Medium.Arrive(next);
            return;
        }

        var body = BodyOf(next.Target);
        switch (next.Kind)
        {
            case EventKind.Timer:
                Fire(body, next);
                break;
            case EventKind.Start:
                Power.Rewire(body);
                if (body.IsUp)
                {
                    Run(body, null, body.Id, Event.NoCause);
                }

                break;
            case EventKind.LateDelivery:
                Medium.Deliver(body, next, (FaultKind)next.Detail);
                break;
            case EventKind.BatteryCheck:
                Power.Check(body);
                break;
            case EventKind.TaskEnd:
                Cause = next.Detail;
                Motion.FinishTask(body);
                break;
            case EventKind.ChargerOn or EventKind.ChargerOff:
                body.Chargers += next.Kind == EventKind.ChargerOn ? 1 : -1;
                Power.Rewire(body);
                break;
            default:
                DeviceFaults.Apply(this, body, Host.Scenario.Faults[(int)next.Detail], next.Kind == EventKind.FaultStart);
                break;
        }
    }

    private void Fire(Body body, in Event timer)
    {
        if (body.PausedUntil > Now)
        {
            Schedule(timer with { At = body.PausedUntil.Nanoseconds });
            return;
        }

        CountFiring(body, timer.Payload!);
        body.Timers.Remove(timer.Order);
        Run(body, timer.Payload, body.Id, timer.Detail);
    }
}
