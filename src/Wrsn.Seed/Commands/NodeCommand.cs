using System.CommandLine;
using Wrsn.Actors.Cluster;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;

namespace Wrsn.Seed.Commands;

internal sealed class NodeCommand : WrsnCommand
{
    private readonly Option<string> join = new("--join") { Description = "The address that the seed node listens on", HelpName = "HOST:PORT", Required = true };
    private readonly Option<string> listen = new("--listen")
    {
        Description = "Where other processes reach this one; a free port on the route to the seed node unless given",
        HelpName = "HOST:PORT",
    };

    private readonly LinkOptions link;

    public NodeCommand()
        : base("node", "Be a worker for a run, resume or sweep that was started with --listen.")
    {
        Add(join);
        Add(listen);
        link = new LinkOptions(this);
    }

    protected override bool StopsGracefully => true;

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        Endpoint.DedicateSockets();
        var seed = link.Resolve(parsed, join.Name, parsed.GetRequiredValue(join));
        link.Secure(parsed, join.Name, seed);
        var patience = link.Patience(parsed);
        if (seed.Port == 0)
        {
            throw new InputException("--join: the port cannot be 0");
        }

        var own = parsed.GetValue(listen) is { } text ? link.Resolve(parsed, listen.Name, text) : Addresses.Facing(seed);
        var binding = link.Bind(parsed, listen.Name, own);
        Logging.Start(file: null);
        using var worker = new Worker(binding);
        worker.Serve(seed, patience, cancellation);
        return ExitStatus.Fine;
    }
}
