using System.Runtime.ExceptionServices;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>
/// Threads that help the caller through one window's cells. A window can be over in 100 µs, which is less than
/// the thread pool takes to wake a thread, so these spin briefly for the next before they sleep.
/// </summary>
internal sealed class CellThreads : IDisposable
{
    private const int SpinsBeforeSleep = 600;

    private readonly SemaphoreSlim wake = new(0);
    private readonly ManualResetEventSlim finished = new(false, spinCount: 0);
    private readonly int[] claimedIn;
    private readonly Thread[] threads;
    private Action<int> work = _ => { };
    private ExceptionDispatchInfo? failure;
    private volatile int round;
    private volatile bool dismissed;
    private int unfinished;
    private int sleepers;

    /// <param name="threads">How many threads may work, the caller's included.</param>
    /// <param name="items">How many items each round has.</param>
    public CellThreads(int threads, int items)
    {
        claimedIn = new int[items];
        var count = Math.Min(threads, items);
        this.threads = [.. Enumerable.Range(1, count - 1).Select(member => new Thread(() => Help(member * items / count)) { IsBackground = true, Name = "cells" })];
        Array.ForEach(this.threads, thread => thread.Start());
    }

    /// <summary>Does every item once. The caller takes whatever the others do not get to, so a slow waker delays nothing.</summary>
    public void Run(Action<int> each)
    {
        (work, unfinished) = (each, claimedIn.Length);
        finished.Reset();
        round++;
        if (Interlocked.Exchange(ref sleepers, 0) is > 0 and var asleep)
        {
            wake.Release(asleep);
        }

        Share(round, 0);
        for (var spins = 0; !finished.IsSet && spins < SpinsBeforeSleep; spins++)
        {
            Thread.SpinWait(4);
        }

        finished.Wait();
        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    public void Dispose()
    {
        dismissed = true;
        wake.Release(threads.Length + 1);
        Array.ForEach(threads, thread => thread.Join());
        wake.Dispose();
        finished.Dispose();
    }

    /// <summary>Each thread starts at its own item, so that a cell tends to stay in one core's cache.</summary>
    private void Share(int current, int first)
    {
        for (var step = 0; step < claimedIn.Length; step++)
        {
            var item = (first + step) % claimedIn.Length;
            if (Interlocked.CompareExchange(ref claimedIn[item], current, current - 1) != current - 1)
            {
                continue;
            }

            try
            {
                work(item);
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }

            if (Interlocked.Decrement(ref unfinished) == 0)
            {
                finished.Set();
            }
        }
    }

    private void Help(int first)
    {
        for (int done = 0, spins = 0; !dismissed;)
        {
            if (round != done)
            {
                Share(done = round, first);
                spins = 0;
            }
            else if (spins++ < SpinsBeforeSleep)
            {
                Thread.SpinWait(4);
            }
            else
            {
                // Missing the wake-up of a round that starts just now costs that round's help, no more.
                Interlocked.Increment(ref sleepers);
                wake.Wait();
            }
        }
    }
}
