using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Faults;

/// <summary>The faults that strike devices. They may overlap: a device is free when the last lets go.</summary>
internal static class DeviceFaults
{
    /// <summary>Queues the start and end of each fault that selects a device where it stands at time zero.</summary>
    public static void Schedule(Cell cell, Body body)
    {
        var faults = cell.Host.Scenario.Faults;
        for (var index = 0; index < faults.Length; index++)
        {
            var fault = faults[index];
            if (!fault.StrikesDevices || !fault.Selects(body.Id, body.Start) || !CanStrike(fault.Kind, body))
            {
                continue;
            }

            cell.Schedule(new Event(fault.From.Nanoseconds, body.NextOrder(), EventKind.FaultStart, body.Number, Detail: index));
            if (fault.Until < Time.Never && fault.Kind != FaultKind.Drain)
            {
                cell.Schedule(new Event(fault.Until.Nanoseconds, body.NextOrder(), EventKind.FaultEnd, body.Number, Detail: index));
            }
        }
    }

    public static void Apply(Cell cell, Body body, Fault fault, bool starting)
    {
        var name = Names.Value(fault.Kind);
        cell.Observe(body, starting ? new FaultStarted(name) : new FaultEnded(name));
        var step = starting ? 1 : -1;
        switch (fault.Kind)
        {
            case FaultKind.Crash:
                var wasUp = body.IsUp;
                body.Crashes += step;
                if (wasUp)
                {
                    cell.TakeDown(body);
                }
                else if (body.IsUp)
                {
                    cell.BringUp(body);
                }

                break;
            case FaultKind.Pause when starting && body.IsUp:
                body.PausedUntil = Time.Max(body.PausedUntil, fault.Until);
                break;
            case FaultKind.Drain:
                cell.Power.Spend(body, fault.Strength * body.Battery.Capacity, ref body.Meter.Faults);
                cell.Power.Rewire(body);
                break;
            case FaultKind.Breakdown:
                body.Chassis!.Breakdowns += step;
                cell.Motion.Halt(body);
                cell.Motion.Resume(body);
                break;
            case FaultKind.Drift:
                var rate = Math.Max(-0.9, (body.Clock?.Rate ?? 0) + (step * fault.Strength));
                body.Clock = new Clock(cell.Now, body.Clock?.Read(cell.Now) ?? cell.Now, rate);
                break;
        }
    }

    private static bool CanStrike(FaultKind kind, Body body) => kind switch
    {
        FaultKind.Breakdown => body.Chassis is not null,
        FaultKind.Drain => body.HasBattery,
        _ => true,
    };
}
