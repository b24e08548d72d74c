using Wrsn.Actors.Storage;
using Wrsn.Tests.Protocols;

namespace Wrsn.Tests.Cluster;

/// <summary>Workers as real processes, and what happens when they die.</summary>
[Collection(nameof(Alone))]
public sealed class ProcessTests(UnbrokenRun unbroken) : IClassFixture<UnbrokenRun>, IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Protocols => Lab.Protocols();

    private string Folder => scratch.PathOf("run");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Summary_and_trace_are_those_of_one_process(int nodes)
    {
        var run = Cli.Run(["run", .. UnbrokenRun.Scenario, "--nodes", $"{nodes}", "--out", Folder, "--json"]);

        unbroken.AssertEqualTo(run, Folder);
        var execution = run.Json["execution"];
        Assert.Equal(nodes, (int)execution["nodes"]);
        Assert.True((long)execution["remote_messages"] > 0);
        Assert.All(execution["processes"].AsArray(), process => Assert.InRange((int)process["devices"], 20 / nodes - 1, 20 / nodes + 1));
        Assert.DoesNotContain(Processes.WorkersOf(Folder), Processes.IsRunning);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_faulty_run_has_one_fingerprint_on_one_and_three_processes(string protocol)
    {
        var scenario = EveryProtocolTests.Faulty(protocol);
        Disk.Write(scratch.PathOf("faulty.yaml"), scenario.Pack());

        var run = Cli.Run("run", scratch.PathOf("faulty.yaml"), "--nodes", "3", "--trace", "off", "--out", Folder, "--json");

        Assert.Equal(Lab.Run(scenario).Fingerprint, (string)run.Succeeded().Json["fingerprint"]);
    }

    [Fact]
    public void More_processes_than_sensors_change_nothing()
    {
        string[] run = ["run", "ames", "--set", "sensors.grid.side=1", "--set", "vehicles.count=3", "--json", "--out"];

        Assert.Equal(Cli.Run([.. run, Folder]).Result, Cli.Run([.. run, scratch.PathOf("three"), "--nodes", "3"]).Result);
    }

    [SkippableFact]
    public void A_killed_worker_costs_only_a_recovery()
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 8, "--nodes", "3"));
        seed.AwaitLog(Folder, "Took a checkpoint");

        Processes.Signal(Processes.WorkersOf(Folder)[0], "KILL");

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Equal((2, 1), ((int)run.Json["execution"]["nodes"], (int)run.Json["execution"]["recoveries"]));
        Assert.DoesNotContain("Recovering from 0 s", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_worker_that_wakes_after_being_given_up_changes_nothing()
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 8, "--nodes", "3"));
        seed.AwaitLog(Folder, "Took a checkpoint");
        var sleeper = Processes.WorkersOf(Folder)[1];

        Processes.Signal(sleeper, "STOP");
        seed.AwaitLog(Folder, "Recovering");
        Processes.Signal(sleeper, "CONT");

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Contains($"(process {sleeper}) is lost: it stopped answering", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Workers_exit_when_the_seed_is_killed()
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 600, "--nodes", "3"));
        seed.AwaitLog(Folder, "Running on 3 processes");
        var workers = Processes.WorkersOf(Folder);
        Assert.Equal(2, workers.Count(Processes.IsRunning));

        Processes.Signal(seed.Process.Id, "KILL");

        Cli.WaitUntil(() => !workers.Any(Processes.IsRunning), "the workers to exit");
    }

    [Fact]
    public void A_worker_started_first_joins_over_tls_and_needs_no_files()
    {
        var (address, certificates) = (Processes.FreeLoopbackAddress(), scratch.PathOf("certs"));
        Cli.Run("certs", certificates).Succeeded();
        using var worker = Cli.Start("node", "--join", address, "--tls", certificates);
        scratch.Write("sensors.txt", "0 0\n10 0\n20 5\n30 5\n");
        string[] run = ["run", "beacon", "--set", $"sensors.file={scratch.PathOf("sensors.txt")}", "--json", "--out"];
        var alone = Cli.Run([.. run, scratch.PathOf("alone")]);

        using var seed = Cli.Start([.. run, Folder, "--nodes", "3", "--listen", address, "--tls", certificates]);
        seed.AwaitLog(Folder, "joined");
        File.Delete(scratch.PathOf("sensors.txt"));
        File.Delete(Directory.GetFiles(Path.Combine(Folder, "inputs"), "*", SearchOption.AllDirectories).Single());
        Cli.Run("node", "--join", address, "--tls", certificates).Succeeded();

        Assert.Equal(alone.Result, seed.Wait().Result);
        worker.Wait().Succeeded();
    }
}
