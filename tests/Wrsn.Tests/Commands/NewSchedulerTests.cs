using System.Diagnostics;

namespace Wrsn.Tests.Commands;

public class NewSchedulerTests
{
    [Fact]
    public void A_new_scheduler_builds_runs_on_two_processes_and_is_compared_with_the_baselines()
    {
        using var scratch = new Scratch();
        var folder = scratch.PathOf("my-rule");
        CliResult Run(ProcessStartInfo start)
        {
            start.WorkingDirectory = folder;
            return Cli.Run(start).Succeeded();
        }

        Cli.Run("new", folder, "--scheduler").Succeeded();
        Run(new ProcessStartInfo("dotnet", ["build", "--disable-build-servers"]));
        string[] run =
            ["run", "scenario.yaml", "--json", "--set", "duration=3 h", "--set", "sensors.initial=[30 %, 100 %]"];
        var alone = Run(Cli.Command(run));
        var shared = Run(Cli.Command([.. run, "--nodes", "2"]));
        Run(Cli.Command("sweep", "compare.yaml", "--tiny", "--out", "sweep"));

        Assert.Equal("my-rule", (string)alone.Json["variant"]);
        Assert.True((double)alone.Json["metrics"]["served_requests"] > 0);
        Assert.Equal(alone.Result, shared.Result);
        var variants = File.ReadLines(Path.Combine(folder, "sweep", "runs.csv")).Skip(1)
            .Select(row => row.Split(',')[1]);
        Assert.Equal(["my-rule", "njnp", "fcfs", "edf", "tadp", "inma", "cycle", "lookahead"], variants.Distinct());
    }
}
