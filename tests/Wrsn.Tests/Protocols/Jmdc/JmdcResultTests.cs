using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Protocols.Jmdc;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Jmdc;

/// <summary>Results say what happened, and rounds are run only while they buy something.</summary>
public class JmdcResultTests
{
    private static readonly string[] OneRegion =
        ["sensors.count=125", "field={width: 80, height: 80}", "vehicles.count=2"];

    public static TheoryData<int> Cases => Outcomes.Cases(24);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_outcome_metric_follows_from_the_trace(int number)
    {
        string[] variants = ["as-nae", "as-le", "as-lw", "as-nae", "as-nae"];
        var small = Lab.Small("jmdc", $"protocol.variant={variants[number % 5]}", "sensors.weight=[1, 2]");
        var scenario = Outcomes.Case(small, number, seconds: 1600).With("duration=1600 s");
        var run = Lab.Record(scenario);
        var (summary, world) = (run.Summary, scenario.World);
        run.AssertSharedMetrics();

        var seconds = 1600 - Timing.FirstCycle(world).Seconds;
        var rates = run.Deliveries().GroupBy(one => one.Data.Sensor)
            .ToDictionary(own => own.Key, own => own.Sum(one => one.Data.Bits) / seconds);
        summary.AssertMetric("utility", rates.Sum(own => world.WeightOf(own.Key) * Math.Log(own.Value)));
        summary.AssertMetric("fair_rate_bps", Math.Exp(rates.Values.Average(Math.Log)));
        summary.AssertMetric("watched_rate_bps", rates.GetValueOrDefault(0));
        summary.AssertMetric("served_ratio", rates.Count / 12.0);

        var drives = run.Drives();
        var tours = run.Facts<Toured>().Select(back => (
            Out: run.Facts<SetOut>()
                .Last(start => start.Seen.Device == back.Seen.Device && start.Seen.Time < back.Seen.Time),
            Back: back.Seen.Time)).ToList();
        summary.AssertMetric("tour_m", tours.Average(tour => drives
            .Where(drive => drive.Vehicle == tour.Out.Seen.Device)
            .Where(drive => drive.Start >= tour.Out.Seen.Time && drive.Start < tour.Back)
            .Sum(drive => drive.Metres)));
        summary.AssertMetric("anchors", tours.Average(tour => run.Receptions
            .Where(one => one.Outcome == Outcome.Delivered && run.ReceiverOf(one) == tour.Out.Seen.Device)
            .Where(one => one.Transmission.Content.Innermost is Data data && data.Id == tour.Out.Fact.Id)
            .DistinctBy(one => one.Transmission.From).Count()));

        var charges = run.Facts<ChargeStarted>().Where(charge => charge.Fact.InRange).ToList();
        static bool Ends(Observation request, Observation seen) => seen.Time >= request.Time && seen.Fact switch
        {
            ChargeStarted charge => charge.InRange && charge.Sensor == request.Device,
            var fact => fact is Satisfied && seen.Device == request.Device,
        };
        var endings = run.Facts<Requested>()
            .Select(request => (request.Seen, End: run.Observations.Find(seen => Ends(request.Seen, seen))))
            .ToList();
        summary.AssertMetric("charges", charges.Count);
        summary.AssertMetric("refills", run.Facts<Refilled>().Count());
        summary.AssertMetric("open_requests", endings.Count(one => one.End.Fact is null));
        summary.AssertMetric("request_wait_s", endings.Where(one => one.End.Fact is ChargeStarted)
            .Average(one => (double?)(one.End.Time - one.Seen.Time).Seconds));
    }

    [Fact]
    public void Rates_are_means_over_time_and_the_papers_sum_has_a_name_of_its_own()
    {
        var run = Lab.Record(JmdcLab.Grid("protocol.budget=100 %"));
        var plan = Assert.Single(run.Plans());

        // All get an equal share of the 10 kbit/s uplink at each stop, but only while the collector is there.
        var sum = plan.Anchors.Length * 10_000.0 / 25;
        Assert.Equal(1, run.Summary.Metric("planned_rate_sum_bps") / sum, 0.005);
        Assert.Equal(1, run.Summary.Metric("fair_rate_bps") / (sum * plan.Sojourn.Seconds / 600), 0.005);
        Assert.Equal(1, run.Summary.Metric("watched_rate_bps") / (sum * plan.Sojourn.Seconds / 600), 0.01);
    }

