using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>What a sensor does at one stop: senses at a rate, splits its traffic among its parents, and wakes the children that send.</summary>
internal sealed record Allotment(
    StopRoute Route, double Rate, ImmutableArray<double> Splits, ImmutableArray<int> Senders, double Watts);

/// <summary>
/// Makes the iteration's result feasible. Demands travel to each anchor, and grants travel back, cut down by every sensor and link
/// that would be overloaded. Nothing is sent without a grant, so a lost message or sensor can lower a rate but break no constraint.
/// </summary>
internal sealed class FlowRepair(Plan plan, double wattsAllowed)
{
    private readonly Stop[] stops = [.. plan.Anchors.Select(_ => new Stop())];

    /// <summary>Repair steps since the iteration ended.</summary>
    public int Waited { get; set; }

    public bool IsDone => stops.All(stop => stop.Allotment is not null);

    /// <summary>The joules that each stop's data will cost.</summary>
    public IEnumerable<double> Spending => stops.Select(stop => (stop.Allotment?.Watts ?? 0) * plan.Sojourn.Seconds);

    public Allotment? AllotmentAt(int stop) => stops[stop].Allotment;

    public void Begin(ImmutableArray<StopPlan> results, double capacity)
    {
        foreach (var (stop, result) in stops.Zip(results))
        {
            // A trace of flow on every link gives a split even to a sensor whose link rates are all zero.
            var trace = 1e-10 * capacity;
            var total = result.Flows.Sum(flow => flow + trace);
            (stop.Wanted, stop.Splits) = (result, [.. result.Flows.Select(flow => (flow + trace) / total)]);
            stop.Grants[StopRoute.Vehicle] = 1;
        }
    }

    public void Hear(int child, Demand demand)
    {
        if (stops[demand.Stop].Load is null)
        {
            stops[demand.Stop].Demands[child] = (demand.Hops, demand.Load);
        }
    }

    public void Hear(int parent, Grant grant) => stops[grant.Stop].Grants[parent] = grant.Share;

    /// <summary>Takes every step whose messages have come or are overdue. Each hop waits one step longer than the hop before it.</summary>
    public void Advance(Sensor<JmdcSettings> sensor, Link link)
    {
        foreach (var (index, stop) in stops.Index())
        {
            if (stop is { Load: null, Wanted: { } wanted }
                && (wanted.Children.All(stop.Demands.ContainsKey) || Waited >= plan.HopLimit - wanted.Route.Hops + 2))
            {
                SendDemands(sensor, link, index, wanted);
            }
        }

        // All stops share one energy budget, so no grant can be given until every load is known.
        if (stops.Any(stop => stop.Load is null))
        {
            return;
        }

        foreach (var (index, stop) in stops.Index())
        {
            if (stop is { Allotment: null, Wanted: { } wanted }
                && (wanted.Route.Parents.All(stop.Grants.ContainsKey) || Waited >= plan.HopLimit + wanted.Route.Hops + 3))
            {
                SendGrants(sensor, link, index, wanted);
            }
        }
    }

    private void SendDemands(Device sensor, Link link, int index, StopPlan wanted)
    {
        // Carrying only for sensors further out keeps the flows free of loops, whatever each has heard of the other.
        var stop = stops[index];
        stop.Demands.Where(demand => demand.Value.Hops <= wanted.Route.Hops).ToList().ForEach(demand => stop.Demands.Remove(demand.Key));
        var load = wanted.Rate + stop.Demands.Values.Sum(demand => demand.Load);
        stop.Load = load;
        foreach (var (parent, split) in wanted.Route.Parents.Zip(stop.Splits))
        {
            if (parent != StopRoute.Vehicle)
            {
                link.Send(sensor, DeviceId.Sensor(parent), new Demand(plan.Id, index, wanted.Route.Hops, split * load));
            }
        }
    }

    private void SendGrants(Sensor<JmdcSettings> sensor, Link link, int index, StopPlan wanted)
    {
        var (stop, costs) = (stops[index], UnitCosts.Of(sensor.World));
        var load = stop.Load!.Value;
        double[] passed = [.. wanted.Route.Parents.Zip(
            stop.Splits, (parent, split) => split * Within(sensor.Settings.LinkRate, split * load) * stop.Grants.GetValueOrDefault(parent))];
        var through = passed.Sum();
        var share = through * Within(wattsAllowed, stops.Sum(each => each.WattsWanted(costs)));
        stop.Allotment = new Allotment(
            wanted.Route,
            share * wanted.Rate,
            through > 0 ? [.. passed.Select(part => part / through)] : stop.Splits,
            [.. stop.Demands.Where(demand => share * demand.Value.Load * plan.Sojourn.Seconds >= 0.01).Select(demand => demand.Key)],
            share * stop.WattsWanted(costs));

        sensor.Report(new Allotted(plan.Id, index, stop.Allotment.Rate, stop.Allotment.Splits));
        foreach (var child in stop.Demands.Keys)
        {
            link.Send(sensor, DeviceId.Sensor(child), new Grant(plan.Id, index, share));
        }
    }

    /// <summary>The share of a load that fits a limit.</summary>
    private static double Within(double limit, double load) => load > limit ? limit / load : 1;

    private sealed class Stop
    {
        public SortedDictionary<int, (int Hops, double Load)> Demands { get; } = [];

        public SortedDictionary<int, double> Grants { get; } = [];

        public StopPlan? Wanted { get; set; }

        public ImmutableArray<double> Splits { get; set; } = [];

        /// <summary>The sensor's own rate and its children's demands, once no more are taken.</summary>
        public double? Load { get; set; }

        public Allotment? Allotment { get; set; }

        public double WattsWanted(UnitCosts costs) => costs.Power(Wanted!.Rate, Load!.Value - Wanted.Rate, Load.Value);
    }
}
