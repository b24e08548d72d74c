using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>What a host brings to a run.</summary>
/// <param name="Cores">Its speed. Processes that share a machine may have less than one each.</param>
/// <param name="MemoryBytes">What it may use.</param>
internal readonly record struct Capacity(double Cores, long MemoryBytes)
{
    public int Threads => Math.Max(1, (int)Cores);
}

/// <summary>Halves the field along its longer side, again and again, so that each core gets the same work.</summary>
internal sealed class CutPlanner
{
    private const int DevicesWorthACell = 1000;

    /// <summary>The bytes of a device are an estimate, so no host is filled further unless all must be.</summary>
    private const double UsualFullness = 0.6;

    private readonly List<Split> splits = [];
    private readonly List<CellPlan> cells = [];
    private readonly List<Territory> territories = [];
    private readonly Func<Load, double> weightOf;
    private readonly Func<int, double, int> cellsOf;

    private CutPlanner(Func<Load, double> weightOf, Func<int, double, int> cellsOf)
    {
        this.weightOf = weightOf;
        this.cellsOf = cellsOf;
    }

    /// <param name="loads">Where the devices and the work are. It is reordered.</param>
    /// <param name="hosts">Who shares them.</param>
    /// <param name="bytesPerDevice">No host gets more devices than its memory holds, if all together hold them.</param>
    /// <param name="cellsPerHost">By default one for each thread, if the share is large enough to gain from that.</param>
    public static Cut Plan(Load[] loads, IReadOnlyList<Capacity> hosts, double bytesPerDevice, int? cellsPerHost)
    {
        int CellsOf(int host, double devices) =>
            cellsPerHost ?? Math.Clamp((int)(devices / DevicesWorthACell), 1, hosts[host].Threads);

        var devices = loads.Sum(load => load.Devices);
        var fullness = Math.Max(UsualFullness, devices * bytesPerDevice / hosts.Sum(host => (double)host.MemoryBytes));
        var room = hosts.Select(host => fullness * host.MemoryBytes / bytesPerDevice).ToArray();
        var cores = hosts.Select(host => host.Cores).ToArray();
        var byWork = new CutPlanner(load => load.Work, CellsOf).Plan(loads, cores);
        return SumByHost(byWork, loads, load => load.Devices).Zip(room).All(host => host.First <= host.Second)
            ? byWork
            : new CutPlanner(load => load.Devices, CellsOf).Plan(loads, Fill(devices, cores, room));
    }

    /// <summary>The most work that any core gets, which decides how fast the run goes.</summary>
    public static double Bottleneck(Cut cut, IEnumerable<Load> loads, IReadOnlyList<Capacity> hosts) =>
        SumByHost(cut, loads, load => load.Work).Select((work, host) => work / hosts[host].Cores).Max();

    private static double[] SumByHost(Cut cut, IEnumerable<Load> loads, Func<Load, double> amountOf)
    {
        var sums = new double[cut.Hosts.Length];
        foreach (var load in loads)
        {
            sums[cut.Cells[cut.CellAt(load.At)].Host] += amountOf(load);
        }

        return sums;
    }

    /// <summary>Shares devices out by cores. What does not fit the tightest hosts goes to the others.</summary>
    private static double[] Fill(double devices, double[] cores, double[] room)
    {
        var shares = new double[cores.Length];
        var coresLeft = cores.Sum();
        foreach (var host in Enumerable.Range(0, cores.Length).OrderBy(host => room[host] / cores[host]))
        {
            shares[host] = Math.Max(1e-9, Math.Min(room[host], devices * cores[host] / coresLeft));
            devices -= shares[host];
            coresLeft -= cores[host];
        }

        return shares;
    }

    private static double Sum(ReadOnlySpan<Load> loads, Func<Load, double> amountOf)
    {
        var sum = 0.0;
        foreach (var load in loads)
        {
            sum += amountOf(load);
        }

        return sum;
    }

    private Cut Plan(Load[] loads, double[] shares)
    {
        Divide(loads, Territory.Plane, shares, AddHost);
        return new Cut([.. splits], [.. cells], [.. territories]);
    }

    private int AddHost(ArraySegment<Load> loads, Territory territory)
    {
        var host = territories.Count;
        territories.Add(territory);
        var shares = Enumerable.Repeat(1.0, cellsOf(host, Sum(loads, load => load.Devices))).ToArray();
        return Divide(loads, territory, shares, (_, part) =>
        {
            cells.Add(new CellPlan(host, part));
            return ~(cells.Count - 1);
        });
    }

    private int Divide(
        ArraySegment<Load> loads, Territory whole, double[] shares, Func<ArraySegment<Load>, Territory, int> addPart)
    {
        if (shares.Length == 1)
        {
            return addPart(loads, whole);
        }

        var bounds = Area.Around(loads.Select(load => load.At));
        var onX = bounds.Width >= bounds.Height;
        var keys = loads.Select(load => onX ? load.At.X : load.At.Y).ToArray();
        keys.AsSpan().Sort(loads.AsSpan());

        var half = shares.Length / 2;
        var lowCount = CountBelow(loads, keys, shares[..half].Sum() / shares.Sum());
        var line = keys.Length == 0 ? 0 : (keys[Math.Max(0, lowCount - 1)] + keys[Math.Min(lowCount, keys.Length - 1)]) / 2;
        line = onX ? Math.Clamp(line, whole.Left, whole.Right) : Math.Clamp(line, whole.Bottom, whole.Top);
        var lowSide = onX ? whole with { Right = line } : whole with { Top = line };
        var highSide = onX ? whole with { Left = line } : whole with { Bottom = line };
        var low = Divide(loads[..lowCount], lowSide, shares[..half], addPart);
        var high = Divide(loads[lowCount..], highSide, shares[half..], addPart);
        splits.Add(new Split(onX, line, low, high));
        return splits.Count - 1;
    }

    /// <summary>The count that comes nearest to a share of the weight, and parts no two loads on one line.</summary>
    private int CountBelow(ReadOnlySpan<Load> loads, double[] keys, double share)
    {
        var missing = share * Sum(loads, weightOf);
        var best = (Count: 0, Error: missing);
        for (var count = 1; count < loads.Length; count++)
        {
            missing -= weightOf(loads[count - 1]);
            if (keys[count] > keys[count - 1] && Math.Abs(missing) < best.Error)
            {
                best = (count, Math.Abs(missing));
            }
        }

        return best.Count;
    }
}
