using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A cell's batteries: what drains and fills them, and what happens when they cross a threshold.</summary>
internal sealed class Power(Cell cell)
{
    /// <summary>Levels this near a threshold, as a share of the capacity, count as on it.</summary>
    private const double Rounding = 1e-13;

    private readonly World world = cell.World;
    private readonly Irradiance? sun = cell.World.Sunlight?.Irradiance;

    public static Battery NewBattery(World world, DeviceId device) => device.Kind switch
    {
        DeviceKind.Sensor => new Battery(
            world.BatteryOf(device.Index),
            world.InitialEnergyOf(device.Index),
            world.Sensors.Cutoff,
            world.PanelOf(device.Index)),
        DeviceKind.Vehicle => new Battery(world.Vehicles.Battery, world.Vehicles.Battery, 0, 0),
        _ => default,
    };

    /// <summary>Looks at a copy, so that looking never changes a rounding, and tracing never changes a run.</summary>
    public double LevelAt(Body body, Time time)
    {
        var copy = body.Battery;
        copy.AdvanceTo(time, sun);
        return copy.Level;
    }

    /// <summary>Pays for an act. Returns whether the battery held enough; either way the device may be down afterwards.</summary>
    public bool Spend(Body body, double joules, ref double meter)
    {
        if (joules == 0 || !body.HasBattery)
        {
            return true;
        }

        body.Battery.AdvanceTo(cell.Now, sun);
        var usable = Math.Max(0, body.Battery.Level - body.Battery.Floor);
        var paid = body.Battery.Spend(joules);
        meter += paid ? joules : usable;
        body.Slack -= joules;
        if (body.Slack <= 0 || !paid)
        {
            Review(body, leaveSlack: true);
        }

        return paid;
    }

    /// <summary>As <see cref="Spend"/>, but control messages are metered apart, and may be free.</summary>
    public bool PayForRadio(Body body, bool isData, double joules, ref double meter)
    {
        if (isData)
        {
            return Spend(body, joules, ref meter);
        }

        body.ControlJoules += body.HasBattery ? joules : 0;
        if (world.Radio.ControlEnergy == ControlEnergy.Free)
        {
            return true;
        }

        var before = meter;
        var paid = Spend(body, joules, ref meter);
        body.Meter.Control += meter - before;
        return paid;
    }

    /// <summary>Sets a battery's rates from what its device is now doing.</summary>
    public void Rewire(Body body)
    {
        if (!body.HasBattery)
        {
            return;
        }

        var fleet = world.Vehicles;
        body.Battery.AdvanceTo(cell.Now, sun);
        body.Battery.DrainWatts = body switch
        {
            { IsUp: false } => 0,
            { Chassis: null } => world.DrainOf(body.Id.Index) + body.LoadWatts,
            { Chassis.Moving: true } => fleet.MoveCost * fleet.Speed,
            { Chassis.Charging: { } charge } => charge.TotalWatts / fleet.ChargeEfficiency,
            _ => 0,
        };
        body.Battery.DrainWatts += body.IsUp ? body.RadioWatts : 0;
        Review(body, leaveSlack: false);
    }

    /// <summary>A vehicle's power starts or stops reaching a sensor.</summary>
    public void SwitchCharger(Body sensor, double watts, bool on)
    {
        if (IsDeadForGood(sensor))
        {
            if (on)
            {
                cell.Motion.AnnounceGone(sensor);
            }

            return;
        }

        ref var battery = ref sensor.Battery;
        battery.AdvanceTo(cell.Now, sun);
        sensor.Chargers += on ? 1 : -1;

        // Counting keeps rounding from building up, wherever the count is enough.
        battery.ChargerWatts = world.Vehicles.ChargeFalloff is null || sensor.Chargers == 0
            ? sensor.Chargers * world.Vehicles.ChargePower
            : Math.Max(0, battery.ChargerWatts + (on ? watts : -watts));
        Rewire(sensor);
    }

    public void Check(Body body)
    {
        body.CheckAt = Time.Never;
        Rewire(body);
    }