    [Fact]
    public void The_preset_stops_by_messages_and_reports_the_rates_that_were_delivered()
    {
        // 500 rounds in each of these two cycles would take 77 MB, and deliver 30.70 Mbit.
        var summary = Run();

        Assert.Empty(summary.Violations);
        Assert.False(summary.Notes("protocol.rounds"));
        Assert.InRange(summary.Metric("control_bytes"), 0, 77e6 / 4);
        Assert.InRange(summary.DataBits.Delivered, 0.995 * 30.70e6, 31e6);
        Assert.InRange(summary.Metric("fair_rate_bps") / (summary.DataBits.Delivered / 500.0 / 1200), 0.95, 1);
    }

    [Fact]
    public void A_warm_start_saves_rounds_and_loses_no_data()
    {
        var warm = Lab.Run(JmdcLab.Grid("protocol.cycles=4"));
        var cold = Lab.Run(JmdcLab.Grid("protocol.cycles=4", "protocol.warm_start=false"));

        Assert.InRange(warm.Metric("rounds"), 1, 0.9 * cold.Metric("rounds"));
        Assert.Equal(1, warm.Metric("fair_rate_bps") / cold.Metric("fair_rate_bps"), 0.005);
    }

    [Fact]
    public void A_cap_that_is_not_reached_costs_nothing()
    {
        long Bits(int rounds) =>
            Lab.Run(JmdcLab.Grid("protocol.budget=100 %", $"protocol.rounds={rounds}")).DataBits.Delivered;

        Assert.Equal(Bits(500), Bits(5000));
    }

    [Fact]
    public void Rates_that_have_not_settled_at_the_cap_get_a_notice()
    {
        using var scratch = new Scratch();
        var line = string.Concat(Enumerable.Range(0, 150).Select(sensor => $"{12 * sensor},0\n"));

        Assert.True(Lab.Run(JmdcLab.Positions(scratch, "x,y\n" + line)).Notes("protocol.rounds"));
    }

    [Fact]
    public void With_control_charged_no_sensor_of_a_region_runs_empty_in_an_hour()
    {
        // With control free, this region delivers 20.4 Mbit.
        var summary = Run([.. OneRegion, "duration=1 h", "radio.control_energy=charged"]);

        Assert.Empty(summary.Violations);
        Assert.Equal(0, summary.Metric("dead_sensors"));
        Assert.InRange(summary.DataBits.Delivered, 0.8 * 20.4e6, 20.4e6);
    }

    [Fact]
    public void Thresholds_and_budgets_count_control_energy_only_when_it_is_charged()
    {
        static Recording Drained(string control) => Lab.Record(JmdcLab.Grid(
            "protocol.cycles=12",
            "sensors={battery: 2 J, initial: [40 %, 100 %], drain: 0.12 mW}",
            $"radio.control_energy={control}"));
        static double Threshold(Recording run) => run.Facts<Requested>().Average(request => request.Fact.Threshold);
        var (free, charged) = (Drained("free"), Drained("charged"));

        Assert.Equal(0, charged.Summary.Metric("dead_sensors"));
        Assert.InRange(Threshold(charged), 2 * Threshold(free), 1);
        Assert.All(free.Facts<Joined>(), joined => Assert.Equal(0, joined.Fact.ControlJoules));
        Assert.All(charged.Facts<Joined>().Skip(25), joined => Assert.InRange(joined.Fact.ControlJoules, 0.01, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Under_shadowing_requests_reach_the_charger_in_time(int seed)
    {
        var summary = Lab.Run(JmdcLab.Grid(
            $"seed={seed}",
            "protocol={cycles: 20, rounds: 10, expect_all_served: true}",
            "sensors={battery: 1 J, initial: [20 %, 100 %]}",
            "radio={model: log-distance, shadowing: 6 dB}"));

        Assert.Empty(summary.Violations);
        Assert.Equal(0, summary.Metric("dead_sensors"));
        Assert.InRange(summary.Metric("request_wait_s"), 0, 60);
    }

    [Theory]
    [InlineData("duration=1 d", "protocol.cycles")]
    [InlineData("duration=40 s", "none of their data arrived")]
    [InlineData("sensors.drain=20 mW", "ran empty")]
    public void A_shortfall_gets_a_notice(string setting, string words)
    {
        Assert.True(Lab.Run(JmdcLab.Grid(setting)).Notes(words));
        Assert.False(Lab.Run(JmdcLab.Grid()).Notes(words));
    }

    private static Summary Run(params string[] overrides) => Lab.Run(Scenario.Load("jmdc", overrides));
}
