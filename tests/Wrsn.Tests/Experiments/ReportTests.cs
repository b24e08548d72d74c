using System.Xml.Linq;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Seed.Experiments;
using static Wrsn.Tests.Experiments.SweepBench;

namespace Wrsn.Tests.Experiments;

public sealed class ReportTests : IDisposable
{
    private static readonly Chart Residual = new("Convergence", "Round", "Residual");

    private readonly SweepBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Paired_differences_match_Students_sleep_data()
    {
        // The extra hours of sleep in Student's 1908 paper. The paired difference is 1.58, from 0.700 to 2.460.
        double?[] first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0, null];
        double?[] second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4, 99];
        bench.Run(
            "scenario: ames\ncompare: [ames, greedy]\nseeds: 11\nfigures: [score]",
            scenario => Scoring(scenario, (scenario.Variant == "ames" ? first : second)[scenario.World.Seed - 1]));
        var (difference, mean) = (bench.Rows("differences.csv")[0], bench.Rows("means.csv")[0]);

        Assert.Equal(("greedy", "ames", "score", "10"), (difference["variant"], difference["baseline"], difference["metric"], difference["n"]));
        Assert.Equal([1.58, 0.700, 2.460], new[] { "mean", "low", "high" }.Select(column => Math.Round(Number(difference[column]), 3)));
        Assert.Equal([10, 0.75, -0.530, 2.030, 0.35], new[] { "n", "mean", "low", "high", "median" }.Select(column => Math.Round(Number(mean[column]), 3)));
    }

    [Fact]
    public void Labels_can_be_neither_formulas_nor_markup_and_negative_numbers_stay_numbers()
    {
        bench.Run("scenario: beacon\nseeds: 1\ncompare: [{label: '=1+<b>'}, {label: ' @a,b'}]\nfigures: [score]", scenario => Scoring(scenario, -2.5));

        Assert.Equal([("'=1+<b>", "-2.5"), ("' @a,b", "-2.5")], bench.Rows("runs.csv").Select(row => (row["variant"], row["score"])));
        Assert.DoesNotContain("<b>", bench.Text("index.html"));
        Assert.Contains("=1+<b>", TextsOf("plots/study-1.svg"));
    }

    [Fact]
    public void A_figure_picks_its_axis_values_and_unit()
    {
        bench.Run(
            """
            scenario: beacon
            seeds: 3
            vary: {sensors.battery: [1, 2, 3], radio.range: [0.5 km, 2 km]}
            figures: [{metric: score, x: radio.range, only: {sensors.battery: [1 J, 3 J]}, divide_by: 10, statistic: median, y_label: Points}]
            """,
            scenario => Scoring(scenario, scenario.World.Seed == 3 ? 1e9 : scenario.World.Sensors.Battery * scenario.World.Radio.Range));

        Assert.Equal(
            ["Sensor battery = 1: 0.5 50", "Sensor battery = 1: 2 200", "Sensor battery = 3: 0.5 150", "Sensor battery = 3: 2 600"],
            bench.Rows("figures.csv").Select(row => $"{row["line"]}: {row["x"]} {row["value"]}"));
        Assert.Equal("500", bench.Rows("runs.csv")[0]["radio.range"]);
        Assert.Superset(new HashSet<string> { "Radio range (km)", "Points", "Sensor battery = 3" }, TextsOf("plots/study-1.svg"));
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(Path.Combine(bench.Out, "plots/study-1.png"))[1..4]);
    }

    [Theory]
    [InlineData("hold: false", "0 15|1 7.5|2 0|4 4")]
    [InlineData("hold: true", "0 15|1 7.5|2 0|4 2")]
    [InlineData("seeds: 1", "0 10|2 0")]
    public void A_chart_averages_runs_that_have_different_points(string option, string expected)
    {
        static RunResult Plotting(Scenario scenario) => Scoring(scenario, 0) with
        {
            Series = scenario.World.Seed == 1
                ? [new(Residual, 0, 10), new(Residual, 2, 0)]
                : [new(Residual, 0, 20), new(Residual, 1, 9), new(Residual, 1, 11), new(Residual, 2, 0), new(Residual, 4, 4)],
        };

        bench.Run($"scenario: beacon\nseeds: 2\nfigures: [{{chart: Convergence, {option}}}]", Plotting);

        Assert.Equal(expected.Split('|'), bench.Rows("figures.csv").Select(row => $"{row["x"]} {row["value"]}"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    [InlineData(-3.0)]
    [InlineData(1e300)]
    public void Undefined_flat_and_extreme_values_are_still_drawn(double? score)
    {
        bench.Run(
            "scenario: beacon\nseeds: 2\nvary: {radio.range: [5]}\nfigures: [score, {metric: score, log: true}, {metric: score, x: variant}, {metric: score, x: variant, log: true}]",
            scenario => Scoring(scenario, score));

        Assert.All(Enumerable.Range(1, 4), figure => Assert.Contains("Score", TextsOf($"plots/study-{figure}.svg")));
    }

    [Fact]
    public void A_share_needs_zeros_and_ones_and_its_differences_are_means()
    {
        bench.Run(
            "scenario: ames\ncompare: [ames, greedy]\nseeds: 4\nfigures: [{metric: score, statistic: share}, {metric: score, statistic: share, divide_by: 2}]",
            scenario => Scoring(scenario, scenario.Variant == "ames" && scenario.World.Seed > 1 ? 1 : 0));
        var figure = Assert.Single(bench.Report.Figures);

        Assert.Equal([0.75, 0], figure.Curves[0].Points.Select(point => point.Estimate.Value));
        Assert.Equal(-0.75, figure.Differences[0].Points[0].Estimate.Value);
        Assert.Contains("'score' has other values than 0 and 1", Assert.Single(bench.Report.Mistakes));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 1)]
    public void A_line_that_lies_under_another_is_drawn_wider(double gap, int widths)
    {
        bench.Run(
            "scenario: ames\ncompare: [ames, greedy]\nvary: {radio.range: [10, 20]}\nseeds: 1\nfigures: [score]",
            scenario => Scoring(scenario, scenario.World.Radio.Range + (scenario.Variant == "ames" ? 0 : gap)));
        var lines = XDocument.Parse(bench.Text("plots/study-1.svg")).Descendants()
            .Where(element => element.Name.LocalName == "path" && (string)element.Attribute("stroke") is "#0072B2" or "#D55E00");

        Assert.Equal(widths, lines.Select(line => (string)line.Attribute("stroke-width")).Distinct().Count());
    }

    [Theory]
    [InlineData("sensors.count", "Number of sensors")]
    [InlineData("vehicles.charge_power", "Vehicle charge power")]
    [InlineData("protocol.tour_length", "Tour length")]
    [InlineData("pH of soil (mol/l)", "pH of soil (mol/l)")]
    public void An_axis_is_labelled_in_words(string key, string label) => Assert.Equal(label, Words.OfKey(key));

    [Theory]
    [InlineData("mean_aoi_s", "Mean age of information (s)")]
    [InlineData("energy_j.spent", "Energy spent (J)")]
    [InlineData("travel_m_per_day", "Travel (m a day)")]
    [InlineData("dead_sensors", "Dead sensors")]
    public void A_metric_is_labelled_in_words_with_its_unit(string metric, string label) => Assert.Equal(label, Words.WithUnit(metric));

    [Fact]
    public void A_misspelt_metric_costs_only_its_figure_and_leaves_no_old_plot()
    {
        bench.Run("scenario: beacon\nseeds: 1\nfigures: [score, score]", scenario => Scoring(scenario, 1));
        bench.Run("scenario: beacon\nseeds: 1\nfigures: [scroe, score]");

        Assert.EndsWith("study.yaml:3: figures: no run has the metric 'scroe'; did you mean 'score'?", Assert.Single(bench.Report.Mistakes));
        Assert.Equal(["study-2.png", "study-2.svg"], Directory.GetFiles(Path.Combine(bench.Out, "plots")).Select(Path.GetFileName).Order());
    }

    private HashSet<string> TextsOf(string svg) =>
        [.. XDocument.Parse(bench.Text(svg)).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
}
