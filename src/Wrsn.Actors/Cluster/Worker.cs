using System.Diagnostics;
using System.Net;
using Serilog;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>
/// A worker process: it joins a seed node, hosts the shares it is given, and ends when the seed node does.
/// It reads and writes no files.
/// </summary>
internal sealed class Worker : IDisposable
{
    private readonly TaskCompletionSource<string?> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Endpoint endpoint;
    private readonly string build;
    private volatile string? seed;
    private volatile HostingLoop? hosting;
    private volatile MemberList? members;
    private ImmutableArray<string>? reportedHeard;
    private int greeted;

    public Worker(Binding binding, string? build = null)
    {
        this.build = build ?? BuildId.Current;
        endpoint = new Endpoint(binding, OnReceived);
    }

    /// <summary>Returns when the seed node has finished with this worker. Throws if it is refused, stopped or loses the seed node.</summary>
    /// <param name="seedAt">Where to join.</param>
    /// <param name="patience">How long to wait for the seed node, at first and whenever it falls silent.</param>
    /// <param name="stop">Asks to leave, which it does once its share is saved.</param>
    public void Serve(IPEndPoint seedAt, TimeSpan patience, CancellationToken stop = default)
    {
        var address = endpoint.AddressOf(seedAt);
        hosting = new HostingLoop(endpoint, address);
        seed = address;
        endpoint.Join(address);
        new Thread(hosting.Run) { IsBackground = true, Name = "host" }.Start();

        // The hosting thread may be deep in a protocol's planning, so the watch is kept here.
        var isLeaving = false;
        for (var clock = Stopwatch.StartNew(); !ended.Task.Wait(clock.Elapsed.TotalSeconds < 5 ? 20 : 200, CancellationToken.None);)
        {
            if (members is { } list)
            {
                Watch(endpoint.LinkTo(address), list, stop.IsCancellationRequested ? TimeSpan.Zero : patience);
                if (stop.IsCancellationRequested && !isLeaving)
                {
                    isLeaving = true;
                    endpoint.Send(address, new Leaving());
                }
            }
            else if (stop.IsCancellationRequested)
            {
                ended.TrySetResult(null);
            }
            else if (clock.Elapsed > patience)
            {
                ended.TrySetResult($"no seed node at {seedAt} admitted this worker within {patience.TotalSeconds} s. "
                    + "Check that it runs, that this is the address it printed, and that both have the same --tls certificates or none");
            }
        }

        // Saying goodbye spares the seed node its wait. The pause lets the message leave.
        endpoint.Send(address, new Dismiss(null));
        Thread.Sleep(200);
        if ((stop.IsCancellationRequested ? "interrupted" : ended.Task.Result) is { } problem)
        {
            throw new RunException(problem);
        }
    }

    public void Dispose() => endpoint.Dispose();

    private void Watch(Link toSeed, MemberList list, TimeSpan patience)
    {
        if (toSeed.IsRefused || toSeed.SilentPulses > list.GraceSeconds + patience.TotalSeconds)
        {
            ended.TrySetResult($"the seed node at {Endpoint.Short(seed!)} is gone, or has given this worker up");
        }

        bool IsHeard(string peer) =>
            peer != endpoint.Self && endpoint.LinkTo(peer) is { HasBeenHeard: true } link && link.SilentPulses <= list.GraceSeconds;
        var heard = list.Workers.RemoveAll(peer => !IsHeard(peer));
        if (reportedHeard?.SequenceEqual(heard) != true)
        {
            reportedHeard = heard;
            toSeed.Send(new Hearing(heard));
        }
    }

    private void OnReceived(Received received)
    {
        var fromSeed = received.Peer == seed;
        switch (received.Content)
        {
            case Carry or Unreadable:
            case OfAttempt when fromSeed:
                hosting?.Accept(received);
                break;
            case PeerJoined when fromSeed && Interlocked.Exchange(ref greeted, 1) == 0:
                endpoint.Send(received.Peer, new Hello(build, Environment.ProcessId, Environment.ProcessorCount));
                endpoint.Send(received.Peer, new Offer(Environment.MachineName, MemoryBudget.OfThisProcess, MathSamples.OfThisProcess));
                break;
            case MemberList list when fromSeed:
                Adopt(list);
                break;
            case Dismiss dismiss when fromSeed:
                ended.TrySetResult(dismiss.Refusal is { } reason ? $"the seed node refused this worker: {reason}" : null);
                break;
            case PeerReplaced when fromSeed:
                ended.TrySetResult($"the seed node at {Endpoint.Short(received.Peer)} is gone");
                break;
            case PeerLost when seed is not null && received.Peer == endpoint.Self:
                ended.TrySetResult(greeted == 0
                    ? "the TLS handshake with the seed node failed: both need certificates from the same authority"
                    : "the seed node has given this worker up");
                break;
            case RunWhole job when fromSeed:
                new Thread(() => endpoint.Send(received.Peer, WorkerPool.Do(job))) { IsBackground = true, Name = "run" }.Start();
                break;
        }
    }

    private void Adopt(MemberList list)
    {
        if (members is null)
        {
            Log.Information("Joined {Seed:l} as {Self:l}", Endpoint.Short(seed!), endpoint.Listening.ToString());
        }

        var before = members?.Workers ?? [];
        foreach (var gone in before.Except(list.Workers))
        {
            endpoint.LinkTo(gone).Close();
        }

        foreach (var peer in list.Workers.Except(before).Where(peer => peer != endpoint.Self))
        {
            endpoint.LinkTo(peer).Reopen();

            // Of two workers the later one connects, as two connections at once would cost one of them its frames.
            if (members is null)
            {
                endpoint.LinkTo(peer).ShowLife();
            }
        }

        members = list;
    }
}
