using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols;

/// <summary>What holds for every built-in protocol, on its scenario <c>config/scenarios/NAME-small.yaml</c>.</summary>
public class EveryProtocolTests
{
    public static TheoryData<string> Protocols => Lab.Protocols();

    /// <summary>The small scenario with a fault of most kinds, spread over its undisturbed length.</summary>
    internal static Scenario Faulty(string protocol)
    {
        var end = Lab.Run(Lab.Small(protocol)).EndS;
        return Lab.Small(protocol, $$"""
            faults=[{loss: 10 %}, {duplicate: 5 %}, {reorder: 10 %}, {burst_loss: 20 %, device: sensor-4},
              {crash: sensor-1, at: {{end * 0.1}}, restart: {{end * 0.3}}}, {pause: sensor-2, at: {{end * 0.2}}, until: {{end * 0.25}}},
              {drain: sensor-3, at: {{end * 0.3}}}, {drift: sensors, share: 30 %}, {partition: sensor-5, at: {{end * 0.1}}, until: {{end * 0.4}}}]
            """);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Gives_one_result_on_any_cut(string protocol)
    {
        var scenario = Lab.Small(protocol);
        var whole = Lab.Run(scenario);

        Assert.Empty(whole.Violations);
        Assert.True(whole.Messages.Delivered > 0);
        Assert.Equal(whole.Result(), Lab.Run(scenario, hosts: 3, cells: 2, threads: 2).Result());
        Assert.NotEqual(whole.Fingerprint, Lab.Run(scenario.With("seed=77")).Fingerprint);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Gives_one_result_under_faults(string protocol)
    {
        var scenario = Faulty(protocol);
        var whole = Lab.Run(scenario);

        Assert.True(whole.Messages is { Dropped: > 0, Duplicated: > 0 });
        Assert.Equal(whole.Result(), Lab.Run(scenario, hosts: 3).Result());
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Goes_on_from_snapshots_on_other_cuts_to_the_unbroken_result(string protocol)
    {
        var scenario = Faulty(protocol);
        var unbroken = Lab.Run(scenario);
        var random = new RandomNumbers(1, protocol);

        // Stops are drawn by window, not by time, so that they fall where messages are in the air.
        Snapshot saved = null;
        for (var stretch = 0; ; stretch++)
        {
            using var hosts = new LocalHosts(1 + (stretch % 3));
            var coordinator = new Coordinator(scenario, hosts.Start(scenario, 1), 1 + (stretch % 2), null, saved);
            for (var left = 1 + random.Below((int)unbroken.Execution.Windows / 5); left > 0 && !coordinator.Finished; left--)
            {
                coordinator.RunUntil(coordinator.NextWindow + scenario.World.Radio.Latency);
            }

            if (coordinator.Finished)
            {
                Assert.True(stretch > 2);
                Assert.Equal(unbroken.Result(), coordinator.Close().Result());
                return;
            }

            saved = coordinator.Save().Fetched();
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Survives_a_seeded_share_of_the_stress_schedules(string protocol) =>
        Assert.Empty(Stress.Search(Lab.Small(protocol), runs: 24).Failures.Select(failure => failure.ToString()));

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Survives_schedules_on_the_log_distance_radio(string protocol)
    {
        var report = Stress.Search(Lab.Small(protocol, "seed=2"), runs: 24, shadowing: 8, progress: null, default);

        Assert.Empty(report.Failures.Select(failure => failure.ToString()));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Its_preset_is_the_same_after_packing(string protocol)
    {
        var packed = Scenario.Load(protocol).Pack();

        Assert.Equal(packed.Yaml, Scenario.Unpack(packed).Pack().Yaml);
    }
}
