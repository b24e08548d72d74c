using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.OnDemand;

/// <summary>
/// Against the lifetimes of the simulator multi_agent_rl_wrsn, and a steady-rate model of its charger.
/// </summary>
public sealed class ConnectedTargetsTests : IDisposable
{
    private const string Network = """
        node_phy_spe: {capacity: 900, threshold: 100, com_range: 70, sen_range: 20, package_size: 200.0, prob_gp: 1,
          et: 1.0e-04, er: 2.0e-04, efs: 2.0e-08, emp: 1.3e-12}
        base_station: [0, 0]
        nodes: [[50, 0], [100, 0], [60, 30]]
        targets: [[110, 0], [100, 15]]
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("positions/hanoi1000n50.yaml", 4048, 57, 0.005)]
    [InlineData("positions/hanoi1000n200.yaml", 520, 122, 0.005)]
    [InlineData("../cases/dense-targets.yaml", 1114, 16, 0.03)]
    public void Without_a_charger_it_lives_as_long_as_the_reference(
        string file, double seconds, int first, double share)
    {
        var run = Lab.Record(On(Repository.PublicData(file), "protocol.variant=none"));

        Assert.Equal(seconds, run.Summary.Metric("lifetime_s"), share * seconds);
        Assert.Equal(first, run.Facts<Died>().First().Seen.Device.Index);
    }

    [SkippableTheory]
    [InlineData("positions/hanoi1000n50.yaml", 5021, 6405)]
    [InlineData("positions/hanoi1000n200.yaml", 526, 573)]
    public void A_users_greedy_charger_matches_the_reference_and_ours_outlives_it(
        string file, double seconds, double bound)
    {
        var scenario =
            On(Repository.PublicData(file), $"protocol.assembly='{typeof(Scheduled.Greedy).Assembly.Location}'");

        var greedy = Lab.Run(scenario.With("protocol.variant=greedy"));
        var ours = Lab.Run(scenario.With("protocol.variant=lookahead"));

        Assert.Equal(seconds, greedy.Metric("lifetime_s"), 0.02 * seconds);
        Assert.Equal(bound, greedy.Metric("first_death_bound_s"), 0.005 * bound);
        Assert.InRange(ours.Metric("lifetime_s"), 1.03 * seconds, bound);
    }

    [Fact]
    public void A_files_figures_are_applied_and_routes_are_repaired()
    {
        var run = Lab.Record(On(scratch.Write("net.yaml", Network), "vehicles.count=0"));

        // The watcher sends 400 bit/s to either relay, both 50 m away. The first spends 400 × 350 µJ a second and the
        // other 400 × 390.
        var (first, second) = (800 / 0.14, 800 / 0.156);
        Assert.Equal(2, run.Facts<Died>().Count());
        Assert.Equal(first + second, run.Summary.Metric("lifetime_s"), 4.0);
    }

    [Fact]
    public void An_override_wins_over_the_file_and_stays_in_the_run_folders_scenario()
    {
        var scenario = On(scratch.Write("net.yaml", Network), "sensors.battery=500 J");
        var stored = Scenario.Unpack(scenario.Pack());

        Assert.Equal(
            (500, 100, 70), (stored.World.Sensors.Battery, stored.World.Sensors.Cutoff, stored.World.Radio.Range));
        Assert.Equal(scenario.Notices.ToArray(), stored.Notices.ToArray());
    }

    [Fact]
    public void Other_scenarios_take_only_the_files_positions()
    {
        var scenario = Scenario.Load("on-demand", $"sensors.file='{scratch.Write("net.yaml", Network)}'");

        Assert.Equal(1080, scenario.World.Sensors.Battery);
        Assert.Contains(
            scenario.Notices, notice => notice.Contains("only its positions are read", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("capacity: 900", "capacity: lots", "net.yaml:1: node_phy_spe.capacity: expected a finite number")]
    [InlineData("er: 2.0e-04", "er: -1", "net.yaml:2: radio.receive: must be at least 0")]
    [InlineData("threshold: 100", "threshold: 900", "net.yaml:1: sensors.cutoff: must be below")]
    public void A_bad_figure_is_refused_at_its_line(string good, string bad, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => On(scratch.Write("net.yaml", Network.Replace(good, bad))))
            .Message);

    private static Scenario On(string file, params string[] overrides) =>
        Scenario.Load(
            Repository.PathOf("config/scenarios/connected-targets.yaml"), [$"sensors.file='{file}'", .. overrides]);
}
