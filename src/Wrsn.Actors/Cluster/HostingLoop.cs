using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Cluster;

/// <summary>A worker's hosting thread: it takes up one share after another, as the seed node assigns them.</summary>
internal sealed class HostingLoop(Endpoint endpoint, string seed)
{
    private readonly Inbox inbox = new();
    private volatile Share? share;
    private OfAttempt? next;

    public void Accept(Received received)
    {
        var current = share;
        if (received.Content is PieceWanted wanted)
        {
            // On the socket's thread, so that storing a checkpoint never waits for events.
            if (wanted.Attempt == current?.Attempt)
            {
                endpoint.Send(seed, new PieceSent(wanted.Attempt, current.Host.TakePiece()));
            }

            return;
        }

        inbox.Add(received);
        if (received.Content is Assign or StandBy)
        {
            current?.Abandoned.Cancel();
        }
    }

    public void Run()
    {
        while (true)
        {
            var attempt = next;
            next = null;
            try
            {
                if (attempt is Assign assign)
                {
                    HostShare(assign);
                }

                Interrupt(inbox.Take(CancellationToken.None));
            }
            catch (OperationCanceledException)
            {
                // The next turn of the loop takes up the new attempt.
            }
            catch (Exception error)
            {
                var reason = error is RunException ? error.Message : $"worker {endpoint.Listening} failed: {error.Message}";
                endpoint.Send(seed, new RunFailed(attempt?.Attempt ?? 0, reason));
            }

            if (attempt is Assign)
            {
                share = null;
                MemoryBudget.Reclaim();
            }
        }
    }

    private void HostShare(Assign assign)
    {
        var exchange = new Exchange(endpoint, assign.Attempt, assign.Hosts, inbox, Interrupt);
        using var host = new Host(Scenario.Unpack(assign.Scenario, assign.LayoutDraw), exchange);
        var current = share = new Share(assign.Attempt, host, new CancellationTokenSource());
        exchange.Execute = command => host.Execute(command, current.Abandoned.Token);
        while (host.Rounds is null)
        {
            exchange.Next(0);
        }

        while (true)
        {
            host.Work(steering: null);
            host.Rounds.Collect();
        }
    }

    private void Interrupt(Received received)
    {
        switch (received.Content)
        {
            case Assign or StandBy:
                next = (OfAttempt)received.Content;
                throw new OperationCanceledException();
            case Unreadable:
                throw new RunException($"worker {endpoint.Listening} cannot read a message from {Endpoint.Short(received.Peer)}");
        }
    }

    private sealed record Share(int Attempt, Host Host, CancellationTokenSource Abandoned);
}
