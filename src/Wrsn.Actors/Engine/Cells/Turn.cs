using Akka.Actor;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>
/// One device's turn to act: the message its actor is told, and the physics its handler acts through.
/// A cell reuses one for all its devices, so a delivery allocates nothing. Once a device is down, its acts come to nothing.
/// </summary>
internal sealed class Turn(Cell cell) : IPhysics
{
    private Body body = null!;
    private Message? message;
    private Exception? failure;
    private bool played;

    public World World { get; } = cell.World;

    public ProtocolSettings Settings { get; } = cell.Host.Scenario.ProtocolSettings;

    public Device? Acting { get; private set; }

    public DeviceId Sender { get; private set; }

    public long Cause { get => cell.Cause; set => cell.Cause = value; }

    public Time Now => body.Clock?.Read(cell.Now) ?? cell.Now;

    public Point Position => body.PositionAt(cell.Now);

    public double Energy => body.HasBattery ? cell.Power.LevelAt(body, cell.Now) : double.PositiveInfinity;

    public double SignalMargin => Sender == body.Id ? double.PositiveInfinity : cell.Medium.MarginOfMessageInHand(body);

    public double ControlJoules => body.Meter.Control;

    public double DataJoules => body.Meter.Data;

    public int Restarts => body.Restarts;

    public RandomNumbers Random =>
        body.Random ??= new RandomNumbers(Keyed.Mix(cell.Host.DeviceKey, (long)body.Id.Kind, body.Id.Index));

    public Flash Flash => body.Flash ??= new Flash();

    public void Take(Body next, Message? received, DeviceId sender)
    {
        (body, message, Sender, played) = (next, received, sender, false);
        next.Turns++;
        next.Actor.Tell(this, ActorRefs.NoSender);
        if (!played || failure is not null)
        {
            Fail();
        }

        if (!next.IsUp)
        {
            Forget(next);
        }
    }

    /// <summary>Says which handler is running, if any. Another thread may ask about one that takes long.</summary>
    public string? DescribeRunning() => Acting is { } device ? $"{device.Id}, at {cell.Now}, is still {Doing(message)}" : null;

    /// <summary>Called by the device's actor.</summary>
    public void Play(Device device)
    {
        (Acting, played) = (device, true);
        try
        {
            device.Handle(message);
        }
        catch (Exception error)
        {
            // Supervision would restart the actor and carry on, and the run would no longer be the scenario's.
            failure = error;
        }

        Acting = null;
    }

    /// <summary>Wipes the volatile state of a device that went down, or leaves that to the end of its running handler.</summary>
    public void Forget(Body down)
    {
        if (Acting == down.Device)
        {
            return;
        }

        var fresh = cell.Host.Scenario.CreateDevice(down.Id);
        foreach (var field in PlainShape.FieldsOf(fresh.GetType()).Where(field => !field.IsDefined(typeof(DurableAttribute), false)))
        {
            field.SetValue(down.Device, field.GetValue(fresh));
        }
    }

    public void Transmit(DeviceId? receiver, Message message, double? reach, MacTicket? ticket = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        Require(receiver is not { } to || (World.Roster.Has(to) && to != body.Id), "There is no other device of that name to send to", receiver);
        Require(reach is null or >= 0, "A reach cannot be negative or NaN", reach);
        if (body.IsUp)
        {
            cell.Medium.Transmit(body, receiver, message, reach, ticket);
        }
    }

    public void SetRadio(bool on)
    {
        if (body.IsUp)
        {
            body.RadioOff = !on;
            cell.Medium.Rewire(body);
        }
    }

    public TimerHandle SetTimer(Time delay, Message message)
    {
        ArgumentNullException.ThrowIfNull(message);

        // Rounding up keeps a drifting clock from showing less than the time asked for.
        var trueDelay = body.Clock is { Rate: not 0 } clock ? (delay / (1 + clock.Rate)) + new Time(2) : delay;
        return body.IsUp ? cell.SetTimer(body, trueDelay, message, cell.Cause) : default;
    }

    public void Cancel(TimerHandle timer) => cell.Cancel(body, timer);

    public void WatchBattery(double joules, Message message)
    {
        ArgumentNullException.ThrowIfNull(message);
        Require(double.IsFinite(joules), "A battery level must be finite", joules);
        if (body.IsUp)
        {
            cell.Cancel(body, body.WatchAlarm);
            body.Watch = new BatteryWatch(joules, message, cell.Cause);
            cell.Power.Rewire(body);
        }
    }

    public void Report(Message fact)
    {
        MessageTypes.Check(fact);
        if (body.IsUp)
        {
            cell.Observe(body, fact);
        }
    }

    public Reading Sense(long bits)
    {
        Require(bits >= 0, "Cannot sense a negative number of bits", bits);
        var sensed = body.IsUp && cell.Power.Spend(body, bits * World.Sensors.Sensing, ref body.Meter.Sensing) ? bits : 0;
        body.SensedBits += sensed;
        return new Reading(body.Id.Index, body.SensedBits - sensed, sensed, cell.Now);
    }

    public void SetLoad(double watts)
    {
        Require(watts is >= 0 and < double.PositiveInfinity, "A load must be finite and not negative", watts);
        if (body.IsUp)
        {
            body.LoadWatts = watts;
            cell.Power.Rewire(body);
        }
    }

    public void DriveTo(Point destination, Message? arrived)
    {
        Require(double.IsFinite(destination.X + destination.Y), "A destination must be finite", destination);
        cell.Motion.Drive(body, destination, arrived);
    }

    public void Charge(DeviceId sensor, double joules, Message? finished)
    {
        Require(sensor.Kind == DeviceKind.Sensor && World.Roster.Has(sensor), "There is no sensor of that name to charge", sensor);
        Require(joules is >= 0 and < double.PositiveInfinity, "An amount of energy must be finite and not negative", joules);
        cell.Motion.Charge(body, sensor, joules, finished);
    }

    public void Stop() => cell.Motion.Stop(body);

    public void Refill()
    {
        if (body.IsUp)
        {
            Require(Position.IsWithin(1, World.SinkPosition), "A vehicle can refill only at the sink, not at", Position);
            cell.Power.Refill(body);
        }
    }

    private static void Require<T>(bool holds, string rule, T value)
    {
        if (!holds)
        {
            throw new ArgumentException($"{rule}: {value}.");
        }
    }

    private string Doing(Message? handled) =>
        handled is null ? "starting" : $"handling {handled.GetType().Name} {Json.PayloadOf(handled)} from {Sender}";

    private void Fail()
    {
        var error = failure;
        failure = null;
        if (error is OutOfTurnException { Device: var puppet })
        {
            cell.Observe(body, new InvariantBroken("nothing-dead-acts", $"{puppet} acted while it was not running, from a handler of {body.Id}", puppet));
            return;
        }

        var cause = error is null ? "its actor has stopped" : AuthorErrors.Explain(error, cell.Host.Scenario.Protocol);
        throw new RunException($"{body.Id} failed at {cell.Now} while {Doing(message)}: {cause}", error)
        {
            Culprit = (body.Id, cell.Now),
        };
    }
}
