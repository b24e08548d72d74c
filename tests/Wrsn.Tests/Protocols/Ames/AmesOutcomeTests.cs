using Wrsn.Actors.Devices;
using Wrsn.Actors.Protocols.Ames;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Ames;

/// <summary>The metrics say what happened, far from the preset too.</summary>
public class AmesOutcomeTests
{
    private const double Hour = 3600;

    public static TheoryData<int> Cases => Outcomes.Cases(48);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_metric_follows_from_the_trace(int number)
    {
        string[] variants = ["ames", "neighborless", "greedy", "greedy-neighborhood", "greedy-leases"];
        var small = Lab.Small(
            "ames",
            $"protocol={{variant: {variants[number % 5]}, rounds: 3, searches: 2, expect_all_served: false}}",
            $"vehicles.charge_range={(number % 48 < 24 ? 25 : 8)} m",
            "sensors.drain=0.02");
        var scenario = Outcomes.Case(small, number, seconds: 2 * Hour);
        var run = Lab.Record(scenario);
        var summary = run.Summary;

        run.AssertSharedMetrics();
        Assert.All(run.Facts<ChargeStarted>(), charge =>
            Assert.True(
                charge.Seen.Position.IsWithin(scenario.World.ChargeRange, scenario.World.StartOf(charge.Fact.Sensor))));

        // A charge is finished unless the vehicle went down in the same instant.
        var deaths = run.Facts<Died>().Select(death => (death.Seen.Device, death.Seen.Time)).ToArray();
        var charges = run.Facts<ChargeEnded>().ToArray();
        var visits = charges.Where(charge => !deaths.Contains((charge.Seen.Device, charge.Seen.Time)))
            .Select(charge => (Math.Min(2, (int)(charge.Seen.Time.Seconds / Hour)), charge.Fact.Sensor));
        summary.AssertMetric("visiting_ratio", visits.Distinct().Count() / (3.0 * 16));

        var radio = run.Receptions.Select(row => row.Transmission).Where(sent => sent.IsData)
            .DistinctBy(sent => sent.Id);
        var spent = (50 * run.Drives().Sum(drive => drive.Metres)) + charges.Sum(charge => charge.Fact.Joules)
            + radio.Sum(sent => sent.Bits * 50e-9);
        summary.AssertMetric("energy_efficiency", summary.EnergyJ.Charged / spent);
        summary.AssertMetric("longest_wait_s", Waits(run).Max());
        Assert.Empty(summary.Violations);
    }

    [Fact]
    public void Dead_neighbours_add_nothing_to_a_sensors_worth()
    {
        var scenario = Scenario.Load(
            "ames", "protocol.rounds=48", "sensors={drain: 0.05, count: 100}", "vehicles.count=1",
                "sink.at=[100, 100]");
        var run = Lab.Record(scenario);

        var map = scenario.World.Layout.Positions;
        var diedAt = run.Facts<Died>().ToDictionary(death => death.Seen.Device.Index, death => death.Seen.Time.Seconds);
        double WorthOf(Actors.Engine.Radio.Transmission sent) => ((Request)sent.Content.Innermost).NeighboursWorth;
        int Remembered(int sensor, double at) => Enumerable.Range(0, 100).Count(other => other != sensor
            && map[other].DistanceTo(map[sensor]) <= 40 && at < diedAt.GetValueOrDefault(other, 1e9) + (1.25 * Hour));

        // A live sensor has waited for under six hours, which is 10.8 tour limits, and its deficit is at most 1.
        var requests = run.Of<Request>().Select(row => row.Transmission).DistinctBy(sent => sent.Id).ToArray();
        Assert.NotEmpty(diedAt);
        Assert.Contains(requests, sent => WorthOf(sent) > 0);
        Assert.All(requests, sent =>
            Assert.InRange(WorthOf(sent), 0, Remembered(sent.From.Index, sent.SentAt.Seconds) * (11.8 + 2.25)));
    }

