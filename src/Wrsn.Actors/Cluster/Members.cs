using System.Diagnostics;
using System.Net;
using Serilog;
using Serilog.Events;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <param name="Workers">How many to wait for.</param>
/// <param name="Binding">Where they join. Without it they are started as children, on loopback.</param>
/// <param name="Patience">How long to wait for workers to come, or to come back.</param>
internal sealed record SeedSettings(int Workers, Binding? Binding, TimeSpan Patience)
{
    public const int DefaultGraceSeconds = 20;

    /// <summary>How long a run waits for a silent worker before it goes on without.</summary>
    public int GraceSeconds { get; init; } = DefaultGraceSeconds;
}

/// <summary>
/// The seed node's list of workers. One that cannot be heard for the grace period loses its share but stays a member,
/// and gets a share again when everyone hears it. Messages that are not about membership pass through.
/// </summary>
internal sealed class Members : IDisposable
{
    /// <summary>Reports of one partition come in over a few pulses, and whom to drop depends on all of them.</summary>
    private static readonly TimeSpan StableAfter = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private readonly List<Member> members = [];
    private readonly Dictionary<string, Hello> greeted = [];
    private readonly TaskCompletionSource<Endpoint> opened = new();
    private readonly Stopwatch partitioned = new();
    private readonly SeedSettings settings;
    private readonly ChildWorkers? children;
    private readonly Action<Received> deliver;
    private readonly Timer watch;
    private List<Member> active = [];
    private int childrenExited;
    private bool hasStarted;
    private bool isPool;
    private bool closing;

    public Members(SeedSettings settings, Action<Received> deliver)
    {
        (this.settings, this.deliver) = (settings, deliver);

        // Children start first, so that they warm up while this process opens its port.
        children = settings.Binding is null ? new ChildWorkers(settings.Workers, OnChildExited) : null;
        opened.SetResult(new Endpoint(settings.Binding ?? new Binding(new IPEndPoint(IPAddress.Loopback, 0)), OnReceived));
        Endpoint.FormCluster();
        children?.Invite(Endpoint.Listening);
        watch = new Timer(_ => Watch(), null, 200, 200);
    }

    public Endpoint Endpoint => opened.Task.Result;

    /// <summary>Whether a worker with a share is leaving, or one without could have one.</summary>
    public bool HaveChanged { get; private set; }

    /// <summary>Waits until as many have come as the run was told to expect.</summary>
    /// <param name="forPool">Workers of a pool need not hear each other, and none is admitted later.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public void AwaitAll(bool forPool, CancellationToken cancellation)
    {
        isPool = forPool;
        if (!hasStarted && children is null)
        {
            Log.Information("Waiting for {Count} workers: wrsn node --join {Address:l}", settings.Workers, Endpoint.Listening.ToString());
        }

        for (var clock = Stopwatch.StartNew(); !hasStarted; cancellation.WaitHandle.WaitOne(hasStarted ? 0 : 10))
        {
            cancellation.ThrowIfCancellationRequested();
            lock (gate)
            {
                var usable = Usable();
                hasStarted = usable.Count + childrenExited >= settings.Workers;
                if (!hasStarted && clock.Elapsed > settings.Patience)
                {
                    throw new RunException(DescribeMissing(usable));
                }
            }
        }
    }

    /// <summary>Chooses the workers that get a share, and gives the others too.</summary>
    public (Member[] Chosen, Member[] Others) Choose()
    {
        lock (gate)
        {
            (active, HaveChanged) = (Usable(), false);
            partitioned.Reset();
            return ([.. active], [.. members.Except(active)]);
        }
    }

    public void Dispose()
    {
        watch.Dispose();
        lock (gate)
        {
            closing = true;
            members.ForEach(member => Endpoint.Send(member.Address, new Dismiss(null)));
        }

        children?.Dispose();
        SpinWait.SpinUntil(() => children is not null || HaveAllLeft(), TimeSpan.FromSeconds(3));
        Endpoint.Dispose();
    }

    private bool HaveAllLeft()
    {
        lock (gate)
        {
            return !members.Exists(IsHeard);
        }
    }

    private bool IsHeard(Member member) => Endpoint.LinkTo(member.Address).SilentPulses <= settings.GraceSeconds;

    private List<Member> Usable()
    {
        List<Member> heard = [.. active.Union(members).Where(member => member is { IsLeaving: false, Hears: not null } && IsHeard(member))];
        return isPool ? heard : Connectivity.LargestGroup(heard, (one, other) => one.IsLinkedWith(other));
    }

    private string DescribeMissing(List<Member> usable) =>
        $"{settings.Workers - usable.Count} of {settings.Workers} workers did not join {Endpoint.Listening} within {settings.Patience.TotalSeconds} s; "
        + (members.Count == 0 ? "none came" : $"only these came: {string.Join(", ", members)}")
        + (members.Count == usable.Count ? "" : $". Of them, {string.Join(", ", members.Except(usable))} cannot reach the other workers");

