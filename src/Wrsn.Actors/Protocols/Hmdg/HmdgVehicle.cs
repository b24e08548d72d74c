using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>Drives the sink's plan, calls the sensors at each meeting point, and brings their packets home.</summary>
internal class HmdgVehicle : Vehicle<HmdgSettings>
{
    /// <summary>It is used only at the station, where the least power will do.</summary>
    private readonly Link link = new() { Tries = Allowances.StationAttempts, Backoff = 1, Reach = 0, EnergyFloor = 0 };

    /// <summary>The stops to make, the next one last. An approach has the distance of the failed call.</summary>
    private readonly List<(Meeting Meeting, double? FailedFrom)> stops = [];

    [Durable]
    private readonly List<Faint> faint = [];

    [Durable]
    private readonly List<Packet> cargo = [];

    [Durable]
    private readonly List<int> silent = [];

    /// <summary>The sensors of the present meeting that have not answered yet.</summary>
    private readonly SortedSet<int> awaited = [];

    [Durable]
    private int trip;

    [Durable]
    private int beacons;

    /// <summary>From setting off until the sink has acknowledged the handover.</summary>
    [Durable]
    private bool owesHandover;
    private bool parked;
    private int lastRollCall;
    private int round;

    private Allowances Allowed => new(Settings, World);

    // After a crash the plan is gone, and the sink gives the rest of it to a later pass.
    protected override void OnStart()
    {
        if (owesHandover)
        {
            DriveTo(World.SinkPosition, new ReachedStation());
        }
        else
        {
            Park();
        }
    }

    protected override void OnMessage(Message message)
    {
        switch (link.Handle(this, message))
        {
            case RollCall call when parked:
                lastRollCall = Math.Max(lastRollCall, call.Trip);
                link.Spread(this, Allowed.RollCall, Sender, new Ready(call.Trip));
                HandOver();
                break;
            case Plan plan when parked && plan.Trip > trip && plan.Trip >= lastRollCall:
                Depart(plan);
                break;
            case CallDue due:
                CallSensors(due.Attempt);
                break;
            case Upload upload when awaited.Remove(Sender.Index):
                cargo.AddRange(upload.Packets);
                break;
            case ReachedStation when stops.Count > 0:
                DriveOn();
                break;
            case ReachedStation:
                // The handover's time on air is part of the time at the station.
                After(Settings.StationTime - World.Radio.Delay(cargo.Sum(packet => (double)packet.Data.Bits)),
                    new Unloaded());
                break;
            case Unloaded:
                Park();
                HandOver();
                break;
            case Undelivered { Reason: SendFailure.Energy } when parked && Energy < World.Vehicles.Battery:
                HandOver();
                break;
            case Acknowledged:
                owesHandover = false;
                cargo.Clear();
                faint.Clear();
                break;
        }
    }

    protected virtual bool Affords(Meeting meeting, int round) => Allowed.Affords(Energy, Position, meeting, round);

    private void Depart(Plan plan)
    {
        link.Cancel(this, DeviceId.Sink);
        (trip, round) = (plan.Trip, plan.Round);
        (parked, owesHandover) = (false, true);
        silent.Clear();
        stops.AddRange(plan.Meetings.Reverse().Select(meeting => (meeting, (double?)null)));
        Report(new Departed(trip));
        DriveOn();
    }

    private void DriveOn()
    {
        // A full battery affords every stop on the list.
        var atStation = Position == World.SinkPosition;
        if (atStation)
        {
            Refill();
        }

        if (stops is [.., var (next, _)] && (atStation || Affords(next, round)))
        {
            DriveTo(next.At, new CallDue(0));
        }
        else
        {
            DriveTo(World.SinkPosition, new ReachedStation());
        }
    }

    private void CallSensors(int attempt)
    {
        var (meeting, failedFrom) = stops[^1];
        if (attempt == 0)
        {
            awaited.UnionWith(meeting.Calls.Select(call => call.Sensor));
        }

        var unanswered = meeting.Calls.RemoveAll(call => !awaited.Contains(call.Sensor));
        if (awaited.Count > 0 && attempt <= Settings.Retries)
        {
            Broadcast(new Beacon(++beacons, round, attempt, Position, unanswered), World.Radio.Range);
            After(Allowed.Listening(unanswered, round), new CallDue(attempt + 1));
            return;
        }

        Report(new Visited(round, [.. meeting.Calls.Select(call => call.Sensor).Except(awaited)]));
        if (failedFrom is { } metres && awaited.Count == 0)
        {
            faint.Add(new Faint(meeting.Calls[0].Sensor, metres));
        }

        stops.RemoveAt(stops.Count - 1);
        Approach(meeting with { Calls = unanswered });
        DriveOn();
    }

    /// <summary>A few metres now are far cheaper than another pass.</summary>
    private void Approach(Meeting failed)
    {
        foreach (var approach in Allowances.Approaches(failed, Map).Reverse())
        {
            if (Allowed.Affords(World.Vehicles.Battery, World.SinkPosition, approach, round))
            {
                stops.Add((approach, approach.At.DistanceTo(failed.At)));
                awaited.Remove(approach.Calls[0].Sensor);
            }
            else
            {
                Report(new OutOfReach(approach.Calls[0].Sensor));
            }
        }

        silent.AddRange(awaited);
        awaited.Clear();
    }

    private void Park()
    {
        parked = true;
        Report(new Parked());
    }

    /// <summary>If the sink does not answer, the cargo waits for its next roll call.</summary>
    private void HandOver()
    {
        if (owesHandover && !link.IsBusy(DeviceId.Sink))
        {
            Refill();
            link.Send(this, DeviceId.Sink, new Handover(trip, [.. cargo], [.. silent], [.. faint]));
        }
    }

    private sealed record CallDue(int Attempt) : Message;

    private sealed record ReachedStation : Message;

    private sealed record Unloaded : Message;
}
