using System.Text.Json;
using Wrsn.Actors.Protocols.Jmdc;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;

namespace Wrsn.Tests.Protocols.Jmdc;

public class JmdcRateTests
{
    private const string Exact = "protocol.tolerance=0.01 %";

    [Theory]
    [InlineData("0 %")]
    [InlineData("30 %")]
    public void With_the_whole_battery_to_spend_every_rate_is_an_equal_share_of_the_uplinks(string loss)
    {
        var run = Lab.Record(JmdcLab.Grid("protocol.budget=100 %", Exact, $"faults=[{{loss: {loss}}}]"));
        var plan = Assert.Single(run.Plans());

        Assert.InRange(plan.Anchors.Length, 4, 9);
        Assert.Equal(25, run.Rates(plan).Count);
        Assert.All(run.Rates(plan).Values, rate => Assert.Equal(1, rate / (plan.Anchors.Length * 10_000.0 / 25), 0.001));
    }

    [Fact]
    public void Where_only_the_uplinks_limit_them_rates_are_in_proportion_to_the_weights()
    {
        var run = Lab.Record(JmdcLab.Grid("protocol.budget=100 %", Exact, "sensors.weight=[1, 3]", "protocol.watch=7", "protocol.watch_weight=6"));
        var (plan, weights) = (run.Plans()[0], run.Facts<Joined>().ToDictionary(joined => joined.Seen.Device.Index, joined => joined.Fact.Weight));

        Assert.Equal(6, weights[7]);
        Assert.Equal(25, weights.Values.Distinct().Count());
        Assert.All(run.Rates(plan), rate =>
            Assert.Equal(1, rate.Value / (plan.Anchors.Length * 10_000 * weights[rate.Key] / weights.Values.Sum()), 0.002));
        Assert.Equal(run.Rates(plan)[7], run.Summary.Metric("planned_watched_rate_sum_bps"), 6);
    }

    // The middle of three is the anchor, and its 0.1 J for 100 s is the only limit: (eₛ + eₜ) r + (eᵣ + eₜ)(r′ + r″) = 1 mW.
    // Proportional fairness gives each sensor a third of that power. Here eₜ includes 0.1 µJ of amplifier, and eᵣ differs from it.
    [Fact]
    public void An_anchor_short_of_energy_shares_it_equally()
    {
        using var scratch = new Scratch();
        var run = Lab.Record(JmdcLab.Positions(
            scratch, "x,y\n0,0\n10,0\n20,0\n", "sensors.initial=100 %", "sensors.drain=0", "protocol.budget=1 %", "protocol.sojourn=100 s",
            "radio.range=10 m", "radio.amplifier=1 nJ/bit/m2", "radio.receive=0.1 mJ/kbit", Exact, "protocol.cluster_hops=1"));
        var rates = run.Rates(run.Plans()[0]);

        Assert.Equal([1], run.Plans()[0].Anchors.ToArray());
        Assert.Equal(1e-3 / 3 / 0.45e-6, rates[1], 0.5);
        Assert.Equal(1e-3 / 3 / 0.5e-6, rates[0], 0.5);
        Assert.Equal(1e-3 / 3 / 0.5e-6, rates[2], 0.5);
    }

    // The optima are an interior-point solver's, summed over the four exported problems of these runs.
    [Theory]
    [InlineData("[]", 2911.921)]
    [InlineData("[{loss: 30 %}]", 2912.197)]
    public void The_papers_500_sensors_come_within_half_a_percent_of_the_optimum(string faults, double optimum)
    {
        var summary = Lab.Run(Scenario.Load("jmdc", "protocol.cycles=1", $"faults={faults}"));

        Assert.Empty(summary.Violations);
        Assert.Equal(1, summary.Metric("served_ratio"));
        Assert.InRange(Math.Exp((summary.Metric("planned_utility") - optimum) / 500), 0.995, 1.00001);
    }

