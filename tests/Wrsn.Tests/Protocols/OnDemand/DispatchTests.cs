using Wrsn.Actors.Devices;
using Wrsn.Actors.Protocols.OnDemand;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.OnDemand;

/// <summary>What the protocol does round any scheduler.</summary>
public sealed class DispatchTests : IDisposable
{
    /// <summary>The threshold is 432 J. The far sensor asks at once, and the near one after 60 s.</summary>
    private const string FarThenNear = "x,y,energy,drain\n600,0,400,0.01\n100,60,438,0.1\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("njnp", 1, 0)]
    [InlineData("fcfs", 0, 1)]
    public void A_request_turns_a_charger_aside_unless_its_action_is_firm(string variant, int first, int second)
    {
        var run = Lab.Record(OnDemandLab.Fixed(scratch, FarThenNear, $"protocol.variant={variant}", "duration=20 min"));

        Assert.Equal([first, second], run.Facts<ChargeStarted>().Select(charge => charge.Fact.Sensor.Index));
    }

    [Fact]
    public void The_metrics_are_those_worked_out_by_hand()
    {
        var summary = Lab.Run(OnDemandLab.Fixed(scratch, FarThenNear, "duration=2000 s"));

        // It sets off at 10 s, turns at (100, 0), and is at the near sensor at 90 s. That holds 429 J, and gains 1.9 W.
        const double Near = 651 / 1.9;
        var metres = 100 + 60 + Math.Sqrt((500 * 500) + (60 * 60));
        var atFar = 10 + (metres / 2) + Near;
        var far = (680 + (0.01 * atFar)) / 1.99;
        Assert.Equal(metres, summary.Metric("travel_m"), 0.2);
        Assert.Equal((30 + atFar) / 2, summary.Metric("request_wait_s"), 0.2);
        Assert.Equal(2 * (Near + far) / (metres + (2 * (Near + far))), summary.Metric("charging_efficiency"), 1e-3);
        Assert.Equal(1 - (((metres / 2) + Near + far) / 2000), summary.Metric("rest_ratio"), 1e-3);
        Assert.Equal((2, 0, 1),
            (summary.Metric("served_requests"), summary.Metric("missed_requests"), summary.Metric("survived")));
    }

    [Fact]
    public void A_request_that_cannot_arrive_is_not_served_until_it_can()
    {
        var run = Lab.Record(OnDemandLab.Fixed(
            scratch, FarThenNear, "duration=1 h", "faults=[{partition: sensor-1, at: 30 s, until: 2000 s}]"));

        var served = run.Facts<ChargeStarted>().Single(charge => charge.Fact.Sensor.Index == 1);
        Assert.InRange(served.Seen.Time.Seconds, 2000, 2400);
    }

    [Fact]
    public void A_sensor_that_dies_while_it_waits_is_a_missed_request()
    {
        var summary = Lab.Run(OnDemandLab.Fixed(scratch, "x,y,energy,drain\n600,0,100,1\n"));

        Assert.Equal(100, summary.Metric("lifetime_s"), 6);
        Assert.Equal((1, 0), (summary.Metric("missed_requests"), summary.Metric("survived")));
    }

    [Fact]
    public void Another_charger_takes_over_the_request_of_one_that_is_lost()
    {
        var run = Lab.Record(OnDemandLab.Fixed(
            scratch, "x,y,energy,drain\n600,0,400,0.01\n", "duration=1 h", "vehicles.count=2",
            "faults=[{crash: vehicle-0, at: 100 s}]"));

        Assert.Equal(DeviceId.Vehicle(1), run.Facts<ChargeStarted>().Single().Seen.Device);
    }

    [Fact]
    public void A_charger_that_was_held_up_past_its_lease_leaves_the_request_to_the_other()
    {
        var run = Lab.Record(OnDemandLab.Fixed(
            scratch, "x,y,energy,drain\n600,0,400,0.01\n", "duration=1 h", "vehicles.count=2",
            "faults=[{breakdown: vehicle-0, at: 300 s, until: 1600 s}]"));

        Assert.Equal(2, run.Facts<DriveEnded>().Count(drive => drive.Seen.Position.X == 600));
        Assert.Equal(DeviceId.Vehicle(1), run.Facts<ChargeStarted>().Single().Seen.Device);
    }

