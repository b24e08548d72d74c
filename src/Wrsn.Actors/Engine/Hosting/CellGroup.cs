using System.Runtime.InteropServices;
using Akka.Actor;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// One host's cells and their threads. Cells keep in step by the same rule as hosts: in each pass, one runs up to
/// the earliest of the others' promises.
/// </summary>
internal sealed class CellGroup : IDisposable
{
    /// <summary>Below this many events in a pass, handing a cell to another thread costs more than it saves.</summary>
    private const int EventsWorthThreads = 24;

    /// <summary>Above this many, passes are so few that looking for more lookahead costs more than it saves.</summary>
    private const int EventsOfADensePass = 400;

    /// <summary>More would lengthen every round, and save hardly any.</summary>
    private const int MostFronts = 24;

    private readonly int host;
    private readonly int firstCell;
    private readonly bool windowByWindow;
    private readonly Windows windows;
    private readonly CellThreads threads;
    private readonly IActorRef parent;
    private readonly IActorRef[] actors;
    private readonly Cell[] cells;
    private readonly Pass[] passes;
    private readonly Action<int> runPass;
    private readonly Promise promise = new();
    private int eventsSincePromise;
    private double eventsPerPass = EventsWorthThreads;
    private long windowEnd;

    public CellGroup(Scenario scenario, int host, Build build, CancellationToken cancellation)
    {
        var standing = CellBuilder.FindStanding(scenario.World, build.Cut, host);
        int[] indexes = [.. standing.Keys.Order()];
        this.host = host;
        firstCell = indexes[0];
        windowByWindow = build.WindowByWindow;
        windows = new Windows(scenario.World);
        Outgoing = new Outgoing(build.Cut.Hosts.Length);
        Context = new HostContext(scenario, build.Cut, new BodyIndex(scenario.World.Roster.Count, standing.Values.SelectMany(cell => cell)));
        parent = ActorSystems.Local.ActorOf(Props.Create<HostActor>());
        actors = parent.Ask<IActorRef[]>(indexes, CancellationToken.None).GetAwaiter().GetResult();
        threads = new CellThreads(build.Threads, indexes.Length);
        cells = new Cell[indexes.Length];
        passes = [.. indexes.Select(_ => new Pass(this))];
        runPass = slot => passes[slot].RunOn(actors[slot]);

        Cell Create(int slot, DeviceActors devices)
        {
            var sampler = build.SampleLevels ? new LevelSampler(scenario.World, build.SavedAt) : null;
            var numbers = CollectionsMarshal.AsSpan(standing[indexes[slot]]);
            return cells[slot] = CellBuilder.Create(Context, indexes[slot], numbers, devices, sampler, cancellation);
        }

        try
        {
            threads.Run(slot => new Populate(devices => Create(slot, devices)).RunOn(actors[slot]));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public HostContext Context { get; }

    public IReadOnlyList<Cell> Cells => cells;

    public Outgoing Outgoing { get; }

    public Progress Progress
    {
        get
        {
            var progress = Progress.None;
            foreach (var cell in cells)
            {
                progress += new Progress(cell.Next, cell.Reached, cell.LastEvent, cell.Unsettled > 0);
            }

            return progress;
        }
    }

    /// <summary>Window by window, the host may stop only between two, so that the observer has seen all of the last.</summary>
    public bool MayPause => !windowByWindow || Progress.Next >= windowEnd;

    public bool AwaitsObserver => windowByWindow && Array.Exists(cells, cell => cell.Outbox.Observations.Count > 0) && MayPause;

    public Cell? CellAt(int index) => (uint)(index - firstCell) < (uint)cells.Length ? cells[index - firstCell] : null;

    public T[] OnAllCells<T>(Func<Cell, T> work)
    {
        var results = new T[cells.Length];
        threads.Run(slot => new WorkOn(cell => results[slot] = work(cell)).RunOn(actors[slot]));
        return results;
    }

    /// <summary>A run without a duration ends after the first window that leaves nothing pending but battery checks.</summary>
    public long AliveUntil(Progress all) => Context.Scenario.World.Duration < Time.Never
        ? EventQueue.Empty
        : windows.EndOf(all.Unsettled ? Math.Max(all.Next, all.Reached) : all.Reached);

    /// <summary>Runs each cell as far as it can go, and lowers the horizon for what they sent. Returns whether any ran.</summary>
    public bool RunPass(ref Bounds bounds)
    {
        var ready = Prepare(bounds);
        if (ready == 0)
        {
            return false;
        }

        if (ready > 1 && eventsPerPass >= EventsWorthThreads)
        {
            threads.Run(runPass);
        }
        else
        {
            for (var slot = 0; slot < cells.Length; slot++)
            {
                runPass(slot);
            }
        }

        var events = 0;
        for (var slot = 0; slot < cells.Length; slot++)
        {
            events += passes[slot].Events;
            bounds = bounds with { Horizon = Math.Min(bounds.Horizon, Route(cells[slot]) + Context.Lookahead.Latency) };
        }

        eventsSincePromise += events;
        eventsPerPass += (events - eventsPerPass) / 8;
        return true;
    }

    /// <summary>This host's promise to the others. The next call overwrites it.</summary>
    public Promise Promise()
    {
        promise.Reset(eventsSincePromise < EventsOfADensePass ? MostFronts : 0, Context.Lookahead.Latency);
        eventsSincePromise = 0;
        foreach (var cell in cells)
        {
            cell.AddTo(promise, Context.Cut.Hosts[host], byDistance: true);
        }

        return promise;
    }

    public void Accept(ReadOnlySpan<RoutedEvent> events)
    {
        foreach (ref readonly var routed in events)
        {
            var slot = routed.Cell - firstCell;
            cells[slot].Schedule(routed.Event);
            passes[slot].Promise = Math.Min(passes[slot].Promise, routed.Event.At + Context.Lookahead.Latency);
        }
    }


    public Output? TakeOutput() => Array.TrueForAll(cells, cell => cell.Outbox.HasNoOutput)
        ? null
        : new Output(Take(outbox => outbox.Observations), Take(outbox => outbox.Receptions), Take(outbox => outbox.Levels));

    /// <summary>Works out every cell's promise anew, after events were queued by other means than a pass.</summary>
    public void Survey()
    {
        for (var slot = 0; slot < cells.Length; slot++)
        {
            passes[slot].Survey(cells[slot], byDistance: false);
        }
    }

    public void Dispose()
    {
        threads.Dispose();
        parent.GracefulStop(TimeSpan.FromMinutes(1)).GetAwaiter().GetResult();
    }

    /// <summary>Sets each cell's bounds for a pass, and returns how many can run.</summary>
    private int Prepare(Bounds bounds)
    {
        if (windowByWindow || cells.Length > 1)
        {
            var progress = Progress;
            var proven = progress with { Unsettled = progress.Unsettled && progress.Next < Math.Min(bounds.Horizon, bounds.FirstCrossing) };
            windowEnd = windows.EndOf(progress.Next);
            bounds = bounds with
            {
                Limit = windowByWindow ? Math.Min(bounds.Limit, windowEnd) : bounds.Limit,
                AliveUntil = Math.Max(bounds.AliveUntil, AliveUntil(proven)),
            };
        }

        var (first, second) = (EventQueue.Empty, EventQueue.Empty);
        foreach (var pass in passes)
        {
            (first, second) = (Math.Min(first, pass.Promise), Math.Min(second, Math.Max(first, pass.Promise)));
        }

        // If the last cell went as far as the others allow, it would overtake them, and they would take turns for good.
        second = cells.Length > 1 && eventsPerPass >= EventsWorthThreads ? first : second;
        var ready = 0;
        for (var slot = 0; slot < cells.Length; slot++)
        {
            var pass = passes[slot];
            pass.Bounds = bounds with { Horizon = Math.Min(bounds.Horizon, pass.Promise == first ? second : first) };
            pass.IsReady = cells[slot].CanRun(pass.Bounds);
            ready += pass.IsReady ? 1 : 0;
        }

        return ready;
    }

    /// <summary>Moves what a cell has posted. Returns the time of the first event for another host.</summary>
    private long Route(Cell cell)
    {
        var first = EventQueue.Empty;
        foreach (var routed in cell.Outbox.Events)
        {
            var other = Context.Cut.Cells[routed.Cell].Host;
            if (other == host)
            {
                Accept([routed]);
                continue;
            }

            Outgoing.Add(other, routed);
            first = Math.Min(first, routed.Event.At);
        }

        cell.Outbox.Events.Clear();
        return first;
    }

    private ImmutableArray<T> Take<T>(Func<Outbox, List<T>> listOf)
    {
        var items = new T[cells.Sum(cell => listOf(cell.Outbox).Count)];
        var filled = 0;
        foreach (var cell in cells)
        {
            var list = listOf(cell.Outbox);
            list.CopyTo(items, filled);
            filled += list.Count;
            list.Clear();
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(items);
    }

    /// <summary>One cell's part in a pass.</summary>
    private sealed class Pass(CellGroup group) : CellJob
    {
        private readonly Promise promise = new();

        public Bounds Bounds { get; set; }

        public bool IsReady { get; set; }

        public int Events { get; private set; }

        /// <summary>To the other cells.</summary>
        public long Promise { get; set; }

        public void Survey(Cell cell, bool byDistance)
        {
            promise.Reset(mostNamed: 0, group.Context.Lookahead.Latency);
            cell.AddTo(promise, cell.Territory, byDistance);
            Promise = promise.Time;
        }

        protected override void Do(IActorContext context, ref Cell? cell)
        {
            // A lone cell stops often, so that its host can look at the clock. Several would have to meet each time.
            var isAlone = group.cells.Length == 1;
            Events = IsReady ? cell!.RunEvents(Bounds, most: isAlone ? 128 : 4096) : 0;
            if (IsReady && !isAlone)
            {
                Survey(cell!, byDistance: group.eventsPerPass < EventsOfADensePass);
            }
        }
    }
}
