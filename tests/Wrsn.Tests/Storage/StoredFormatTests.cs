using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Wrsn.Tests.Storage;

/// <summary>Folders as an earlier build left them. A new format gets an archive of its own; these are never made again.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredFormatTests()
    {
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/Wrsn.Tests/Storage/format-1.zip"), scratch.Root);
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/Wrsn.Tests/Storage/checkpoint-2.zip"), scratch.Root);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_finished_run_keeps_its_summary_and_every_message()
    {
        var stored = JsonNode.Parse(File.ReadAllText(scratch.PathOf("finished/summary.json")));
        var printed = Cli.Run("resume", scratch.PathOf("finished"), "--json").Succeeded().Json;

        Assert.All(stored.AsObject().Where(field => field.Key != "execution"), field => Assert.True(JsonNode.DeepEquals(field.Value, printed[field.Key]), field.Key));
        Assert.Equal(File.ReadAllLines(scratch.PathOf("finished.jsonl")), Lines(Cli.Run("trace", scratch.PathOf("finished"), "--format", "jsonl")));
    }

    [Theory]
    [InlineData("interrupted")]
    [InlineData("in-pieces")]
    public void An_interrupted_run_ends_as_its_stored_scenario_does(string folder)
    {
        var fresh = Cli.Run("run", scratch.PathOf($"{folder}/scenario.yaml"), "--out", scratch.PathOf("fresh"), "--json");
        var resumed = Cli.Run("resume", scratch.PathOf(folder), "--json");

        Assert.Contains("another build", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(fresh.Result, resumed.Result);
        Assert.Equal(Lines(Cli.Run("trace", scratch.PathOf("fresh"), "--format", "jsonl")), Lines(Cli.Run("trace", scratch.PathOf(folder), "--format", "jsonl")));
    }

    [Fact]
    public void A_sweep_goes_on_in_its_folder_without_reusing_the_old_builds_runs()
    {
        var header = File.ReadLines(scratch.PathOf("sweep/runs.csv")).First().Split(',');
        var result = Cli.Run("sweep", scratch.PathOf("study.yaml"), "--out", scratch.PathOf("sweep"), "--json").Succeeded().Json;

        Assert.Equal((4, 0), ((int)result["new"], (int)result["reused"]));
        Assert.Empty(header.Except(File.ReadLines(scratch.PathOf("sweep/runs.csv")).First().Split(',')));
    }

    private static string[] Lines(CliResult result) => result.Succeeded().Output.ReplaceLineEndings("\n").TrimEnd().Split('\n');
}
