using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// For the observer: what became of each request. It is served when a charge first reaches its sensor.
/// </summary>
internal sealed class RequestLog
{
    private readonly SortedDictionary<int, Time> waiting = [];
    private readonly SortedDictionary<DeviceId, (Point At, int Sensor)> charges = [];

    /// <summary>The sensors that are below the threshold, served or not.</summary>
    private readonly SortedSet<int> asking = [];
    private long made;
    private long served;
    private long missed;
    private double secondsWaited;

    public void Note(Observation seen, Observer observer)
    {
        var sensor = seen.Device.Index;
        switch (seen.Fact)
        {
            case ChargeRequested when asking.Add(sensor):
                made++;
                waiting[sensor] = seen.Time;
                Serve(seen.Time, [sensor], observer);
                break;
            case Satisfied:
                asking.Remove(sensor);
                waiting.Remove(sensor);
                break;
            case Died { Empty: true } when seen.Device.Kind == DeviceKind.Sensor:
                missed += asking.Remove(sensor) ? 1 : 0;
                waiting.Remove(sensor);
                break;
            case ChargeStarted { InRange: true } charge:
                charges[seen.Device] = (seen.Position, charge.Sensor.Index);
                int[] concerned = observer.World.Vehicles.ChargeAll ? [.. waiting.Keys] : [charge.Sensor.Index];
                Serve(seen.Time, concerned, observer);
                break;
            case ChargeEnded:
                charges.Remove(seen.Device);
                break;
        }
    }

    public void Finish(Observer observer)
    {
        observer.Metric("requests", made);
        observer.Metric("served_requests", served);
        observer.Metric("missed_requests", missed);
        observer.Metric("request_wait_s", secondsWaited / served);
    }

    private void Serve(Time now, int[] sensors, Observer observer)
    {
        var world = observer.World;
        bool IsReached(int sensor) => charges.Values.Any(charge => world.Vehicles.ChargeAll
            ? charge.At.IsWithin(world.ChargeRange, observer.Map[sensor])
            : charge.Sensor == sensor);
        foreach (var sensor in sensors.Where(IsReached))
        {
            if (waiting.Remove(sensor, out var since))
            {
                served++;
                secondsWaited += (now - since).Seconds;
            }
        }
    }
}
