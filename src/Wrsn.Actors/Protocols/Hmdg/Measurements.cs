using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>HMDG's metrics: what the run measured, what was planned, and what the analysis predicts.</summary>
internal sealed class Measurements
{
    private static readonly Chart MeasuredLatency = new("Data gathering latency", "Round", "Latency (s)", "measured");
    private static readonly Chart PredictedLatency = MeasuredLatency with { Line = "formula" };

    private readonly List<double> latencies = [];
    private readonly List<double> predictedLatencies = [];
    private readonly SortedDictionary<DeviceId, double> tourMetres = [];
    private readonly SortedSet<int> extraPasses = [];

    /// <summary>The first pass that was given to vehicles.</summary>
    private ImmutableArray<Assignment> firstPass = [];
    private SensorRecord[] sensors = [];
    private int round;
    private int roundsEnded;
    private Time roundStart;
    private Time roundEnd;
    private int firstTripOfRound;
    private Time? lastDelivery;
    private long visits;
    private long stops;
    private double? longestTour;
    private int overdue;

    public void Start(World world) => sensors = new SensorRecord[world.SensorCount];

    public void Add(Observation seen, Observer<HmdgSettings> observer)
    {
        switch (seen.Fact)
        {
            case RoundStarted started:
                (round, roundStart, lastDelivery) = (started.Round, seen.Time, null);
                break;
            case Planned { Pass: 1 } planned:
                OnFirstPass(planned, observer);
                break;
            case Departed departed:
                tourMetres[seen.Device] = 0;
                _ = departed.Trip > firstTripOfRound && extraPasses.Add(departed.Trip);
                break;
            case DriveEnded drive:
                tourMetres[seen.Device] = tourMetres.GetValueOrDefault(seen.Device) + drive.Metres;
                longestTour = Math.Max(longestTour ?? 0, tourMetres[seen.Device]);
                break;
            case Overdue:
                overdue++;
                break;
            case Visited visited:
                stops++;
                foreach (var sensor in visited.Sensors.Where(sensor => sensors[sensor].VisitedIn < visited.Round))
                {
                    sensors[sensor].VisitedIn = visited.Round;
                    visits++;
                }

                break;
            case Uploaded upload:
                ref var record = ref sensors[seen.Device.Index];
                record.Rounds += upload.Round > record.UploadedIn ? 1 : 0;
                record.UploadedIn = upload.Round;
                record.Joules = observer.World.InitialEnergyOf(seen.Device.Index) - seen.Energy
                    - (observer.World.DrainOf(seen.Device.Index) * seen.Time.Seconds);
                break;
            case Died { Empty: true }
                when seen.Device.Kind == DeviceKind.Sensor && roundsEnded < observer.Settings.Rounds:
                ref var dead = ref sensors[seen.Device.Index];
                dead.Lasted ??= dead.UploadedIn == round || roundsEnded == round ? round : round - 1;
                break;
            case DataDelivered data:
                lastDelivery = data.Readings.Any(reading => reading.SensedAt >= roundStart) ? seen.Time : lastDelivery;
                foreach (var reading in data.Readings)
                {
                    sensors[reading.Sensor].WasDelivered = true;
                }

                break;
            case RoundEnded:
                (roundsEnded, roundEnd) = (round, seen.Time);
                if (lastDelivery is { } last)
                {
                    latencies.Add((last - roundStart).Seconds);
                    observer.Plot(MeasuredLatency, round, latencies[^1]);
                }

                break;
        }
    }

    public void Finish(Totals totals, Observer<HmdgSettings> observer)
    {
        var (settings, world) = (observer.Settings, observer.World);
        observer.Metric("visiting_ratio", visits / ((double)(totals.Settled ? settings.Rounds : round) * sensors.Length));
        observer.Metric("latency_s", Mean(latencies));
        observer.Metric("latency_formula_s", Mean(predictedLatencies));
        AddLifetimes(roundsEnded == round ? roundEnd : totals.End, observer);
        observer.Metric("longest_tour_m", longestTour);
        observer.Metric("planned_longest_tour_m", firstPass.Max(one => (double?)Analysis.TourLength(one.Plan, world)));

        int[] members = [.. firstPass.SelectMany(one => one.Plan.Meetings).Select(meeting => meeting.Calls.Length - 1)];
        observer.Metric("stops", (double)stops / round);
        observer.Metric("planned_stops", members.Length);
        for (var level = 1; level <= 4; level++)
        {
            var heads = members.Count(count => FourLevels.LevelOfHead(count, settings.Threshold) == level);
            observer.Metric($"level_{level}_sensors", level == FourLevels.Member ? members.Sum() : heads);
        }

        observer.Metric("extra_passes", extraPasses.Count);
        observer.Metric("overdue_vehicles", overdue);
        NoteShortfalls(totals, observer);
    }

