using System.Runtime.InteropServices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A sensor's rate at one stop, and its link rate to each parent. They may not yet be feasible.</summary>
internal sealed record StopPlan(
    StopRoute Route, ImmutableArray<int> Children, double Rate, ImmutableArray<double> Flows, double Price);

/// <summary>Where a cycle's iteration ended, which is where the next one starts.</summary>
internal sealed record Iterate(Plan Plan, int Rounds, ImmutableArray<StopPlan> Stops, double EnergyPrice);

/// <summary>
/// Section 4.2: one sensor's rates, link rates and multipliers. It goes on with the last multipliers heard. Both ends
/// of a link work its rate out from them, so link rates are sent only now and then, in case a loss has parted the two.
/// </summary>
internal sealed class RateControl
{
    private const int RoundsBetweenLinkRates = 16;

    /// <summary>An overload may be this many times the tolerance, since the repair cuts only what passes it.</summary>
    private const double OverloadAllowance = 10;

    private readonly Plan plan;
    private readonly Steps steps;
    private readonly int self;
    private readonly double weight;
    private readonly double wattsAllowed;
    private readonly double tolerance;
    private readonly AnchorRoutes routes;
    private readonly Stop[] stops;
    private Iterate? last;

    // A row for each neighbour, with a column for each stop and one for λ. Flat arrays keep a round cheap.
    private float[] theirPrices = [];
    private double[] outflows = [];
    private double[] inflows = [];

    private (int Sender, Multipliers Values)[] inbox = [];
    private int unread;
    private double steadyRate;
    private int unsettled;
    private int newestRound;
    private int sendsLinksUntil;

    /// <param name="plan">The cycle's plan.</param>
    /// <param name="steps">The update rule.</param>
    /// <param name="self">This sensor's index.</param>
    /// <param name="weight">Its utility weight.</param>
    /// <param name="wattsAllowed">Its budget over τ: the bound of (4) on Φ summed over all stops.</param>
    /// <param name="tolerance">The share by which a settled rate may move.</param>
    public RateControl(Plan plan, Steps steps, int self, double weight, double wattsAllowed, double tolerance)
    {
        this.plan = plan;
        this.steps = steps;
        this.self = self;
        this.weight = weight;
        this.wattsAllowed = wattsAllowed;
        this.tolerance = tolerance;
        routes = new AnchorRoutes(plan, self);
        stops = [.. plan.Anchors.Select(_ => new Stop { Price = steps.FirstFlowPrice })];
        EnergyPrice = steps.FirstEnergyPrice;
        Round = newestRound = -Timing.WarmUp(plan.HopLimit);
    }

    /// <summary>Rounds below 1 only spread the hop counts.</summary>
    public int Round { get; private set; }

    public double EnergyPrice { get; private set; }

    public IEnumerable<double> Rates => stops.Select(stop => stop.Rate);

    /// <summary>Whether no rate has moved for so long that word of it would have come from anywhere.</summary>
    public bool IsSettled => tolerance > 0 && Round >= unsettled + Timing.Patience(plan.HopLimit, unsettled);

    private int Columns => stops.Length + 1;

    /// <summary>Rates go with the square root of γ, and multipliers against it.</summary>
    private double Growth => Math.Sqrt(plan.Scale / last!.Plan.Scale);

    /// <summary>Starts from the last cycle's values. A new anchor starts with no data, at the going price.</summary>
    public void WarmStart(Iterate from)
    {
        last = from;
        EnergyPrice = from.EnergyPrice / Growth;
        for (var stop = 0; stop < stops.Length; stop++)
        {
            var before = Before(stop);
            stops[stop].Price = (before?.Price ?? from.Stops.Min(other => other.Price)) / Growth;
            stops[stop].Rate = (before?.Rate ?? 0) * Growth;
            stops[stop].Uplink = Math.Min(FlowBefore(stop, StopRoute.Vehicle), steps.Capacity);
        }
    }

    /// <summary>Only keeps the message. Reading a round's messages together misses the cache far less often.</summary>
    public void Hear(int sender, Multipliers values)
    {
        if (unread == inbox.Length)
        {
            Array.Resize(ref inbox, Math.Max(16, 2 * unread));
        }

        inbox[unread++] = (sender, values);
    }