    // A central run of the printed method on these four regions reaches 0.263, 0.440, 0.406 and 0.308 of their optima.
    // Over regions of 146, 112, 127 and 115 sensors, that is a geometric mean of 0.342.
    [Fact]
    public void The_printed_step_gets_as_far_by_messages_as_it_does_centrally()
    {
        var summary = Lab.Run(Scenario.Load("jmdc", "protocol.cycles=1", "protocol.step=printed"));

        Assert.Empty(summary.Violations);
        Assert.Equal(0.342, Math.Exp((summary.Metric("planned_utility") - 2911.921) / 500), 0.02);
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("[{duplicate: 30 %}, {reorder: 30 %}, {loss: 10 %}]")]
    public void The_collector_gets_what_the_rates_promise(string faults)
    {
        var run = Lab.Record(JmdcLab.Grid("protocol.rounds=100", $"faults={faults}"));
        var plan = run.Plans()[0];

        Assert.Empty(run.Summary.Violations);
        Assert.Equal(1, run.Summary.DataBits.Delivered / (run.Rates(plan).Values.Sum() * plan.Sojourn.Seconds), 0.001);
    }

    [Fact]
    public void No_sensor_spends_more_than_its_budget_and_some_spend_all_of_it()
    {
        var run = Lab.Record(JmdcLab.Grid("protocol.cycles=2", "protocol.rounds=200", "sensors.drain=0", "protocol.budget=1 %"));
        double[] spent = [.. run.Facts<Joined>().GroupBy(joined => joined.Seen.Device)
            .Select(sensor => 1 - (sensor.Last().Seen.Energy / sensor.First().Seen.Energy))];

        Assert.Equal(0.01, spent.Max(), 1e-5);
    }

    [Fact]
    public void Exported_problems_hold_feasible_values_whose_utility_is_the_metric()
    {
        using var scratch = new Scratch();
        var summary = Emulator.Run(JmdcLab.Grid("protocol.export_problems=true", "protocol.rounds=20"), scratch.PathOf("run"), TraceMode.Off);
        var problem = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(scratch.PathOf("run/problems/region-0-cycle-1.json")));
        double Value(string variable) => problem.GetProperty("achieved").GetProperty(variable).GetDouble();

        double[] rates = [.. problem.GetProperty("rates").EnumerateArray()
            .Select(rate => rate.GetProperty("of").EnumerateArray().Sum(name => Value(name.GetString())))];
        Assert.Equal(25, rates.Length);
        Assert.Equal(summary.Metric("planned_utility"), rates.Sum(Math.Log), 6);
        Assert.All(problem.GetProperty("constraints").EnumerateArray(), constraint =>
        {
            var excess = constraint.GetProperty("terms").EnumerateObject().Sum(term => term.Value.GetDouble() * Value(term.Name))
                - constraint.GetProperty("rhs").GetDouble();
            Assert.InRange(excess, constraint.GetProperty("sense").GetString() == "=" ? -1e-8 : double.MinValue, 1e-8);
        });
    }

    [Fact]
    public void Flows_move_round_a_relay_that_dies_during_the_iteration()
    {
        var calm = Lab.Record(JmdcLab.Grid("protocol.budget=100 %", Exact, "protocol.cluster_hops=4"));
        var anchor = Assert.Single(calm.Plans()[0].Anchors);
        var relay = calm.Facts<Iterated>().First(routed => routed.Fact.Routes[0].Hops == 1).Seen.Device;
        var at = calm.Facts<Planned>().First().Seen.Time + Time.FromSeconds(2);

        var run = Lab.Record(JmdcLab.Grid("protocol.budget=100 %", Exact, "protocol.cluster_hops=4", $"faults=[{{crash: {relay}, at: {at}}}]"));

        Assert.Equal(anchor, run.Plans()[0].Anchors[0]);
        Assert.Equal(24, run.Rates(run.Plans()[0]).Count);
        Assert.All(run.Rates(run.Plans()[0]).Values, rate => Assert.Equal(10_000.0 / 24, rate, 2.0));
    }
}
