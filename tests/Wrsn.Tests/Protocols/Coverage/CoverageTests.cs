using Wrsn.Actors.Devices;
using Wrsn.Actors.Planning.Covers;
using Wrsn.Actors.Protocols.Coverage;
using Wrsn.Actors.Scenarios;
using Wrsn.Tests.Planning.Covers;

namespace Wrsn.Tests.Protocols.Coverage;

public sealed class CoverageTests : IDisposable
{
    private const double Hour = 3600;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Life_ends_when_the_relay_dies_though_the_watcher_lives()
    {
        // The first sensor draws 25 mW idle, 0.5 mW sensing, 1 mW receiving and 4.5 mW sending. A batch is paid for at once.
        var run = Lab.Record(Chain("protocol.variant=none"));

        Assert.Equal((10_800 - 540) / 0.031, run.Summary.Metric("lifetime_s"), tolerance: Hour * 6 / 25);
        Assert.Equal(DeviceId.Sensor(0), Assert.Single(run.Facts<Died>()).Seen.Device);
        Assert.Equal(run.Summary.Metric("lifetime_s"), run.Summary.EndS, tolerance: 0.02);
        Assert.Equal((0, 0), (run.Summary.Metric("survived"), run.Summary.Metric("travel_m")));
    }

    [Fact]
    public void A_run_that_ends_with_its_life_has_one_result_on_any_cut()
    {
        var scenario = Lab.Small("coverage", "protocol.variant=none", "protocol.stop_at_death=true");
        var whole = Lab.Run(scenario);

        Assert.Equal(0, whole.Metric("survived"));
        Assert.Equal(whole.Result(), Lab.Run(scenario, hosts: 3, cells: 2).Result());
    }

    [Fact]
    public void Age_includes_the_wait_for_a_batch_to_fill()
    {
        // Half an interval, and 3.6 Mbit on air at 54 Mbit/s. The first batch is a 64th shorter.
        var summary = Lab.Run(On("100,0", "targets.at=[[100, 0]]", "sensors.data_rate=1 kbit/s", "duration=30 h"));

        Assert.Equal(Hour / 2, summary.Metric("mean_aoi_s"), tolerance: 1);
    }

    [Fact]
    public void A_run_can_go_on_after_death_and_counts_the_time_covered()
    {
        var summary = Lab.Run(Chain("protocol.stop_at_death=false", "duration=10 h", "faults=[{crash: sensor-1, at: 2 h, restart: 5 h}]"));

        Assert.Equal((2 * Hour, 10 * Hour), (summary.Metric("lifetime_s"), summary.EndS));
        Assert.Equal(0.7, summary.Metric("covered_ratio"), 1e-3);
    }

    [Fact]
    public void Efficiency_is_the_share_of_the_vehicles_energy_not_spent_on_driving()
    {
        // One trip of 200 m at 20 J/m, to put in 5400 J and what drained in the first hour, at half efficiency.
        var summary = Lab.Run(On("100,0", "targets.at=[[100, 0]]", "sensors.initial=50 %", "sensors.data_rate=0", "duration=3 h"));

        var charging = 2 * (5400 + (0.025 * (Hour + 20)));
        Assert.Equal(200, summary.Metric("travel_m"), 1e-6);
        Assert.Equal(charging / (charging + 4000), summary.Metric("charging_efficiency"), 1e-5);
    }

    [Fact]
    public void The_sink_chooses_a_cover_as_small_as_brute_force_finds()
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var scenario = Lab.Small("coverage", $"seed={seed}", "targets.count=12", "sensors.initial=50 %", "duration=31 min", "radio.range=150 m");
            var (targets, positions) = (scenario.World.Targets, scenario.World.Layout.Positions);
            var watchers = positions.Select((at, sensor) =>
                new Watcher(sensor, [.. Enumerable.Range(0, targets.Length).Where(target => at.DistanceTo(targets[target]) <= 70)], 0));

            var core = Assert.Single(Lab.Record(scenario).Facts<CoreChosen>()).Fact;

