using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Trajectory;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>The mobile sink. This part keeps the periods and drives the tour; the other plans it and briefs the sensors.</summary>
internal partial class MdgEhVehicle : Vehicle<MdgEhSettings>
{
    private readonly Courier courier = new();
    private readonly SortedDictionary<int, List<(int Sensor, Poll Poll)>> polls = [];

    [Durable]
    private readonly Receipts receipts = new();

    /// <summary>The last period that it began. It never begins one twice.</summary>
    [Durable]
    private int period = -1;

    private ImmutableArray<Waypoint> waypoints = [];

    /// <summary>The waypoint that it is at or drives to; -1 before it sets off.</summary>
    private int place = -1;
    private bool isBusy;
    private bool isDriving;
    private TimerHandle pause;
    private long standingBits;
    private long passingBits;

    private Pace Pace => new(World);

    protected override void OnStart()
    {
        AwaitPeriod();
        ReturnHome();
    }

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case PeriodStarted:
                AwaitPeriod();
                ReturnHome();
                break;
            case Listen listen:
                OnListen(listen.Slots);
                break;
            case Arrived:
                OnArrived(waypoints[place]);
                break;
            case Waited:
                Collect();
                break;
            case Stayed:
                DriveOn();
                break;
            case Parcel parcel:
                OnParcel(parcel, courier.Take(this, parcel));
                break;
            case Ack ack:
                courier.OnAck(this, ack);
                break;
            case Resend resend:
                courier.OnResend(this, resend);
                break;
        }
    }

    private void OnParcel(Parcel parcel, bool isNew)
    {
        if (isNew && parcel is Answer answer)
        {
            OnAnswer(answer);
        }
        else if (isNew && parcel is Batch batch)
        {
            (isDriving || !isBusy ? ref passingBits : ref standingBits) += batch.Bits;
            Deliver(batch.Readings.SelectMany(receipts.Admit));
            if (!isBusy)
            {
                // An upload that fills the last segment ends just after the tour.
                Report(new Toured(period, standingBits, passingBits));
            }
        }
    }

    private void AwaitPeriod()
    {
        if (Settings.PeriodAfter(Now) is var next && next <= Settings.Periods)
        {
            At(Settings.StartOf(next), new PeriodStarted());
        }
    }

    /// <summary>Gives up what is left of a tour that a crash or a breakdown has upset.</summary>
    private void ReturnHome()
    {
        Cancel(pause);
        polls.Clear();
        (isListening, place) = (false, -1);
        waypoints = Position == World.SinkPosition
            ? []
            : [.. Settings.Terrain().Bends(Position, World.SinkPosition).Append(World.SinkPosition).Select(point => new Waypoint(point))];
        DriveOn();
    }

    private void DriveOn()
    {
        isDriving = ++place < waypoints.Length;
        if (isDriving)
        {
            DriveTo(waypoints[place].At, new Arrived());
            return;
        }

        Stop();
        if (isBusy)
        {
            Report(new Toured(period, standingBits, passingBits));
        }

        var current = Settings.PeriodAfter(Now) - 1;
        isBusy = current > period && current < Settings.Periods && Now < Settings.StartOf(current) + (Settings.Period / 2);
        if (isBusy)
        {
            (period, waypoints, place, standingBits, passingBits) = (current, [], -1, 0, 0);
            Refill();
            assigned.Clear();
            BeginBriefing();
        }
    }

    private void OnArrived(Waypoint here)
    {
        isDriving = here.Visit is null;
        if (here.Visit is { Gathering: not null } visit && visit.Shares.Any(share => !assigned.Contains(share.Sensor)))
        {
            BeginBriefing();
        }
        else
        {
            Collect();
        }
    }

    /// <summary>Polls the members of the stop or segment here. A stop is cut short if the tour is late, and skipped if nobody can upload.</summary>
    private void Collect()
    {
        if (!polls.Remove(place, out var due))
        {
            DriveOn();
            return;
        }

        var stay = waypoints[place].Visit is { } visit
            ? Time.Max(Pace.Slot, Time.Min(Time.FromSeconds(visit.Shares.Sum(share => share.Seconds)), visit.LeaveBy - Now))
            : (Time?)null;
        foreach (var (sensor, poll) in due)
        {
            courier.Send(this, DeviceId.Sensor(sensor), poll with { Stay = stay ?? poll.Stay }, Now + (stay ?? poll.Stay));
        }

        if (stay is { } time)
        {
            pause = After(time, new Stayed());
        }
        else
        {
            DriveOn();
        }
    }

    private sealed record PeriodStarted : Message;

    private sealed record Arrived : Message;

    private sealed record Stayed : Message;
}
