using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>
/// Turns what users type into addresses. Akka drops whatever is sent to another spelling of a process's address,
/// so names are resolved to numbers on both sides.
/// </summary>
internal static class Addresses
{
    public static IPEndPoint Parse(string option, string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(text.AsSpan(colon + 1), out var port))
        {
            throw new InputException($"{option}: expected HOST:PORT with a port up to 65535, such as 127.0.0.1:4053, not '{text}'");
        }

        var host = text[..colon].Trim('[', ']');
        try
        {
            var address = IPAddress.TryParse(host, out var numeric) ? numeric : Dns.GetHostAddresses(host).OrderBy(found => found.AddressFamily).First();
            return new IPEndPoint(address, port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{option}: cannot find the host '{host}'");
        }
    }

    /// <summary>Whether the text names a machine, and yet gave loopback, as Debian's hosts file does for a machine's own name.</summary>
    public static bool IsOwnNameOnLoopback(string text, IPEndPoint parsed) =>
        IPAddress.IsLoopback(parsed.Address)
        && text[..text.LastIndexOf(':')].Trim('[', ']') is var host
        && !IPAddress.TryParse(host, out _)
        && !host.Contains("localhost", StringComparison.OrdinalIgnoreCase)
        && !host.Contains("loopback", StringComparison.OrdinalIgnoreCase);

    /// <summary>A process has one address in the cluster, so "any" stands for the machine's only one.</summary>
    public static IPEndPoint Concrete(string option, IPEndPoint listen)
    {
        if (!listen.Address.Equals(IPAddress.Any) && !listen.Address.Equals(IPAddress.IPv6Any))
        {
            return listen;
        }

        var own = NetworkInterface.GetAllNetworkInterfaces().SelectMany(card => card.GetIPProperties().UnicastAddresses).Select(unicast => unicast.Address)
            .Where(address => address.AddressFamily == listen.AddressFamily && !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal).ToArray();
        return own.Length <= 1
            ? new IPEndPoint(own.FirstOrDefault(IPAddress.Loopback), listen.Port)
            : throw new InputException($"{option}: name the address that the other machines will use: {string.Join<IPAddress>(" or ", own)}");
    }

    /// <summary>This machine's address on the route to the seed. Connecting a datagram socket sends nothing.</summary>
    public static IPEndPoint Facing(IPEndPoint seed)
    {
        try
        {
            using var probe = new Socket(seed.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            probe.Connect(seed);
            return new IPEndPoint(((IPEndPoint)probe.LocalEndPoint!).Address, 0);
        }
        catch (SocketException error)
        {
            throw new InputException($"--join: there is no route to {seed}: {error.Message}");
        }
    }
}
