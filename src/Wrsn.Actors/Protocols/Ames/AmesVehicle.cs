using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Ames;

/// <summary>A vehicle's tours: leaving the sink, the return policy, and handing data over.</summary>
internal sealed partial class AmesVehicle : Vehicle<AmesSettings>
{
    /// <summary>With the link's backoff and the preset's radio, they span half an hour.</summary>
    private const int HandoverTries = 16;

    private readonly Link link = new();

    [Durable]
    private readonly List<Reading> cargo = [];

    [Durable]
    private ImmutableArray<long> receipts = [];

    [Durable]
    private int nextRound;

    [Durable]
    private int waypointsUsed;

    [Durable]
    private int stop;

    private Phase phase;
    private TimerHandle timeout;
    private Time departed;

    private enum Phase
    {
        Parked,
        Driving,
        Waiting,
        Probing,
        Bidding,
        Inviting,
        Polling,
        Charging,
        HandingOver,
    }

    private Time ReplyTime => Settings.ReplyTime + (2 * World.Radio.Delay(2048 + Settings.Packet));

    private bool OutOfTime => Now - departed >= Settings.TourLimit;

    protected override void OnStart()
    {
        if (Restarts == 0)
        {
            Park();
        }
        else
        {
            TurnBack(ReturnReason.Restarted);
        }
    }

    protected override void OnMessage(Message message)
    {
        switch (phase, link.Handle(this, message))
        {
            case (_, Receipt receipt):
                receipts = receipt.UpTo;
                break;
            case (Phase.Parked, TimedOut):
                Depart();
                break;
            case (Phase.Driving, ReachedWaypoint) or (Phase.Waiting, TimedOut):
                Decide();
                break;
            case (Phase.Driving, ReachedMeetingPoint):
                BeginService();
                break;
            case (Phase.Driving, ReachedSink):
                Refill();
                Enter(Phase.HandingOver);
                link.Send(
                    this, DeviceId.Sink, new Handover(nextRound < Settings.Rounds, [.. cargo]), tries: HandoverTries);
                break;
            case (Phase.HandingOver, Acknowledged { Content: Handover }):
                cargo.Clear();
                Park();
                break;
            case (Phase.HandingOver, Undelivered { Content: Handover }):
                // The cargo stays on board for the next tour.
                Park();
                break;
            case (Phase.Probing or Phase.Bidding, { } heard):
                OnDecisionMessage(heard);
                break;
            case (Phase.Inviting or Phase.Polling or Phase.Charging, { } heard):
                OnServiceMessage(heard);
                break;
        }
    }

    private void Enter(Phase next, Time? wait = null)
    {
        Cancel(timeout);
        (phase, timeout) = (next, wait is { } span ? After(span, new TimedOut()) : default);
    }

    private void Park()
    {
        nextRound = Math.Max(nextRound, Settings.RoundAt(Now));
        Enter(Phase.Parked, nextRound < Settings.Rounds ? Settings.StartOf(nextRound) - Now : null);
    }

    private void Depart()
    {
        (departed, nextRound, emptyDecisions) = (Now, nextRound + 1, 0);
        DriveOn(NextWaypoint(), new ReachedWaypoint());
    }

    private Point NextWaypoint() => Game.Waypoint(World.Field, Id.Index + 1 + ((long)World.Vehicles.Count * waypointsUsed++));

    /// <summary>(16): enough to get there, do the work and get home, with a little over for the radio.</summary>
    private bool CanAfford(Point place, double joulesToSensors)
    {
        var fleet = World.Vehicles;
        var metres = Position.DistanceTo(place) + place.DistanceTo(World.SinkPosition);
        return (metres * fleet.MoveCost) + (joulesToSensors / fleet.ChargeEfficiency) + (fleet.Battery / 1000) <= Energy;
    }

    private void DriveOn(Point place, Message arrived)
    {
        if (CanAfford(place, 0))
        {
            Enter(Phase.Driving);
            DriveTo(place, arrived);
        }
        else
        {
            TurnBack(ReturnReason.LowEnergy);
        }
    }

    private void TurnBack(ReturnReason reason)
    {
        stop++;
        Report(new TurnedBack(reason));
        Enter(Phase.Driving);
        DriveTo(World.SinkPosition, new ReachedSink());
    }

    private sealed record TimedOut : Message;

    private sealed record ReachedWaypoint : Message;

    private sealed record ReachedMeetingPoint : Message;

    private sealed record ReachedSink : Message;
}
