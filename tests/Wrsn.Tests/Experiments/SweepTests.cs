using System.Text.Json.Nodes;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Seed.Experiments;
using static Wrsn.Tests.Experiments.SweepBench;

namespace Wrsn.Tests.Experiments;

public sealed class SweepTests : IDisposable
{
    private const string Quiet = "scenario: beacon\nfigures: [score]\n";

    private readonly SweepBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Raising_the_seed_count_or_adding_a_value_runs_only_the_new_ones()
    {
        List<(double, long)> ran = [];
        RunResult Note(Scenario scenario)
        {
            ran.Add((scenario.World.Radio.Range, scenario.World.Seed));
            return BySeed(scenario);
        }

        bench.Run(Quiet + "seeds: 2\nvary: {radio.range: [1000 m]}", Note);
        bench.Run(Quiet + "seeds: 3\nvary: {radio.range: [1 km]}", Note);
        bench.Run(Quiet + "seeds: [2]\nvary: {radio.range: [5, 1000]}", Note);

        Assert.Equal([(1000, 1), (1000, 2), (1000, 3), (5, 2)], ran);
    }

    [Fact]
    public void A_run_that_two_studies_share_is_done_once()
    {
        var sweep = bench.Run(Quiet + "seeds: 1\nstudies: [{vary: {radio.range: [5, 6]}}, {vary: {radio.range: [6, 7]}}]", BySeed);

        Assert.Equal((3, 4), (sweep.Missing, bench.Rows("runs.csv").Count));
    }

    [Fact]
    public void A_changed_setting_or_input_file_never_reuses_a_result()
    {
        const string Yaml = Quiet + "seeds: 1\nset: {sensors.file: motes.csv, radio.range: 15}";
        bench.Scratch.Write("motes.csv", "x,y\n0,0\n5,5\n9,9\n");
        bench.Run(Yaml, BySeed);

        Assert.Equal(1, bench.Run(Yaml, BySeed).Reused);
        Assert.Equal(0, bench.Run(Yaml.Replace("15", "16"), BySeed).Reused);
        bench.Scratch.Write("motes.csv", "x,y\n0,0\n5,6\n9,9\n");
        Assert.Equal(0, bench.Run(Yaml, BySeed).Reused);
    }

    [Theory]
    [InlineData("build", "\"another\"")]
    [InlineData("format", "2")]
    [InlineData("key", "\"another\"")]
    [InlineData("summary", "null")]
    [InlineData("lines", "7")]
    public void A_kept_run_from_another_build_or_with_damage_is_run_again(string field, string value)
    {
        bench.Run(Quiet + "seeds: 2", BySeed);
        var path = Directory.GetFiles(bench.Out, "seed-2.json", SearchOption.AllDirectories).Single();
        var kept = JsonNode.Parse(File.ReadAllText(path));
        Assert.NotNull(kept[field]);
        kept[field] = JsonNode.Parse(value);
        File.WriteAllText(path, kept.ToJsonString());

        Assert.Equal(1, bench.Run(Quiet + "seeds: 2", BySeed).Missing);
    }

    [Fact]
    public void A_failed_run_is_reported_left_out_of_the_mean_and_tried_again()
    {
        bench.Run(Quiet + "seeds: 4", scenario => scenario.World.Seed == 2 ? throw new RunException("it broke") : BySeed(scenario));

        Assert.Equal(["ok 1 ", "failed  it broke", "ok 3 ", "ok 4 "], bench.Rows("runs.csv").Select(row => $"{row["status"]} {row["score"]} {row["problem"]}"));
        Assert.Equal(8.0 / 3, Number(bench.Rows("means.csv")[0]["mean"]), 1e-12);
        Assert.Contains("seed 2: it broke", bench.Text("index.html"));
        Assert.Equal(1, bench.Run(Quiet + "seeds: 4", BySeed).Missing);
    }

    [Fact]
    public void The_run_of_a_lost_worker_goes_to_another()
    {
        using var taken = new ManualResetEventSlim();
        RunResult Doomed(Scenario scenario)
        {
            taken.Set();
            throw new HostLostException("gone");
        }

        bench.Run(Quiet + "seeds: 3", Doomed, scenario => taken.Wait(TimeSpan.FromMinutes(5)) ? BySeed(scenario) : null);

        Assert.Equal(["1", "2", "3"], bench.Rows("runs.csv").Select(row => row["score"]));
    }

    [Fact]
    public void Losing_every_runner_ends_the_sweep() =>
        Assert.Throws<HostLostException>(() => bench.Run(Quiet, _ => throw new HostLostException("gone"), _ => throw new HostLostException("gone")));

    [Fact]
    public void A_folder_that_is_in_use_foreign_or_newer_is_refused()
    {
        using (SweepFolder.Open(bench.Out))
        {
            Assert.Throws<InputException>(() => SweepFolder.Open(bench.Out));
        }

        bench.Scratch.Write("out/sweep.json", """{"format": 2}""");
        Assert.Contains("newer wrsn", Assert.Throws<InputException>(() => SweepFolder.Open(bench.Out)).Message);
        Assert.Contains("nor a sweep's", Assert.Throws<InputException>(() => SweepFolder.Open(bench.Scratch.Root)).Message);
    }

    private static RunResult BySeed(Scenario scenario) => Scoring(scenario, scenario.World.Seed);
}
