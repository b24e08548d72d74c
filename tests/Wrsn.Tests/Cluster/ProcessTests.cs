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
        Assert.All(execution["processes"].AsArray(), process => Assert.InRange((int)process["devices"], 3, 14));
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
        seed.AwaitLog(Folder, "Stored the checkpoint");

        Processes.Signal(Processes.WorkersOf(Folder)[0], "KILL");

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Equal((2, 1), ((int)run.Json["execution"]["nodes"], (int)run.Json["execution"]["recoveries"]));
        Assert.DoesNotContain("Recovering from 0 s", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_worker_that_sleeps_through_the_grace_period_gets_a_share_again_when_it_wakes()
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 10, "--nodes", "3", "--grace", "4 s"));
        seed.AwaitLog(Folder, "Took a checkpoint");
        var sleeper = Processes.WorkersOf(Folder)[1];

        Processes.Signal(sleeper, "STOP");
        seed.AwaitLog(Folder, "Recovering");
        Processes.Signal(sleeper, "CONT");

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Contains($"(process {sleeper}) is lost: it stopped answering", run.Error, StringComparison.Ordinal);
        Assert.Equal(3, (int)run.Json["execution"]["nodes"]);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pause_of_eleven_seconds_costs_no_worker(bool ofAll)
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 14, "--nodes", "3"));
        seed.AwaitLog(Folder, "Took a checkpoint");
        int[] paused = [seed.Process.Id, .. ofAll ? Processes.WorkersOf(Folder) : []];

        Array.ForEach(paused, process => Processes.Signal(process, "STOP"));
        Thread.Sleep(11_000);
        Array.ForEach(paused, process => Processes.Signal(process, "CONT"));

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Equal((3, 0), ((int)run.Json["execution"]["nodes"], (int)run.Json["execution"]["recoveries"]));
    }

    [SkippableFact]
    public void A_replacement_at_a_dead_workers_address_takes_over_a_share()
    {
        var (address, own) = (Processes.FreeLoopbackAddress(), Processes.FreeLoopbackAddress());
        using var first = Cli.Start("node", "--join", address, "--listen", own);
        using var other = Cli.Start("node", "--join", address);
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 600, "--nodes", "3", "--listen", address));
        seed.AwaitLog(Folder, "Stored the checkpoint");
        Processes.Signal(first.Process.Id, "KILL");
        seed.AwaitLog(Folder, "Running on 2 processes");

        using var second = Cli.Start("node", "--join", address, "--listen", own);

        Cli.WaitUntil(() => Processes.LogOf(Folder).Split("Running on 3 processes").Length == 3, "the new worker's share");
        Processes.Signal(seed.Process.Id, "TERM");
        Assert.Equal((3, 0, 0), (seed.Wait().Status, second.Wait().Status, other.Wait().Status));
        unbroken.AssertEqualTo(Cli.Run("resume", Folder, "--json"), Folder);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_signal_to_all_processes_leaves_a_checkpoint(bool asChildren)
    {
        var address = Processes.FreeLoopbackAddress();
        using var worker = asChildren ? null : Cli.Start("node", "--join", address);
        string[] cluster = ["--nodes", "2", "--set", "checkpoint.every=1 h", .. asChildren ? [] : new[] { "--listen", address }];
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 600, cluster));
        seed.AwaitLog(Folder, "Running on 2 processes");

        Processes.Shell($"kill -TERM {Processes.WorkersOf(Folder)[0]} {seed.Process.Id}");

        Assert.Equal((3, 3), (seed.Wait().Status, worker?.Wait().Status ?? 3));
        var resumed = Cli.Run("resume", Folder, "--json");
        Assert.Contains("Resuming from the checkpoint", resumed.Error, StringComparison.Ordinal);
        unbroken.AssertEqualTo(resumed, Folder);
    }

    [SkippableFact]
    public void A_worker_that_is_told_to_stop_hands_its_share_over_without_a_recovery()
    {
        using var seed = Cli.Start(UnbrokenRun.Slowed(Folder, seconds: 8, "--nodes", "3", "--set", "checkpoint.every=1 h"));
        seed.AwaitLog(Folder, "Running on 3 processes");

        Processes.Signal(Processes.WorkersOf(Folder)[0], "TERM");

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Equal((2, 0), ((int)run.Json["execution"]["nodes"], (int)run.Json["execution"]["recoveries"]));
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
