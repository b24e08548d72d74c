using System.CommandLine;
using Wrsn.Actors.Cluster;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage.Journal;

namespace Wrsn.Seed.Commands;

/// <summary>The options that say which processes share the work.</summary>
internal sealed class ClusterOptions
{
    /// <summary>Each takes about 100 MB, so more on one machine is a slip of the finger.</summary>
    private const int MostChildren = 128;

    private readonly Option<int> nodes = new("--nodes") { Description = "Processes, this one included", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<string> listen = new("--listen") { Description = "Wait here for 'wrsn node' workers, in place of starting them", HelpName = "HOST:PORT" };
    private readonly Option<string> grace = new("--grace")
    {
        Description = "How long the run waits for a silent worker before it goes on without",
        HelpName = "T",
        DefaultValueFactory = _ => $"{SeedSettings.DefaultGraceSeconds} s",
    };

    private readonly LinkOptions link;

    public ClusterOptions(Command command)
    {
        command.Add(nodes);
        command.Add(listen);
        command.Add(grace);
        link = new LinkOptions(command);
    }

    /// <summary>Opens the seed's port and starts any child workers. Null if this process works alone.</summary>
    public SeedNode? Prepare(ParseResult parsed, bool hasOtherSockets = false)
    {
        var address = parsed.GetValue(listen) is { } text ? link.Resolve(parsed, listen.Name, text) : null;
        var (count, most) = (parsed.GetValue(nodes), address is null ? MostChildren : Limits.Processes);
        if (count < 1 || count > most)
        {
            throw new InputException($"--nodes: must be from 1 to {most}, not {count}");
        }

        if (count > 1 && !hasOtherSockets && Database.ConfiguredPostgres() is null)
        {
            Endpoint.DedicateSockets();
        }

        // Signs of life come once a second, so a shorter grace would drop sound workers.
        var settings = new SeedSettings(count - 1, null, link.Patience(parsed))
        {
            GraceSeconds = (int)Math.Clamp(Math.Ceiling(parsed.Read(grace, LinkOptions.ParseSeconds)!.Value), 3, 1e8),
        };
        if (address is null)
        {
            return link.AnyGiven(parsed) ? throw new InputException("--tls, --insecure and --advertise go with --listen")
                : count == 1 ? null
                : new SeedNode(settings);
        }

        var binding = link.Bind(parsed, listen.Name, address);
        return count == 1
            ? throw new InputException("--listen: say with --nodes how many processes to wait for, this one included")
            : new SeedNode(settings with { Binding = binding });
    }
}
