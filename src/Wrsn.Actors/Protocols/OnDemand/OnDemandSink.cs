using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// Collects the data, and dispatches the chargers as its scheduler says. It keeps its records on disk.
/// </summary>
internal abstract class OnDemandSink : Sink<OnDemandSettings>
{
    private readonly Tree tree = new() { Metric = RouteMetric.NearestHop };

    [Durable]
    private readonly Receipts receipts = new();

    [Durable]
    private readonly Census census = new();

    [Durable]
    private readonly List<Charger> chargers = [];

    [Durable]
    private long decisions;

    private TimerHandle timer;

    /// <summary>Nothing is decided before every sensor has had a turn to report.</summary>
    private Time FirstDecision => Settings.Interval;

    private Time Patience => OnDemandSettings.Patience(World);

    /// <summary>Plain data has no abstract fields, so each type of scheduler gets a type of sink.</summary>
    public static OnDemandSink With(Scheduler scheduler) =>
        (OnDemandSink)Activator.CreateInstance(typeof(Running<>).MakeGenericType(scheduler.GetType()), scheduler)!;

    protected abstract ChargerAction Next(View view);

    protected override void OnStart()
    {
        tree.Start(this);
        census.Start(World);
        while (chargers.Count < World.Vehicles.Count)
        {
            chargers.Add(new Charger(chargers.Count) { DueAt = FirstDecision });
        }

        Dispatch();
    }

    protected override void OnMessage(Message message)
    {
        switch (tree.Handle(this, message))
        {
            case Batch batch:
                Deliver(batch.Readings.SelectMany(receipts.Admit));
                break;
            case Statuses branch:
                Note(branch.Items);
                break;
            case Request request:
                Note([request.Status]);
                break;
            case ChargerStatus status:
                Note(chargers[tree.Origin.Index], status);
                break;
            case LeaseOver:
                Wake();
                Dispatch();
                break;
            case DecisionDue:
                Dispatch();
                break;
        }
    }

    private void Note(ImmutableArray<Status> statuses)
    {
        var hasNewRequest = false;
        foreach (var status in statuses)
        {
            hasNewRequest |= census.Note(status, this);
        }

        if (!hasNewRequest)
        {
            return;
        }

        foreach (var charger in chargers.Where(charger => charger.Job is { MayTurn: true } job && Now < job.Start))
        {
            Decide(charger);
        }

        Wake();
        Dispatch();
    }

    private void Note(Charger charger, ChargerStatus status)
    {
        if (status.Number <= charger.Status?.Number)
        {
            return;
        }

        var held = charger.LeasesAt(Now).ToList();
        charger.IsRelayed = Sender != tree.Origin;
        if (charger.Note(status, Now, Patience) is { } service)
        {
            census.Book(service, this);
        }

        if (held.Except(charger.LeasesAt(Now)).Any(lease => census.IsAsking(lease.Sensor)))
        {
            Wake();
        }

        Dispatch();
        if (charger.IsFree)
        {
            SendTo(charger, new StandBy());
        }
    }

    private void Wake()
    {
        foreach (var charger in chargers.Where(charger => charger.IsWaiting))
        {
            charger.DueAt = Now;
        }
    }

    private void Dispatch()
    {
        foreach (var charger in chargers.Where(charger => charger.IsFree && charger.DueAt <= Now))
        {
            Decide(charger);
        }

        var due = chargers.Where(charger => charger.IsFree).Min(charger => (Time?)charger.DueAt) ?? Time.Never;
        var expiry = chargers.SelectMany(charger => charger.LeasesAt(Now)).Min(lease => (Time?)lease.Until)
            ?? Time.Never;
        Cancel(timer);
        timer = Time.Min(due, expiry) >= World.Duration * 2 ? default
            : due < expiry ? At(due, new DecisionDue())
            : At(expiry, new LeaseOver());
    }

