using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Serilog;
using Wrsn.Actors.Model;

namespace Wrsn.Seed.Commands;

internal enum ExitStatus
{
    Fine,
    Violated,
    BadInput,
    Unfinished,
}

/// <summary>A subcommand. Whatever goes wrong in it becomes one message and an exit status.</summary>
internal abstract class WrsnCommand : Command
{
    protected WrsnCommand(string name, string description)
        : base(name, description) => SetAction(parsed => (int)Guard(parsed));

    /// <summary>Whether Ctrl-C asks the command to stop at a safe point. A second one always ends the process.</summary>
    protected virtual bool StopsGracefully => false;

    public static ExitStatus Fail(ExitStatus status, string message)
    {
        Console.Error.WriteLine($"wrsn: {Terminal.Plain(message)}");
        return status;
    }

    protected abstract ExitStatus Execute(ParseResult parsed, CancellationToken cancellation);

    private ExitStatus Guard(ParseResult parsed)
    {
        using var stop = new CancellationTokenSource();
        var sinceFirst = new Stopwatch();
        void Interrupt(PosixSignalContext signal)
        {
            // A batch system may send one request to stop by two routes at once.
            var isEcho = signal.Signal == PosixSignal.SIGTERM && sinceFirst.Elapsed < TimeSpan.FromSeconds(1);
            signal.Cancel = StopsGracefully && (!stop.IsCancellationRequested || isEcho);
            if (StopsGracefully && !stop.IsCancellationRequested)
            {
                Console.Error.WriteLine("Stopping at the next safe point. Press Ctrl-C again to stop at once.");
            }

            sinceFirst.Start();
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            return Execute(parsed, stop.Token);
        }
        catch (InputException error)
        {
            return Fail(ExitStatus.BadInput, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitStatus.Unfinished, "interrupted");
        }
        catch (Exception error)
        {
            Log.Debug(error, "The command failed");
            var expected = error is RunException or IOException or UnauthorizedAccessException or NotSupportedException or OutOfMemoryException;
            return Fail(ExitStatus.Unfinished, expected ? error.Message : $"internal error: {error}");
        }
        finally
        {
            Log.CloseAndFlush();
        }
    }
}