    [Fact]
    public void Orders_reach_a_distant_charger_over_the_tree()
    {
        var line = "x,y,energy,drain\n"
            + string.Concat(Enumerable.Range(1, 8).Select(hop => $"{50 * hop},0,{(hop > 6 ? 300 : 1000)},0\n"));

        var run =
            Lab.Record(OnDemandLab.Fixed(scratch, line, "duration=1500 s", "radio.range=60", "radio.control_reach=1"));

        // It goes from one to the next without driving home for its order.
        Assert.Equal([6, 7], run.Facts<ChargeStarted>().Select(charge => charge.Fact.Sensor.Index));
        Assert.Equal(400, run.Summary.Metric("travel_m"), 1e-6);
    }

    [Fact]
    public void A_reckless_scheduler_neither_strands_a_charger_nor_gives_two_one_request()
    {
        var scenario =
            Lab.Small("on-demand", OnDemandLab.Own, "protocol.variant=reckless", "protocol.serve_within=null",
            "vehicles.count=4", "vehicles.battery=900 J", "duration=2 h");
        var summary = Lab.Run(scenario);

        Assert.Equal("reckless", summary.Variant);
        Assert.True(summary.Notes("another charger had taken that sensor") && summary.Notes("no battery would take"));
        Assert.Equal(summary.Result(), Lab.Run(scenario, hosts: 3).Result());
        Assert.Empty(Stress.Search(scenario, runs: 18).Failures.Select(failure => failure.ToString()));
    }

    [Fact]
    public void Two_chargers_on_one_request_would_be_a_violation()
    {
        var findings = new Findings();
        var scenario = Lab.Small("on-demand");
        var observer = new OnDemandObserver();
        observer.Attach(
            new ObserverContext(scenario.World, scenario.ProtocolSettings, Time.Zero, findings, (_, _) => 1));

        observer.Observe(new Observation(Time.Zero, DeviceId.Vehicle(0), default, 1, null, new Serving(3)));
        observer.Observe(new Observation(Time.Zero, DeviceId.Vehicle(1), default, 1, null, new Serving(3)));

        Assert.Equal("one-charger", Assert.Single(findings.Violations).Invariant);
    }

    [Theory]
    [InlineData("first-death", 100)]
    [InlineData("dead-share", 300)]
    [InlineData("lost-target", 200)]
    public void Life_ends_by_the_scenarios_rule(string rule, double seconds)
    {
        // The target's only watcher outlives the relay that it needs.
        const string Table = "x,y,energy,drain\n0,50,100,1\n50,0,200,1\n0,-50,300,1\n100,0,400,1\n";

        var summary = Lab.Run(OnDemandLab.Fixed(scratch, Table, "radio.range=60", "vehicles.count=0",
            $"protocol.life={rule}", "protocol.dead_share=75 %", "targets.at=[[120, 0]]"));

        Assert.Equal(seconds, summary.Metric("lifetime_s"), 6);
        Assert.Equal(seconds, summary.EndS, 0.011);
    }

    [Fact]
    public void A_relay_pays_for_the_targets_behind_it()
    {
        // It sends 30 bit/s over 50 m at 75 µJ each, and receives 20 at 100 µJ: 4.25 mW.
        var summary = Lab.Run(OnDemandLab.Fixed(
            scratch, "x,y,energy,drain\n50,0,4.25,0\n100,0,100,0\n", "radio.range=60", "vehicles.count=0",
            "protocol.traffic=target", "sensors.data_rate=10", "targets.at=[[50, 30], [120, 0], [130, 0]]"));

        Assert.InRange(summary.Metric("lifetime_s"), 999, 1010);
    }

    [Theory]
    [InlineData(0, "must return an action")]
    [InlineData(1, "needs a finite point")]
    [InlineData(2, "zero seconds or more")]
    [InlineData(3, "needs a sensor")]
    [InlineData(4, "No plan. (InvalidOperationException in MistakenScheduler.Next")]
    public void A_schedulers_mistake_is_named(int mistake, string message)
    {
        var scenario =
            Lab.Small("on-demand", OnDemandLab.Own, "protocol.variant=mistaken", $"protocol.parameters={mistake}");

        Assert.Contains(message, Assert.Throws<RunException>(() => Lab.Run(scenario)).Message);
    }

    [Theory]
    [InlineData("protocol.variant=nearest", "protocol.variant: unknown value 'nearest'; choose from")]
    [InlineData("protocol.variant=unordered", "Unordered.served is a HashSet")]
    [InlineData("duration=null", "on-demand needs one")]
    [InlineData("protocol.interval=1 s", "protocol.interval: must be at least 2 s")]
    public void A_scenario_that_cannot_work_is_refused(string setting, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Scenario.Load("on-demand", OnDemandLab.Own, setting)).Message);
}
