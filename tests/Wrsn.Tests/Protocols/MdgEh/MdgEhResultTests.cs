using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.MdgEh;

/// <summary>Results say what happened, and rounds are run only while they buy something.</summary>
public sealed class MdgEhResultTests
{
    private const string OnePeriod = "protocol.periods=1";

    public static TheoryData<int> Cases => Outcomes.Cases(24);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_outcome_metric_follows_from_the_trace(int number)
    {
        string[] variants = ["admm", "heuristic", "wang", "admm", "admm"];
        var small = Lab.Small("mdg-eh", $"protocol.variant={variants[number % 5]}", "sensors.weight=[1, 2]");
        var scenario = Outcomes.Case(small, number, seconds: 2400);
        var run = Lab.Record(number % 7 == 6 ? scenario.With("duration=1830 s") : scenario);
        var (summary, world) = (run.Summary, scenario.World);
        static int Period(Time time) => Math.Min(3, (int)(time.Seconds / 600));
        run.AssertSharedMetrics();

        var rates = run.Deliveries().GroupBy(one => (one.Data.Sensor, Period(one.At)))
            .Select(own => (own.Key.Sensor, Rate: own.Sum(one => one.Data.Bits) / 600.0)).ToList();
        var utilities = rates.Select(own => world.WeightOf(own.Sensor) * Math.Log(own.Rate / 1000));
        var logRates = rates.Select(own => Math.Log(own.Rate));
        summary.AssertMetric("utility", utilities.DefaultIfEmpty(double.NaN).Sum());
        summary.AssertMetric("mean_rate_bps", Math.Exp(logRates.DefaultIfEmpty(double.NaN).Average()));
        summary.AssertMetric("served_ratio", rates.Count / (13.0 * 4));
        summary.AssertMetric("undelivered_sensors", 13 - rates.DistinctBy(own => own.Sensor).Count());

        var plans = run.Facts<Planned>().ToDictionary(plan => plan.Fact.Period, plan => plan.Fact.AggregationNodes);
        bool IsDedicated(DeviceId sensor, Time at) => plans[Period(at)].Contains(sensor.Index);
        var arrived = run.Receptions.Where(one => one is { Outcome: Outcome.Delivered, Transmission.IsData: true });
        var uploads = arrived.Where(one => run.ReceiverOf(one).Kind == DeviceKind.Vehicle)
            .Select(one => one.Transmission)
            .DistinctBy(sent => (sent.From, ((Frame)sent.Content).Number))
            .ToLookup(sent => IsDedicated(sent.From, sent.SentAt));
        double Senders(bool atStops) => uploads[atStops].DistinctBy(sent => (sent.From, Period(sent.SentAt))).Count();
        var segments = run.Receptions
            .Where(one => one.Transmission.Content.Innermost is Poll)
            .Where(one => !IsDedicated(run.ReceiverOf(one), one.Transmission.SentAt))
            .Select(one => (Poll)one.Transmission.Content.Innermost)
            .DistinctBy(poll => (poll.Briefing, poll.Outlet));
        var moving = run.Drives().Sum(drive => drive.Metres) / world.Vehicles.Speed;
        summary.AssertMetric("aggregation_nodes", Senders(atStops: true) / 4);
        summary.AssertMetric("virtual_nodes", Senders(atStops: false) / 4);
        summary.AssertMetric("segments", segments.Count() / 4.0);
        summary.AssertMetric("moving_time_s", moving / 4);
        summary.AssertMetric("tour_time_s", (moving + (uploads[true].Sum(sent => sent.Bits) / 250e3)) / 4);

        var sentBits = run.Receptions.Select(one => one.Transmission).Where(sent => sent.IsData)
            .DistinctBy(sent => sent.Id).Sum(sent => sent.Bits);
        var relayedBits = arrived.Where(one => run.ReceiverOf(one).Kind == DeviceKind.Sensor)
            .Sum(one => one.Transmission.Bits);
        var joules = (2e-6 * summary.DataBits.Generated) + (0.24e-6 * (sentBits + relayedBits));
        summary.AssertMetric("energy_used_j", joules / (13 * 4));

        var vehicleJoules = run.Observations.Last(seen => seen.Device == DeviceId.Vehicle(0)).Energy;
        var finalLevel = summary.EndS < 2400 ? double.NaN : (summary.EnergyJ.Remaining - vehicleJoules) / 13;
        summary.AssertMetric("final_battery_j", finalLevel, share: 1e-4);
    }

