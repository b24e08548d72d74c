using System.Collections.Concurrent;
using System.Diagnostics;
using Serilog;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Cluster;

/// <summary>The cluster as the seed node uses it: a host in this process and one in each worker, or a pool for whole runs.</summary>
internal sealed class SeedNode : IHostGroup
{
    private readonly Inbox inbox = new();
    private readonly Members members;
    private readonly SeedSettings settings;
    private volatile WorkerPool? pool;
    private volatile Exchange? exchange;

    /// <summary>The journal's thread waits here for pieces, and learns when one will not come.</summary>
    private volatile BlockingCollection<Message> forJournal = [];
    private Host? own;

    public SeedNode(SeedSettings settings)
    {
        this.settings = settings;
        members = new Members(settings, OnReceived);
    }

    /// <summary>How many of the hosts share this machine's cores.</summary>
    public int HostsOnThisMachine => settings.Binding is null ? settings.Workers + 1 : 1;

    public System.Net.IPEndPoint Listening => members.Endpoint.Listening;

    public bool WantsNewCut => members.HaveChanged;

    public IReadOnlyList<IHost> Start(Scenario scenario, int threads, long memoryBytes = 0, CancellationToken cancellation = default)
    {
        members.AwaitAll(forPool: false, cancellation);
        if (own is not null)
        {
            own.Dispose();
            MemoryBudget.Reclaim();
        }

        var (workers, others, capacities) = AwaitRoom(scenario.World, threads, memoryBytes, cancellation);
        ImmutableArray<string> addresses = [members.Endpoint.Self, .. workers.Select(worker => worker.Address)];
        var current = exchange = new Exchange(members.Endpoint, (exchange?.Attempt ?? 0) + 1, addresses, inbox, Interrupt);
        var assign = new Assign(current.Attempt, scenario.Pack(), scenario.World.Layout.Draw, addresses);
        Array.ForEach(workers, worker => members.Endpoint.Send(worker.Address, assign));
        Array.ForEach(others, worker => members.Endpoint.Send(worker.Address, new StandBy(current.Attempt)));

        own = new Host(scenario, current) { Capacity = capacities[0] };
        return
        [
            own,
            .. Enumerable.Range(1, workers.Length).Select(index =>
                new RemoteHost(current, index, members.Endpoint.LinkTo(addresses[index]), forJournal) { Capacity = capacities[index] }),
        ];
    }

    public void CheckHosts() => exchange!.Poll();

    /// <summary>
    /// A function for each thread of each worker, which runs a whole scenario there.
    /// It throws <see cref="HostLostException"/> if that worker is lost.
    /// </summary>
    public IReadOnlyList<Func<Scenario, RunResult>> StartPool(CancellationToken cancellation = default)
    {
        var jobs = pool = new WorkerPool(members.Endpoint);
        members.AwaitAll(forPool: true, cancellation);
        return [.. members.Choose().Chosen.SelectMany(worker => Enumerable.Repeat<Func<Scenario, RunResult>>(
            scenario => jobs.Run(worker.Address, scenario), Math.Clamp(worker.Cores / HostsOnThisMachine, 1, Limits.Processes)))];
    }

    public void Dispose()
    {
        members.Dispose();
        own?.Dispose();
    }

    /// <summary>Chooses workers, and waits for more while those that are there cannot hold the run.</summary>
    private (Member[] Chosen, Member[] Others, Capacity[] Capacities) AwaitRoom(
        World world, int threads, long memoryBytes, CancellationToken cancellation)
    {
        var isFirst = own is null;
        for (Stopwatch? waited = null; ; cancellation.WaitHandle.WaitOne(200))
        {
            cancellation.ThrowIfCancellationRequested();

            // News of a loss from here on is about those chosen next.
            while (inbox.TryTake(out _))
            {
            }

            forJournal = [];
            var (chosen, others) = members.Choose();
            var capacities = CapacitiesOf(chosen, threads);
            var available = capacities.Sum(host => host.MemoryBytes);
            if (available >= memoryBytes)
            {
                return (chosen, others, capacities);
            }

            var shortfall = MemoryBudget.Shortfall(world, memoryBytes, available, capacities.Length);
            if (isFirst)
            {
                throw new InputException(shortfall);
            }

            if (waited?.Elapsed > settings.Patience || (settings.Binding is null && others.Length == 0))
            {
                throw new RunException($"{shortfall}. 'wrsn resume' goes on from the last checkpoint");
            }

            if (waited is null)
            {
                waited = Stopwatch.StartNew();
                Log.Warning("The remaining processes cannot hold the run. Waiting for a worker: wrsn node --join {Address:l}", Listening.ToString());
            }
        }
    }

    /// <summary>Children share this machine's cores. Any processes of one machine share its memory.</summary>
    private Capacity[] CapacitiesOf(Member[] workers, int threads)
    {
        (string Machine, int Cores, MemoryBudget Memory)[] all =
        [
            (Environment.MachineName, threads, MemoryBudget.OfThisProcess),
            .. workers.Select(worker => (worker.Offer.Machine, worker.Cores, worker.Offer.Memory)),
        ];
        return Array.ConvertAll(all, host => new Capacity(
            settings.Binding is null ? (double)threads / all.Length : host.Cores,
            host.Memory.ShareAmong(all.Count(other => other.Machine == host.Machine))));
    }

    private void OnReceived(Received received)
    {
        if (pool is { } jobs)
        {
            jobs.Accept(received);
            return;
        }

        if (received.Content is PeerLost || (received.Content is PieceSent sent && sent.Attempt == exchange?.Attempt))
        {
            forJournal.Add(received.Content);
        }

        if (received.Content is not PieceSent)
        {
            inbox.Add(received);
        }
    }

    private void Interrupt(Received received)
    {
        var current = exchange!;
        switch (received.Content)
        {
            case RunFailed failed when failed.Attempt == current.Attempt:
                throw new RunException(failed.Reason);
            case PeerLost lost when current.Includes(received.Peer):
                throw new HostLostException(lost.Reason);
        }
    }

    private sealed class RemoteHost(Exchange exchange, int index, Link link, BlockingCollection<Message> forJournal) : IHost
    {
        public Capacity Capacity { get; init; }

        public void Order(HostCommand command) => exchange.Tell(index, command);

        public HostAnswer Await(CancellationToken cancellation) => exchange.AwaitAnswer(index, cancellation);

        public ImmutableArray<byte> TakePiece()
        {
            link.Send(new PieceWanted(exchange.Attempt));
            var answer = forJournal.Take();
            return (answer as PieceSent)?.Piece ?? throw new HostLostException(((PeerLost)answer).Reason);
        }
    }
}