    [Fact]
    public void Only_neighbours_within_charging_range_count_in_the_payoff()
    {
        static double Worth(string range) =>
            Lab.Record(Scenario.Load("ames", "sensors.grid={side: 3, spacing: 10}", range))
            .Of<Request>().Max(row => ((Request)row.Transmission.Content.Innermost).NeighboursWorth);

        Assert.Equal(0, Worth("vehicles.charge_range=2.7 m"));
        Assert.True(Worth("vehicles.charge_range=11 m") > 0);
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_vehicle_that_starts_among_the_sensors_waits_for_their_requests(int seed)
    {
        var summary = Lab.Run(Scenario.Load(
            "ames",
            $"seed={seed}",
            $"sensors.file={Repository.PublicData("positions/mote_locs.txt")}",
            "sink.at=[20, 15]",
            "vehicles={count: 1, speed: 5}",
            "sensors.initial=[60 %, 100 %]"));

        Assert.InRange(summary.Metric("visiting_ratio"), 0.9, 1);
    }

    [Fact]
    public void A_long_wait_is_a_violation_even_if_the_request_is_served_in_the_end()
    {
        var run = Lab.Record(Lab.Small(
            "ames", "seed=4", "radio={model: log-distance, shadowing: 8 dB, control_reach: 1}",
                "protocol={rounds: 10, searches: 2}"));

        var served = run.Facts<Freed>().Where(freed => freed.Fact.Served).Select(freed => freed.Seen).ToArray();
        Assert.True(Waits(run).Max() > 2 * Hour);
        Assert.Contains(run.Summary.Violations, violation => violation.Invariant == "request-served"
            && served.Any(seen => seen.Device == violation.Devices[0] && seen.Time > violation.Time));
    }

    [Fact]
    public void Shadowing_alone_keeps_no_request_waiting()
    {
        var run = Lab.Record(
            Lab.Small("ames", "seed=4", "radio={model: log-distance, shadowing: 8 dB}", "protocol.rounds=10"));

        Assert.InRange(Waits(run).Max(), 0, 1.5 * Hour);
        Assert.Empty(run.Summary.Violations);
    }

    [Fact]
    public void A_backlog_that_is_long_on_air_is_still_taken()
    {
        var summary = Lab.Run(Lab.Small(
            "ames", "protocol={rounds: 20, packet: 1 Mbit}", "sensors.count=2",
                "faults=[{crash: vehicles, restart: 16 h}]"));

        Assert.Equal(summary.DataBits.Generated, summary.DataBits.Delivered + summary.DataBits.Held);
        Assert.InRange(summary.DataBits.Held, 0, 2_000_000);
    }

    [Theory]
    [InlineData("duration=3 d", "Raise protocol.rounds")]
    [InlineData("vehicles.count=1", "raise protocol.tour_limit")]
    [InlineData("vehicles.battery=20 kJ", "raise vehicles.battery")]
    [InlineData("radio.control_reach=0.3", "radio.control_reach")]
    [InlineData("duration=500 s", "raise duration")]
    public void A_shortfall_gets_a_notice(string setting, string notice) =>
        Assert.Contains(notice, Assert.Single(Lab.Run(Scenario.Load("ames", "sensors.drain=0.01", setting)).Notices));

    /// <summary>From each request, or a later restart, until its sensor was served or went down, or the run ended.</summary>
    private static IEnumerable<double> Waits(Recording run)
    {
        foreach (var facts in run.Observations.GroupBy(seen => seen.Device))
        {
            var (since, isUp) = ((double?)null, true);
            foreach (var (now, fact) in facts.Select(seen => (seen.Time.Seconds, seen.Fact)))
            {
                if (fact is Died or Freed { Served: true } && since is { } start)
                {
                    yield return now - start;
                }

                isUp = fact is not Died && (isUp || fact is Restarted);
                since = fact switch
                {
                    Requested => since ?? now,
                    Restarted when since is not null => now,
                    Freed { Served: true } => null,
                    _ => since,
                };
            }

            yield return isUp ? run.Summary.EndS - since ?? 0 : 0;
        }
    }
}
