using System.CommandLine;
using System.Net;
using Wrsn.Actors.Cluster;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Commands;

/// <summary>The options that the seed and a worker share: how links are secured, and how long to wait for the other.</summary>
internal sealed class LinkOptions
{
    private readonly Option<string> tls = new("--tls") { Description = "Secure links by mutual TLS, with the certificates that 'wrsn certs' put here", HelpName = "DIR" };
    private readonly Option<bool> insecure = new("--insecure") { Description = "Allow an address other than loopback without TLS. Anyone who reaches it can join" };
    private readonly Option<string> timeout = new("--join-timeout") { Description = "How long the seed node and workers wait for each other to come, or come back", HelpName = "T", DefaultValueFactory = _ => "2 min" };

    private readonly Option<string> advertise = new("--advertise")
    {
        Description = "Where other processes reach this one, if NAT or a container hides the address it listens on",
        HelpName = "HOST:PORT",
    };

    public LinkOptions(Command command)
    {
        command.Add(advertise);
        command.Add(tls);
        command.Add(insecure);
        command.Add(timeout);
    }

    public bool AnyGiven(ParseResult parsed) => IsForOtherMachines(parsed) || parsed.GetValue(advertise) is not null;

    /// <summary>Reads an option's address. A machine's own name stands for its address on the network, where that is meant.</summary>
    public IPEndPoint Resolve(ParseResult parsed, string option, string text)
    {
        var address = Addresses.Parse(option, text);
        if (!Addresses.IsOwnNameOnLoopback(text, address))
        {
            return address;
        }

        var reachable = IsForOtherMachines(parsed) ? Addresses.Concrete(option, new IPEndPoint(IPAddress.Any, address.Port)) : address;
        if (IPAddress.IsLoopback(reachable.Address))
        {
            SummaryPrinter.PrintNotices(
                [$"{option}: {text} is {reachable} here, which no other machine can reach. For a cluster, give an address on the network, and --tls."]);
        }

        return reachable;
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="option">The option that gave the address.</param>
    /// <param name="listen">Where to listen, perhaps on any address.</param>
    public Binding Bind(ParseResult parsed, string option, IPEndPoint listen)
    {
        var certificates = Secure(parsed, option, listen);
        if (parsed.GetValue(advertise) is not { } text)
        {
            return new Binding(Addresses.Concrete(option, listen), certificates);
        }

        var advertised = Resolve(parsed, advertise.Name, text);
        return advertised.Address.Equals(IPAddress.Any) || advertised.Address.Equals(IPAddress.IPv6Any)
            ? throw new InputException($"{advertise.Name}: name the one address that the other machines will use, not {text}")
            : new Binding(listen.Port == 0 ? new IPEndPoint(listen.Address, advertised.Port) : listen, certificates, advertised);
    }

    /// <summary>The certificates to use, if any. Refuses to go beyond loopback without them unless told to.</summary>
    public Certificates? Secure(ParseResult parsed, string option, IPEndPoint address) => (parsed.GetValue(tls), parsed.GetValue(insecure)) switch
    {
        (not null, true) => throw new InputException("give --tls or --insecure, not both"),
        ({ } folder, _) => Certificates.Load(folder),
        (_, false) when !IPAddress.IsLoopback(address.Address) => throw new InputException(
            $"{option}: {address} is not a loopback address, so it needs mutual TLS. Make certificates with 'wrsn certs DIR' and add --tls DIR, or accept the risk with --insecure"),
        _ => null,
    };

    public TimeSpan Patience(ParseResult parsed) => TimeSpan.FromSeconds(parsed.Read(timeout, ParseSeconds)!.Value);

    public static double ParseSeconds(string text) =>
        Quantity.ParseTime(text).Seconds is > 0 and var seconds ? seconds : throw new FormatException("must be above zero");

    private bool IsForOtherMachines(ParseResult parsed) => parsed.GetValue(tls) is not null || parsed.GetValue(insecure);
}
