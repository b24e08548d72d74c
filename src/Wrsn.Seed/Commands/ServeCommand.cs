using System.CommandLine;
using Wrsn.Seed.Serving;

namespace Wrsn.Seed.Commands;

internal sealed class ServeCommand : WrsnCommand
{
    public ServeCommand()
        : base("serve", "Run on-demand for another program, which is the scheduler, over lines of JSON on the pipes.")
    {
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        using var pipe = new Pipe();
        new Session(pipe).Serve();
        return ExitStatus.Fine;
    }
}
