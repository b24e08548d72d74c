using System.Diagnostics;
using System.Runtime.Intrinsics.X86;

namespace Wrsn.Tests.Cluster;

/// <summary>Processes with unlike cores, memory and processors, which the runtime's own settings stand in for.</summary>
[Collection(nameof(Alone))]
public sealed class MachineTests : IDisposable
{
    private const string WithoutFma = "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4";

    private readonly Scratch scratch = new();
    private readonly string address = Processes.FreeLoopbackAddress();

    private string Folder => scratch.PathOf("run");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_process_gets_cells_and_a_share_for_its_own_cores()
    {
        using var worker = Cli.Start(With("DOTNET_PROCESSOR_COUNT=4", "node", "--join", address));

        var run = Cli.Run(With("DOTNET_PROCESSOR_COUNT=1", Beacon(side: 100, rounds: 0, "--nodes", "2", "--listen", address))).Succeeded();

        Assert.Equal([2000, 8000], run.Json["execution"]["processes"].AsArray().Select(process => (int)process["devices"]));
        Assert.Contains("with [1,4] cells", Processes.LogOf(Folder), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_processor_that_computes_otherwise_is_refused_at_joining_and_at_resuming()
    {
        Skip.IfNot(Fma.IsSupported && File.Exists("/lib/x86_64-linux-gnu/libm.so.6"), "It needs glibc on a processor with FMA");
        using var seed = Cli.Start(Beacon(side: 3, rounds: 600, "--nodes", "2", "--listen", address, "--pace", "1"));

        var refused = Cli.Run(With(WithoutFma, "node", "--join", address));
        using var worker = Cli.Start("node", "--join", address);
        seed.AwaitLog(Folder, "Running on 2 processes");
        Processes.Signal(seed.Process.Id, "TERM");
        seed.Wait();
        var resumed = Cli.Run(With(WithoutFma, "resume", Folder));

        Assert.Equal((3, 2), (refused.Status, resumed.Status));
        Assert.All([refused, resumed], result => Assert.Matches(@"Math\.Sin.* give other results", result.Error));
    }

    [Fact]
    public void A_network_too_large_for_the_memory_is_refused_before_it_is_built()
    {
        string[] huge = ["--set", "sensors.count=16000000", "--set", "field.width=1e6", "--set", "field.height=1e6"];

        var run = Cli.Run(With("DOTNET_GCHeapHardLimit=0x80000000", ["run", "beacon", "--out", Folder, .. huge]));

        Assert.Equal(2, run.Status);
        Assert.Matches(@"16,000,000 devices need at least [\d.]+ GB of memory, and this process may use 2\.1 GB", run.Error);
    }

    [SkippableFact]
    public void Survivors_that_cannot_hold_the_run_wait_for_a_worker()
    {
        const int Side = 320;
        using var first = Cli.Start("node", "--join", address);
        var command = Beacon(Side, rounds: 1, "--nodes", "2", "--listen", address, "--pace", "0.2");
        using var seed = Cli.Start(With("DOTNET_GCHeapHardLimit=0x8000000", command));
        seed.AwaitLog(Folder, "Running on 2 processes");

        Processes.Signal(first.Process.Id, "KILL");
        seed.AwaitLog(Folder, "cannot hold the run. Waiting for a worker");
        using var second = Cli.Start("node", "--join", address);

        // Each sensor of a grid has up to eight neighbours.
        Assert.Equal(4 * (Side - 1) * ((2 * Side) - 1), (int)seed.Wait().Succeeded().Json["messages"]["delivered"]);
    }

    [Fact]
    public void Runs_started_at_once_get_a_whole_folder_each()
    {
        var runs = Enumerable.Range(1, 3).Select(seed =>
        {
            var command = Cli.Command("run", "beacon", "--seed", $"{seed}", "--trace", "off");
            command.WorkingDirectory = scratch.Root;
            return Cli.Start(command);
        }).ToList();
        runs.ForEach(run => run.Wait().Succeeded());
        runs.ForEach(run => run.Dispose());

        var folders = Directory.GetFileSystemEntries(scratch.PathOf("runs")).Select(Wrsn.Actors.Storage.RunFolder.Open).ToList();
        Assert.Equal([1, 2, 3], folders.Select(folder => folder.ReadSummary().Seed).Order());
        Assert.All(folders, folder => Assert.Contains($"seed: {folder.ReadSummary().Seed}\n", File.ReadAllText(folder.ScenarioPath), StringComparison.Ordinal));
    }

    [Fact]
    public void No_two_threads_get_the_same_fresh_folder()
    {
        var paths = Enumerable.Range(0, 200).AsParallel().WithDegreeOfParallelism(8)
            .Select(_ => Wrsn.Actors.Storage.Disk.CreateFreshFolder(scratch.PathOf("runs/x"))).ToList();

        Assert.Equal(200, paths.Distinct().Count());
    }

    private static ProcessStartInfo With(string assignment, params string[] arguments)
    {
        var command = Cli.Command(arguments);
        var parts = assignment.Split('=', 2);
        command.Environment[parts[0]] = parts[1];
        return command;
    }

    private string[] Beacon(int side, int rounds, params string[] more) =>
    [
        "run", "beacon", "--set", $"sensors.grid.side={side}", "--set", $"protocol.rounds={rounds}",
        "--trace", "off", "--json", "--out", Folder, .. more,
    ];
}
