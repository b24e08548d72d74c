using System.Runtime.InteropServices;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>
/// Section 4.2: one sensor's rates, link rates and multipliers. It knows its neighbours only from their broadcasts, and goes
/// on with the last values heard. A child owns its links, but its parent repeats the link's step from the child's broadcast,
/// so a round needs one message and not two.
/// </summary>
internal sealed class RateControl
{
    public const int NoRoute = 1 << 20;

    private readonly Plan plan;
    private readonly Steps steps;
    private readonly int self;
    private readonly double weight;
    private readonly double wattsAllowed;
    private readonly int[] hops;
    private readonly double[] rates;
    private readonly double[] prices;
    private readonly List<int> neighbourIds = [];
    private readonly List<Neighbour> neighbours = [];
    private double uplink;

    /// <param name="plan">The cycle's plan.</param>
    /// <param name="steps">The update rule.</param>
    /// <param name="self">This sensor's index.</param>
    /// <param name="weight">Its utility weight.</param>
    /// <param name="wattsAllowed">Its budget over τ: the bound of (4) on Φ summed over all stops.</param>
    public RateControl(Plan plan, Steps steps, int self, double weight, double wattsAllowed)
    {
        (this.plan, this.steps, this.self, this.weight, this.wattsAllowed) = (plan, steps, self, weight, wattsAllowed);
        (hops, rates, prices) = (new int[plan.Anchors.Length], new double[plan.Anchors.Length], new double[plan.Anchors.Length]);
        Array.Fill(prices, steps.FirstFlowPrice);
        EnergyPrice = steps.FirstEnergyPrice;
    }

    public double EnergyPrice { get; private set; }

    public IReadOnlyList<double> Rates => rates;

    public void Hear(int sender, Multipliers values)
    {
        if (values.Id != plan.Id)
        {
            return;
        }

        if (neighbourIds.IndexOf(sender) is >= 0 and var known)
        {
            (neighbours[known].Last, neighbours[known].Silence) = (values, 0);
        }
        else
        {
            neighbourIds.Add(sender);
            neighbours.Add(new Neighbour(values));
        }
    }

    /// <summary>Does one round and returns what to broadcast. Rounds below 1 only spread the hop counts.</summary>
    public Multipliers Step(int round)
    {
        CountHops();
        if (round >= 1)
        {
            Iterate(round);
        }

        var stops = new StopPrice[hops.Length];
        var links = ImmutableArray.CreateBuilder<LinkRate>();
        for (var stop = 0; stop < hops.Length; stop++)
        {
            stops[stop] = new StopPrice(hops[stop], (float)prices[stop]);
            for (var index = 0; index < neighbours.Count; index++)
            {
                if (neighbours[index].Flows[stop] is > 0 and var flow)
                {
                    links.Add(new LinkRate(stop, neighbourIds[index], (float)flow));
                }
            }
        }

        return new Multipliers(plan.Id, (float)EnergyPrice, ImmutableCollectionsMarshal.AsImmutableArray(stops), links.DrainToImmutable());
    }

    /// <summary>Where the iteration has left one stop. An anchor's one parent is the vehicle.</summary>
    public StopPlan Result(int stop)
    {
        int[] At(int hopCount) => [.. Enumerable.Range(0, neighbours.Count).Where(index => neighbours[index].Last.Stops[stop].Hops == hopCount)];

        if (hops[stop] == NoRoute)
        {
            return new StopPlan(new Route(NoRoute, []), [], 0, []);
        }

        var parents = At(hops[stop] - 1);
        ImmutableArray<int> children = [.. At(hops[stop] + 1).Select(index => neighbourIds[index])];
        return hops[stop] == 0
            ? new StopPlan(new Route(0, [StopPlan.Vehicle]), children, rates[stop], [uplink])
            : new StopPlan(
                new Route(hops[stop], [.. parents.Select(index => neighbourIds[index])]),
                children,
                rates[stop],
                [.. parents.Select(index => neighbours[index].Flows[stop])]);
    }

