using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Trajectory;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>The mobile sink. This part keeps the periods and drives; the others brief the sensors and stop.</summary>
internal partial class MdgEhVehicle : Vehicle<MdgEhSettings>
{
    /// <summary>While it drives across one radio range. Sensors learn their own range as finely as this.</summary>
    private const int Beacons = 15;

    private readonly Link link = new();
    private readonly Flood flood = new();
    private readonly SortedDictionary<int, List<(int Sensor, Poll Poll)>> polls = [];

    [Durable]
    private readonly Receipts receipts = new();

    /// <summary>The last period that it began. It never begins one twice.</summary>
    [Durable]
    private int period = -1;

    [Durable]
    private UploadRanges? ranges;

    private ImmutableArray<Waypoint> waypoints = [];

    /// <summary>The waypoint that it is at or drives to; -1 before it sets off.</summary>
    private int place = -1;
    private bool isBusy;
    private bool isDriving;
    private bool isBeaconing;
    private TimerHandle pause;

    private Pace Pace => new(World);

    private UploadRanges Ranges => ranges ??= new UploadRanges(Map.Length, World.Radio);

    protected override void OnStart()
    {
        Pace.Configure(link, flood);
        link.Reach = World.Radio.Range;
        AwaitPeriod();
        ReturnHome();
    }

    protected override void OnMessage(Message message)
    {
        switch (flood.Handle(this, link.Handle(this, message)))
        {
            case PeriodStarted:
                AwaitPeriod();
                ReturnHome();
                break;
            case Answer answer:
                OnAnswer(answer);
                break;
            case Quiet:
                EndListening();
                break;
            case Exchange exchange when exchange.Briefing == briefing && afterRounds is { } wait:
                Pause(wait, new Waited());
                break;
            case Waited:
                afterRounds = null;
                Collect();
                break;
            case BeaconDue:
                SendBeacon();
                break;
            case Arrived:
                OnArrived(waypoints[place]);
                break;
            case Batch batch:
                Report(new Uploaded(Sender.Index, batch.Readings.Sum(reading => reading.Bits)));
                Deliver(batch.Readings.SelectMany(receipts.Admit));
                break;
            case Undelivered { Content: Poll } failure:
                Ranges.Missed(failure.To.Index);
                break;
            case { } other:
                OnStopMessage(other);
                break;
        }
    }

    private void Pause(Time time, Message then)
    {
        Cancel(pause);
        pause = After(time, then);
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
        hailed.Clear();
        isListening = false;
        afterRounds = null;
        place = -1;
        var way = Settings.Terrain().Bends(Position, World.SinkPosition).Append(World.SinkPosition);
        waypoints = Position == World.SinkPosition ? [] : [.. way.Select(point => new Waypoint(point))];
        DriveOn();
    }

    private void DriveOn()
    {
        isDriving = ++place < waypoints.Length;
        if (isDriving)
        {
            DriveTo(waypoints[place].At, new Arrived());
            if (!isBeaconing)
            {
                SendBeacon();
            }

            return;
        }

        Stop();
        if (isBusy)
        {
            Report(new Toured(period));
            Ranges.IsSurveyed = true;
        }

        var current = Settings.PeriodAfter(Now) - 1;
        isBusy = current > period && current < Settings.Periods
            && Now < Settings.StartOf(current) + (Settings.Period / 2);
        if (isBusy)
        {
            period = current;
            waypoints = [];
            place = -1;
            Refill();
            assigned.Clear();
            BeginBriefing();
        }
    }

    private void SendBeacon()
    {
        isBeaconing = isDriving && Ranges.Guess < World.Radio.Range && Now < Settings.StartOf(Settings.Periods);
        if (isBeaconing)
        {
            Broadcast(new SinkBeacon(Position), World.Radio.Range);
            var interval = Time.FromSeconds(World.Radio.Range / Beacons / World.Vehicles.Speed);
            After(Time.Max(Pace.Slot, interval), new BeaconDue());
        }
    }

    private void OnArrived(Waypoint here)
    {
        if (here.Visit is { } visit)
        {
            BeginStop(visit);
            return;
        }

        foreach (var (sensor, poll) in polls.GetValueOrDefault(place, []))
        {
            link.Send(this, DeviceId.Sensor(sensor), poll, Now + poll.Stay);
        }

        foreach (var (_, poll) in polls.GetValueOrDefault(place, []).DistinctBy(due => due.Poll.Outlet))
        {
            Report(new Passed(poll.Briefing, poll.Outlet));
        }

        DriveOn();
    }

    private sealed record PeriodStarted : Message;

    private sealed record BeaconDue : Message;

    private sealed record Arrived : Message;
}
