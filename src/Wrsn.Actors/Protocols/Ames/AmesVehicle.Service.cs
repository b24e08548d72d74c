using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Ames;

// A vehicle at a meeting point: invite, then poll and charge one sensor after another.
internal sealed partial class AmesVehicle
{
    private const int UnansweredInvitations = 3;

    private ServiceQueue queue = new();
    private (DeviceId Sensor, int Epoch, Time Until) serving;
    private int invitations;

    /// <summary>Time for a poll and its answer, with repeats.</summary>
    private Time PollWindow => 5 * ReplyTime;

    /// <summary>Twice the longest that one sensor can take, so that a lease outlasts its service even on a drifting clock.</summary>
    private Time ServiceHold => 2 * (Time.FromSeconds(World.Sensors.Battery / World.Vehicles.ChargePower) + (2 * PollWindow));

    private void BeginService()
    {
        (queue, invitations) = (new ServiceQueue(), 0);
        Invite();
    }

    private void OnServiceMessage(Message message)
    {
        switch (phase, message)
        {
            case (_, Join join) when join.Stop == stop:
                queue.Add(Sender.Index, join);
                break;
            case (Phase.Inviting, TimedOut):
                ServeNext();
                break;
            case (Phase.Polling, Upload upload) when Sender == serving.Sensor && upload.Stop == stop:
                Serve(upload);
                break;
            case (Phase.Polling, Refuse refuse) when Sender == serving.Sensor && refuse.Stop == stop:
                Report(new Conflicted(Sender));
                EndTurn();
                break;
            case (Phase.Polling, TimedOut):
                EndTurn();
                break;
            case (Phase.Charging, ChargeDone):
                Send(serving.Sensor, new Finish(serving.Epoch));
                Report(new Visited(serving.Sensor));
                EndTurn();
                break;
        }
    }

    private void Invite()
    {
        TellMeetingPoint(new Renew(stop, Position, ServiceHold, queue.Known));
        invitations++;
        Enter(Phase.Inviting, ReplyTime + AmesSettings.Answering(World, World.Radio.LinkRange()));
    }

    private void ServeNext()
    {
        if (queue.TakeNext() is var (sensor, epoch, bits))
        {
            Poll(DeviceId.Sensor(sensor), epoch, Time.FromSeconds(bits / World.Radio.BitRate));
        }
        else if (invitations < UnansweredInvitations)
        {
            Invite();
        }
        else
        {
            if (!Settings.Reserves && !queue.Known.Contains(target.Sensor.Index))
            {
                Report(new Conflicted(target.Sensor));
            }

            TellMeetingPoint(new Release(stop));
            Decide();
        }
    }

    private void Poll(DeviceId sensor, int epoch, Time onAir)
    {
        var window = PollWindow + (2 * onAir);
        var poll = new Poll(epoch, stop, ServiceHold + (4 * onAir), receipts.ElementAtOrDefault(sensor.Index));
        serving = (sensor, epoch, Now + window);
        link.Send(this, sensor, poll, deadline: Now + PollWindow);
        Enter(Phase.Polling, window);
    }

    private void Serve(Upload upload)
    {
        cargo.AddRange(upload.Packets);
        if (Now > serving.Until)
        {
            // This vehicle was held up, so the lease may run out while it charges.
            EndTurn();
        }
        else if (CanAfford(Position, upload.Deficit))
        {
            Enter(Phase.Charging);
            Charge(serving.Sensor, upload.Deficit, new ChargeDone());
        }
        else
        {
            Leave(ReturnReason.LowEnergy);
        }
    }

    private void EndTurn()
    {
        invitations = 0;
        if (OutOfTime)
        {
            Leave(ReturnReason.TourLimit);
        }
        else
        {
            Invite();
        }
    }

    private void Leave(ReturnReason reason)
    {
        TellMeetingPoint(new Release(stop));
        TurnBack(reason);
    }

    private void TellMeetingPoint(Message message)
    {
        if (Settings.ServesNeighbours)
        {
            Broadcast(message, World.Radio.LinkRange());
        }
        else
        {
            Send(target.Sensor, message);
        }
    }

    private sealed record ChargeDone : Message;
}