    private void Watch()
    {
        lock (gate)
        {
            foreach (var member in closing ? [] : members.ToArray())
            {
                Watch(member, Endpoint.LinkTo(member.Address));
            }

            if (isPool || closing)
            {
                return;
            }

            var isWhole = active.TrueForAll(one => active.TrueForAll(other => one == other || one.IsLinkedWith(other)));
            (isWhole ? partitioned.Reset : (Action)partitioned.Start)();
            if (partitioned.Elapsed > StableAfter)
            {
                active.Except(Usable()).ToList().ForEach(member => TakeShare(member, "it cannot reach the other workers"));
            }

            HaveChanged = hasStarted && (active.Exists(member => member.IsLeaving) || (members.Count > active.Count && Usable().Count > active.Count));
        }
    }

    private void Watch(Member member, Link link)
    {
        if (link.IsRefused)
        {
            Remove(member, "its process ended");
        }
        else if (link.SilentPulses > settings.GraceSeconds + settings.Patience.TotalSeconds)
        {
            Remove(member, "it stopped answering");
        }
        else if (!IsHeard(member))
        {
            TakeShare(member, "it stopped answering");
        }
        else if (member.IsLeaving && (isPool || !active.Contains(member)))
        {
            link.Send(new Dismiss(null));
        }
    }

    private void OnReceived(Received received)
    {
        var (peer, content) = received;
        if (content is OfAttempt or RanWhole)
        {
            deliver(received);
            return;
        }

        _ = Endpoint;
        lock (gate)
        {
            var member = members.Find(member => member.Address == peer);
            switch (content)
            {
                case Hello hello when hello.Build != BuildId.Current:
                    Refuse(peer, hello, $"the worker is build {hello.Build} and the seed is build {BuildId.Current}; install the same one on both");
                    break;
                case Hello hello:
                    greeted[peer] = hello;
                    break;
                case Offer offer when greeted.Remove(peer, out var hello):
                    Admit(new Member(peer, hello, offer), hello);
                    break;
                case Hearing hearing when member is not null:
                    member.Hears = [.. hearing.Workers];
                    break;
                case Leaving when member is not null:
                    member.IsLeaving = true;
                    break;
                case PeerLost lost when peer == Endpoint.Self:
                    members.ToList().ForEach(each => Remove(each, lost.Reason));
                    break;
                case PeerReplaced when member is not null:
                    Forget(member, "another process has its address");
                    break;
                case Unreadable when member is not null:
                    Remove(member, "a message from it cannot be read");
                    break;
                case Dismiss:
                    // A refused worker says goodbye too. Left in Akka's cluster, it would keep that from agreeing on anything.
                    Endpoint.Expel(peer);
                    members.FindAll(left => left == member).ForEach(left => Forget(left, "it left"));
                    break;
            }
        }
    }

    private void Admit(Member member, Hello hello)
    {
        var isFull = members.Count + 1 >= Limits.Processes || (isPool && hasStarted) || children?.Includes(member.ProcessId) == false;
        if (isFull)
        {
            Refuse(member.Address, hello, "the run already has all its workers");
        }
        else if (member.Offer.Maths.Differences() is { } functions)
        {
            Refuse(member.Address, hello, $"{functions} give other results on the worker's processor or system than on the seed node's, "
                + "so the run would depend on the cut. Use machines of one kind");
        }
        else
        {
            members.Add(member);
            Log.Write(children is null ? LogEventLevel.Information : LogEventLevel.Debug, "Worker {Worker:l} joined", member.ToString());
            Announce();
        }
    }

    private void Refuse(string peer, Hello hello, string reason)
    {
        Log.Warning("Refused {Worker:l}: {Reason:l}", Member.Describe(peer, hello), reason);
        Endpoint.Send(peer, new Dismiss(reason));
    }

    private void Announce()
    {
        var list = new MemberList([.. members.Select(member => member.Address)], settings.GraceSeconds);
        members.ForEach(member => Endpoint.Send(member.Address, list));
    }

    private void OnChildExited(int processId)
    {
        _ = Endpoint;
        lock (gate)
        {
            childrenExited++;
            members.FindAll(member => member.ProcessId == processId).ForEach(member => Remove(member, "its process ended"));
        }
    }

    private void Remove(Member member, string reason)
    {
        Endpoint.Expel(member.Address);
        Forget(member, reason);
    }

    private void Forget(Member member, string reason)
    {
        members.Remove(member);
        TakeShare(member, reason);
        if (!closing)
        {
            Announce();
        }
    }

    private void TakeShare(Member member, string reason)
    {
        if (active.Remove(member) && !closing)
        {
            deliver(new Received(member.Address, new PeerLost($"worker {member} is lost: {reason}")));
        }
    }
}
