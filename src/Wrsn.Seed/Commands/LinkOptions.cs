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
    private readonly Option<string> timeout = new("--join-timeout") { Description = "How long seed and workers wait for each other", HelpName = "T", DefaultValueFactory = _ => "2 min" };

    public LinkOptions(Command command)
    {
        command.Add(tls);
        command.Add(insecure);
        command.Add(timeout);
    }

    public bool AnyGiven(ParseResult parsed) => parsed.GetValue(tls) is not null || parsed.GetValue(insecure);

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

    private static double ParseSeconds(string text) =>
        Quantity.ParseTime(text).Seconds is > 0 and var seconds ? seconds : throw new FormatException("must be above zero");
}
