using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Protocols.Hmdg;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Hmdg;

/// <summary>The metrics say what happened, far from the preset too.</summary>
public class HmdgOutcomeTests
{
    public static TheoryData<int> Cases => Outcomes.Cases(48);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_metric_follows_from_the_trace(int number)
    {
        var drain = new[] { 0, 0.01, 0.3 }[number / 16 % 3];
        var small = Lab.Small(
            "hmdg", "protocol.round_length=15 min", $"sensors.drain={drain}", "sensors.initial=[50 %, 100 %]");
        var scenario = Outcomes.Case(small, number, seconds: 5400);
        var (run, world) = (Lab.Record(scenario), scenario.World);
        var summary = run.Summary;
        var starts = run.Facts<RoundStarted>().Select(start => start.Seen.Time).ToArray();
        var ends = run.Facts<RoundEnded>().Select(end => end.Seen.Time).ToArray();
        int RoundAt(Time time) => starts.Count(start => start <= time);

        run.AssertSharedMetrics();
        var uploads = run.Of<Upload>().Where(row => row.Outcome == Outcome.Delivered)
            .Select(row => (row.Transmission.From, ((Upload)row.Transmission.Content).Packets[^1].Round));
        var cutShort = run.Facts<Died>().Count(death => death.Seen.Device.Kind == DeviceKind.Vehicle);
        Assert.InRange(uploads.Distinct()
            .Count() - Math.Round(summary.Metric("visiting_ratio") * 6 * 16), 0, 4 * cutShort);

        var latencies = from end in ends.Index()
                        let start = starts[end.Index]
                        let arrivals = run.Deliveries().Where(one => one.Data.SensedAt >= start && one.At <= end.Item)
                        where arrivals.Any()
                        select (double?)(arrivals.Max(one => one.At) - start).Seconds;
        summary.AssertMetric("latency_s", latencies.Average());

        var departures = run.Facts<Departed>().ToArray();
        var tours = run.Drives().GroupBy(
            drive => departures.Last(one => one.Seen.Device == drive.Vehicle && one.Seen.Time <= drive.Start).Seen,
            drive => drive.Metres);
        summary.AssertMetric("longest_tour_m", tours.Max(tour => tour.Sum()));
        var firstTrips = run.Of<RollCall>().GroupBy(row => RoundAt(row.Transmission.SentAt))
            .Select(calls => ((RollCall)calls.First().Transmission.Content).Trip);
        summary.AssertMetric("extra_passes", departures.Select(one => one.Fact.Trip).Except(firstTrips).Count());
        var arrivalsAtStops = run.Facts<DriveEnded>().Count(drive => run.Facts<DriveStarted>()
            .Last(start =>
                start.Seen.Device == drive.Seen.Device && start.Seen.Time < drive.Seen.Time) is var (from, leg)
            && leg.To == drive.Seen.Position && (leg.To != world.SinkPosition || from.Position == leg.To));
        Assert.InRange(
            arrivalsAtStops - Math.Round(summary.Metric("stops") * starts.Length), -starts.Length, starts.Length);

        // No lifetime may be contradicted: neither by a death, nor by a sensor that outlived it.
        var deaths = run.Facts<Died>().Where(death => death.Fact.Empty && ends.Count(end => end < death.Seen.Time) < 6)
            .ToArray();
        var (least, most) = deaths is [var first, ..]
            ? (RoundAt(first.Seen.Time) - 1, RoundAt(first.Seen.Time))
            : (ends.Length, drain == 0 ? 1080 / (4000 * 50e-9) : 1080 / (drain * 900));
        Assert.InRange(summary.Metric("lifetime_rounds"), least, Math.Max(least, most));
        Assert.Empty(summary.Violations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_trace_of_shadowing_hardly_changes_the_travel(int seed)
    {
        var disc = Scenario.Load("hmdg", $"seed={seed}");
        var shadowed = Lab.Run(disc.With("radio={model: log-distance, shadowing: 0.01 dB}"));

        Assert.InRange(shadowed.Metric("travel_m") / Lab.Run(disc).Metric("travel_m"), 0.95, 1.05);
        Assert.Equal((1, 0), (shadowed.Metric("visiting_ratio"), shadowed.Metric("extra_passes")));
    }

    [Fact]
    public void Later_rounds_learn_from_failed_polls()
    {
        var run = Lab.Record(Scenario.Load("hmdg", "radio.model=log-distance", "protocol={rounds: 8, margin: 0}"));

        var failures = run.Of<Beacon>().Select(row => row.Transmission).DistinctBy(sent => sent.Id)
            .Select(sent => (Beacon)sent.Content).Where(beacon => beacon.Attempt == 3).ToLookup(beacon => beacon.Round);
        Assert.InRange(failures[1].Sum(beacon => beacon.Calls.Length), 20, 100);
        Assert.InRange(failures[8].Sum(beacon => beacon.Calls.Length), 0, 2);
        Assert.Equal((1, 0), (run.Summary.Metric("visiting_ratio"), run.Summary.Metric("extra_passes")));
    }

    [Theory]
    [InlineData(12, 0)]
    [InlineData(2, 1e-4)]
    public void Lifetimes_count_the_steady_drain(int rounds, double tolerance)
    {
        // 1080 J last six hours at 0.05 W, whether the run sees that or not.
        var summary =
            Lab.Run(Scenario.Load("hmdg", "sensors.drain=0.05", $"protocol={{rounds: {rounds}, round_length: 1 h}}"));

        Assert.All(["lifetime_rounds", "mean_lifetime_rounds"], name =>
            Assert.Equal(6, summary.Metric(name), tolerance));
        Assert.All(["lifetime_formula_rounds", "mean_lifetime_formula_rounds"], name =>
            Assert.Equal(6, summary.Metric(name), 1e-4));
    }

    [Fact]
    public void A_dead_sensor_costs_an_extra_pass_only_once() =>
        Assert.Equal(1, Lab.Run(Lab.Small("hmdg", "faults=[{crash: sensor-3}]")).Metric("extra_passes"));

    [Theory]
    [InlineData("duration=100 s", "Only 0 of 6 rounds were finished. Raise duration")]
    [InlineData("faults=[{crash: sink-0, at: 100 s}]", "The sink is down")]
    [InlineData("duration=1 d", "Raise protocol.rounds")]
    [InlineData("faults=[{partition: sensor-3}]", "No packet of 1 of 16 sensors, such as sensor-3")]
    public void A_shortfall_gets_a_notice(string setting, string notice)
    {
        Assert.Contains(notice, Assert.Single(Lab.Run(Lab.Small("hmdg", setting)).Notices));
        Assert.Empty(Lab.Run(Lab.Small("hmdg")).Notices);
    }
}
