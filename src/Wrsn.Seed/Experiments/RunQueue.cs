using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Serilog;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;

namespace Wrsn.Seed.Experiments;

/// <summary>Shares jobs out among runners, each on a thread of its own.</summary>
internal static class RunQueue
{
    /// <summary>A runner whose host is lost retires, and its job goes to another. Any other exception stops the lot.</summary>
    public static void Drain<TJob, TRunner>(IReadOnlyList<TJob> jobs, IReadOnlyList<TRunner> runners, Action<TJob, TRunner> work, CancellationToken cancellation)
    {
        if (jobs.Count == 0)
        {
            return;
        }

        // Not disposed: after an interruption, threads that wait for a worker's answer outlive this call.
        var waiting = new BlockingCollection<TJob>(new ConcurrentQueue<TJob>(jobs));
        var end = new TaskCompletionSource<Exception?>();
        var (jobsLeft, runnersLeft) = (jobs.Count, runners.Count);

        void Serve(TRunner runner)
        {
            while (!end.Task.IsCompleted && waiting.TryTake(out var job, Timeout.Infinite, CancellationToken.None))
            {
                try
                {
                    work(job, runner);
                    _ = Interlocked.Decrement(ref jobsLeft) == 0 && end.TrySetResult(null);
                }
                catch (HostLostException lost) when (Interlocked.Decrement(ref runnersLeft) > 0)
                {
                    Log.Information("A run moves to another process: {Cause:l}", lost.Message);
                    lock (waiting)
                    {
                        _ = waiting.IsAddingCompleted || waiting.TryAdd(job);
                    }

                    return;
                }
                catch (Exception error)
                {
                    end.TrySetResult(error);
                }
            }
        }

        foreach (var runner in runners)
        {
            new Thread(() => Serve(runner)) { IsBackground = true }.Start();
        }

        using var interruption = cancellation.Register(() => end.TrySetResult(new OperationCanceledException(cancellation)));
        var failure = end.Task.Result;
        lock (waiting)
        {
            waiting.CompleteAdding();
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
