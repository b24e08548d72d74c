using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>How a process is reached.</summary>
/// <param name="Listen">Where it listens; port zero picks a free one.</param>
/// <param name="Tls">The certificates, if links are to be secured.</param>
/// <param name="Advertise">Where the others connect, if that is not where it listens. Port zero is the one it listens on.</param>
internal sealed record Binding(IPEndPoint Listen, Certificates? Tls = null, IPEndPoint? Advertise = null);

/// <summary>This process's end of the cluster: a link to each peer, and news of who comes and goes.</summary>
internal sealed class Endpoint : IDisposable
{
    private const string SystemName = "wrsn";

    private readonly ConcurrentDictionary<string, Link> links = new();
    private readonly long incarnation = RandomNumberGenerator.GetInt32(1, int.MaxValue);
    private readonly Action<Received> deliver;
    private readonly ExtendedActorSystem system;
    private readonly Akka.Cluster.Cluster cluster;
    private readonly Timer pulse;

    /// <param name="binding">Where it is.</param>
    /// <param name="deliver">Takes each message, on any thread.</param>
    public Endpoint(Binding binding, Action<Received> deliver)
    {
        // Heartbeats run on the thread pool, and must get a thread even while planning or waiting occupies others.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 4), ports);

        this.deliver = deliver;
        system = CreateSystem(binding);
        cluster = Akka.Cluster.Cluster.Get(system);
        Self = cluster.SelfAddress.ToString();
        Listening = new IPEndPoint((binding.Advertise ?? binding.Listen).Address, cluster.SelfAddress.Port ?? 0);

        Func<string, Link> linkTo = LinkTo;
        Action<string> refused = peer => links.GetValueOrDefault(peer)?.MarkRefused();
        system.ActorOf(Props.Create(() => new LinkActor(linkTo)).WithDispatcher(InlineDispatcher.Name), "link");
        system.ActorOf(Props.Create(() => new MembershipActor(deliver, refused)), "membership");
        system.WhenTerminated.ContinueWith(_ => deliver(new Received(Self, new PeerLost("its links were shut down"))), TaskScheduler.Default);
        pulse = new Timer(_ => Array.ForEach([.. links.Values], link => link.Pulse()), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public string Self { get; }

    /// <summary>Where the others reach it.</summary>
    public IPEndPoint Listening { get; }

    internal ActorSystem ActorSystem => system;

    /// <summary>
    /// Has sockets finish their work on the thread that polls them, which saves a hand-over in every round. Call it before
    /// any is opened, and only in a process with no others: a database's or the viewer's could block that thread.
    /// </summary>
    public static void DedicateSockets() => Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "1");

    /// <summary>An address without Akka's scheme and system name, as users know it.</summary>
    public static string Short(string address) => address[(address.IndexOf('@', StringComparison.Ordinal) + 1)..];

    public string AddressOf(IPEndPoint other) => cluster.SelfAddress
        .WithHost(other.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{other.Address}]" : other.Address.ToString())
        .WithPort(other.Port).ToString();

    public void FormCluster() => cluster.Join(cluster.SelfAddress);

    /// <summary>Keeps trying until the seed node answers.</summary>
    public void Join(string seed) => cluster.JoinSeedNodes([Address.Parse(seed)]);

    /// <summary>Removes a peer from the cluster for good.</summary>
    public void Expel(string peer)
    {
        LinkTo(peer).Close();
        if (!cluster.IsTerminated)
        {
            cluster.Down(Address.Parse(peer));
        }
    }

    /// <summary>Asking for a link opens it.</summary>
    public Link LinkTo(string peer) => links.TryGetValue(peer, out var link) ? link : links.GetOrAdd(peer, NewLink);

    public void Send(string peer, Message content) => LinkTo(peer).Send(content);

    /// <summary>Does not wait: leaving a cluster in good order takes seconds, and nobody is left who needs it.</summary>
    public void Dispose()
    {
        pulse.Dispose();
        system.Abort();
    }

    private static ExtendedActorSystem CreateSystem(Binding binding)
    {
        var (listen, tls, advertise) = binding;
        var settings = ConfigurationFactory.ParseString($$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{listen.Address}}"
              port = {{listen.Port}}
              public-hostname = "{{advertise?.Address}}"
              public-port = {{advertise?.Port ?? 0}}
              enable-ssl = {{(tls is null ? "off" : "on")}}
            }
            """).WithFallback(ActorSystems.Settings("cluster.hocon")).WithFallback(ActorSystems.Settings("akka.hocon"));
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(settings));
        try
        {
            return (ExtendedActorSystem)ActorSystem.Create(SystemName, tls is null ? setup : setup.And(tls.ToSetup()));
        }
        catch (AggregateException error) when (error.Flatten().InnerException?.GetBaseException() is SocketException cause)
        {
            var advice = cause.SocketErrorCode == SocketError.AddressNotAvailable
                ? $". It is not an address of this machine; behind NAT or in a container use --listen 0.0.0.0:PORT --advertise {listen}"
                : "";
            throw new InputException($"cannot listen on {listen}: {cause.Message}{advice}");
        }
    }

    private Link NewLink(string peer)
    {
        var actor = system.Provider.ResolveActorRef($"{peer}/user/link");
        return new Link(Self, incarnation, frame => actor.Tell(frame, ActorRefs.NoSender), content => deliver(new Received(peer, content)));
    }
}
