using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Journal;
using Wrsn.Tests.Protocols;

namespace Wrsn.Tests.Running;

public sealed class RunnerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Protocols => Lab.Protocols();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_run_stopped_at_a_random_time_resumes_from_its_folder_alone(string protocol)
    {
        var scenario = EveryProtocolTests.Faulty(protocol);
        var unbroken = Lab.Run(scenario);
        var folder = Interrupted(scenario, unbroken.EndS * new RandomNumbers(1, protocol).Uniform(0.1, 0.6));

        using var hosts = new LocalHosts(3);
        var resumed = Runner.Run(Scenario.Load(folder.ScenarioPath), new RunOptions { Folder = folder, Hosts = hosts });

        Assert.Equal(unbroken.Result(), resumed.Result());
        Assert.True(resumed.Execution.Windows < unbroken.Execution.Windows);
    }

    [Fact]
    public void A_changed_scenario_is_not_resumed_from_the_old_checkpoint()
    {
        var folder = Interrupted(Lab.Small("beacon"), 3);

        var error = Assert.Throws<InputException>(() => Runner.Run(Lab.Small("beacon", "seed=2"), new RunOptions { Folder = folder }));

        Assert.Contains("belongs to another scenario", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Another_builds_checkpoint_is_passed_over_rather_than_misread()
    {
        var scenario = Lab.Small("beacon");
        var head = new SnapshotHead(Time.FromSeconds(3), 0, default, 0, [], [], 0);
        var checkpoint = new Checkpoint(head, null, 1, [], MathSamples.OfThisProcess);

        Assert.Null(CheckpointFormat.Decode(CheckpointFormat.Encode(checkpoint, scenario, "0.0.1+older"), scenario, "store"));
        Assert.Equal(3, CheckpointFormat.Decode(CheckpointFormat.Encode(checkpoint, scenario, BuildId.Current), scenario, "store").Head.Clock.Seconds);
    }

    [Fact]
    public void Lost_hosts_roll_the_run_back_and_change_nothing()
    {
        var scenario = Lab.Small("ames", "protocol.rounds=1");
        using var hosts = new Unreliable(loseAfter: 40, times: 3);

        var summary = Runner.Run(scenario, new RunOptions { Hosts = hosts });

        Assert.Equal(Lab.Run(scenario).Result(), summary.Result());
        Assert.Equal(3, summary.Execution.Recoveries);
    }

    [Fact]
    public void A_run_that_can_never_get_further_gives_up()
    {
        using var hosts = new Unreliable(loseAfter: 2, times: int.MaxValue);

        Assert.Contains("gave up", Assert.Throws<RunException>(() => Runner.Run(Lab.Small("beacon"), new RunOptions { Hosts = hosts })).Message, StringComparison.Ordinal);
    }

    private RunFolder Interrupted(Scenario scenario, double atSeconds)
    {
        var folder = RunFolder.Create(scratch.PathOf("run"), scenario, new RunManifest { Trace = TraceMode.Off }, overwrite: false);
        using var stop = new CancellationTokenSource();
        using var hosts = new LocalHosts(2);
        void StopWhenDue(Time now)
        {
            if (now.Seconds >= atSeconds)
            {
                stop.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() =>
            Runner.Run(scenario, new RunOptions { Folder = folder, Hosts = hosts, Progress = StopWhenDue, Cancellation = stop.Token }));
        return folder;
    }

    private sealed class Unreliable(int loseAfter, int times) : IHostGroup
    {
        private readonly LocalHosts hosts = new(2);
        private int steps;
        private int losses;

        public IReadOnlyList<IHost> Start(Scenario scenario, int threads, long memoryBytes, CancellationToken cancellation) =>
            hosts.Start(scenario, threads, memoryBytes, cancellation);

        public void CheckHosts()
        {
            if (++steps % loseAfter == 0 && losses++ < times)
            {
                throw new HostLostException("a host was lost");
            }
        }

        public void Dispose() => hosts.Dispose();
    }
}