            Assert.Equal(SetCoverTests.BruteForce([.. watchers]).Size, core.Cover.Length);
        }
    }

    [Fact]
    public void The_preset_takes_each_of_the_three_cases()
    {
        var summary = Lab.Run(Scenario.Load("coverage", "duration=8 d"));

        Assert.Empty(summary.Violations);
        Assert.All([1, 2, 3], number => Assert.True(summary.Metric($"trips_case_{number}") > 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_scheme_outlives_no_charging(int seed)
    {
        var scenario = Scenario.Load("coverage", $"seed={seed}", "duration=6 d");

        Assert.True(Lab.Run(scenario).Metric("lifetime_s") > Lab.Run(scenario.With("protocol.variant=none")).Metric("lifetime_s") + Hour);
    }

    [Theory]
    [InlineData("pa")]
    [InlineData("core-edf")]
    [InlineData("edf")]
    [InlineData("njn")]
    public void An_ample_fleet_keeps_every_sensor_alive_and_all_data_arrives(string variant)
    {
        var summary = Lab.Run(Lab.Small("coverage", $"protocol.variant={variant}"));

        Assert.Empty(summary.Violations);
        Assert.Equal((1, 0), (summary.Metric("survived"), summary.Metric("dead_sensors")));
        Assert.Equal(summary.DataBits.Generated, summary.DataBits.Delivered);
    }

    [Fact]
    public void Vehicles_that_ask_together_get_equal_shares_of_the_requests()
    {
        var run = Lab.Record(Lab.Small("coverage", "sensors.initial=50 %", "duration=31 min"));

        var trips = run.Facts<Dispatched>().Select(trip => trip.Fact.Calls.Select(call => call.Sensor).ToArray()).ToArray();
        Assert.Equal(Enumerable.Range(0, 14), trips.SelectMany(calls => calls).Order());
        Assert.All(trips, calls => Assert.InRange(calls.Length, 6, 8));
    }

    [Fact]
    public void Another_vehicle_takes_over_from_one_that_is_lost_on_its_trip()
    {
        var run = Lab.Record(Lab.Small("coverage", "sensors.initial=50 %", "duration=5 h", "faults=[{crash: vehicle-0, at: 1803 s}]"));

        Assert.Contains(run.Facts<Dispatched>(), trip => trip.Fact.Vehicle.Index == 0);
        Assert.Equal(14, run.Facts<ChargeEnded>().DistinctBy(charge => charge.Fact.Sensor).Count());
    }

    [Fact]
    public void An_empty_relay_that_was_never_heard_is_woken_and_the_target_won_back()
    {
        var run = Lab.Record(Chain("protocol.stop_at_death=false", "duration=12 h", "faults=[{drain: sensor-1, at: 1 min, amount: 100 %}]"));

        Assert.Equal(DeviceId.Sensor(1), Assert.Single(run.Facts<Restarted>()).Seen.Device);
        Assert.Contains(run.Facts<DataDelivered>().SelectMany(data => data.Fact.Readings), reading => reading.Sensor == 2);
    }

    [Fact]
    public void A_broken_sensor_costs_only_a_waking_dose_and_is_then_left_alone()
    {
        var run = Lab.Record(Chain("protocol.turnaround=10 h", "targets.at=[[100, 0]]", "duration=30 h", "faults=[{crash: sensor-2, at: 90 min}]"));

        Assert.Equal(1.5 * 0.01 * (10_800 - 540), Assert.Single(run.Facts<ChargeEnded>()).Fact.Joules, 1e-3);
    }

    [Fact]
    public void A_target_out_of_reach_ends_life_at_once_with_a_notice()
    {
        var summary = Lab.Run(Chain("radio.range=50 m"));

        Assert.Equal(0, summary.Metric("lifetime_s"));
        Assert.Contains("target at (300, 0)", Assert.Single(summary.Notices));
    }

    [Theory]
    [InlineData("sensors.count=1", "radio.range=300 m")]
    [InlineData("targets.count=0")]
    [InlineData("field={width: 0, height: 0}")]
    [InlineData("vehicles.count=20")]
    [InlineData("vehicles.count=0")]
    [InlineData("vehicles={battery: 900 J, move_cost: 3 J/m}")]
    [InlineData("protocol.turnaround=0", "protocol.threshold=100 %")]
    [InlineData("radio.control_energy=charged")]
    [InlineData("radio.bit_rate=20 kbit/s")]
    [InlineData("radio.model=log-distance")]
    [InlineData("radio={transmit: 0, receive: 0, amplifier: 0}", "sensors={drain: 0, sensing: 0}")]
    public void An_odd_scenario_breaks_no_invariant(params string[] overrides)
    {
        var summary = Lab.Run(Lab.Small("coverage", [.. overrides, "protocol.serve_within=null"]));

        Assert.Empty(summary.Violations);
        Assert.True(summary.DataBits.Delivered > 0);
    }

    [Theory]
    [InlineData("duration=null", "duration")]
    [InlineData("radio.latency=60 s", "protocol.interval")]
    public void Refuses_what_cannot_work(string change, string key) =>
        Assert.Contains(key, Assert.Throws<InputException>(() => Scenario.Load("coverage", change)).Message);

    /// <summary>Three sensors in a row from the sink, of which only the last watches the target.</summary>
    private Scenario Chain(params string[] overrides) =>
        On("100,0\n200,0\n300,0", ["targets={at: [[300, 0]], range: 10 m}", "radio.range=110 m", "sensors.data_rate=10 kbit/s", .. overrides]);

    private Scenario On(string positions, params string[] overrides) =>
        Scenario.Load("coverage", [$"sensors.file={scratch.Write("sensors.csv", "x,y\n" + positions)}", "sink.at=[0, 0]", .. overrides]);
}
