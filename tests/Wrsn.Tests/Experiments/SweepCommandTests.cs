using Wrsn.Actors.Scenarios;
using Wrsn.Seed.Experiments;
using static Wrsn.Tests.Experiments.SweepBench;

namespace Wrsn.Tests.Experiments;

public sealed class SweepCommandTests : IDisposable
{
    private readonly SweepBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_row_equals_the_single_run_with_the_same_settings()
    {
        var file = bench.File("""
            scenario: ames
            set: {faults: [{loss: 0}]}
            compare: [ames, greedy]
            vary: {faults.0.loss: [0 %, 20 %]}
            figures: [mean_aoi_s]
            """);
        Cli.Run("sweep", file, "--out", bench.Out, "--seeds", "2", "--set", "sensors.count=30").Succeeded();
        var row = bench.Rows("runs.csv").Single(row => (row["variant"], row["faults.0.loss"], row["seed"]) == ("greedy", "0.2", "2"));
        var single = Cli.Run(
            "run", "ames", "--seed", "2", "--set", "protocol.variant=greedy", "--set", "faults=[{loss: 20 %}]", "--set", "sensors.count=30",
            "--out", bench.Scratch.PathOf("single"), "--json").Succeeded().Json;

        Assert.Equal((string)single["fingerprint"], row["fingerprint"]);
        Assert.All(
            single["metrics"].AsObject(),
            metric => Assert.Equal((double?)metric.Value, row[metric.Key] == "" ? null : Number(row[metric.Key])));
        Assert.Equal((double)single["messages"]["dropped"], Number(row["messages.dropped"]));
        Assert.Equal(row["fingerprint"], Lab.Run(Scenario.Load(Path.Combine(bench.Out, row["scenario"]), "seed=2")).Fingerprint);
    }

    [Fact]
    public void A_sweep_killed_midway_and_started_again_gives_the_same_files()
    {
        var file = bench.File(SmallAmes + "compare: [ames, greedy]\nseeds: 250\nfigures: [travel_m, {chart: Sensors visited}]");
        var killed = bench.Scratch.PathOf("killed");
        using (var first = Cli.Start("sweep", file, "--out", killed))
        {
            Cli.WaitUntil(() => Directory.Exists(killed) && Directory.EnumerateFiles(killed, "seed-*.json", SearchOption.AllDirectories).Any(), "a kept run");
            first.Process.Kill();
            first.Process.WaitForExit();
        }

        var second = Cli.Run("sweep", file, "--out", killed, "--json").Succeeded().Json;
        bench.Run(File.ReadAllText(file));

        Assert.InRange((int)second["reused"], 1, 499);
        Assert.All(Report.CsvFiles, name => Assert.Equal(bench.Text(name), File.ReadAllText(Path.Combine(killed, name))));
    }

    [Fact]
    public void Runs_shared_with_a_worker_give_the_same_files()
    {
        var file = bench.File(SmallAmes + "seeds: 20\nfigures: [travel_m, {chart: Sensors visited}]");
        var shared = bench.Scratch.PathOf("shared");
        Cli.Run("sweep", file, "--out", shared, "--nodes", "2").Succeeded();
        bench.Run(File.ReadAllText(file));

        Assert.All(Report.CsvFiles, name => Assert.Equal(bench.Text(name), File.ReadAllText(Path.Combine(shared, name))));
    }

    [Fact]
    public void A_broken_invariant_gives_status_1_and_a_way_to_replay_it()
    {
        var file = bench.File(SmallAmes + "set: {protocol.leases: false, faults: [{loss: 40 %}]}\nseeds: 8\nfigures: [travel_m]");
        var result = Cli.Run("sweep", file, "--out", bench.Out);
        var row = bench.Rows("runs.csv").First(row => row["status"] == "violated");

        Assert.Equal(1, result.Status);
        Assert.Contains($"wrsn run {Path.Combine(bench.Out, row["scenario"])} --seed {row["seed"]}", result.Error);
    }

    [Fact]
    public void A_failed_run_gives_status_3_and_the_others_are_written()
    {
        // Two sensors this far apart are connected within the allowed redraws for some seeds only.
        const string Sparse = "{protocol: beacon, sensors: {count: 2, connected: true}, field: {width: 1 km, height: 1 km}, radio: {range: 3 m}}";
        var seeds = Enumerable.Range(1, 12).ToLookup(seed => Record.Exception(() => Scenario.Parse($"{{seed: {seed}, {Sparse[1..]}")) is null);
        var file = bench.File($"scenario: {Sparse}\nseeds: [{seeds[true].First()}, {seeds[false].First()}]\nfigures: [end_s]");

        Assert.Equal(3, Cli.Run("sweep", file, "--out", bench.Out).Status);
        Assert.Equal(["ok", "failed"], bench.Rows("runs.csv").Select(row => row["status"]));
    }

    [Fact]
    public void Shared_keys_in_which_two_presets_differ_are_listed_in_the_terminal_and_on_the_page()
    {
        var file = bench.File("""
            set: {duration: 1 s, sensors: {count: 5, connected: false}, radio.range: 30 m, targets.count: 1}
            compare: [{scenario: ames}, {scenario: coverage}]
            seeds: 1
            figures: [travel_m]
            """);
        var result = Cli.Run("sweep", file, "--out", bench.Out);
        var (ames, coverage) = (Scenario.Load("ames").World, Scenario.Load("coverage").World);

        Assert.NotEqual(ames.Sensors.Battery, coverage.Sensors.Battery);
        Assert.Matches("the variants of study differ in .*sensors.battery", result.Error);
        Assert.Matches($@"sensors\.battery +{ames.Sensors.Battery} J +{coverage.Sensors.Battery} J", result.Output);
        Assert.Contains($"<td>sensors.battery</td><td>{ames.Sensors.Battery} "
            + $"J</td><td>{coverage.Sensors.Battery} J</td>", bench.Text("index.html"));
        Assert.DoesNotMatch(@"radio\.range|protocol\.", result.Output);
    }

    [Fact]
    public void Only_keys_that_differ_between_variants_at_the_same_values_are_listed()
    {
        const string Varied = SmallAmes + "vary: {sensors.count: [5, 6]}\n";
        Assert.Empty(bench.Read(Varied + "compare: [ames, greedy]")[0].DifferingKeys);
        var key = Assert.Single(
            bench.Read(Varied + "compare: [ames, {label: lossy, set: {faults: [{loss: 0.1}]}}]")[0].DifferingKeys);
        Assert.Equal(["faults", "none", "[{loss: 0.1}]"], key.Values.Prepend(key.Key));
    }

    [Fact]
    public void A_mistake_gives_status_2_and_leaves_no_folder()
    {
        var result = Cli.Run("sweep", bench.File("scenario: ames\nvary: {radio.range: [10 m, 20 J]}"), "--out", bench.Out);

        Assert.Equal(2, result.Status);
        Assert.Contains("study.yaml:2: radio.range", result.Error);
        Assert.False(Directory.Exists(bench.Out));
    }
}
