using System.Globalization;
using System.Text.Json.Nodes;
using Wrsn.Actors.Protocols.MdgEh;
using Wrsn.Actors.Protocols.MdgEh.Agreement;
using Wrsn.Actors.Protocols.MdgEh.Observing;

namespace Wrsn.Tests.Protocols.MdgEh;

/// <summary>The rounds and the repair on fixed problems, with messages handed over in memory.</summary>
public sealed class AgreementTests
{
    private static readonly BitCosts Costs = new(2e-6, 0.24e-6, 0.24e-6, 250_000);

    [Theory]
    [InlineData(false, 0, 0.001)]
    [InlineData(false, 0.3, 0.001)]
    [InlineData(true, 0, 0.005)]
    [InlineData(true, 0.3, 0.005)]
    public void The_stored_instance_reaches_its_optimum(bool papersUpdate, double loss, double gap)
    {
        // 49 sensors, 5 stops and 39 segments. The optimum is an interior-point solver's.
        const double Optimum = -16.177098;
        var (wiring, settings) = (StoredInstance(), new MdgEhSettings { Update = papersUpdate ? AdmmUpdate.Paper : AdmmUpdate.Relaxed });
        var sensors = Start(wiring, settings);
        var random = new RandomNumbers(1, "loss");
        for (var round = 0; round < 500; round++)
        {
            Exchange(sensors, () => random.Uniform() >= loss);
        }

        var agreed = Settle(wiring, (sensor, role, problem) => new Repair(role, problem, sensors[sensor].Rate, sensors[sensor].FlowAt));

        Assert.InRange((agreed.Values.Sum(sensor => Math.Log(sensor.Rate / 1000)) - Optimum) / 49, -gap, 1e-6);
        AssertFeasible(wiring, agreed);
    }

    [Fact]
    public void Any_iterate_is_repaired_to_feasible_flows_with_a_rate_for_all()
    {
        var (wiring, random) = (StoredInstance(), new RandomNumbers(1, "iterates"));
        for (var trial = 0; trial < 10; trial++)
        {
            // Random flows are full of cycles, dead ends and overloads.
            var agreed = Settle(wiring, (_, role, problem) => new Repair(role, problem, random.Uniform(1, 5000), _ => random.Below(2) * random.Uniform(0, 9000)));

            Assert.Equal(49, agreed.Values.Count(sensor => sensor.Rate > 0));
            AssertFeasible(wiring, agreed);
        }
    }

    [Fact]
    public void With_reminders_a_wave_that_is_lost_unnoticed_costs_nobody_a_rate()
    {
        var (wiring, random) = (StoredInstance(), new RandomNumbers(1, "false acknowledgements"));
        var sensors = Start(wiring, new MdgEhSettings());
        for (var round = 0; round < 100; round++)
        {
            Exchange(sensors, () => true);
        }

        for (var trial = 0; trial < 10; trial++)
        {
            var agreed = Settle(
                wiring,
                (sensor, role, problem) => new Repair(role, problem, sensors[sensor].Rate, sensors[sensor].FlowAt),
                isLost: () => random.Uniform() < 0.02);

            Assert.Equal(49, agreed.Values.Count(sensor => sensor.Rate > 0));
            AssertFeasible(wiring, agreed);
        }
    }

    [Fact]
    public void The_papers_update_gives_the_iterates_of_its_equations()
    {
        // Sensor 1 reaches the stop through sensor 0. Links: 0 to 1, 1 to 0, 0 to the stop; each has a tail's and a head's copy.
        var wiring = new Wiring(Answers((0.002, [1]), (0.003, [0])), [new Outlet(true, 1200, [0])]);
        var sensors = Start(wiring, new MdgEhSettings { Update = AdmmUpdate.Paper });
        var penalty = 0.35 / Math.Pow(wiring.Roles(Costs, 1).First().Role.TypicalRate, 2);
        double[] global = new double[3], copies = new double[6], multipliers = new double[6];
        double Target(int copy) => global[copy / 2] - (multipliers[copy] / penalty);
        double Solve(double watts, int arriving, int[] leaving)
        {
            var (rate, inLevel, outLevel) = new LocalProblem(watts, Costs)
                .Solve(new Side([(Target(arriving), 1)]), new Side([.. leaving.Select(copy => (Target(copy), 1.0))]), 1 / penalty);
            copies[arriving] = Math.Max(0, Target(arriving) + inLevel);
            Array.ForEach(leaving, copy => copies[copy] = Math.Max(0, Target(copy) + outLevel));
            return rate;
        }

        for (var round = 0; round < 40; round++)
        {
            // (36), (41) and (38).
            double[] rates = [Solve(0.002, 3, [0, 4]), Solve(0.003, 1, [2])];
            copies[5] = Math.Clamp(Target(5), 0, 1200);
            global = [.. global.Select((_, link) => (copies[2 * link] + copies[(2 * link) + 1] + ((multipliers[2 * link] + multipliers[(2 * link) + 1]) / penalty)) / 2)];
            multipliers = [.. multipliers.Select((multiplier, copy) => multiplier + (penalty * (copies[copy] - global[copy / 2])))];
            Exchange(sensors, () => true);

            Assert.Equal(rates, sensors.Values.Select(sensor => sensor.Rate), (expected, actual) => Math.Abs(expected - actual) < 0.01);
        }
    }

