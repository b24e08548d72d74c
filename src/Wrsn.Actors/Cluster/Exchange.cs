using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>One attempt's traffic, as one of its hosts sees it. What comes before it is wanted waits here.</summary>
/// <param name="endpoint">This process's end of the cluster.</param>
/// <param name="attempt">The attempt's number.</param>
/// <param name="hosts">The hosts' addresses by index.</param>
/// <param name="inbox">Where messages come from.</param>
/// <param name="interrupt">Sees whatever is not a <see cref="Carry"/>, and throws if the attempt is over.</param>
internal sealed class Exchange(Endpoint endpoint, int attempt, ImmutableArray<string> hosts, Inbox inbox, Action<Received> interrupt)
    : IPeers
{
    /// <summary>The seed node's commands stand in line with its rounds, since they take effect between two.</summary>
    private readonly Queue<Message>[] inOrder = [.. hosts.Select(_ => new Queue<Message>())];
    private readonly Queue<Message>[] answers = [.. hosts.Select(_ => new Queue<Message>())];
    private readonly CoreSharing core = new();

    public int Attempt => attempt;

    public int Self { get; } = hosts.IndexOf(endpoint.Self);

    public int Count => hosts.Length;

    /// <summary>On a worker, what carries out the seed node's commands.</summary>
    public Func<HostCommand, HostAnswer>? Execute { get; set; }

    public bool Includes(string peer) => hosts.Contains(peer);

    public void Send(int host, RoundMessage message) => Tell(host, message);

    /// <summary>Where cells fill every core, the socket's thread would otherwise wait for the end of a time slice.</summary>
    public void Flush() => core.Yield();

    public bool HasArrived(int host)
    {
        Poll();
        return inOrder[host].TryPeek(out var next) && next is RoundMessage;
    }

    public RoundMessage Receive(int host)
    {
        while (true)
        {
            if (Next(host) is { } message)
            {
                return message;
            }
        }
    }

    /// <summary>Waits for a host's next round, or carries out its next command and returns null.</summary>
    public RoundMessage? Next(int host)
    {
        var next = Take(inOrder[host], CancellationToken.None);
        if (next is HostCommand command)
        {
            Tell(host, Execute!(command));
        }

        return next as RoundMessage;
    }

    public void Tell(int host, Message content) => endpoint.Send(hosts[host], new Carry(attempt, content));

    public HostAnswer AwaitAnswer(int host, CancellationToken cancellation) => (HostAnswer)Take(answers[host], cancellation);

    /// <summary>Takes in what has come, without waiting.</summary>
    public void Poll()
    {
        while (inbox.TryTake(out var received))
        {
            Accept(received);
        }
    }

    private Message Take(Queue<Message> queue, CancellationToken cancellation)
    {
        while (queue.Count == 0)
        {
            Accept(inbox.Take(cancellation));
        }

        return queue.Dequeue();
    }

    private void Accept(Received received)
    {
        if (received.Content is not Carry carried)
        {
            interrupt(received);
        }
        else if (carried.Attempt == attempt && hosts.IndexOf(received.Peer) is >= 0 and var host)
        {
            (carried.Content is HostAnswer ? answers : inOrder)[host].Enqueue(carried.Content);
        }
    }
}
