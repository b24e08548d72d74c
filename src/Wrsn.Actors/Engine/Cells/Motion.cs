using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A cell's vehicles at work: driving and charging.</summary>
internal sealed class Motion(Cell cell)
{
    private readonly World world = cell.World;

    public void Drive(Body body, Point destination, Message? arrived)
    {
        Stop(body);
        if (body.IsUp)
        {
            (body.Chassis!.Destination, body.Chassis.WhenDone) = (destination, arrived);
            Resume(body);
        }
    }

    public void Charge(Body body, DeviceId sensor, double joules, Message? finished)
    {
        Stop(body);
        if (!body.IsUp)
        {
            return;
        }

        var inRange = body.PositionAt(cell.Now).IsWithin(world.ChargeRange, world.StartOf(sensor));
        (body.Chassis!.Charging, body.Chassis.WhenDone) = ((sensor, inRange, cell.Now), finished);
        SwitchCharger(body, EventKind.ChargerOn);
        cell.Observe(body, new ChargeStarted(sensor, inRange));
        BeginTask(body, After(joules / world.Vehicles.ChargePower));
    }

    /// <summary>Ends whatever a device is doing, and forgets the order.</summary>
    public void Stop(Body body)
    {
        if (body.Chassis is not { } chassis)
        {
            return;
        }

        (chassis.Destination, chassis.WhenDone) = (null, null);
        cell.Cancel(body, chassis.HeldDone);
        if (chassis.Charging is var (sensor, _, since))
        {
            SwitchCharger(body, EventKind.ChargerOff);
            chassis.Charging = null;
            cell.Observe(body, new ChargeEnded(sensor, (cell.Now - since).Seconds * world.Vehicles.ChargePower));
            EndTask(body);
        }

        Halt(body);
    }

    /// <summary>Brings a moving vehicle to a stand where it is.</summary>
    public void Halt(Body body)
    {
        if (body.Chassis is not { Moving: true } chassis)
        {
            return;
        }

        var here = chassis.Leg.PositionAt(cell.Now);
        var metres = chassis.Leg.From.DistanceTo(here);
        (chassis.Moving, chassis.TravelledMetres) = (false, chassis.TravelledMetres + metres);
        Publish(body, Leg.Standing(here));
        cell.Observe(body, new DriveEnded(metres));
        EndTask(body);
    }

    /// <summary>Sets off for the destination, if there is one and nothing prevents it.</summary>
    public void Resume(Body body)
    {
        if (body.Chassis is not { Destination: { } destination, Breakdowns: 0, Moving: false } chassis)
        {
            return;
        }

        var here = chassis.Leg.PositionAt(cell.Now);
        var arrival = After(here.DistanceTo(destination) / world.Vehicles.Speed);
        chassis.Moving = true;
        Publish(body, new Leg(here, destination, cell.Now, arrival));
        cell.Observe(body, new DriveStarted(destination, arrival));
        BeginTask(body, arrival);
    }

    public void FinishTask(Body body)
    {
        var done = body.Chassis!.WhenDone;
        body.Chassis.TaskOrder = 0;
        Stop(body);
        if (done is null || !body.IsUp)
        {
            return;
        }

        if (body.PausedUntil > cell.Now)
        {
            body.Chassis.HeldDone = cell.SetTimer(body, Time.Zero, done, cell.Cause);
        }
        else
        {
            cell.CountFiring(body, done);
            cell.Run(body, done, body.Id, cell.Cause);
        }
    }

    private Time After(double seconds) => cell.Now + Time.Max(Time.FromSeconds(seconds), new Time(1));

    private void BeginTask(Body body, Time end)
    {
        body.Chassis!.TaskOrder = body.NextOrder();
        cell.Schedule(new Event(end.Nanoseconds, body.Chassis.TaskOrder, EventKind.TaskEnd, body.Number, Detail: cell.Cause));
        cell.Power.Rewire(body);
    }

    private void EndTask(Body body)
    {
        cell.CallOff(body.Chassis!.TaskOrder == 0 ? 0 : 1);
        body.Chassis.TaskOrder = 0;
        cell.Power.Rewire(body);
    }

    private void Publish(Body body, Leg leg)
    {
        body.Chassis!.Leg = leg;
        cell.Handovers.Plan(body);
    }

    // Power takes a radio latency to reach the sensor, as every effect of one device on another must.
    private void SwitchCharger(Body body, EventKind change)
    {
        if (body.Chassis!.Charging is (var sensor, true, _))
        {
            var target = world.Roster.NumberOf(sensor);
            var at = cell.Now + world.Radio.Latency;
            var holder = cell.Host.Cut.CellAt(world.StartOf(sensor));
            cell.Post(holder, new Event(at.Nanoseconds, body.NextOrder(), change, target));
        }
    }
}
