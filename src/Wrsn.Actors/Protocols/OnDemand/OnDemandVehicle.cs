using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>Carries out the sink's orders, but never one that would strand it or outlast its lease.</summary>
internal sealed class OnDemandVehicle : Vehicle<OnDemandSettings>
{
    /// <summary>After so many statuses without an answer it drives home, where the sink must be in range.</summary>
    private const int MostUnanswered = 3;

    /// <summary>An idle vehicle's statuses come ever more rarely, down to one in this many patiences.</summary>
    private const int LongestSilence = 32;

    private readonly Tree tree = new();

    [Durable]
    private long lastOrder;

    [Durable]
    private long lastStatus;

    private bool needsRelays;
    private Order? order;
    private Service? charging;
    private Service? served;
    private TimerHandle timer;
    private int silence;
    private int unanswered;

    protected override void OnStart()
    {
        var direct = OnDemandSettings.DirectRange(World) - World.ChargeRange;
        needsRelays = Map.Any(sensor => sensor.DistanceTo(World.SinkPosition) > direct);
        if (needsRelays)
        {
            tree.Start(this);
        }

        BecomeIdle();
    }

    protected override void OnMessage(Message message)
    {
        switch (needsRelays ? tree.Handle(this, message) : tree.Link.Handle(this, message))
        {
            case Order next when next.Number > lastOrder:
                Take(next);
                break;
            case StandBy:
                unanswered = 0;
                break;
            case AtSink:
                Refill();
                DriveTo(order?.Point ?? Position, new Arrived());
                break;
            case Arrived when order is not null:
                BeginStay(order);
                break;
            case StayOver:
                BecomeIdle();
                break;
            case StatusDue:
                AskForWork();
                break;
        }
    }

    private void Take(Order next)
    {
        var wasBusy = order is not null;
        EndWork();
        lastOrder = next.Number;
        var stay = (next.Point, next.Seconds, Trip.WattsAt(World, Map, next.Point, next.Sensor));
        if (Trip.Plan(World, Settings.ReserveJoules(World), (Position, Energy), stay, next.Refills) is not { } trip)
        {
            BecomeIdle();
            return;
        }

        order = next;
        DriveTo(trip.Refills ? World.SinkPosition : next.Point, trip.Refills ? new AtSink() : new Arrived());
        if (wasBusy)
        {
            SendStatus();
        }
    }

    private void BeginStay(Order current)
    {
        var seconds = Math.Min(current.Seconds, (current.Until - Now).Seconds);
        if (current.Sensor is not { } sensor)
        {
            timer = After(Time.FromSeconds(seconds), new StayOver());
            return;
        }

        var drawn = Trip.WattsAt(World, Map, Position, sensor) / World.Vehicles.ChargeEfficiency;
        seconds = Math.Min(seconds, SpareJoules() / drawn);
        if (!(seconds > 0))
        {
            BecomeIdle();
            return;
        }

        if (current.IsExclusive)
        {
            Report(new Serving(sensor));
        }

        charging = new Service(current.Number, Position, sensor, Now, Now + Time.FromSeconds(seconds));
        Charge(DeviceId.Sensor(sensor), seconds * World.ChargePowerAt(Position, Map[sensor]), new StayOver());
    }

    /// <summary>Half of the reserve is for the radio, and for rounding.</summary>
    private double SpareJoules() =>
        Energy - (Position.DistanceTo(World.SinkPosition) * World.Vehicles.MoveCost)
            - (Settings.ReserveJoules(World) / 2);

    private void EndWork()
    {
        Stop();
        Cancel(timer);
        served = charging is { } given ? given with { To = Time.Min(given.To, Now) } : served;
        charging = null;
        order = null;
    }

    private void BecomeIdle()
    {
        EndWork();
        silence = 1;
        unanswered = 0;
        AskForWork();
    }

    private void AskForWork()
    {
        if (++unanswered > MostUnanswered || SpareJoules() < 0)
        {
            DriveTo(World.SinkPosition, new AtSink());
        }

        SendStatus();
        timer = After(OnDemandSettings.Patience(World) * silence, new StatusDue());
        silence = Math.Min(2 * silence, LongestSilence);
    }

    private void SendStatus()
    {
        var status = new ChargerStatus(++lastStatus, Now, Position, Energy, lastOrder, order is not null, served);
        var deadline = Now + (OnDemandSettings.Patience(World) * 2);
        if (needsRelays && !Position.IsWithin(OnDemandSettings.DirectRange(World), World.SinkPosition))
        {
            tree.SendUp(this, status, deadline);
        }
        else
        {
            tree.Link.Send(this, DeviceId.Sink, status, deadline);
        }
    }

    private sealed record AtSink : Message;

    private sealed record Arrived : Message;

    private sealed record StayOver : Message;

    private sealed record StatusDue : Message;
}
