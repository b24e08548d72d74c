using System.Collections.Concurrent;
using System.Diagnostics;

namespace Wrsn.Actors.Cluster;

/// <summary>Messages waiting for a process's hosting thread.</summary>
internal sealed class Inbox
{
    /// <summary>The next one is usually this near, and waking a core that has gone idle would take a good part of that.</summary>
    private static readonly TimeSpan StayAwake = TimeSpan.FromMilliseconds(10);

    private readonly BlockingCollection<Received> waiting = [];
    private readonly CoreSharing core = new();

    public void Add(Received received) => waiting.Add(received);

    public bool TryTake(out Received received) => waiting.TryTake(out received);

    public Received Take(CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        while (waiting.Count == 0 && Stopwatch.GetElapsedTime(start) < StayAwake && core.Yield())
        {
        }

        return waiting.Take(cancellation);
    }
}
