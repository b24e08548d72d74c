using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>The charger (MCD). It follows the sink's plan, asks each sensor what it really holds, and always keeps enough to get home.</summary>
internal class CoverageVehicle : Vehicle<CoverageSettings>
{
    /// <summary>An empty sensor is given this many times what it needs to start, so that it stays up to answer.</summary>
    private const double WakingMargin = 1.5;

    /// <summary>A hail has had all its tries after this many delays of a control message.</summary>
    private const int DelaysToAnswer = 200;

    private readonly Link link = new() { Backoff = 1.5 };
    private readonly Queue<Call> calls = [];
    private readonly List<(int Sensor, Status? Status, Time At)> visits = [];

    [Durable]
    private int trip;

    [Durable]
    private bool away;

    [Durable]
    private Time readyAt;

    private Phase phase;
    private TimerHandle timer;
    private Time leaseEnd;
    private Call call;
    private double? wakingJoules;

    private enum Phase
    {
        Resting,
        Driving,
        Hailing,
        Waking,
        Charging,
        Returning,
    }

    private DeviceId Host => DeviceId.Sensor(call.Sensor);

    private ImmutableArray<Visit> Visits => [.. visits.Select(visit => new Visit(visit.Sensor, visit.Status, Now - visit.At))];

    protected override void OnStart()
    {
        if (away)
        {
            GoHome();
        }
        else if (Settings.Variant != CoverageVariant.None)
        {
            Rest();
        }
    }

    protected override void OnMessage(Message message)
    {
        switch (phase, link.Handle(this, message))
        {
            case (Phase.Resting, TimedOut):
                readyAt = Settings.EndOf(Settings.IntervalAfter(Now));
                Refill();
                link.Send(this, DeviceId.Sink, new Ready(++trip, Visits));
                Rest();
                break;
            case (Phase.Resting, Plan plan) when plan.Trip == trip:
                Follow(plan);
                break;
            case (Phase.Driving or Phase.Waking, Done):
                link.Send(this, Host, new Hail(trip));
                Enter(Phase.Hailing, CoverageSettings.ControlDelay(World) * DelaysToAnswer);
                break;
            case (Phase.Hailing, Answer answer) when answer.Trip == trip && Sender == Host:
                Serve(answer.Status);
                break;
            case (Phase.Hailing, TimedOut):
                OnSilence();
                break;
            case (Phase.Charging, Done):
                visits[^1] = visits[^1] with { At = Now };
                DriveOn();
                break;
            case (Phase.Returning, Done):
                (away, readyAt) = (false, Time.Max(readyAt, Now + Settings.Turnaround));
                Refill();
                link.Send(this, DeviceId.Sink, new Returned(trip, Visits));
                Rest();
                break;
        }
    }

    private void Enter(Phase next, Time? timeout = null)
    {
        Cancel(timer);
        (phase, timer) = (next, timeout is { } delay ? After(delay, new TimedOut()) : default);
    }

    // The sink knows nothing before the first interval ends.
    private void Rest() => Enter(Phase.Resting, Time.Max(readyAt, Settings.Interval) - Now);

    private void Follow(Plan plan)
    {
        visits.Clear();
        if (plan.Calls.IsEmpty)
        {
            return;
        }

        Report(new Departed());
        away = true;
        leaseEnd = Now + plan.Lease;
        foreach (var next in plan.Calls)
        {
            calls.Enqueue(next);
        }

        DriveOn();
    }

    /// <summary>The joules that a sensor there could be given. Half the reserve is let go, so that a plan which just fits is kept.</summary>
    private double SpareAt(Point place)
    {
        var driving = (Position.DistanceTo(place) + place.DistanceTo(World.SinkPosition)) * World.Vehicles.MoveCost;
        return (Energy - driving - (Itinerary.ReserveOf(World) / 2)) * World.Vehicles.ChargeEfficiency;
    }

    private void DriveOn()
    {
        // Once the lease is over, another vehicle may have been sent.
        while (Now < leaseEnd && calls.TryDequeue(out call))
        {
            if (SpareAt(Map[call.Sensor]) > 0)
            {
                wakingJoules = null;
                Enter(Phase.Driving);
                DriveTo(Map[call.Sensor], new Done());
                return;
            }
        }

        calls.Clear();
        GoHome();
    }

    private void GoHome()
    {
        Enter(Phase.Returning);
        DriveTo(World.SinkPosition, new Done());
    }

    /// <summary>A silent sensor is empty or broken. A little energy tells which.</summary>
    private void OnSilence()
    {
        var dose = Math.Min(1, WakingMargin * World.Sensors.Restart) * (World.Sensors.Battery - World.Sensors.Cutoff);
        if (wakingJoules is not null)
        {
            visits.Add((call.Sensor, null, Now));
            DriveOn();
        }
        else if (dose <= SpareAt(Position))
        {
            wakingJoules = dose;
            Enter(Phase.Waking);
            Charge(Host, dose, new Done());
        }
        else
        {
            DriveOn();
        }
    }

    private void Serve(Status status)
    {
        var allowed = Math.Min((call.Joules ?? double.PositiveInfinity) - (wakingJoules ?? 0), SpareAt(Position));
        var joules = Math.Max(0, Math.Min(World.Sensors.Battery - status.Joules, allowed));
        var used = status.Watts * joules / World.Vehicles.ChargePower;
        visits.Add((call.Sensor, status with { Joules = status.Joules + joules - used }, Now));
        Enter(Phase.Charging);
        Charge(Host, joules, new Done());
    }

    private sealed record TimedOut : Message;

    private sealed record Done : Message;
}