    /// <summary>Takes in what was heard since the last round.</summary>
    public void ReadInbox(RadioSettings radio)
    {
        foreach (var (sender, values) in inbox.AsSpan(0, unread))
        {
            Read(sender, values, hasAllLinks: !radio.SharesChannel);
        }

        inbox.AsSpan(0, unread).Clear();
        unread = 0;
    }

    /// <summary>Does one round and returns what to broadcast.</summary>
    public Multipliers Step(RadioSettings radio)
    {
        Round = Math.Max(Round, newestRound) + 1;
        var rerouted = routes.Update();
        if (Round >= 1)
        {
            var isCalm = Iterate() && !rerouted && routes.LongestSilence < Timing.NeighbourLease / 2;
            unsettled = isCalm ? unsettled : Math.Max(unsettled, Round);
            sendsLinksUntil = rerouted || routes.LongestSilence > 0 ? Round + RoundsBetweenLinkRates : sendsLinksUntil;
        }

        var prices = new float[Columns];
        for (var stop = 0; stop < stops.Length; stop++)
        {
            prices[stop] = (float)stops[stop].Price;
        }

        prices[^1] = (float)EnergyPrice;
        var isFull = Round <= sendsLinksUntil || (Round + self) % RoundsBetweenLinkRates == 0;
        var values = new Multipliers(
            plan.Id,
            Round,
            unsettled,
            ImmutableCollectionsMarshal.AsImmutableArray(prices),
            isFull ? routes.Hops : [],
            isFull && Round >= 0 ? LinkRates(withZeros: radio.SharesChannel) : []);
        return radio.SharesChannel ? CutToAFrame(values, radio) : values;
    }

    public Iterate Result(RadioSettings radio)
    {
        ReadInbox(radio);
        routes.Update();
        return new Iterate(plan, Round, [.. Enumerable.Range(0, stops.Length).Select(ResultAt)], EnergyPrice);
    }

    /// <summary>
    /// Link rates that do not fit take turns, in an order that no period of the rounds can fall in with.
    /// </summary>
    private static Multipliers CutToAFrame(Multipliers values, RadioSettings radio)
    {
        var frames = radio.InFrames(values.Links, some => values with { Links = some });
        var goldenRatio = (1 + Math.Sqrt(5)) / 2;
        return frames[(int)(Math.Abs(values.Round) * goldenRatio % 1 * frames.Count)];
    }

    private void Read(int sender, Multipliers values, bool hasAllLinks)
    {
        if (values.Id != plan.Id)
        {
            return;
        }

        var row = routes.Hear(sender, values.Hops) * Columns;
        if (row == theirPrices.Length)
        {
            AddNeighbour(sender);
        }

        // A sensor that started late or has a slow clock catches up at its next step.
        newestRound = Math.Max(newestRound, values.Round);
        unsettled = Math.Max(unsettled, values.Unsettled);
        values.Prices.AsSpan().CopyTo(theirPrices.AsSpan(row));
        if (hasAllLinks && !values.Hops.IsEmpty)
        {
            inflows.AsSpan(row, Columns).Clear();
        }

        foreach (var link in values.Links)
        {
            if (link.Parent == self)
            {
                inflows[row + link.Stop] = link.Rate;
            }
        }
    }

    private StopPlan ResultAt(int stop)
    {
        ImmutableArray<int> Sensors(IEnumerable<StopLink> links) =>
            [.. links.Where(link => link.Stop == stop).Select(link => routes.SensorAt(link.Place))];

        var hops = routes.Hops[stop];
        var flows = routes.Parents.Where(link => link.Stop == stop).Select(link => outflows[Cell(link)]);
        return new StopPlan(
            new StopRoute(hops, hops == 0 ? [StopRoute.Vehicle] : Sensors(routes.Parents)),
            Sensors(routes.Children),
            hops == AnchorRoutes.NoRoute ? 0 : stops[stop].Rate,
            hops == 0 ? [stops[stop].Uplink] : [.. flows],
            stops[stop].Price);
    }