    /// <summary>Distance-vector routing. It goes on in every round, so that the flows move round a relay that dies.</summary>
    private void CountHops()
    {
        Array.Fill(hops, NoRoute);
        for (var index = neighbours.Count - 1; index >= 0; index--)
        {
            if (++neighbours[index].Silence > Timing.NeighbourLease)
            {
                neighbours.RemoveAt(index);
                neighbourIds.RemoveAt(index);
                continue;
            }

            var theirs = neighbours[index].Last.Stops;
            for (var stop = 0; stop < hops.Length; stop++)
            {
                hops[stop] = theirs[stop].Hops < plan.HopLimit ? Math.Min(hops[stop], theirs[stop].Hops + 1) : hops[stop];
            }
        }

        if (plan.Anchors.IndexOf(self) is >= 0 and var own)
        {
            hops[own] = 0;
        }
    }

    private void Iterate(int round)
    {
        // A stop without a route gets a u so low that its rate is zero.
        Span<double> next = hops.Length <= 64 ? stackalloc double[hops.Length] : new double[hops.Length];
        for (var stop = 0; stop < hops.Length; stop++)
        {
            next[stop] = hops[stop] == NoRoute ? -1e100 : rates[stop] - (steps.Proximity * (prices[stop] + (steps.Costs.Sense * EnergyPrice)));
        }

        Steps.MaximiseUtility(next, steps.Proximity * weight);
        var (watts, costSum) = (0.0, 0.0);
        for (var stop = 0; stop < hops.Length; stop++)
        {
            if (hops[stop] == NoRoute)
            {
                rates[stop] = 0;
                continue;
            }

            var (inflow, children, outflow, parents) = StepLinks(stop);
            var rate = steps.Ahead(rates[stop], next[stop]);
            rates[stop] = next[stop];
            prices[stop] = steps.FlowPrice(prices[stop], rate + inflow - outflow, children + parents, round);
            watts += steps.Costs.Power(rate, inflow, outflow);
            costSum += steps.Costs.Power(1, children, parents);
        }

        EnergyPrice = steps.EnergyPrice(EnergyPrice, watts - wattsAllowed, costSum, round);
    }

    private (double Inflow, int Children, double Outflow, int Parents) StepLinks(int stop)
    {
        var (inflow, children, outflow, parents) = (0.0, 0, 0.0, 0);

        // As they were broadcast. With more digits than a neighbour has, a tie would turn a printed link on at one end and off at the other.
        var mine = ((float)prices[stop], (float)EnergyPrice);
        if (hops[stop] == 0)
        {
            var next = steps.Uplink(uplink, mine);
            (outflow, parents, uplink) = (steps.Ahead(uplink, next), 1, next);
        }

        foreach (var neighbour in CollectionsMarshal.AsSpan(neighbours))
        {
            var (theirHops, price) = neighbour.Last.Stops[stop];
            var (theirs, last) = ((price, neighbour.Last.EnergyPrice), neighbour.Flows[stop]);
            neighbour.Flows[stop] = 0;
            if (theirHops == hops[stop] - 1)
            {
                neighbour.Flows[stop] = steps.Link(last, mine, theirs);
                (outflow, parents) = (outflow + steps.Ahead(last, neighbour.Flows[stop]), parents + 1);
            }
            else if (theirHops == hops[stop] + 1)
            {
                var heard = neighbour.FlowTo(self, stop);
                (inflow, children) = (inflow + steps.Ahead(heard, steps.Link(heard, theirs, mine)), children + 1);
            }
        }

        return (inflow, children, outflow, parents);
    }

    private sealed class Neighbour(Multipliers first)
    {
        public Multipliers Last { get; set; } = first;

        /// <summary>Rounds since it was last heard.</summary>
        public int Silence { get; set; }

        /// <summary>This sensor's link rate to it, at each stop.</summary>
        public double[] Flows { get; } = new double[first.Stops.Length];

        public double FlowTo(int parent, int stop)
        {
            foreach (var link in Last.Links)
            {
                if (link.Parent == parent && link.Stop == stop)
                {
                    return link.Rate;
                }
            }

            return 0;
        }
    }
}

/// <summary>A sensor's rate at one stop, and its link rate to each parent of its route. They may not yet be feasible.</summary>
internal sealed record StopPlan(Route Route, ImmutableArray<int> Children, double Rate, ImmutableArray<double> Flows)
{
    /// <summary>Stands for the vehicle among a route's parents.</summary>
    public const int Vehicle = -1;
}
