using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Partition;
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
        if (body.IsUp)
        {
            body.Chassis!.WaitingCharge = (sensor, joules);
            body.Chassis.WhenDone = finished;
            Resume(body);
        }
    }

    /// <summary>
    /// Keeps a vehicle where it is for a refill. A drive or a charge that is ordered meanwhile waits.
    /// </summary>
    public void Hold(Body body, Time span)
    {
        if (span > Time.Zero)
        {
            var until = body.Chassis!.HeldUntil = Time.Max(body.Chassis.HeldUntil, cell.Now) + span;
            Halt(body);
            var end = new Event(until.Nanoseconds, body.NextOrder(), EventKind.RefillEnd, body.Number);
            cell.Schedule(end with { Detail = cell.Cause });
        }
    }

    /// <summary>Lets the vehicles round a sensor that is dead for good stop paying for it, a latency later.</summary>
    public void AnnounceGone(Body sensor)
    {
        if (world.Vehicles.ChargeAll)
        {
            var at = cell.Now + world.Radio.Latency;
            var gone = new Event(at.Nanoseconds, sensor.NextOrder(), EventKind.SensorGone, sensor.Number);
            CellsConcerned(gone).ForEach(holder => cell.Post(holder, gone));
        }
    }

    /// <summary>The cells that may hold a vehicle in range of a sensor that is gone.</summary>
    public List<int> CellsConcerned(in Event gone)
    {
        List<int> cells = [];
        var metres = Lookahead.Padded(world.ChargeRange) + cell.Host.Lookahead.StrayMetres;
        cell.Host.Cut.FindCells(world.Layout.PositionOf(gone.Target), metres, cells);
        return cells;
    }

    public void StopFeeding(int sensor)
    {
        foreach (var body in cell.Fleet.Bodies)
        {
            if (body.Chassis!.Charging is { } charge && charge.Fed.Any(fed => fed.Sensor == sensor))
            {
                body.Chassis.Charging = charge with { Fed = charge.Fed.RemoveAll(fed => fed.Sensor == sensor) };
                cell.Power.Rewire(body);
            }
        }
    }

    /// <summary>Ends whatever a device is doing, and forgets the order.</summary>
    public void Stop(Body body)
    {
        if (body.Chassis is not { } chassis)
        {
            return;
        }

        (chassis.Destination, chassis.WhenDone) = (null, null);
        chassis.WaitingCharge = null;
        cell.Cancel(body, chassis.HeldDone);
        if (chassis.Charging is { } charge)
        {
            SwitchCharger(body, EventKind.ChargerOff);
            chassis.Charging = null;
            cell.Observe(body, new ChargeEnded(charge.Sensor, (cell.Now - charge.Since).Seconds * charge.Watts));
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

    /// <summary>Begins the charge or the drive that waits, if there is one and nothing prevents it.</summary>
    public void Resume(Body body)
    {
        if (body.Chassis?.HeldUntil > cell.Now)
        {
            return;
        }

        if (body.Chassis?.WaitingCharge is var (sensor, joules))
        {
            BeginCharge(body, sensor, joules);
        }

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

    private void BeginCharge(Body body, DeviceId sensor, double joules)
    {
        var here = body.PositionAt(cell.Now);
        double WattsTo(int index) => world.ChargePowerAt(here, world.Layout.PositionOf(index));
        var inRange = here.IsWithin(world.ChargeRange, world.StartOf(sensor));
        var watts = inRange ? WattsTo(sensor.Index) : world.Vehicles.ChargePower;
        var reached = world.Vehicles.ChargeAll ? world.SensorsInChargeRange(here) : inRange ? [sensor.Index] : [];
        body.Chassis!.WaitingCharge = null;
        body.Chassis.Charging = new Charging(
            sensor, cell.Now, watts, inRange ? 0 : watts, [.. reached.Select(index => (index, WattsTo(index)))]);
        SwitchCharger(body, EventKind.ChargerOn);
        cell.Observe(body, new ChargeStarted(sensor, inRange));
        BeginTask(body, After(joules / watts));
    }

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
        var at = (cell.Now + world.Radio.Latency).Nanoseconds;
        foreach (var (sensor, watts) in body.Chassis!.Charging!.Fed)
        {
            var holder = cell.Host.Cut.CellAt(world.Layout.PositionOf(sensor));
            var detail = BitConverter.DoubleToInt64Bits(watts);
            cell.Post(holder, new Event(at, body.NextOrder(), change, sensor, Detail: detail));
        }
    }
}
