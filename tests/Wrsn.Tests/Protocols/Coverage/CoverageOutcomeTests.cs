using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.Coverage;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Coverage;

/// <summary>The metrics say what happened, far from the preset too.</summary>
public class CoverageOutcomeTests
{
    private const double Hour = 3600;

    public static TheoryData<int> Cases => Outcomes.Cases(24);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_metric_follows_from_the_trace(int number)
    {
        var small = Lab.Small("coverage", "duration=16 h", "protocol.serve_within=null", "sensors.count=20");
        var scenario = Outcomes.Case(small, number, 16 * Hour)
            .With($"vehicles.battery={(number % 5 == 0 ? 8 : 40)} kJ");
        var (run, world) = (Lab.Record(scenario), scenario.World);
        var (summary, end) = (run.Summary, run.Summary.EndS);

        run.AssertSharedMetrics();
        var lost = LostStretches(run, world, interval: Hour / 2);
        summary.AssertMetric("survived", lost.Count == 0 ? 1 : 0);
        summary.AssertMetric("lifetime_s", lost.Count == 0 ? end : lost[0].From);
        summary.AssertMetric("covered_ratio", 1 - (lost.Sum(stretch => stretch.To - stretch.From) / end));
        summary.AssertMetric("travel_m_per_day", run.Drives().Sum(drive => drive.Metres) * 24 * Hour / end);

        var departures = run.Facts<DriveStarted>()
            .Where(drive => drive.Seen.Position == world.SinkPosition && drive.Fact.To != world.SinkPosition);
        summary.AssertMetric("trips", departures.Count());
        summary.AssertMetric("trips", Enumerable.Range(1, 3).Sum(each => summary.Metric($"trips_case_{each}")));

        // Control is free, so vehicles spend only on driving and on what they offer, at half efficiency.
        var offered = run.Facts<ChargeEnded>().Sum(charge => charge.Fact.Joules) + run.Observations
            .Where(seen => seen.Fact is ChargeStarted or ChargeEnded)
                .GroupBy(seen => seen.Device, (_, all) => all.Last())
            .Where(last => last.Fact is ChargeStarted).Sum(last => (end - last.Time.Seconds) * 2.5);
        var vehiclesSpent = (20 * run.Drives().Sum(drive => drive.Metres)) + (2 * offered);
        summary.AssertMetric("charging_efficiency", 2 * summary.EnergyJ.Charged / vehiclesSpent);
        var inVehicles = (2 * world.Vehicles.Battery) + run.Facts<Refilled>()
            .Sum(fact => fact.Fact.Joules) - vehiclesSpent;
        summary.AssertMetric("residual_energy_j", summary.EnergyJ.Remaining - inVehicles);
        Assert.Empty(summary.Violations);
    }

    [Theory]
    [InlineData("{crash: sink-0, at: 2 h}", 2, "the sink is down")]
    [InlineData("{crash: sink-0, at: 11.5 h}", 11.5, "the sink is down")]
    [InlineData("{loss: 100 %, type: Batch, at: 2 h}", 3, "no data of the target")]
    [InlineData("{loss: 100 %, type: Batch, at: 8 h}", 9, "no data of the target")]
    [InlineData("{partition: sink-0}", 0, "no data of the target")]
    public void Life_ends_when_the_targets_data_stops_arriving(string fault, double hours, string cause)
    {
        var summary = Lab.Run(Scenario.Load("coverage", "duration=12 h", $"faults=[{fault}]"));

        Assert.Equal(0, summary.Metric("survived"));
        Assert.Equal(hours * Hour, summary.Metric("lifetime_s"), tolerance: 60);
        Assert.Contains(cause, summary.Notices[0]);
    }

    [Fact]
    public void A_short_outage_of_the_sink_only_delays_data()
    {
        var summary = Lab.Run(
            Scenario.Load("coverage", "duration=6 h", "faults=[{crash: sink-0, at: 110 min, restart: 130 min}]"));

        Assert.Equal((1, 1), (summary.Metric("survived"), summary.Metric("covered_ratio")));
        Assert.Equal(summary.DataBits.Generated, summary.DataBits.Delivered);
    }