    [Fact]
    public void No_feasible_point_beats_the_local_step()
    {
        var random = new RandomNumbers(1, "local");
        for (var trial = 0; trial < 200; trial++)
        {
            var problem = new LocalProblem(random.Uniform(0.5, 12), new BitCosts(random.Uniform(0, 2), 0.5, random.Uniform(0, 1), random.Uniform(1, 12)));
            (double Target, double Give)[] links = [.. Enumerable.Range(0, 4).Select(_ => (random.Uniform(-3, 4), random.Uniform(0.2, 1)))];
            double Cost(double[] flows)
            {
                var (inflow, own) = (flows[0] + flows[1], flows[2] + flows[3] - flows[0] - flows[1]);
                return own <= 0 || problem.Room(own, inflow) < 1 - 1e-9
                    ? double.PositiveInfinity
                    : -Math.Log(own) + flows.Zip(links, (flow, link) => Math.Pow(flow - link.Target, 2) / (2 * link.Give)).Sum();
            }

            var (rate, inLevel, outLevel) = problem.Solve(new Side(links[..2]), new Side(links[2..]), gain: 1);
            double[] best = [.. links.Select((link, index) => Math.Max(0, link.Target + (link.Give * (index < 2 ? inLevel : outLevel))))];
            var rivals = Enumerable.Range(0, 300).Select(_ => Cost([.. best.Select(flow => Math.Max(0, flow + (random.Below(2) * random.Uniform(-0.02, 0.02))))]));

            Assert.Equal(rate, best[2] + best[3] - best[0] - best[1], 1e-9);
            Assert.InRange(Cost(best), double.MinValue, Math.Min(rivals.Min() + 1e-7, double.MaxValue));
        }
    }

    private static void AssertFeasible(Wiring wiring, SortedDictionary<int, Agreed> agreed) =>
        Assert.InRange(PeriodProblem.Of([new Briefed(1, 0, wiring.Sources, wiring.Outlets)], agreed, Costs, 1).WorstBreach().RelativeExcess, 0, 1e-12);

    /// <summary>Periods last a second here, so budgets are watts.</summary>
    private static SortedDictionary<int, Answer> Answers(params (double Watts, int[] Neighbours)[] sensors) =>
        new(sensors.Index().ToDictionary(item => item.Index, item => new Answer(1, [item.Index], item.Item.Watts, 0, 1, [.. item.Item.Neighbours])));

    private static Wiring StoredInstance()
    {
        var rows = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/Wrsn.Tests/Protocols/MdgEh/instance.json")))["constraints"].AsArray()
            .Select(row => (Name: (string)row["name"], Limit: (double)row["rhs"], Senders: row["terms"].AsObject()
                .Where(term => term.Key[0] == 'f').Select(term => int.Parse(term.Key.Split('_')[1], CultureInfo.InvariantCulture)).Distinct().ToArray()))
            .ToList();
        return new Wiring(
            Answers([.. rows.Where(row => row.Name[0] == 'e').Select(row => (row.Limit / 1000, row.Senders))]),
            rows.Where(row => row.Name[0] == 's').Select(row => new Outlet(row.Name[1] == 't', row.Limit * 1000, [.. row.Senders])));
    }

    private static LocalProblem ProblemOf(Wiring wiring, int sensor) => new(wiring.Sources[sensor].Budget, Costs);

    private static SortedDictionary<int, Admm> Start(Wiring wiring, MdgEhSettings settings) => new(wiring.Roles(Costs, 1)
        .ToDictionary(item => item.Sensor, item => new Admm(item.Sensor, item.Role, ProblemOf(wiring, item.Sensor), 1, settings)));

    private static void Exchange(SortedDictionary<int, Admm> sensors, Func<bool> arrives)
    {
        foreach (var (sensor, proposals) in sensors.Values.Select(sensor => (sensor, sensor.Step())).ToList())
        {
            foreach (var receiver in proposals.Select(proposal => proposal.To).Distinct().Where(_ => arrives()))
            {
                sensors[receiver].Hear(new Exchange(1, sensor.Round, sensor.Unsettled, proposals));
            }
        }
    }

    private static SortedDictionary<int, Agreed> Settle(Wiring wiring, Func<int, Role, LocalProblem, Repair> start, Func<bool> isLost = null)
    {
        Role[] roles = [.. wiring.Roles(Costs, 1).Select(item => item.Role)];
        Repair[] repairs = [.. roles.Select((role, sensor) => start(sensor, role, ProblemOf(wiring, sensor)))];
        while (!repairs.All(repair => repair.IsOver))
        {
            while (Array.FindIndex(repairs, repair => repair.Outbox.Count > 0) is >= 0 and var sender)
            {
                var (from, wave, value) = repairs[sender].Outbox.Dequeue();
                var port = roles[sender].Ports[from];
                while (roles[port.Next].Ports[port.NextPort] is { Kind: PortKind.Relay } relay)
                {
                    port = relay;
                }

                if (isLost?.Invoke() != true)
                {
                    repairs[port.Next].Hear(port.NextPort, wave, value);
                }
            }

            Array.ForEach(repairs, repair => repair.Tick());
            Array.ForEach(isLost is null ? [] : repairs, repair => repair.Remind());
        }

        return new(repairs.Index().ToDictionary(item => item.Index, item => new Agreed(1, item.Item.Rate ?? 0, item.Item.Flows, 0, true, [])));
    }
}
