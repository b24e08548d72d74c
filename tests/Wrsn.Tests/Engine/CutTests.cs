using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine;

/// <summary>One cell runs every event in order, with no lookahead and no handover. Any other cut must agree with it.</summary>
public class CutTests
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("WRSN_TEST_CUTS"), out var cases) ? cases : 40;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_cuts_give_the_result_and_trace_of_one_cell(bool csma)
    {
        for (var number = 0; number < CasesOn(csma); number++)
        {
            var (scenario, random) = (Drawn(number, csma), new RandomNumbers(number, "cut"));
            var whole = Lab.Record(scenario);
            var cut = new Recording(scenario.World.Roster);
            using var hosts = new UnequalHosts(1 + random.Below(4), random);

            cut.Summary = Runner.Run(scenario, new RunOptions { Hosts = hosts, Cells = 1 + random.Below(3), Recorder = cut });

            Assert.Equal($"{number}: {whole.Summary.Result()}", $"{number}: {cut.Summary.Result()}");
            Assert.Equal(RowsOf(whole), RowsOf(cut));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Snapshots_taken_while_hosts_are_apart_go_on_to_the_same_result_on_other_cuts(bool csma)
    {
        var snapshots = 0;
        for (var number = 0; number < CasesOn(csma); number++)
        {
            var (scenario, random) = (Drawn(1000 + number, csma), new RandomNumbers(number, "stops"));
            var whole = Lab.Run(scenario);
            for (Snapshot saved = null; ; snapshots++)
            {
                using var hosts = new UnequalHosts(1 + random.Below(4), random);
                var coordinator = new Coordinator(scenario, hosts.Start(scenario, 1), 1 + random.Below(2), null, saved);
                var stop = coordinator.Clock + Time.FromSeconds(whole.EndS * random.Uniform(0.05, 0.5));
                while (!coordinator.Finished && coordinator.Clock < stop)
                {
                    coordinator.Step(stop + Time.FromSeconds(1));
                }

                if (coordinator.Save() is { } snapshot)
                {
                    saved = snapshot.Fetched();
                    continue;
                }

                if (coordinator.HasOvershot())
                {
                    coordinator.Replay(hosts.Start(scenario, 1), saved);
                }

                Assert.Equal($"{number}: {whole.Result()}", $"{number}: {coordinator.Close().Result()}");
                break;
            }
        }

        Assert.True(snapshots > CasesOn(csma));
    }

    [Fact]
    public void An_observer_ends_a_run_in_the_window_of_its_fact_however_far_hosts_had_run_ahead()
    {
        // Two sensors far apart tick every 100 ms, and the one that runs empty after 0.955 s ends the run.
        var script = new Script { Sensor = (sensor, _) => sensor.After(Time.FromSeconds(0.1), new Wake()) };
        using var scratch = new Scratch();
        scratch.Write("two.csv", "x,y,energy,drain\n0,0,0.955,1\n5000,0,100,1\n");
        var scenario = script.In($"stop_at_first_death: true\nsensors: {{file: '{scratch.PathOf("two.csv")}'}}");
        using var hosts = new LocalHosts(2);
        var coordinator = new Coordinator(scenario, hosts.Start(scenario, 1), 1, null, null);
        while (!coordinator.Finished)
        {
            coordinator.Step(Time.Never);
        }

        Assert.True(coordinator.HasOvershot());
        var summary = Lab.Run(scenario, hosts: 2);
        Assert.Equal((0.96, 0.955), (summary.EndS, Math.Round(summary.Metric("first_death_s"), 6)));
        Assert.Equal(100 - 0.96, summary.EnergyJ.Remaining, 9);
        Assert.Equal(Lab.Run(scenario).Result(), summary.Result());
    }

    [Fact]
    public void A_vehicle_belongs_to_the_host_that_it_has_driven_to()
    {
        var script = new Script { Vehicle = (vehicle, _) => vehicle.DriveTo(new Point(90, 0)) };
        var scenario = script.In("sensors: {grid: {side: 10}}\nsink: {at: [0, 0]}\nvehicles: {count: 3}");

        Assert.Equal([50, 53], Lab.Run(scenario, hosts: 2).Execution.Processes.Select(host => host.Devices));
    }

    [Fact]
    public void Events_far_from_the_border_need_few_rounds()
    {
        // 500 m from the border is 50 hops, so each of 1,000 windows need not be a round.
        var script = new Script { Sensor = (sensor, _) => sensor.After(Time.FromSeconds(0.01), new Wake()) };
        var scenario = script.In("duration: 10 s\nsensors: {grid: {side: 2, spacing: 1000}}\nradio: {range: 10}");

        var execution = Lab.Run(scenario, hosts: 2).Execution;

        Assert.Equal(1000, execution.Windows);
        Assert.InRange(execution.Rounds, 10, 100);
    }

    [Fact]
    public void Events_at_the_border_need_few_rounds_if_they_are_far_apart_along_it()
    {
        // Two sensors tick 2 m from the border, on either side and 50 hops apart. Two idle ones make the field wide.
        static void TickAtTheBorder(ScriptedSensor sensor, Message _) =>
            sensor.After(sensor.Id.Index < 2 ? Time.FromSeconds(0.01) : Time.Never, new Wake());
        using var scratch = new Scratch();
        scratch.Write("four.csv", "x,y\n998,0\n1002,500\n0,0\n2000,0\n");
        var scenario = new Script { Sensor = TickAtTheBorder }
            .In($"duration: 40 s\nradio: {{range: 10}}\nsink: {{at: [0, 0]}}\nsensors: {{file: '{scratch.PathOf("four.csv")}'}}");

        var execution = Lab.Run(scenario, hosts: 2).Execution;

        Assert.All(execution.Processes, host => Assert.InRange(host.Events, 3990, 4010));
        Assert.InRange(execution.Rounds, 40, 500);
    }

    [Fact]
    public void Shares_follow_cores_unless_memory_is_short()
    {
        var world = Scenario.Load("beacon", "sensors.grid.side=100").World;
        int[] Shares(Cut cut) =>
            [.. world.Layout.Positions.CountBy(at => cut.Cells[cut.CellAt(at)].Host).OrderBy(host => host.Key).Select(host => host.Value)];

        var byCores = CutPlanner.Plan(Load.Estimate(world), [new(1, long.MaxValue), new(4, long.MaxValue)], 1000, null);
        var byMemory = CutPlanner.Plan(Load.Estimate(world), [new(1, long.MaxValue), new(4, 5_000_000)], 1000, null);

        Assert.Equal([2000, 8000], Shares(byCores));
        Assert.Equal([0, 1, 1, 1, 1], byCores.Cells.Select(cell => cell.Host));
        Assert.Equal([7000, 3000], Shares(byMemory));
    }

    [Fact]
    public void A_snapshot_shares_out_the_work_that_was_done()
    {
        // Only the first 4 of 20 columns are busy, so they are halved rather than the field.
        static void TickOnTheLeft(ScriptedSensor sensor, Message _) =>
            sensor.After(sensor.Position.X < 35 ? Time.FromSeconds(0.01) : Time.Never, new Wake());
        var scenario = new Script { Sensor = TickOnTheLeft }.In("duration: 20 s\nsensors: {grid: {side: 20}}");
        using var hosts = new LocalHosts(2);
        var first = new Coordinator(scenario, hosts.Start(scenario, 1), 1, null, null);
        first.RunUntil(Time.FromSeconds(10));
        var snapshot = first.Save().Fetched();
        Assert.Equal(0.5, first.GainOfNewCut(snapshot), 1);

        var second = new Coordinator(scenario, hosts.Start(scenario, 1), 1, null, snapshot);
        second.RunUntil(Time.Never);

        Assert.Equal([40, 360], second.Close().Execution.Processes.Select(host => host.Devices));
    }

    /// <summary>A run on the shared channel takes many more rounds.</summary>
    private static int CasesOn(bool csma) => csma ? Cases / 4 : Cases;

    private static Scenario Drawn(int number, bool csma) => csma ? Wander.DrawnOnCsma(number) : Wander.Drawn(number);

    private static IEnumerable<object> RowsOf(Recording run) => run.Receptions.Concat(run.Frames)
        .Select(row => (object)(row.At, row.Order, row.Receiver, row.Outcome, row.Detour, row.Transmission.Hash))
        .Concat(run.Observations.Cast<object>());

    /// <summary>Hosts of random speeds, which puts the borders anywhere.</summary>
    private sealed class UnequalHosts(int count, RandomNumbers random) : IHostGroup
    {
        private readonly LocalHosts hosts = new(count);

        public IReadOnlyList<IHost> Start(Scenario scenario, int threads, long memoryBytes = 0, CancellationToken cancellation = default)
        {
            var started = hosts.Start(scenario, threads, memoryBytes, cancellation);
            foreach (var host in started.Cast<Host>())
            {
                host.Capacity = host.Capacity with { Cores = random.Uniform(0.3, 2.9) };
            }

            return started;
        }

        public void Dispose() => hosts.Dispose();
    }
}