    private static double? Mean(List<double> values) => values.Count > 0 ? values.Average() : null;

    private void OnFirstPass(Planned planned, Observer<HmdgSettings> observer)
    {
        firstTripOfRound = planned.Trip;
        if (planned.Assignments.IsEmpty)
        {
            return;
        }

        predictedLatencies.Add(
            planned.Assignments.Max(one => Analysis.Latency(one.Plan, observer.Settings, observer.World)).Seconds);
        observer.Plot(PredictedLatency, round, predictedLatencies[^1]);
        firstPass = firstPass.IsEmpty ? planned.Assignments : firstPass;
        foreach (var (vehicle, plan) in firstPass == planned.Assignments ? firstPass : [])
        {
            observer.Draw(
                $"tour of {vehicle}", [observer.World.SinkPosition, .. plan.Meetings.Select(meeting => meeting.At)]);
        }
    }

    private void AddLifetimes(Time elapsed, Observer<HmdgSettings> observer)
    {
        var (settings, world) = (observer.Settings, observer.World);
        var seconds = Math.Max(settings.RoundLength.Seconds, elapsed.Seconds / Math.Max(round, 1));
        double Usable(int sensor) => Math.Max(0, world.InitialEnergyOf(sensor) - world.Sensors.Cutoff);
        double Idle(int sensor) => world.DrainOf(sensor) * seconds;
        double Lifetime(SensorRecord record, int sensor)
        {
            var perRound = (record.Joules / Math.Max(record.Rounds, 1)) + Idle(sensor);
            return record.Lasted ?? (perRound > 0 ? Math.Max(roundsEnded, Usable(sensor) / perRound) : double.NaN);
        }

        List<double> lifetimes = [.. sensors.Select(Lifetime).Where(double.IsFinite)];
        observer.Metric("mean_lifetime_rounds", Mean(lifetimes));
        observer.Metric("lifetime_rounds", lifetimes.Count > 0 ? lifetimes.Min() : null);

        // The baselines stand on the sensor.
        var range = settings.UsesMeetingPoints ? settings.PlannedRange(world) : 0;
        IEnumerable<double> Predicted(double metres) => Enumerable.Range(0, sensors.Length)
            .Select(sensor => Analysis.LifetimeRounds(Usable(sensor), Idle(sensor), metres, settings, world));
        observer.Metric("mean_lifetime_formula_rounds", Predicted(Analysis.TypicalDistance(range)).Average());
        observer.Metric("lifetime_formula_rounds", Predicted(range).Min());
    }

    private void NoteShortfalls(Totals totals, Observer<HmdgSettings> observer)
    {
        var settings = observer.Settings;
        var unheard = sensors.Count(record => !record.WasDelivered);
        if (roundsEnded < settings.Rounds)
        {
            observer.Notice($"Only {roundsEnded} of {settings.Rounds} rounds were finished. "
                + (totals.Settled ? "The sink is down." : "Raise duration, or lower protocol.rounds."));
        }
        else if (totals.End - roundEnd > Time.Max(settings.RoundLength, roundEnd / round))
        {
            observer.Notice($"The duration outlasts the rounds: the last ended at {roundEnd.Seconds:0} s "
                + $"of {totals.End.Seconds:0} s. Raise protocol.rounds, or shorten duration.");
        }

        if (unheard > 0 && roundsEnded > 0)
        {
            var first = DeviceId.Sensor(Array.FindIndex(sensors, record => !record.WasDelivered));
            observer.Notice($"No packet of {unheard} of {sensors.Length} sensors, such as {first}, reached the sink. "
                + "If they are alive and a vehicle can get there, raise protocol.passes or protocol.retries.");
        }
    }

    private struct SensorRecord
    {
        public int VisitedIn;
        public int UploadedIn;
        public bool WasDelivered;

        /// <summary>In how many rounds it has uploaded, and what it had lost by then, its drain aside.</summary>
        public int Rounds;
        public double Joules;

        /// <summary>The rounds that it lasted, if it ran empty before the last was over.</summary>
        public int? Lasted;
    }
}