    private void Decide(Charger charger)
    {
        var view = ViewFor(charger);
        var action = Next(view);
        var errand = Errand.For(action, view);
        var refusal = action is Wait ? null
            : errand is null ? "no battery would take the charger there and home"
            : action is Charge && view.Sensors[errand.Sensor!.Value].IsTaken ? "another charger had taken that sensor"
            : null;
        decisions++;
        if (refusal is not null)
        {
            Report(new Refused(refusal));
        }

        if (errand is not null && refusal is null)
        {
            Assign(charger, new Job(errand, Now, view.Position, view.Energy, action is Charge { Firm: false }), action);
        }
        else if (charger.Job is null)
        {
            var pause = action is Wait wait ? Time.FromSeconds(wait.Seconds) : Time.Max(Settings.Interval, Patience);
            charger.DueAt = Now + Time.Max(pause, OnDemandSettings.LeastAction);
            charger.IsWaiting = true;
        }
    }

    private void Assign(Charger charger, Job job, ChargerAction action)
    {
        if (action is Charge { Joules: null } && charger.Job?.Errand.Sensor == job.Errand.Sensor && job.MayTurn)
        {
            return;
        }

        charger.DueAt = Now + OnDemandSettings.LeastAction;
        charger.IsWaiting = false;
        SendTo(charger, charger.Assign(job, isExclusive: action is Charge, Patience));
    }

    private void SendTo(Charger charger, Message message)
    {
        var vehicle = DeviceId.Vehicle(charger.Index);
        if (charger.IsRelayed)
        {
            tree.SendDown(this, vehicle, message);
        }
        else
        {
            tree.Link.Send(this, vehicle, message, Now + Patience);
        }
    }

    private View ViewFor(Charger charger)
    {
        var others = chargers.FindAll(other => other != charger);
        List<Service> underWay = [.. others.Select(other => other.Job)
            .Where(job => job is { Errand.Sensor: not null } && job.Start < Now)
            .Select(job =>
                new Service(0, job!.Errand.Point, job.Errand.Sensor!.Value, job.Start, Time.Min(job.End, Now)))];
        SortedSet<int> taken = [.. others.SelectMany(other => other.LeasesAt(Now)).Select(lease => lease.Sensor)];
        var sensors = census.Views(underWay, taken, this);
        var reserve = Settings.ReserveJoules(World);
        bool IsInReach(SensorView sensor) =>
            2 * sensor.Position.DistanceTo(World.SinkPosition) * World.Vehicles.MoveCost
                < World.Vehicles.Battery - reserve;

        var (position, joules) = charger.Job?.OnTheWay(Now, World) ?? (charger.Status!.Position, charger.Status.Joules);
        return new View(World, Random)
        {
            Time = Now.Seconds,
            Decision = decisions,
            Charger = charger.Index,
            Position = position,
            Energy = joules,
            Sensors = sensors,
            Requests = [.. sensors
                .Where(sensor => sensor is { RequestedAt: not null, IsTaken: false } && IsInReach(sensor))
                .OrderBy(sensor => census.PlaceInQueue(sensor.Index))],
            Others = [.. others.Where(IsHeard).Select(ViewOf)],
            Margin = 1 + (sensors.Any(sensor => sensor.DataRate > 0) ? Settings.Interval.Seconds : 0),
            Parameters = Settings.Parameters,
            Reserve = reserve,
            FatalDeaths = Settings.FatalDeaths(World),
        };
    }

    private bool IsHeard(Charger charger) => charger.Status is not null
        && Now - (charger.Job?.End ?? charger.HeardAt) < Patience * (charger.Job is null ? 100 : 10);

    private ChargerView ViewOf(Charger charger) => charger.Job is { Errand: var errand } job
        ? new ChargerView
        {
            Index = charger.Index,
            Destination = errand.Point,
            Sensor = errand.Sensor,
            ArrivesIn = Math.Max(0, (job.Start - Now).Seconds),
            FreeIn = Math.Max(0, (job.End - Now).Seconds),
            Energy = errand.Trip.JoulesLeft,
        }
        : new ChargerView
        {
            Index = charger.Index,
            Destination = charger.Status!.Position,
            Energy = charger.Status.Joules,
        };

    private sealed record DecisionDue : Message;

    private sealed record LeaseOver : Message;

    private sealed class Running<TScheduler>(TScheduler scheduler) : OnDemandSink
        where TScheduler : Scheduler
    {
        [Durable]
        private readonly TScheduler scheduler = scheduler;

        protected override ChargerAction Next(View view) => scheduler.Next(view);
    }
}
