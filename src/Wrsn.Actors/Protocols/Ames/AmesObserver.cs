using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Ames;

/// <summary>AMES's metrics and invariants. Age of information and dead time come from the engine's ledgers.</summary>
internal sealed class AmesObserver : Observer<AmesSettings>
{
    private static readonly Chart Visits = new("Sensors visited", "Time (s)", "Visits");

    private readonly SortedSet<(int Round, int Sensor)> visited = [];
    private readonly SortedDictionary<DeviceId, DeviceId> chargers = [];
    private readonly SortedDictionary<DeviceId, Observation> leases = [];
    private readonly SortedDictionary<DeviceId, Observation> requests = [];
    private readonly SortedDictionary<DeviceId, Time> lastRestart = [];
    private readonly Casualties casualties = new();
    private int conflicts;

    protected override void OnFact(Observation seen)
    {
        casualties.Note(seen, this);
        switch (seen.Fact)
        {
            case Requested:
                requests.TryAdd(seen.Device, seen);
                break;
            case Leased:
                leases[seen.Device] = seen;
                break;
            case Freed freed:
                leases.Remove(seen.Device);
                _ = freed.Served && requests.Remove(seen.Device);
                break;
            case Visited visit when visited.Add((Settings.RoundAt(seen.Time), visit.Sensor.Index)) && visited.Count % Math.Max(1, World.SensorCount / 100) == 0:
                Plot(Visits, seen.Time.Seconds, visited.Count);
                break;
            case Conflicted:
                conflicts++;
                break;
            case ChargeStarted charge when !chargers.TryAdd(charge.Sensor, seen.Device):
                Violate("one-holder", $"two vehicles serve {charge.Sensor} at once", charge.Sensor, chargers[charge.Sensor], seen.Device);
                break;
            case ChargeEnded charge:
                chargers.Remove(charge.Sensor);
                break;
            case Restarted:
                lastRestart[seen.Device] = seen.Time;
                break;
        }
    }

    protected override void OnFinish(Totals totals)
    {
        // (15), with the energy that sensors really took in.
        Metric("energy_efficiency", totals.SensorsCharged / totals.VehiclesSpent);
        Metric("visiting_ratio", visited.Count / ((Settings.RoundAt(totals.End - new Time(1)) + 1.0) * World.SensorCount));
        Metric("conflicts", conflicts);
        if (totals.Settled)
        {
            CheckProgress();
        }
    }

    private void CheckProgress()
    {
        foreach (var (sensor, lease) in leases.Where(lease => !casualties.IsDown(lease.Key)))
        {
            var holder = ((Leased)lease.Fact).Holder;
            Violate(lease, "request-served", $"{sensor} stays reserved for {holder} for good, so no vehicle can serve it", sensor, holder);
        }

        var lastRound = Settings.StartOf(Settings.Rounds - 1);
        var fleetWorks = casualties.VehiclesDown < World.Vehicles.Count;
        if (!Settings.ExpectAllServed || !fleetWorks || FaultsEnd + Settings.RoundLength > lastRound)
        {
            return;
        }

        foreach (var (sensor, request) in requests.Where(request => !casualties.IsDown(request.Key) && !leases.ContainsKey(request.Key)))
        {
            if (Time.Max(request.Time, lastRestart.GetValueOrDefault(sensor)) < lastRound)
            {
                Violate(request, "request-served", $"{sensor} still waits after a whole round without faults", sensor);
            }
        }
    }
}
