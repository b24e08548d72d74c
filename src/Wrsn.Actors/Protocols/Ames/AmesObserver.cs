using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Ames;

/// <summary>AMES's metrics and invariants. Age of information and dead time come from the engine's ledgers.</summary>
internal sealed class AmesObserver : Observer<AmesSettings>
{
    private static readonly Chart Visits = new("Sensors visited", "Time (s)", "Visits");

    private readonly SortedDictionary<DeviceId, DeviceId> chargers = [];
    private readonly SortedDictionary<DeviceId, Time> lastRestart = [];
    private readonly Casualties casualties = new();
    private SensorRecord[] sensors = [];

    /// <summary>A sensor counts once in each round.</summary>
    private int visits;
    private int conflicts;
    private Time longestWait;
    private ReturnReason? hindrance;

    protected override void OnStart() => sensors = new SensorRecord[World.SensorCount];

    protected override void OnFact(Observation seen)
    {
        var index = seen.Device.Index;
        if (seen.Fact is Died or Freed { Served: true } && seen.Device.Kind == DeviceKind.Sensor && sensors[index].Request is { } request)
        {
            CheckWait(request, seen.Time, isOver: false);
        }

        casualties.Note(seen, this);
        switch (seen.Fact)
        {
            case Requested:
                sensors[index].Request ??= seen;
                break;
            case Leased:
                sensors[index].Lease = seen;
                break;
            case Freed freed:
                sensors[index].Lease = null;
                sensors[index].Request = freed.Served ? null : sensors[index].Request;
                break;
            case Visited visit:
                CountVisit(ref sensors[visit.Sensor.Index], seen.Time);
                break;
            case TurnedBack { Reason: ReturnReason.LowEnergy or ReturnReason.TourLimit } turned:
                hindrance = turned.Reason;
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
        Metric("visiting_ratio", visits / ((Settings.RoundAt(totals.End - new Time(1)) + 1.0) * World.SensorCount));
        Metric("conflicts", conflicts);
        var leases = sensors.Select(sensor => sensor.Lease).OfType<Observation>();
        foreach (var lease in leases.Where(lease => totals.Settled && !casualties.IsDown(lease.Device)))
        {
            var (sensor, holder) = (lease.Device, ((Leased)lease.Fact).Holder);
            var detail = $"{sensor} stays reserved for {holder} for good, so no vehicle can serve it";
            Violate(lease, "request-served", detail, sensor, holder);
        }

        var requests = sensors.Select(sensor => sensor.Request).OfType<Observation>();
        foreach (var request in requests.Where(request => !casualties.IsDown(request.Device)))
        {
            CheckWait(request, totals.End, isOver: totals.Settled && sensors[request.Device.Index].Lease is null);
        }

        Metric("longest_wait_s", longestWait.Seconds);
        NoteShortfalls(totals.End);
    }

    private void CountVisit(ref SensorRecord sensor, Time now)
    {
        var round = Settings.RoundAt(now);
        if (sensor.VisitedInRound != round && ++visits % Math.Max(1, World.SensorCount / 100) == 0)
        {
            Plot(Visits, now.Seconds, visits);
        }

        sensor.VisitedInRound = round;
    }

    /// <summary>A request must be served in the next round, or the second after the last fault.</summary>
    private void CheckWait(Observation request, Time now, bool isOver)
    {
        var since = Time.Max(request.Time, lastRestart.GetValueOrDefault(request.Device));
        longestWait = Time.Max(longestWait, now - since);
        var length = Settings.RoundLength;
        var round = 1 + Math.Max(Math.Floor(since / length), Math.Ceiling(FaultsEnd / length));

        // The last round has no end but that of the run.
        var isLate = isOver ? round < Settings.Rounds : round < Settings.Rounds - 1 && now > length * (round + 1);
        if (isLate && Settings.ExpectAllServed && casualties.VehiclesDown < World.Vehicles.Count)
        {
            var detail = $"{request.Device} waited {(now - since).Seconds:0} s, through a whole round without faults";
            Violate(request, "request-served", detail, request.Device);
        }
    }

    private void NoteShortfalls(Time end)
    {
        if (World.Duration < Time.Never && end >= Settings.StartOf(Settings.Rounds + 1))
        {
            Notice($"The duration outlasts the rounds: the last begins at {Settings.StartOf(Settings.Rounds - 1)} "
                + $"of {end}. Raise protocol.rounds, or shorten duration.");
        }

        var advice = hindrance switch
        {
            ReturnReason.LowEnergy => "Vehicles turned back for want of energy: raise vehicles.battery.",
            ReturnReason.TourLimit => "Vehicles ran out of time: raise protocol.tour_limit or vehicles.count.",
            _ when end == World.Duration && end < Settings.TourLimit => "The tours were cut short: raise duration.",
            _ => "Unless faults are why, raise protocol.searches, protocol.wait_for or radio.control_reach.",
        };
        var unvisited = Enumerable.Range(0, World.SensorCount).Where(sensor => sensors[sensor].VisitedInRound is null).ToArray();
        if (unvisited is [var first, ..])
        {
            Notice($"{unvisited.Length} of {World.SensorCount} sensors, such as {DeviceId.Sensor(first)}, "
                + $"were never visited. {advice}");
        }
    }

    private struct SensorRecord
    {
        public Observation? Request;
        public Observation? Lease;
        public int? VisitedInRound;
    }
}