    [SkippableFact]
    public void Targets_that_shadowing_cuts_off_are_lost_and_their_sensors_named()
    {
        var summary = Lab.Run(Scenario.Load(
            "coverage",
            $"sensors.file={Repository.PublicData("positions/hanoi1000n200.yaml")}",
            "radio={range: 80.1, model: log-distance}",
            "targets.range=40.1",
            "protocol.stop_at_death=false",
            "duration=4 h"));

        Assert.Equal(
            (0, 0, 0), (summary.Metric("survived"), summary.Metric("covered_ratio"), summary.Metric("lifetime_s")));
        Assert.Contains(summary.Notices, notice => notice.Contains("reached the sink. Check radio.range"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Under_shadowing_the_core_is_joined_by_links_that_work(int seed)
    {
        var scenario = Scenario.Load(
            "coverage", $"seed={seed}", "radio.model=log-distance", "sensors.initial=55 %", "duration=61 min");
        var core = Assert.Single(Lab.Record(scenario).Facts<CoreChosen>()).Fact;

        Assert.Empty(core.Cover.Except(Joined(scenario.World, [.. core.Cover, .. core.Relays])));
    }

    [Fact]
    public void The_core_can_hold_the_routes_in_use()
    {
        var run = Lab.Record(
            Scenario.Load("coverage", "seed=2", "protocol.relays=in-use", "sensors.initial=55 %", "duration=61 min"));
        var (chosenAt, core) = Assert.Single(run.Facts<CoreChosen>());

        var parents = run.Facts<Routed>().Where(fact => fact.Seen.Time < chosenAt.Time - Time.FromSeconds(10))
            .GroupBy(fact => fact.Seen.Device.Index)
                .ToDictionary(facts => facts.Key, facts => facts.Last().Fact.Parent.Value);
        IEnumerable<int> Path(int sensor) =>
            parents[sensor] == DeviceId.Sink ? [sensor] : [sensor, .. Path(parents[sensor].Index)];
        Assert.Equal(core.Cover.SelectMany(Path).Distinct().Order(), core.Cover.Concat(core.Relays).Order());
    }

    [Fact]
    public void Data_that_is_dropped_gets_a_notice()
    {
        var summary = Lab.Run(Lab.Small("coverage", "duration=6 h", "faults=[{partition: sensor-3}]"));

        Assert.Contains(summary.Notices, notice => notice.Contains("protocol.backlog"));
        Assert.Contains(summary.Notices, notice => notice.Contains("sensor-3"));
    }

    /// <summary>Those of the sensors that have a path of working links to the sink through the others.</summary>
    private static int[] Joined(World world, int[] sensors)
    {
        var radio = new Propagation(world);
        List<DeviceId> joined = [DeviceId.Sink];
        for (var next = 0; next < joined.Count; next++)
        {
            var from = joined[next];
            joined.AddRange([.. sensors.Select(DeviceId.Sensor).Except(joined)
                .Where(to =>
                    world.StartOf(from).DistanceTo(world.StartOf(to)) <= world.Radio.Range * radio.Stretch(from, to))]);
        }

        return [.. joined.Skip(1).Select(id => id.Index)];
    }

    /// <summary>Judges the middle of every stretch between two moments at which anything could change.</summary>
    private static List<(double From, double To)> LostStretches(Recording run, World world, double interval)
    {
        var (end, sensors) = (run.Summary.EndS, Enumerable.Range(0, world.SensorCount));
        var watchers = world.Targets
            .Select(target => sensors.Where(sensor =>
                world.Layout.Positions[sensor].DistanceTo(target) <= world.SensingRange).ToArray())
            .ToArray();
        var deliveries = run.Deliveries();
        var arrivals = watchers
            .Select(some =>
                deliveries.Where(one => some.Contains(one.Data.Sensor)).Select(one => one.At.Seconds).ToArray())
            .ToArray();
        var changes = run.Observations.Where(seen => seen.Fact is Died or Restarted).ToArray();
        bool IsUp(DeviceId device, double at) =>
            changes.LastOrDefault(seen => seen.Device == device && seen.Time.Seconds <= at).Fact is not Died;

        bool IsLost(double at)
        {
            var joined = Joined(world, [.. sensors.Where(sensor => IsUp(DeviceId.Sensor(sensor), at))]);
            var ofSink = changes.Where(seen => seen.Device == DeviceId.Sink).Select(seen => seen.Time.Seconds)
                .ToArray();
            return watchers.Any(some => !some.Intersect(joined).Any())
                || (!IsUp(DeviceId.Sink, at) && (ofSink.Length == 1 || ofSink[1] - ofSink[0] > 6 * interval))
                || arrivals.Any(times => times.LastOrDefault(time => time < at) is var last
                    && times.FirstOrDefault(time => time > at, end) is var next
                    && next - last > (next < end ? 7 : 2) * interval
                    && (last == 0 || at > last + interval));
        }

        double[] moments =
        [
            .. changes.Select(seen => seen.Time.Seconds)
                .Concat(arrivals.SelectMany(times => times).SelectMany(time => new[] { time, time + interval }))
                .Append(0).Append(end).Where(time => time <= end).Distinct().Order(),
        ];
        return [.. moments.Zip(moments.Skip(1)).Where(stretch => IsLost((stretch.First + stretch.Second) / 2))];
    }
}
