using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// Hosts inside this process. One is the usual single-process run. Several take turns and pass their messages as
/// bytes, as late as the rules allow, which exercises all that a cluster does except the network.
/// </summary>
internal sealed class LocalHosts(int count = 1) : IHostGroup
{
    private Host[] hosts = [];

    public IReadOnlyList<IHost> Start(Scenario scenario, int threads, long memoryBytes = 0, CancellationToken cancellation = default)
    {
        if (hosts.Length > 0)
        {
            Dispose();
            MemoryBudget.Reclaim();
        }

        var available = MemoryBudget.OfThisProcess.ShareAmong(1);
        if (memoryBytes > available)
        {
            throw new InputException(MemoryBudget.Shortfall(scenario.World, memoryBytes, available, processes: 1));
        }

        var capacity = new Capacity(threads, available / count);
        var boxes = Enumerable.Range(0, count * count).Select(_ => new Queue<byte[]>()).ToArray();
        return hosts = [.. Enumerable.Range(0, count)
            .Select(index => new Host(scenario, new QueuedPeers(boxes, index, count)) { Capacity = capacity })];
    }

    public void Dispose() => Array.ForEach(hosts, host => host.Dispose());

    private sealed class QueuedPeers(Queue<byte[]>[] boxes, int self, int count) : IPeers
    {
        public int Self => self;

        public int Count => count;

        public void Send(int host, RoundMessage message) => boxes[(self * count) + host].Enqueue(PlainWriter.Encode(message));

        public bool HasArrived(int host) => false;

        public RoundMessage Receive(int host) => PlainReader.Decode<RoundMessage>(boxes[(host * count) + self].Dequeue());
    }
}
