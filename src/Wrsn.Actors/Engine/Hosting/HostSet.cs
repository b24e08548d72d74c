using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Hosting;

internal readonly record struct BuildOptions(int? CellsPerHost, bool SampleLevels, bool WindowByWindow);

/// <summary>The hosts of one cut, as the coordinator drives them. Those in other processes run their rounds themselves.</summary>
internal sealed class HostSet
{
    /// <summary>One brings a host the limit, one carries off its last events, and the third shows where all stopped.</summary>
    private const int RoundsToStop = 3;

    /// <summary>Pieces that a host may have waiting while it restores.</summary>
    private const int PiecesUnderWay = 4;

    /// <summary>The collector needs room beyond the live objects.</summary>
    private const double HeapHeadroom = 1.15;

    private readonly World world;
    private readonly IReadOnlyList<IHost> hosts;
    private readonly Capacity[] capacities;
    private readonly Host[] local;
    private readonly Rounds rounds;
    private readonly Cut cut;
    private readonly int? cellsPerHost;
    private readonly Progress earlier = Progress.None;

    public HostSet(World world, IReadOnlyList<IHost> hosts, BuildOptions options, Snapshot? from, CancellationToken cancellation)
    {
        this.world = world;
        this.hosts = hosts;
        cellsPerHost = options.CellsPerHost;
        capacities = [.. hosts.Select(host => host.Capacity)];
        local = [.. hosts.OfType<Host>()];
        cut = Plan(from?.Head);
        foreach (var host in hosts)
        {
            host.Order(new Build(cut, host.Capacity.Threads, options.SampleLevels, options.WindowByWindow, from?.Head.Clock));
        }

        AwaitAll<Done>(cancellation);
        if (from is not null)
        {
            Restore(from, cancellation);
            earlier = earlier with { Reached = from.Head.Clock.Nanoseconds - 1, LastEvent = from.Head.LastEvent };
            EarlierCounts = from.Head.Counts;
        }

        Command<Done>(new Begin());
        rounds = local[0].Rounds!;
        Hold();
    }

    public int Count => hosts.Count;

    public int[] CellCounts => [.. cut.Cells.CountBy(cell => cell.Host).Select(host => host.Value)];

    /// <summary>The message ledger at the snapshot that these hosts started from.</summary>
    public MessageCounts EarlierCounts { get; }

    public Progress Progress => rounds.Progress + earlier;

    /// <summary>The end of the last window that any host has entered.</summary>
    public long Boundary => new Windows(world).EndOf(Progress.Reached);

    public long RoundCount { get; private set; }

    public TimeSpan Waited => rounds.Waited;

    public bool WouldWait => rounds.WouldWait;

    public static long MemoryNeeded(World world, SnapshotHead? from) => Math.Max(MemoryBudget.LeastFor(world), from?.MemoryBytes ?? 0);

    public void Work(Steering steering)
    {
        RoundCount++;
        foreach (var host in local)
        {
            host.Work(host == local[0] ? steering : null);
        }
    }

    public void Collect()
    {
        foreach (var host in local)
        {
            host.Rounds!.Collect();
        }
    }

    /// <summary>Stops every host where it is, with nothing under way. They then take commands.</summary>
    public void Hold(bool traceMessages = false)
    {
        for (var left = Count == 1 ? 1 : RoundsToStop; left > 0; left--)
        {
            Work(new Steering(0, traceMessages));
            Collect();
        }
    }

    public void TakeOutputs(Action<Output> take)
    {
        rounds.Outputs.ForEach(take);
        rounds.Outputs.Clear();
    }

    public T[] Command<T>(HostCommand command)
        where T : HostAnswer
    {
        foreach (var host in hosts)
        {
            host.Order(command);
        }

        return AwaitAll<T>(CancellationToken.None);
    }

    /// <summary>A snapshot whose pieces stay with their hosts until they are read, once and in order.</summary>
    public Snapshot Assemble(Time clock, ImmutableArray<ImmutableArray<byte>> observerPieces, HostSaved[] saved)
    {
        IHost[] holders = [.. saved.SelectMany((host, index) => host.Extents.Select(_ => hosts[index]))];
        var head = new SnapshotHead(
            clock,
            Progress.LastEvent,
            saved.Aggregate(EarlierCounts, (sum, host) => sum + host.Counts),
            observerPieces.Length,
            [.. saved.SelectMany(host => host.Extents)],
            [.. saved.SelectMany(host => host.Loads)],
            Math.Min((long)(HeapHeadroom * saved.Sum(host => host.HeapBytes)), capacities.Sum(host => host.MemoryBytes)));
        return new Snapshot(
            head, piece => piece < observerPieces.Length ? observerPieces[piece] : holders[piece - observerPieces.Length].TakePiece());
    }

    public double GainOfNewCut(SnapshotHead head) => Count == 1
        ? 0
        : 1 - (CutPlanner.Bottleneck(Plan(head), head.Loads, capacities) / CutPlanner.Bottleneck(cut, head.Loads, capacities));

    private Cut Plan(SnapshotHead? from)
    {
        var isWhole = Count == 1 && (cellsPerHost ?? capacities[0].Threads) == 1;
        var loads = isWhole ? [] : from is null ? Load.Estimate(world) : [.. from.Loads];
        return CutPlanner.Plan(loads, capacities, (double)MemoryNeeded(world, from) / world.Roster.Count, cellsPerHost);
    }

    private T[] AwaitAll<T>(CancellationToken cancellation)
        where T : HostAnswer => [.. hosts.Select(host => (T)host.Await(cancellation))];

    /// <summary>Sends each piece to the hosts near its ground, since a message in the air may be heard across a border.</summary>
    private void Restore(Snapshot from, CancellationToken cancellation)
    {
        var lookahead = new Lookahead(world, new Radio.Propagation(world).Longest);
        var margin = lookahead.ReachMetres + lookahead.StrayMetres;
        var unanswered = new int[Count];
        void AwaitAllBut(int host, int most)
        {
            for (; unanswered[host] > most; unanswered[host]--)
            {
                hosts[host].Await(cancellation);
            }
        }

        foreach (var (index, extent) in from.Head.Extents.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var restore = new Restore(from.ReadPiece(from.Head.ObserverPieces + index));
            foreach (var host in Enumerable.Range(0, Count).Where(host => cut.Hosts[host].Touches(extent.Grown(margin))))
            {
                hosts[host].Order(restore);
                unanswered[host]++;
                AwaitAllBut(host, PiecesUnderWay);
            }
        }

        for (var host = 0; host < Count; host++)
        {
            AwaitAllBut(host, 0);
        }
    }
}