    [Theory]
    [InlineData(1, "4 dB", "500 m")]
    [InlineData(5, "4 dB", "250 m")]
    [InlineData(7, "8 dB", "500 m")]
    public void Under_shadowing_the_data_arrives_and_the_rates_are_those_that_arrived(int seed, string dB, string tour)
    {
        var summary = Run(
            $"seed={seed}",
            $"radio={{model: log-distance, shadowing: {dB}}}",
            $"protocol={{periods: 3, rounds: 150, tour_length: {tour}}}");
        var servedBits = summary.Metric("served_ratio") * 49 * 3 * 3600 * summary.Metric("mean_rate_bps");

        Assert.Empty(summary.Violations);
        Assert.InRange(summary.DataBits.Delivered, 0.99 * summary.DataBits.Generated, summary.DataBits.Generated);
        Assert.InRange(summary.Metric("served_ratio"), 0.95, 1);

        // A geometric mean is never above the arithmetic one.
        Assert.InRange(servedBits, 0.6 * summary.DataBits.Delivered, summary.DataBits.Delivered);
    }

    [Fact]
    public void The_vehicle_goes_nearer_to_a_sensor_that_does_not_hear_it_and_remembers_that()
    {
        using var scratch = new Scratch();
        var lone = Scenario.Load(
            "mdg-eh",
            $"sensors.file={scratch.Write("positions.txt", "100 0")}",
            "sink.at=[0, 0]",
            "protocol.periods=3",
            "radio.model=log-distance");
        var runs = Enumerable.Range(1, 30).Select(seed => Lab.Record(lone.With($"seed={seed}"))).ToList();
        var detoured = runs.FindAll(run => run.Facts<Detoured>().Any());

        Assert.All(runs, run => Assert.Equal(1, run.Summary.Metric("served_ratio")));
        Assert.NotEmpty(detoured);
        Assert.All(detoured, run => Assert.InRange(run.Facts<Detoured>().Last().Seen.Time.Seconds, 0, 3600));
        Assert.All(detoured, run => Assert.True(run.Summary.Notes("protocol.upload_range")));
    }

    [Fact]
    public void Rates_that_have_not_settled_at_the_cap_get_a_notice()
    {
        using var scratch = new Scratch();
        var line = string.Concat(Enumerable.Range(0, 150).Select(sensor => $"{12 * sensor} 0\n"));
        var summary = Run($"sensors.file={scratch.Write("line.txt", line)}", "radio.range=15", OnePeriod);

        Assert.True(summary.Notes("after 1000 rounds") && summary.Notes("Raise protocol.rounds"));
        Assert.False(Run(OnePeriod).Notes("protocol.rounds"));
    }

    [Fact]
    public void The_rounds_stop_on_rates_although_the_flows_still_wander()
    {
        // Waiting for every link to agree takes 4.17 MB here. The optimum is an interior-point solver's.
        var summary = Run("seed=6", OnePeriod);

        Assert.InRange(summary.Metric("control_bytes"), 0, 4.17e6 / 4);
        Assert.InRange((summary.Metric("utility") + 10.2586) / 49, -0.001, 1e-4);
    }

    [Fact]
    public void A_cap_that_is_not_reached_costs_nothing()
    {
        double Rate(int rounds) =>
            Run("radio.bit_rate=38.4 kbit/s", OnePeriod, $"protocol.rounds={rounds}").Metric("mean_rate_bps");

        Assert.Equal(Rate(200), Rate(3000), 1e-6);
        Assert.InRange(Rate(1000), 591, 620);
    }

    [Fact]
    public void Warm_starts_save_rounds_on_the_preset_and_lose_no_rate()
    {
        var (warm, cold) = (Run(), Run("protocol.warm_start=false"));

        Assert.InRange(warm.Metric("control_bytes"), 0, 13.68e6 / 2);
        Assert.InRange(warm.Metric("rounds"), 1, 0.7 * cold.Metric("rounds"));
        Assert.Equal(1, warm.Metric("mean_rate_bps") / cold.Metric("mean_rate_bps"), 0.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Budgets_count_control_energy_so_batteries_still_end_half_full(int periods)
    {
        var summary = Run(
            $"protocol={{periods: {periods}, horizon: {periods}}}",
            "harvest.start=10 h",
            "radio.control_energy=charged");

        Assert.InRange(summary.Metric("control_energy_j") / 49, 0.05, 1);
        Assert.InRange(summary.Metric("final_battery_j"), 53.995, 54.05);
    }

    [Theory]
    [InlineData("duration=1 d", "protocol.periods")]
    [InlineData("faults=[{crash: vehicle-0, at: 1820 s}]", "of the sensed data arrived")]
    public void A_shortfall_gets_a_notice(string setting, string words)
    {
        Assert.True(Lab.Run(Lab.Small("mdg-eh", setting)).Notes(words));
        Assert.False(Lab.Run(Lab.Small("mdg-eh")).Notes(words));
    }

    private static Summary Run(params string[] overrides) => Lab.Run(Scenario.Load("mdg-eh", overrides));
}
