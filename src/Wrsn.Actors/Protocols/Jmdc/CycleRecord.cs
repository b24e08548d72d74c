using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Rates;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>The observer's record of one region's cycle, from which it writes down the problem P1 that the sensors solved.</summary>
internal sealed class CycleRecord(Plan plan, int number)
{
    private readonly SortedDictionary<int, Member> members = [];

    public Plan Plan => plan;

    /// <summary>Which of its region's cycles this is, from 1.</summary>
    public int Number => number;

    /// <summary>When planning was over; null if the collector or the run did not get that far.</summary>
    public Observation? SetOut { get; set; }

    public int Rounds { get; private set; }

    /// <summary>Whether the rounds ran out before the rates had settled.</summary>
    public bool HitCap { get; private set; }

    public IEnumerable<int> Sensors => members.Keys;

    public void Join(int sensor, double weight, double budget) => members[sensor] = new Member(weight, budget, plan.Anchors.Length);

    public void Add(int sensor, Iterated iterated)
    {
        members[sensor].Routes = iterated.Routes;
        Rounds = Math.Max(Rounds, iterated.Rounds);
        HitCap |= !iterated.Settled;
    }

    public void Add(int sensor, Allotted allotted) => members[sensor].Allotted[allotted.Stop] = allotted;

    /// <summary>The problem over the sensors that had a route, with the flows that their splits give, and each one's total rate.</summary>
    public (RateProblem Problem, List<(int Sensor, double Weight, double Rate)> Rates) Assemble(UnitCosts costs, double capacity)
    {
        var problem = new RateProblem();
        var spending = new SortedDictionary<int, List<(string, double)>>();
        var rateNames = new SortedDictionary<int, List<string>>();
        for (var stop = 0; stop < plan.Anchors.Length; stop++)
        {
            var routed = RoutedAt(stop);
            var inflows = routed.ToDictionary(node => node.Sensor, _ => new List<(string Name, double Value)>());
            foreach (var (sensor, route) in routed.AsEnumerable().Reverse())
            {
                var (allotted, rate, inflow) = (members[sensor].Allotted[stop], $"r{stop}_{sensor}", inflows[sensor]);
                var load = (allotted?.Rate ?? 0) + inflow.Sum(link => link.Value);
                problem.Achieve(rate, allotted?.Rate ?? 0);
                List<string> outflow = [];
                foreach (var (index, parent) in route.Parents.Index().Where(link => Leads(link.Item, route)))
                {
                    var name = $"f{stop}_{sensor}_{(parent == StopRoute.Vehicle ? "v" : parent)}";
                    var link = (Name: name, Value: load * (allotted?.Splits[index] ?? 0));
                    problem.Achieve(link.Name, link.Value);
                    problem.AddConstraint($"capacity of {link.Name}", [(link.Name, 1)], isEquality: false, capacity); // (5)
                    inflows.GetValueOrDefault(parent)?.Add(link);
                    outflow.Add(link.Name);
                }

                IEnumerable<(string, double)> Terms(double own, double received, double sent) =>
                    [(rate, own), .. inflow.Select(link => (link.Name, received)), .. outflow.Select(link => (link, sent))];

                var seconds = plan.Sojourn.Seconds;
                problem.AddConstraint($"flow at {DeviceId.Sensor(sensor)}, stop {stop}", Terms(1, 1, -1), isEquality: true, 0); // (3)
                ListOf(spending, sensor).AddRange(Terms(seconds * costs.Sense, seconds * costs.Receive, seconds * costs.Transmit));
                ListOf(rateNames, sensor).Add(rate);
            }

            bool Leads(int parent, StopRoute from) =>
                parent == StopRoute.Vehicle
                || (inflows.ContainsKey(parent) && members[parent].Routes[stop].Hops < from.Hops);
        }

        foreach (var (sensor, names) in rateNames)
        {
            problem.AddRate(DeviceId.Sensor(sensor).ToString(), members[sensor].Weight, names); // (2)
            problem.AddConstraint($"energy of {DeviceId.Sensor(sensor)}", spending[sensor], isEquality: false, members[sensor].Budget); // (4)
        }

        return (problem, [.. rateNames.Keys.Select(sensor => (sensor, members[sensor].Weight, members[sensor].Rate))]);
    }

    private static List<T> ListOf<T>(SortedDictionary<int, List<T>> lists, int sensor) =>
        lists.TryGetValue(sensor, out var list) ? list : lists[sensor] = [];

    /// <summary>The sensors with a path to a stop's anchor, nearest first, and any that means to send without one.</summary>
    private List<(int Sensor, StopRoute Route)> RoutedAt(int stop)
    {
        List<(int, StopRoute)> found = [];
        var hops = new Dictionary<int, int> { [StopRoute.Vehicle] = -1 };
        foreach (var (sensor, member) in members.Where(member => !member.Value.Routes.IsEmpty).OrderBy(member => member.Value.Routes[stop].Hops))
        {
            var route = member.Routes[stop];
            if (member.Allotted[stop]?.Rate > 0 || route.Parents.Any(parent => hops.GetValueOrDefault(parent, int.MaxValue) < route.Hops))
            {
                hops[sensor] = route.Hops;
                found.Add((sensor, route));
            }
        }

        return found;
    }

    private sealed class Member(double weight, double budget, int stops)
    {
        public double Weight => weight;

        public double Budget => budget;

        public ImmutableArray<StopRoute> Routes { get; set; } = [];

        public Allotted?[] Allotted { get; } = new Allotted?[stops];

        public double Rate => Allotted.Sum(stop => stop?.Rate ?? 0);
    }
}