    public void Refill(Body body)
    {
        body.Battery.AdvanceTo(cell.Now, sun);
        var joules = body.Battery.Fill();
        cell.Observe(body, new Refilled(joules));
        Rewire(body);
        cell.Motion.Hold(body, world.Vehicles.RefillTime * (joules / body.Battery.Capacity));
    }

    /// <summary>Brings a battery up to date for good, and checks its books.</summary>
    public void Close(Body body)
    {
        body.Battery.AdvanceTo(cell.Now, sun);
        Audit(body);
    }

    private bool IsDeadForGood(Body body) => body.Empty && body.Chassis is null && !world.Sensors.Revives;

    private void Review(Body body, bool leaveSlack)
    {
        Audit(body);
        ref var battery = ref body.Battery;
        var rounding = Rounding * battery.Capacity;
        if (body.Empty)
        {
            AwaitRestart(body, rounding);
            return;
        }

        if (battery.Level <= battery.Floor + rounding)
        {
            RunEmpty(body);
            return;
        }

        if (body.Watch is { } watch && battery.Level <= watch.Joules + rounding)
        {
            body.Watch = null;
            body.WatchAlarm = cell.SetTimer(body, Time.Zero, watch.Message, watch.Cause);
        }

        // Each lump spent moves the crossing earlier. Setting half the gap aside for lumps, and looking again when the
        // drain has used the other half, finds the exact crossing with few events.
        var mark = Math.Max(battery.Floor, body.Watch?.Joules ?? 0);
        var gap = battery.Level - mark;
        body.Slack = battery.DrainWatts == 0 ? gap - rounding : leaveSlack ? gap / 2 : 0;
        if (battery.DrainWatts > 0)
        {
            CheckBy(body, battery.Forecast(mark + body.Slack, sun));
        }
    }

    private void RunEmpty(Body body)
    {
        var wasUp = body.IsUp;
        body.Battery.Spend(double.MaxValue);
        body.Empty = true;
        body.Outages = body.Outages is { } earlier ? earlier with { Last = cell.Now } : new Outages(cell.Now, cell.Now, Time.Zero);
        if (IsDeadForGood(body))
        {
            body.Battery.ChargerWatts = body.Battery.Panel = 0;
            if (body.Chargers > 0)
            {
                cell.Motion.AnnounceGone(body);
            }
        }

        if (wasUp)
        {
            cell.TakeDown(body);
        }
        else
        {
            Rewire(body);
        }
    }

    private void AwaitRestart(Body body, double rounding)
    {
        ref var battery = ref body.Battery;
        var mark = battery.Floor + (world.Sensors.Restart * (battery.Capacity - battery.Floor));
        if (battery.Level < mark - rounding || battery.Level <= battery.Floor + rounding)
        {
            CheckBy(body, battery.Forecast(mark, sun));
            return;
        }

        body.Empty = false;
        body.Outages = body.Outages! with { Before = body.Outages.Before + (cell.Now - body.Outages.Last) };
        if (body.IsUp)
        {
            cell.BringUp(body);
        }
        else
        {
            Rewire(body);
        }
    }

    private void CheckBy(Body body, Time time)
    {
        if (time < body.CheckAt && time < world.Duration)
        {
            (body.CheckAt, body.CheckOrder) = (time, body.NextOrder());
            cell.Schedule(new Event(time.Nanoseconds, body.CheckOrder, EventKind.BatteryCheck, body.Number));
        }
    }

    private void Audit(Body body)
    {
        ref var battery = ref body.Battery;
        if (!(battery.Level >= 0 && battery.Level <= battery.Capacity))
        {
            cell.Observe(body, new InvariantBroken("battery-bounds", $"{body.Id} holds {battery.Level} J of {battery.Capacity} J", body.Id));
        }

        var booked = battery.Initial + battery.Harvested + battery.Charged - battery.Spent;
        if (!(Math.Abs(booked - battery.Level) <= 1e-7 * (battery.Capacity + battery.Spent)))
        {
            cell.Observe(body, new InvariantBroken("energy-ledger", $"{body.Id} holds {battery.Level} J, but its ledger gives {booked} J", body.Id));
        }
    }
}
