using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.OnDemand.Recorded;

namespace Wrsn.Actors.Protocols.OnDemand;

internal sealed class OnDemandObserver : Observer<OnDemandSettings>
{
    private static readonly Chart Deaths = new("Dead sensors", "Time (s)", "Sensors");

    private readonly Life life = new();
    private readonly RequestLog requests = new();
    private readonly FirstDeathBound bound = new();
    private readonly Casualties casualties = new();
    private readonly SortedDictionary<DeviceId, int> serving = [];
    private readonly SortedDictionary<DeviceId, Time> workingSince = [];
    private readonly OrderedDictionary<string, (Time First, long Count)> refusals = [];
    private ChargeRequests? progress;
    private double secondsWorked;
    private int decisions;

    protected override void OnStart()
    {
        progress = Settings.ServeWithin is { } within ? new ChargeRequests(within) : null;
        life.Start(this);
        Plot(Deaths, 0, 0);
        EndIfDead();
    }

    protected override void OnFact(Observation seen)
    {
        if (seen.Fact is DataDelivered)
        {
            return;
        }

        if (progress is null)
        {
            casualties.Note(seen, this);
        }

        progress?.Note(seen, this);
        life.Note(seen, this);
        requests.Note(seen, this);
        bound.Note(seen, World);
        switch (seen.Fact)
        {
            case Died or Restarted when seen.Device.Kind == DeviceKind.Sensor:
                Plot(Deaths, seen.Time.Seconds, life.EmptySensors);
                break;
            case Serving { Sensor: var sensor }:
                CheckSoleCharger(seen.Device, sensor);
                break;
            case DriveStarted or ChargeStarted:
                workingSince[seen.Device] = seen.Time;
                break;
            case DriveEnded or ChargeEnded when workingSince.Remove(seen.Device, out var since):
                secondsWorked += (seen.Time - since).Seconds;
                serving.Remove(seen.Device);
                break;
            case Decided:
                decisions++;
                break;
            case Strayed strayed:
                throw Stray(strayed.Where);
            case Refused { Reason: var reason }:
                var (first, count) = refusals.GetValueOrDefault(reason, (seen.Time, 0));
                refusals[reason] = (first, count + 1);
                break;
        }

        EndIfDead();
    }

    protected override void OnFinish(Totals totals)
    {
        if (Settings.IsRecorded && DecisionRecord.In(Settings.Decisions!) is var record && decisions < record.Count)
        {
            throw Stray(record.Unused(decisions));
        }

        progress?.Finish(totals, this);
        var worked = secondsWorked + workingSince.Values.Sum(since => (totals.End - since).Seconds);
        Metric("lifetime_s", (life.End ?? totals.End).Seconds);
        Metric("survived", life.End is null ? 1 : 0);
        Metric("first_death_bound_s", totals.SensorsHarvested > 0 ? null : bound.Seconds(this));
        Metric("dead_ratio", (double)life.EmptySensors / World.SensorCount);
        requests.Finish(this);
        Metric("charging_efficiency", totals.SensorsCharged / totals.VehiclesSpent);
        Metric("rest_ratio", 1 - (worked / (World.Vehicles.Count * totals.End.Seconds)));
        foreach (var (reason, (first, count)) in refusals)
        {
            Notice($"{count} of the scheduler's actions, the first at {first}, became waits: {reason}.");
        }
    }

    private static RunException Stray(string where) => new($"the replay strays from its record: {where}");

    private void CheckSoleCharger(DeviceId vehicle, int sensor)
    {
        foreach (var (other, _) in serving.Where(entry => entry.Value == sensor))
        {
            var id = DeviceId.Sensor(sensor);
            Violate("one-charger", $"{vehicle} and {other} both took the request of {id}", vehicle, other, id);
        }

        serving[vehicle] = sensor;
    }

    private void EndIfDead()
    {
        if (life.End is not null && Settings.StopAtDeath)
        {
            EndRun();
        }
    }
}
