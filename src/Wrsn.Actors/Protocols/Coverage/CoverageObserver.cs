using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Measures the network's life and the vehicles' work.</summary>
internal sealed partial class CoverageObserver : Observer<CoverageSettings>
{
    private const double SecondsPerDay = 86_400;

    private static readonly Chart Running = new("Sensors running", "Time (days)", "Sensors");
    private static readonly Chart CoreSize = new("Size of the core", "Time (days)", "Sensors");

    private readonly Life life = new();
    private readonly SortedDictionary<DeviceId, Dispatched> plans = [];
    private readonly SortedSet<int> heard = [];
    private readonly int[] tripsByCase = new int[4];
    private int plannedTrips;
    private int discarded;
    private int running;
    private (int Count, long Sensors) cores;

    protected override void OnStart()
    {
        running = World.SensorCount;
        parents = new DeviceId?[World.SensorCount];
        Plot(Running, 0, running);
        life.Start(this);
        StopIfDead(Time.Zero);
    }

    protected override void OnFact(Observation seen)
    {
        life.Note(seen, this);
        switch (seen.Fact)
        {
            case Died or Restarted when seen.Device.Kind == DeviceKind.Sensor:
                running += seen.Fact is Restarted ? 1 : -1;
                Plot(Running, seen.Time.Seconds / SecondsPerDay, running);
                break;
            case DataDelivered data:
                heard.UnionWith(data.Readings.Select(reading => reading.Sensor));
                break;
            case Discarded:
                discarded++;
                break;
            case CoreChosen core:
                cores = (cores.Count + 1, cores.Sensors + core.Cover.Length + core.Relays.Length);
                Plot(CoreSize, seen.Time.Seconds / SecondsPerDay, core.Cover.Length + core.Relays.Length);
                break;
            case Dispatched plan:
                plannedTrips++;
                plans[plan.Vehicle] = plan;
                break;
            case Departed when plans.Remove(seen.Device, out var trip):
                tripsByCase[(int?)trip.Case ?? 0]++;
                Draw($"trip of {trip.Vehicle}", trip.Calls.Select(call => Map[call.Sensor]).Prepend(World.SinkPosition));
                break;
        }

        Check(seen);
        StopIfDead(seen.Time);
    }

    protected override void OnFinish(Totals totals)
    {
        MeasureLife(totals.End);

        // (19), with only the energy that sensors took in counted as charging.
        Metric("charging_efficiency", totals.SensorsCharged / World.Vehicles.ChargeEfficiency / totals.VehiclesSpent);
        Metric("travel_m_per_day", totals.TravelMetres * SecondsPerDay / totals.End.Seconds);
        var initial = Enumerable.Range(0, World.SensorCount).Sum(World.InitialEnergyOf);
        Metric("residual_energy_j", initial + totals.SensorsCharged + totals.SensorsHarvested - totals.SensorsSpent);
        Metric("core_sensors", (double)cores.Sensors / cores.Count);
        Metric("trips", tripsByCase.Sum());
        Metric("planned_trips", plannedTrips);
        foreach (var number in Enum.GetValues<EnergyCase>().Select(energyCase => (int)energyCase))
        {
            Metric($"trips_case_{number}", Settings.Variant == CoverageVariant.Pa ? tripsByCase[number] : null);
        }

        NoteShortfalls(totals.End);
        CheckProgress(totals.End);
    }

    private void StopIfDead(Time now)
    {
        if (Settings.StopAtDeath && life.Outages(now, this).Any())
        {
            EndRun();
        }
    }

    private void MeasureLife(Time end)
    {
        var outages = life.Outages(end, this, isOver: true).OrderBy(outage => outage.From).ToArray();
        var (lost, reached) = (Time.Zero, Time.Zero);
        foreach (var (from, to, _) in outages.Where(outage => outage.To > reached))
        {
            lost += to - Time.Max(from, reached);
            reached = to;
        }

        Metric("lifetime_s", (outages is [var first, ..] ? first.From : end).Seconds);
        Metric("survived", outages is [] ? 1 : 0);
        Metric("covered_ratio", end > Time.Zero ? 1 - (lost / end) : 0);
        if (outages is [var (death, _, cause), ..])
        {
            var days = death.Seconds / SecondsPerDay;
            Notice(FormattableString.Invariant($"Life ended after {days:0.##} days: {cause}."));
        }
    }

    private void NoteShortfalls(Time end)
    {
        var unheard = Enumerable.Range(0, World.SensorCount)
            .Where(sensor => World.DataRateOf(sensor) > 0 && !heard.Contains(sensor)).ToArray();
        if (unheard.Length > 0 && end > Settings.Interval)
        {
            Notice($"No data of {unheard.Length} of {World.SensorCount} sensors, "
                + $"such as {DeviceId.Sensor(unheard[0])}, reached the sink. Check radio.range and sink.at.");
        }

        if (discarded > 0)
        {
            Notice($"Sensors dropped {discarded} batches that they could not pass on in time. "
                + "Check protocol.backlog, radio.range and radio.bit_rate.");
        }
    }
}
