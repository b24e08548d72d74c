using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>HMDG's invariants. Its metrics are in <see cref="Measurements"/>.</summary>
internal sealed class HmdgObserver : Observer<HmdgSettings>
{
    private readonly Measurements measurements = new();
    private readonly Casualties casualties = new();
    private readonly SortedDictionary<DeviceId, Time> parkedSince = [];

    /// <summary>The sensors that have been up since the round began, and whose packet of this round is not at the sink yet.</summary>
    private readonly SortedSet<int> owed = [];
    private Time roundStart;
    private int roundsEnded;
    private bool mustServeAll;
    private bool toldOfLeftOut;

    protected override void OnStart() => measurements.Start(World);

    protected override void OnFact(Observation seen)
    {
        casualties.Note(seen, this);
        measurements.Add(seen, this);
        switch (seen.Fact)
        {
            case RoundStarted:
                roundStart = seen.Time;
                owed.UnionWith(Enumerable.Range(0, World.SensorCount).Where(sensor => !casualties.IsDown(DeviceId.Sensor(sensor))));
                break;
            case Planned planned:
                OnPlanned(planned);
                break;
            case DataDelivered data:
                owed.ExceptWith(data.Readings.Where(reading => reading.SensedAt >= roundStart).Select(reading => reading.Sensor));
                break;
            case OutOfReach far:
                owed.Remove(far.Sensor);
                break;
            case RoundEnded ended:
                OnRoundEnded(ended.Round);
                break;
            case Parked:
                parkedSince[seen.Device] = seen.Time;
                break;
            case Died when seen.Device.Kind == DeviceKind.Sensor:
                owed.Remove(seen.Device.Index);
                break;
            case Departed or Died:
                parkedSince.Remove(seen.Device);
                break;
        }
    }

    protected override void OnFinish(Totals totals)
    {
        measurements.Finish(totals, this);
        if (!totals.Settled || FaultsEnd == Time.Never)
        {
            return;
        }

        if (roundsEnded < Settings.Rounds && !casualties.IsDown(DeviceId.Sink))
        {
            Violate("request-served", $"the sink fell idle after {roundsEnded} of {Settings.Rounds} rounds", DeviceId.Sink);
        }

        foreach (var vehicle in Enumerable.Range(0, World.Vehicles.Count).Select(DeviceId.Vehicle).Where(vehicle => !casualties.IsDown(vehicle)).Except(parkedSince.Keys))
        {
            Violate("not-stranded", $"{vehicle} fell idle without coming back to the station", vehicle);
        }
    }

    private void OnPlanned(Planned planned)
    {
        var holders = new Dictionary<int, DeviceId>();
        foreach (var (vehicle, plan) in planned.Assignments)
        {
            foreach (var (at, sensor) in plan.Meetings.SelectMany(meeting => meeting.Calls.Select(call => (meeting.At, call.Sensor))))
            {
                var id = DeviceId.Sensor(sensor);
                if (!at.IsWithin(World.Radio.LinkRange(), Map[sensor]))
                {
                    Violate("in-range", $"{vehicle} is to call {id} from {at}, which is out of its range", id, vehicle);
                }

                if (!holders.TryAdd(sensor, vehicle))
                {
                    Violate("one-holder", $"{id} has two stops in one pass", id, holders[sensor], vehicle);
                }
            }
        }

        if (planned.Pass == 1)
        {
            mustServeAll = roundStart >= FaultsEnd && parkedSince.Values.Any(since => since <= roundStart);
        }

        owed.ExceptWith(planned.LeftOut);
        if (!planned.LeftOut.IsEmpty && !toldOfLeftOut)
        {
            toldOfLeftOut = true;
            Notice($"{planned.LeftOut.Length} of {World.SensorCount} sensors, such as {DeviceId.Sensor(planned.LeftOut[0])}, are not served: "
                + $"a full vehicle cannot get to their stops from the sink at {World.SinkPosition} and back. Check sink.at and vehicles.battery.");
        }
    }

    private void OnRoundEnded(int round)
    {
        roundsEnded++;
        if (mustServeAll && owed.Count > 0)
        {
            var first = DeviceId.Sensor(owed.Min);
            Violate("request-served", $"round {round} had no faults, yet ended without the packets of {owed.Count} sensors, such as {first}", first);
        }

        owed.Clear();
    }
}
