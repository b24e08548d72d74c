using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// A time by which no scheduler could have kept all sensors alive, at the drains measured up to the first death.
/// Sensors of which a charger reaches one at a time hold B and drain p in all, so one is empty by B / (p - mU).
/// </summary>
internal sealed class FirstDeathBound
{
    private readonly SortedDictionary<int, (double Joules, double Watts, double BurstWatts)> sensors = [];
    private bool isFinal;

    public void Note(Observation seen, World world)
    {
        isFinal |= seen is { Fact: Died { Empty: true }, Device.Kind: DeviceKind.Sensor };
        if (!isFinal && seen.Fact is Metered metered)
        {
            var sensor = seen.Device.Index;
            var usable = sensors.TryGetValue(sensor, out var known) ? known.Joules : seen.Energy - world.Sensors.Cutoff;
            sensors[sensor] = (usable, metered.Watts, metered.BurstWatts);
        }
    }

    /// <summary>Infinite if the chargers could keep up.</summary>
    public double Seconds(Observer<OnDemandSettings> observer)
    {
        var (world, map) = (observer.World, observer.Map);
        var net = -world.Vehicles.Count * world.Vehicles.ChargePower;
        var (joules, bound) = (0.0, double.PositiveInfinity);
        List<Point> chosen = [];

        // What a sensor spends once an interval it can owe for that long.
        var owing = sensors.Select(entry => (
            At: map[entry.Key],
            Joules: entry.Value.Joules + (entry.Value.BurstWatts * observer.Settings.Interval.Seconds),
            entry.Value.Watts));
        foreach (var sensor in owing.Where(sensor => sensor.Watts > 0).OrderBy(sensor => sensor.Joules / sensor.Watts))
        {
            if (world.Vehicles.ChargeAll && chosen.Exists(other => other.IsWithin(2 * world.ChargeRange, sensor.At)))
            {
                continue;
            }

            chosen.Add(sensor.At);
            joules += sensor.Joules;
            net += sensor.Watts;
            bound = net > 0 ? Math.Min(bound, joules / net) : bound;
        }

        return bound;
    }
}
