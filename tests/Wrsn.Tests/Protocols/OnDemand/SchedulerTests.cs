using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.OnDemand;

public sealed class SchedulerTests : IDisposable
{
    private static readonly string[] Baselines = ["njnp", "fcfs", "edf", "tadp", "inma", "cycle"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// All ask within the first seconds, in the order of their rows. The charger drives 2 m/s and gives 2 W.
    /// </summary>
    [Theory]
    [InlineData("fcfs", "", 0)]
    [InlineData("njnp", "", 1)]
    [InlineData("edf", "", 2)]
    [InlineData("tadp", "protocol.urgency=0", 1)]
    [InlineData("tadp", "protocol.urgency=1", 2)]
    [InlineData("tadp", "protocol.urgency=0.5", 3)]
    [InlineData("inma", "", 2)]
    public void Each_baseline_picks_by_its_rule(string variant, string setting, int first)
    {
        // Time left: 4,310, 4,312, 531 and 1,071 s. Only if the third comes first does nobody die meanwhile.
        const string Table = "x,y,energy,drain\n300,0,432.1,0.1\n0,20,432.2,0.1\n-400,0,434.4,0.8\n0,-60,433.6,0.4\n";

        var run = Lab.Record(OnDemandLab.Fixed(
            scratch, Table, $"protocol.variant={variant}", "duration=400 s", setting is "" ? "seed=1" : setting));

        Assert.Equal(first, run.Facts<ChargeStarted>().First().Fact.Sensor.Index);
    }

    [Fact]
    public void The_renewable_cycle_is_that_of_the_worked_example()
    {
        var run = Lab.Record(OnDemandLab.Fixed(
            scratch, "x,y,drain\n300,0,0.1\n300,400,0.2\n0,400,0.5\n", "protocol.variant=cycle", "duration=3 d",
            "sensors.battery=10.8 kJ", "sensors.cutoff=540 J", "vehicles.charge_power=5 W", "vehicles.speed=5",
            "protocol.interval=2 min"));

        double[] departures = [.. run.Facts<DriveStarted>()
            .Where(drive => drive.Seen.Position == default && drive.Fact.To != default)
                .Select(drive => drive.Seen.Time.Seconds)];
        var stays = run.Facts<ChargeEnded>().Skip(3).Take(27)
            .ToLookup(end => end.Fact.Sensor.Index, end => end.Fact.Joules / 5);
        var returned = run.Facts<Refilled>().Last(refill => refill.Seen.Time.Seconds < departures[^1])
            .Seen.Time.Seconds;

        // It keeps a second in hand, since a sensor that is reached just as it runs empty is dead.
        Assert.Equal(1, run.Summary.Metric("survived"));
        Assert.Equal(22_800, (departures[^1] - departures[1]) / (departures.Length - 2), 2.0);
        Assert.All([(0, 456), (1, 912), (2, 2280)], stay =>
            Assert.All(stays[stay.Item1], seconds => Assert.Equal(stay.Item2, seconds, 0.5)));
        Assert.Equal(0.8277, (departures[^1] - returned) / (departures[^1] - departures[^2]), 1e-4);
    }

    [Fact]
    public void No_scheduler_beats_the_bound_and_ours_comes_near_it()
    {
        List<double> shares = [];
        for (var number = 0; number < 12; number++)
        {
            var random = new RandomNumbers(number, "bound");
            var (chargers, count, all) = (1 + random.Below(2), 3 + random.Below(8), random.Below(2) == 0);

            // On this grid no point is in range of two. Together they drain 1.3 to 2.5 times what the fleet gives.
            double[] weights = [.. Enumerable.Range(0, count).Select(_ => random.Uniform(0.2, 1))];
            var watts = chargers * 2 * random.Uniform(1.3, 2.5) / weights.Sum();
            var sensors = weights.Select(weight => (Joules: random.Uniform(500, 1080), Watts: weight * watts))
                .ToArray();
            var table = "x,y,energy,drain\n" + string.Concat(sensors.Select((sensor, index) =>
                $"{(index % 3 * 21) - 21},{(index / 3 * 21) - 21},{sensor.Joules},{sensor.Watts}\n"));
            var bound = Enumerable.Range(1, (1 << count) - 1)
                .Select(set => sensors.Where((_, index) => ((set >> index) & 1) == 1).ToArray())
                .Where(some => some.Sum(sensor => sensor.Watts) > 2 * chargers)
                .Min(some => some.Sum(sensor => sensor.Joules) / (some.Sum(sensor => sensor.Watts) - (2 * chargers)));

            foreach (var variant in Baselines.Concat(["lookahead", "reckless", "none"]))
            {
                var summary = Lab.Run(OnDemandLab.Fixed(
                    scratch, table, OnDemandLab.Own, $"protocol.variant={variant}", $"vehicles.count={chargers}",
                    $"protocol.threshold={random.Uniform(0.3, 0.99)}", $"vehicles.charge_all={all}",
                        "vehicles.speed=10",
                    "vehicles.charge_range=10", "vehicles.charge_falloff=30", "protocol.steps=1000"));

                Assert.Empty(summary.Violations);
                Assert.Equal(bound, summary.Metric("first_death_bound_s"), 1e-6);
                Assert.InRange(
                    summary.Metric("lifetime_s"), sensors.Min(sensor => sensor.Joules / sensor.Watts) - 1e-6, bound);
                shares.AddRange(variant == "lookahead" ? [summary.Metric("lifetime_s") / bound] : []);
            }
        }

        Assert.InRange(shares.Min(), 0.85, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Lookahead_outlives_every_baseline_at_any_threshold_on_a_network_that_relays(int seed)
    {
        var scenario = Scenario.Load(
            "on-demand", $"seed={seed}", "sensors.count=30", "field={width: 200, height: 200}",
                "sensors.data_rate=600");
        var ours = Lab.Run(scenario.With("protocol.variant=lookahead"));

        var best = Baselines.SelectMany(variant => new[] { 0.5, 0.7, 0.9 }.Select(threshold =>
            Lab.Run(scenario.With($"protocol.variant={variant}", $"protocol.threshold={threshold}"))
                .Metric("lifetime_s"))).Max();

        Assert.InRange(ours.Metric("lifetime_s"), 1.05 * best, ours.Metrics["first_death_bound_s"] ?? double.MaxValue);
    }

    [Fact]
    public void Lookahead_stops_where_it_reaches_two_sensors()
    {
        // From between them it gives each 2 W for their 1.5 W. From either it reaches only that one.
        var summary = Lab.Run(OnDemandLab.Fixed(
            scratch, "x,y,drain\n30,0,1.5\n60,0,1.5\n", "protocol.variant=lookahead", "vehicles.charge_all=true",
            "vehicles.charge_range=20", "duration=3 h", "protocol.steps=200"));

        Assert.Equal(1, summary.Metric("survived"));
    }

    [Fact]
    public void Lookahead_lets_a_sensor_die_that_no_target_needs()
    {
        // Both would take 3.3 W of the charger's 2 W. Only the second watches the target.
        var summary = Lab.Run(OnDemandLab.Fixed(
            scratch, "x,y,drain\n-30,0,1.8\n60,0,1.5\n", "protocol.variant=lookahead", "protocol.life=lost-target",
            "targets.at=[[70, 0]]", "duration=3 h", "protocol.steps=200"));

        Assert.Equal((1, 1), (summary.Metric("survived"), summary.Metric("dead_sensors")));
    }

    [Theory]
    [InlineData("cycle")]
    [InlineData("lookahead")]
    public void A_scheduler_with_a_plan_keeps_it_on_any_cut_and_through_faults(string variant)
    {
        var scenario =
            Lab.Small("on-demand", $"protocol.variant={variant}", "protocol.serve_within=null", "protocol.steps=200",
            "vehicles.charge_all=true", "vehicles.charge_range=30", "vehicles.charge_falloff=30",
                "sensors.drain=50 mW");
        var whole = Lab.Run(scenario);

        Assert.Equal(0, whole.Metric("dead_sensors"));
        Assert.Equal(whole.Result(), Lab.Run(scenario, hosts: 3).Result());
        Assert.Empty(Stress.Search(scenario, runs: 12).Failures.Select(failure => failure.ToString()));
    }
}
