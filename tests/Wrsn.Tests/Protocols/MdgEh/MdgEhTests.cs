using System.Text.Json.Nodes;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh;
using Wrsn.Actors.Protocols.MdgEh.Agreement;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;

namespace Wrsn.Tests.Protocols.MdgEh;

public sealed class MdgEhTests
{
    /// <summary>With no sun and one period to plan for, each sensor may spend what it holds above half its battery: 6.72 J.</summary>
    private static readonly string[] FixedBudgets = ["protocol={periods: 1, horizon: 1}", "sensors.battery=100 J", "sensors.initial=56.72 %", "harvest.area=0"];

    [Theory]
    [InlineData(1, "[]", -14.294984, 0.005)]
    [InlineData(4, "[]", -49.823614, 0.005)]
    [InlineData(4, "[{loss: 30 %}]", -49.823614, 0.01)]
    [InlineData(11, "[{loss: 30 %}, {duplicate: 20 %}, {reorder: 30 %, jitter: 200 ms}]", -57.309687, 0.01)]
    public void Rates_on_a_short_tour_are_near_the_optimum(int seed, string faults, double optimum, double gap)
    {
        // The optima are an interior-point solver's, of the problems that these runs export without faults.
        var summary = Lab.Run(Scenario.Load("mdg-eh", $"seed={seed}", $"faults={faults}", "protocol={periods: 1, tour_length: 250 m}"));

        Assert.Empty(summary.Violations);
        Assert.Equal(1, summary.Metric("served_ratio"));
        Assert.InRange((summary.Metric("planned_utility") - optimum) / 49, -gap, 1e-4);
    }

    [Theory]
    [InlineData("[]", -0.001, 1e-4)]
    [InlineData("[{loss: 100 %, type: CycleProbe}]", -1, -0.01)]
    public void Flow_that_circles_costs_rate_unless_probes_take_it_off(string faults, double least, double most)
    {
        // This layout's last iterate has cycles. The optimum is an interior-point solver's.
        var summary = Lab.Run(Scenario.Load("mdg-eh", "seed=21", $"faults={faults}", "protocol={periods: 1, tour_length: 100 m}"));

        Assert.Empty(summary.Violations);
        Assert.InRange((summary.Metric("planned_utility") + 77.777363) / 49, least, most);
    }

    [Fact]
    public void A_lone_aggregation_node_gets_near_the_optimum_although_prices_overshoot()
    {
        var summary = Lab.Run(Scenario.Load("mdg-eh", "seed=3", "protocol={variant: wang, periods: 1, tour_length: 250 m}"));

        Assert.InRange((summary.Metric("utility") + 113.342604) / 49, -0.005, 1e-4);
    }

    [Fact]
    public void A_relay_shares_its_budget_fairly_with_the_sensor_behind_it()
    {
        // Only sensor 0 is in range of home. Fairness gives half its 6.72 J to its own data at 2.24 J/Mbit: 1.5 Mbit. The other half
        // would relay 7 Mbit, but sensor 1 can pay for only 3. Relaying those takes 1.44 J, which leaves 5.28 J for 2.357 Mbit.
        using var scratch = new Scratch();
        var run = Lab.Record(At(scratch, "20 0\n45 0", [.. FixedBudgets, "protocol.tour_length=0"]));
        var bits = run.Facts<DataDelivered>().SelectMany(item => item.Fact.Readings).GroupBy(reading => reading.Sensor).OrderBy(own => own.Key);

        Assert.Equal([2.357, 3], bits.Select(own => own.Sum(reading => reading.Bits) / 1e6), (expected, actual) => Math.Abs(expected - actual) < 0.005);
        Assert.Equal(50, run.Summary.Metric("final_battery_j"), 0.02);
    }

    [Theory]
    [InlineData("admm")]
    [InlineData("heuristic")]
    [InlineData("wang")]
    public void All_data_arrives_within_the_budgets_and_the_length_bound(string variant)
    {
        var summary = Lab.Run(Scenario.Load("mdg-eh", $"protocol={{variant: {variant}, periods: 2, horizon: 2, tour_length: 250 m, rounds: 150}}", "harvest.start=9 h"));

        Assert.Empty(summary.Violations);
        Assert.InRange(summary.DataBits.Delivered, 0.999 * summary.DataBits.Generated, summary.DataBits.Generated);
        Assert.InRange(summary.Metric("energy_used_j"), 0.5 * summary.Metric("energy_allocated_j"), 1.0001 * summary.Metric("energy_allocated_j"));
        Assert.InRange(summary.Metric("travel_m"), 250, 500);
        Assert.Equal(variant != "wang", summary.Metric("virtual_nodes") > 0);
    }

