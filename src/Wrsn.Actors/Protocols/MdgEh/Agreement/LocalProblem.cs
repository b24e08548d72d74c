namespace Wrsn.Actors.Protocols.MdgEh.Agreement;

/// <summary>
/// The links on one side of a node, each pulled towards a target. The nearest flows with a given total are
/// max(0, target + give × level), for one level. A link's give is the common penalty over its own.
/// </summary>
internal sealed class Side
{
    // Running sums, over the links in the order in which a rising level opens them.
    private readonly (double Target, double Give)[] sums;

    /// <summary>Takes the array over.</summary>
    public Side((double Target, double Give)[] links)
    {
        sums = links;
        Array.Sort(Array.ConvertAll(links, link => -link.Target / link.Give), sums);
        for (var open = 1; open < sums.Length; open++)
        {
            sums[open] = (sums[open - 1].Target + sums[open].Target, sums[open - 1].Give + sums[open].Give);
        }
    }

    public bool IsEmpty => sums.Length == 0;

    public double LevelAt(double total)
    {
        var level = double.PositiveInfinity;
        foreach (var (target, give) in sums)
        {
            level = Math.Min(level, (total - target) / give);
        }

        return level;
    }

    /// <summary>The rate r at which gain / r equals the level for a total of r + inflow.</summary>
    public double FreeRate(double inflow, double gain)
    {
        var best = 0.0;
        foreach (var (target, give) in sums)
        {
            var spare = target - inflow;
            var rate = (spare + Math.Sqrt((spare * spare) + (4 * give * gain))) / 2;
            if (rate < best)
            {
                break;
            }

            best = rate;
        }

        return best;
    }
}

/// <summary>What a sensor may do, (31): spend that many watts on average, and use its radio all the time.</summary>
internal readonly record struct LocalProblem(double Watts, BitCosts Costs)
{
    private const int Bisections = 40;

    /// <summary>What it could relay if it sensed nothing.</summary>
    public double MostInflow => Math.Min(Watts / Costs.Relayed, Costs.BitRate / 2);

    /// <summary>The greatest factor by which that rate and inflow could grow.</summary>
    public double Room(double rate, double inflow) =>
        Math.Min(Watts / ((Costs.Own * rate) + (Costs.Relayed * inflow)), Costs.BitRate / (rate + (2 * inflow)));

    /// <summary>
    /// Solves (39) exactly, for a gain of the sensor's weight over the penalty. Given the inflow, all else has a closed form,
    /// and the objective is convex in the inflow.
    /// </summary>
    public (double Rate, double InLevel, double OutLevel) Solve(Side incoming, Side outgoing, double gain)
    {
        var inflow = 0.0;
        if (!incoming.IsEmpty && Slope(0, incoming, outgoing, gain) < 0)
        {
            var most = MostInflow;
            for (var step = 0; step < Bisections; step++)
            {
                var middle = (inflow + most) / 2;
                (inflow, most) = Slope(middle, incoming, outgoing, gain) > 0 ? (inflow, middle) : (middle, most);
            }
        }

        var (rate, _) = BestRate(inflow, outgoing, gain);
        return (rate, incoming.LevelAt(inflow), outgoing.LevelAt(rate + inflow));
    }

    private double Slope(double inflow, Side incoming, Side outgoing, double gain)
    {
        var (rate, displaced) = BestRate(inflow, outgoing, gain);
        var level = outgoing.LevelAt(rate + inflow);
        return incoming.LevelAt(inflow) + level + (displaced == 0 ? 0 : displaced * ((gain / rate) - level));
    }

    /// <summary>The best rate beside an inflow, and how much of it one more unit of inflow displaces under (25) or (6).</summary>
    private (double Rate, double Displaced) BestRate(double inflow, Side outgoing, double gain)
    {
        var (free, byEnergy, byAirtime) = (outgoing.FreeRate(inflow, gain), (Watts - (Costs.Relayed * inflow)) / Costs.Own, Costs.BitRate - (2 * inflow));
        return free <= Math.Min(byEnergy, byAirtime) ? (free, 0) : byEnergy <= byAirtime ? (byEnergy, Costs.Relayed / Costs.Own) : (byAirtime, 2);
    }
}
