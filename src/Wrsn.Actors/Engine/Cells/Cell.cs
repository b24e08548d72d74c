using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A part of the field: its devices, and what happens to them. One thread at a time runs it.</summary>
internal sealed partial class Cell
{
    /// <summary>This cell's share of the message ledger.</summary>
    public MessageCounts Counts;

    private readonly Turn turn;
    private long order;

    public Cell(HostContext host, int index, Body[] standing, DeviceActors actors, LevelSampler? sampler)
    {
        Host = host;
        World = host.Scenario.World;
        Index = index;
        Territory = host.Cut.Cells[index].Territory;
        Standing = standing;
        Actors = actors;
        Sampler = sampler;
        queue = new EventQueue(capacity: 64 + standing.Length + (standing.Length / 16));
        windows = new Windows(World);
        turn = new Turn(this);
        Fleet = new Fleet(this);
        Handovers = new Handovers(this, queue);
        Medium = World.Radio.SharesChannel ? new CsmaMedium(this) : new IdealMedium(this);
        Power = new Power(this);
        Motion = new Motion(this);
        Array.ForEach(standing, Attach);
    }

    public HostContext Host { get; }

    public World World { get; }

    public int Index { get; }

    public Territory Territory { get; }

    /// <summary>Its sensors and sinks, neighbours together.</summary>
    public Body[] Standing { get; }

    public Fleet Fleet { get; }

    public IEnumerable<Body> Bodies => Standing.Concat(Fleet.Bodies);

    public DeviceActors Actors { get; }

    public Handovers Handovers { get; }

    public IMedium Medium { get; }

    public Power Power { get; }

    public Motion Motion { get; }

    public LevelSampler? Sampler { get; }

    public Outbox Outbox { get; } = new();

    /// <summary>The time of the event in hand. It can go back, when an event at the border follows one deep inside.</summary>
    public Time Now { get; private set; }

    /// <summary>The id of the message that led to the event in hand.</summary>
    public long Cause { get; set; } = Event.NoCause;

    public bool IsInHandler => turn.Acting is not null;

    public string? RunningHandler => turn.DescribeRunning();

    public bool IsVehicle(int number) => (uint)(number - World.Roster.Sensors) < (uint)World.Roster.Vehicles;

    /// <summary>A vehicle of this cell, or a sensor or sink of its host.</summary>
    public Body? FindBody(int number) => IsVehicle(number) ? Fleet.Find(number) : Host.Standing.Find(number);

    public Body BodyOf(int number) => FindBody(number)!;

    public void Attach(Body body) => body.Device.Attach(body.Id, turn);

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
        Medium.Rewire(body);
        Power.Rewire(body);
        Run(body, null, body.Id, Event.NoCause);
    }

    /// <summary>Ends all that a running device was doing. Its caller has marked it empty or crashed.</summary>
    public void TakeDown(Body body)
    {
        CallOff(body.Timers.Count);
        (body.Timers, body.Watch, body.LoadWatts, body.PausedUntil) = (default, null, 0, Time.Zero);
        body.RadioOff = false;
        Medium.Rewire(body);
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

    /// <summary>Moves the clock between events: to a checkpoint, or to the end for the closing accounts.</summary>
    public void MoveClockTo(Time time) => (Now, order, Cause) = (time, long.MaxValue, Event.NoCause);

    private void Handle(in Event next)
    {
        if (next.Kind is EventKind.Arrival or EventKind.LateDelivery or EventKind.Radio)
        {
            Medium.Handle(next);
            return;
        }

        var body = BodyOf(next.Target);
        switch (next.Kind)
        {
            case EventKind.Timer:
                Fire(body, next);
                break;
            case EventKind.Start:
                Medium.Rewire(body);
                Power.Rewire(body);
                if (body.IsUp)
                {
                    Run(body, null, body.Id, Event.NoCause);
                }

                break;
            case EventKind.BatteryCheck:
                Power.Check(body);
                break;
            case EventKind.TaskEnd:
                Cause = next.Detail;
                Motion.FinishTask(body);
                break;
            case EventKind.ChargerOn or EventKind.ChargerOff:
                Power.SwitchCharger(
                    body, BitConverter.Int64BitsToDouble(next.Detail), next.Kind == EventKind.ChargerOn);
                break;
            case EventKind.RefillEnd:
                Cause = next.Detail;
                Motion.Resume(body);
                break;
            case EventKind.SensorGone:
                Motion.StopFeeding(next.Target);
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
