using System.Diagnostics;

namespace Wrsn.Tests.Cluster;

/// <summary>Four hosts in network namespaces of their own, joined by a bridge in a fifth. Nothing touches this machine's network.</summary>
[Collection(nameof(Alone))]
public sealed class NamespaceTests(UnbrokenRun unbroken) : IClassFixture<UnbrokenRun>, IDisposable
{
    private const string Seed = "10.77.0.1:4053";

    private readonly string prefix = $"wrsn{Environment.ProcessId}";
    private readonly Scratch scratch = new();
    private bool built;

    private string Folder => scratch.PathOf("run");

    public void Dispose()
    {
        if (built)
        {
            Processes.Shell($"for name in 1 2 3 4 switch; do ip netns delete {prefix}-$name || true; done");
        }

        scratch.Dispose();
    }

    [SkippableFact]
    public void A_run_over_tls_takes_a_worker_back_after_its_link_was_cut()
    {
        BuildNetwork();
        string[] tls = ["--tls", scratch.PathOf("certs")];
        Cli.Run("certs", tls[1]).Succeeded();
        Assert.Contains("needs mutual TLS", Cli.Run(On(2, "node", "--join", Seed)).Error, StringComparison.Ordinal);

        using var kept = Cli.Start(On(2, ["node", "--join", Seed, .. tls]));
        using var other = Cli.Start(On(3, ["node", "--join", Seed, .. tls]));
        using var seed = Cli.Start(On(1, UnbrokenRun.Slowed(Folder, 600, ["--nodes", "3", "--listen", "0.0.0.0:4053", "--grace", "4 s", .. tls])));
        seed.AwaitLog(Folder, "Stored the checkpoint");
        Processes.Shell($"ip -n {prefix}-switch link set port3 nomaster");
        seed.AwaitLog(Folder, "Running on 2 processes");
        Processes.Shell($"ip -n {prefix}-switch link set port3 master bridge0");
        Cli.WaitUntil(() => Processes.LogOf(Folder).Split("Running on 3 processes").Length > 2, "the worker to come back");

        StopAndFinish(seed);
        Assert.Equal((0, 0), (kept.Wait().Status, other.Wait().Status));
    }

    [SkippableFact]
    public void A_worker_that_is_cut_off_from_the_other_workers_alone_is_the_only_one_to_go()
    {
        BuildNetwork();
        using Cli one = Worker(2), two = Worker(3), three = Worker(4);
        using var seed = Cli.Start(On(1, UnbrokenRun.Slowed(Folder, 600, "--nodes", "4", "--listen", Seed, "--grace", "4 s", "--insecure")));
        seed.AwaitLog(Folder, "Stored the checkpoint");

        Processes.Shell($"ip -n {prefix}-2 route add blackhole 10.77.0.3; ip -n {prefix}-2 route add blackhole 10.77.0.4");

        seed.AwaitLog(Folder, "Running on 3 processes");
        Assert.Matches(@"worker 10\.77\.0\.2:\d+ \(process \d+\) is lost: it cannot reach the other workers", seed.ErrorSoFar);
        StopAndFinish(seed);
    }

    [SkippableFact]
    public void A_seed_node_is_reached_at_an_address_that_it_only_advertises()
    {
        // No interface has the address, as behind NAT: the seed node's host merely takes in what is sent there.
        BuildNetwork();
        Processes.Shell($"ip -n {prefix}-1 route add local 10.77.1.1 dev lo; ip -n {prefix}-2 route add 10.77.1.1 via 10.77.0.1");
        using var worker = Cli.Start(On(2, "node", "--join", "10.77.1.1:4053", "--insecure"));
        string[] run = ["run", .. UnbrokenRun.Scenario, "--out", Folder, "--json", "--nodes", "2", "--insecure", "--listen"];

        Assert.Contains("--advertise 10.77.2.1:4053", Cli.Run(On(1, [.. run, "10.77.2.1:4053"])).Error, StringComparison.Ordinal);
        unbroken.AssertEqualTo(Cli.Run(On(1, [.. run, "0.0.0.0:4053", "--advertise", "10.77.1.1:4053"])), Folder);
    }

    [SkippableFact]
    public void A_host_name_that_maps_to_loopback_stands_for_the_machines_address()
    {
        BuildNetwork();
        scratch.Write("hosts", "127.0.0.1 localhost\n127.0.1.1 head\n");
        ProcessStartInfo OnHead(params string[] more) => new(
            "ip",
            [
                "netns", "exec", $"{prefix}-1", "sh", "-c", $"mount --bind '{scratch.PathOf("hosts")}' /etc/hosts && exec \"$@\"", "sh", "dotnet",
                .. Cli.Command(["run", .. UnbrokenRun.Scenario, "--json", "--nodes", "2", "--listen", "head:4053", .. more]).ArgumentList,
            ]);

        var unreachable = Cli.Run(OnHead("--join-timeout", "0.1 s", "--out", scratch.PathOf("alone")));
        using var worker = Worker(2);

        Assert.Contains("head:4053 is 127.0.1.1:4053 here, which no other machine can reach", unreachable.Error, StringComparison.Ordinal);
        unbroken.AssertEqualTo(Cli.Run(OnHead("--insecure", "--out", Folder)), Folder);
    }

    private Cli Worker(int host) => Cli.Start(On(host, "node", "--join", Seed, "--insecure"));

    private void StopAndFinish(Cli seed)
    {
        Processes.Signal(seed.Process.Id, "TERM");
        Assert.Equal(3, seed.Wait().Status);
        unbroken.AssertEqualTo(Cli.Run("resume", Folder, "--json"), Folder);
    }

    private ProcessStartInfo On(int host, params string[] arguments) =>
        new("ip", ["netns", "exec", $"{prefix}-{host}", "dotnet", .. Cli.Command(arguments).ArgumentList]);

    private void BuildNetwork()
    {
        Skip.If(Environment.GetEnvironmentVariable("WRSN_TEST_NAMESPACES") != "1", "WRSN_TEST_NAMESPACES is not 1; making namespaces needs root and iproute2");
        built = true;
        Processes.Shell($"""
            ip netns add {prefix}-switch
            ip -n {prefix}-switch link add bridge0 type bridge
            ip -n {prefix}-switch link set bridge0 up
            for host in 1 2 3 4; do
              ip netns add {prefix}-$host
              ip -n {prefix}-switch link add port$host type veth peer name eth0 netns {prefix}-$host
              ip -n {prefix}-switch link set port$host master bridge0 up
              ip -n {prefix}-$host address add 10.77.0.$host/24 dev eth0
              ip -n {prefix}-$host link set eth0 up
              ip -n {prefix}-$host link set lo up
            done
            """);
    }
}