    [Theory]
    [InlineData(108)]
    [InlineData(30)]
    public void No_battery_runs_out_or_overflows_under_a_correct_prediction(int joules)
    {
        var summary = Lab.Run(Lab.Small("mdg-eh", $"sensors.battery={joules}", "harvest.start=6 h", "protocol={period: 1 h, periods: 12, horizon: 12, tour_length: 500 m}"));

        Assert.Equal(0, summary.Metric("dead_sensors"));
        Assert.Equal(0, summary.EnergyJ.Spilled, 1e-9);
        Assert.Equal(joules / 2.0, summary.Metric("final_battery_j"), 0.1);
    }

    [Fact]
    public void An_overstated_harvest_raises_the_first_budget_by_as_much()
    {
        double FirstBudget(string error) => Lab.Run(Lab.Small("mdg-eh", "protocol.periods=1", $"protocol.prediction_error={error}")).Metric("energy_allocated_j");

        Assert.Equal(1.2, FirstBudget("20 %") / FirstBudget("0"), 1e-4);
    }

    [Fact]
    public void Islands_on_the_tour_deliver_and_those_beyond_it_are_named()
    {
        using var scratch = new Scratch();
        var summary = Lab.Run(At(scratch, "10 0\n150 0\n170 0\n9000 0", FixedBudgets));

        Assert.Equal(3 * 3e6, summary.DataBits.Delivered, 1e4);
        Assert.Contains(summary.Notices, notice => notice.StartsWith("1 of 4 sensors could not deliver any data: sensor-3", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("100 0", 1)]
    [InlineData("0 0\n0 0\n0 0", 3)]
    [InlineData("100 0\n100 0\n100 25", 3)]
    public void Lone_and_coincident_sensors_deliver_all_that_they_can_pay_for(string positions, int sensors)
    {
        using var scratch = new Scratch();

        Assert.Equal(sensors * 3e6, Lab.Run(At(scratch, positions, FixedBudgets)).DataBits.Delivered, 1e4);
    }

    [Fact]
    public void The_vehicle_drives_round_an_obstacle()
    {
        using var scratch = new Scratch();
        var wall = "protocol={variant: wang, obstacles: [{corners: [[40, -200], [60, -200], [60, 30], [40, 30]]}]}";
        var summary = Lab.Run(At(scratch, "100 0", [.. FixedBudgets, wall]));

        Assert.Equal(2 * (50 + 20 + 50), summary.Metric("travel_m"), 1e-6);
        Assert.Equal(3e6, summary.DataBits.Delivered, 1e4);
    }

    [Fact]
    public void Data_goes_round_a_dead_relay_in_the_next_period()
    {
        using var scratch = new Scratch();
        var run = Lab.Record(At(scratch, "20 10\n20 -10\n42 0", "protocol={periods: 2, tour_length: 0}", "faults=[{crash: sensor-0, at: 3 s}]"));

        Assert.Empty(run.Summary.Violations);
        Assert.Contains(run.Facts<DataDelivered>(), item => item.Seen.Time.Seconds > 3600 && item.Fact.Readings.Any(reading => reading.Sensor == 2));
    }

    [Fact]
    public void A_sensor_that_restarts_during_a_call_keeps_to_the_budget_that_it_announced()
    {
        var called = Lab.Record(Lab.Small("mdg-eh")).Facts<Budgeted>()
            .First(item => item is { Seen.Device.Index: 0, Fact.Period: 1 }).Seen.Time;
        var (crash, restart) = (called + new Time(1), called + new Time(2));
        var run = Lab.Record(Lab.Small("mdg-eh", $"faults=[{{crash: sensor-0, at: {crash}, restart: {restart}}}]"));
        double[] budgets = [.. run.Facts<Budgeted>().Where(item => item is { Seen.Device.Index: 0, Fact.Period: 1 }).Select(item => item.Fact.Joules)];

        Assert.Equal([budgets[0], budgets[0]], budgets);
    }

    [Fact]
    public void A_small_vehicle_battery_shortens_the_tour()
    {
        var summary = Lab.Run(Lab.Small("mdg-eh", "vehicles.battery=2 kJ", "protocol={periods: 1, tour_length: 500 m}"));

        Assert.Empty(summary.Violations);
        Assert.InRange(summary.Metric("travel_m"), 0, 2000 / 50);
    }

    [Fact]
    public void The_exported_problem_holds_the_rates_that_gave_the_utility()
    {
        using var scratch = new Scratch();
        var summary = Emulator.Run(Lab.Small("mdg-eh", "protocol={periods: 1, export_problems: true}"), scratch.PathOf("run"), TraceMode.Off);
        var problem = JsonNode.Parse(File.ReadAllText(scratch.PathOf("run/problems/period-01.json")));

        Assert.Equal(summary.Metric("planned_utility"), problem["rates"].AsArray().Sum(rate => Math.Log((double)problem["achieved"][(string)rate["of"][0]])), 1e-9);
    }

    [Theory]
    [InlineData("vehicles.count=2", "exactly one mobile sink")]
    [InlineData("protocol.period=1 min", "over half a period")]
    [InlineData("radio.transmit=0", "must be above zero")]
    [InlineData("protocol.obstacles=[{corners: [[0, 0], [1, 1]]}]", "at least three corners")]
    [InlineData("protocol.obstacles=[{corners: [[0, 0], [400, 0], [0, 400]]}]", "where the vehicle starts")]
    public void A_scenario_that_cannot_work_is_refused(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Scenario.Load("mdg-eh", setting)).Message);

    [Theory]
    [InlineData(Flaw.TakesMoreThanGranted, "flows-feasible", "request-served")]
    [InlineData(Flaw.NeverUploads, "request-served")]
    [InlineData(Flaw.IgnoresCalls, "request-served")]
    [InlineData(Flaw.DrivesOff, "not-stranded")]
    internal void A_broken_variant_trips_its_invariant(Flaw flaw, params string[] invariants)
    {
        var yaml = File.ReadAllText(Repository.PathOf("config/scenarios/mdg-eh-small.yaml"));

        Assert.Equal(invariants, Lab.Run(Scenario.Parse(yaml, new Broken(flaw)).With("vehicles.battery=10 kJ")).Broken());
    }

    private static Scenario At(Scratch scratch, string positions, params string[] overrides) =>
        Scenario.Load("mdg-eh", [$"sensors.file={scratch.Write("positions.txt", positions)}", "sink.at=[0, 0]", .. overrides]);

    internal enum Flaw
    {
        TakesMoreThanGranted,
        NeverUploads,
        IgnoresCalls,
        DrivesOff,
    }

    private sealed class Broken(Flaw flaw) : Protocol<MdgEhSettings>
    {
        public override string Name => "mdg-eh";

        public override string Preset => new MdgEhProtocol().Preset;

        protected override Sensor<MdgEhSettings> NewSensor(MdgEhSettings settings) => new BrokenSensor(flaw);

        protected override Vehicle<MdgEhSettings> NewVehicle(MdgEhSettings settings, int index) => flaw == Flaw.DrivesOff ? new Runaway() : new MdgEhVehicle();

        protected override Observer<MdgEhSettings> NewObserver(MdgEhSettings settings) => new MdgEhObserver();
    }

    private sealed class BrokenSensor(Flaw flaw) : MdgEhSensor
    {
        protected override void OnMessage(Message message) => base.OnMessage((flaw, message.Innermost) switch
        {
            (Flaw.TakesMoreThanGranted, Settle { Wave: Wave.Grant } grant) =>
                (Frame)message with { Content = grant with { Value = 1.5 * grant.Value } },
            (Flaw.NeverUploads, Poll) or (Flaw.IgnoresCalls, Call) => new Wake(),
            _ => message,
        });
    }

    private sealed class Runaway : MdgEhVehicle
    {
        protected override void OnStart() => DriveTo(new Point(1e4, 0));
    }
}