    /// <summary>(13) to (15). Returns whether this sensor's rate stood still, with its limits nearly kept.</summary>
    private bool Iterate()
    {
        var hops = routes.Hops;
        Span<double> next = stops.Length <= 64 ? stackalloc double[stops.Length] : new double[stops.Length];
        for (var stop = 0; stop < stops.Length; stop++)
        {
            // A stop without a route gets a u so low that its rate is zero.
            var price = stops[stop].Price + (steps.Costs.Sense * EnergyPrice);
            next[stop] = hops[stop] == AnchorRoutes.NoRoute ? -1e100 : stops[stop].Rate - (steps.Proximity * price);
        }

        Steps.MaximiseUtility(next, steps.Proximity * weight);
        StepLinks();
        double total = 0, load = 0, overflow = 0, watts = 0, costSum = 0;
        for (var index = 0; index < stops.Length; index++)
        {
            ref var stop = ref stops[index];
            if (hops[index] == AnchorRoutes.NoRoute)
            {
                stop.Rate = 0;
                continue;
            }

            var rate = steps.Advance(ref stop.Rate, next[index], double.MaxValue);
            var surplus = rate + stop.Inflow - stop.Outflow;
            stop.Price = steps.FlowPrice(stop.Price, surplus, stop.Children + stop.Parents, Round);
            watts += steps.Costs.Power(rate, stop.Inflow, stop.Outflow);
            costSum += steps.Costs.Power(1, stop.Children, stop.Parents);
            total += stop.Rate;
            load += rate + stop.Inflow;
            overflow += Math.Max(0, surplus);
        }

        EnergyPrice = steps.EnergyPrice(EnergyPrice, watts - wattsAllowed, costSum, Round);
        var hasMoved = Math.Abs(total - steadyRate) > tolerance * total;
        steadyRate = hasMoved ? total : steadyRate;
        var allowance = OverloadAllowance * tolerance;
        return !hasMoved && overflow <= allowance * Math.Abs(load) && watts <= (1 + allowance) * wattsAllowed;
    }

    /// <summary>
    /// (14), from the multipliers as they were broadcast. With more digits than a neighbour has, a tie would turn a
    /// printed link on at one end and off at the other.
    /// </summary>
    private void StepLinks()
    {
        var energyPrice = (float)EnergyPrice;
        for (var index = 0; index < stops.Length; index++)
        {
            ref var stop = ref stops[index];
            var isAnchor = routes.Hops[index] == 0;
            stop.Outflow = isAnchor ? steps.Uplink(ref stop.Uplink, ((float)stop.Price, energyPrice)) : 0;
            stop.Parents = isAnchor ? 1 : 0;
            stop.Inflow = stop.Children = 0;
        }

        foreach (var link in routes.Parents)
        {
            ref var stop = ref stops[link.Stop];
            stop.Outflow += steps.Link(ref outflows[Cell(link)], ((float)stop.Price, energyPrice), PricesAt(link));
            stop.Parents++;
        }

        foreach (var link in routes.Children)
        {
            ref var stop = ref stops[link.Stop];
            stop.Inflow += steps.Link(ref inflows[Cell(link)], PricesAt(link), ((float)stop.Price, energyPrice));
            stop.Children++;
        }
    }

    private int Cell(StopLink link) => (link.Place * Columns) + link.Stop;

    private (double Flow, double Energy) PricesAt(StopLink link) =>
        (theirPrices[Cell(link)], theirPrices[(link.Place * Columns) + stops.Length]);

    private ImmutableArray<LinkRate> LinkRates(bool withZeros)
    {
        var rates = ImmutableArray.CreateBuilder<LinkRate>(routes.Parents.Length);
        foreach (var link in routes.Parents)
        {
            if (outflows[Cell(link)] is var flow && (flow > 0 || withZeros))
            {
                rates.Add(new LinkRate(link.Stop, routes.SensorAt(link.Place), (float)flow));
            }
        }

        return rates.DrainToImmutable();
    }

    private void AddNeighbour(int sensor)
    {
        var row = theirPrices.Length;
        Array.Resize(ref theirPrices, row + Columns);
        Array.Resize(ref outflows, row + Columns);
        Array.Resize(ref inflows, row + Columns);
        for (var stop = 0; stop < stops.Length; stop++)
        {
            outflows[row + stop] = FlowBefore(stop, sensor);
        }
    }

    private StopPlan? Before(int stop) =>
        last?.Plan.Anchors.IndexOf(plan.Anchors[stop]) is >= 0 and var index ? last.Stops[index] : null;

    private double FlowBefore(int stop, int parent) =>
        Before(stop) is { } before && before.Route.Parents.IndexOf(parent) is >= 0 and var link
            ? before.Flows[link] * Growth
            : 0;

    private struct Stop
    {
        public double Rate;
        public double Price;
        public double Uplink;

        // Sums over this round's links.
        public double Inflow;
        public double Outflow;
        public int Children;
        public int Parents;
    }
}
