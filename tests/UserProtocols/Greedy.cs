using Wrsn.Actors.Scheduling;

namespace Scheduled;

/// <summary>
/// From 100 s on, stays at the sensor with the least time left for its deficit over 5 W, or a minute.
/// </summary>
public sealed class Greedy : Scheduler
{
    public override ChargerAction Next(View view)
    {
        if (view.Time < 100)
        {
            return new Wait(100 - view.Time);
        }

        return view.Sensors.Where(sensor => sensor.IsAlive).MinBy(sensor => sensor.TimeLeft) is { } weakest
            ? new Stay(weakest.Position, Math.Max(60, weakest.Deficit / view.World.Vehicles.ChargePower))
            : new Wait(60);
    }
}
