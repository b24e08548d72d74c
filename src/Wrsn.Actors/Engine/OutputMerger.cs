using System.Runtime.InteropServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;

namespace Wrsn.Actors.Engine;

/// <summary>
/// Holds what hosts report until all have passed its time, and then gives it to the observer and the trace in event
/// order. So neither can tell how far any host had run ahead.
/// </summary>
internal sealed class OutputMerger(RunObserver observer, IRecorder? recorder, Windows windows)
{
    private readonly List<OrderedObservation> facts = [];
    private readonly List<Reception> receptions = [];
    private readonly List<LevelSample> levels = [];
    private long publishedBefore = -1;

    /// <summary>The end of the window in which the observer ended the run, once it has.</summary>
    public long? End { get; private set; } = observer.Findings.EndRequested ? 0 : null;

    public int Waiting => facts.Count + receptions.Count + levels.Count;

    public void Add(Output? output)
    {
        if (output is not null)
        {
            facts.AddRange(output.Observations.AsSpan());
            receptions.AddRange(output.Receptions.AsSpan());
            levels.AddRange(output.Levels.AsSpan());
        }
    }

    /// <summary>Passes on what lies before a time that every host has reached, but nothing from past the run's end.</summary>
    public void PublishBefore(long time)
    {
        if (Waiting == 0 || (time == publishedBefore && levels.Count == 0))
        {
            return;
        }

        publishedBefore = time;
        List<Observation> observed = [];
        foreach (var seen in InOrder(TakeFirst(facts, fact => fact.Seen.Time.Nanoseconds < time)))
        {
            if (seen.Time.Nanoseconds >= End)
            {
                break;
            }

            observer.Observe(seen);
            observed.Add(seen);
            End ??= observer.Findings.EndRequested ? windows.EndOf(seen.Time.Nanoseconds) : null;
        }

        var before = Math.Min(time, End ?? time);
        Record(TakeFirst(receptions, row => row.At < before), [.. observed]);
    }

    /// <summary>Forgets what hosts produced beyond the end.</summary>
    public void DropRest()
    {
        facts.Clear();
        receptions.Clear();
    }

    /// <summary>Passes on what the hosts' closing accounts brought to light.</summary>
    public void PublishRest()
    {
        Observation[] observed = [.. InOrder([.. facts])];
        Array.ForEach(observed, observer.Observe);
        Record([.. receptions], observed);
        DropRest();
    }

    /// <summary>The sort is stable, which keeps the facts of one handler in the order it reported them.</summary>
    private static IEnumerable<Observation> InOrder(OrderedObservation[] due)
    {
        for (var next = 1; next < due.Length; next++)
        {
            if (due[next - 1].CompareTo(due[next]) > 0)
            {
                return due.Order().Select(fact => fact.Seen);
            }
        }

        return due.Select(fact => fact.Seen);
    }

    private static T[] TakeFirst<T>(List<T> waiting, Func<T, bool> isDue)
    {
        var items = CollectionsMarshal.AsSpan(waiting);
        var count = 0;
        foreach (var item in items)
        {
            count += isDue(item) ? 1 : 0;
        }

        var due = count == 0 ? [] : new T[count];
        var (taken, kept) = (0, 0);
        foreach (var item in items)
        {
            (isDue(item) ? ref due[taken++] : ref items[kept++]) = item;
        }

        waiting.RemoveRange(kept, count);
        return due;
    }

    private static Reception[] WithoutRetracted(Reception[] rows)
    {
        if (!Array.Exists(rows, row => row.IsRetraction))
        {
            return rows;
        }

        // The true row can equal the false one, for a message that is in flight at the end.
        static (long, long, int, Outcome, bool) KeyOf(Reception row) => (row.At, row.Order, row.Receiver, row.Outcome, row.Detour is null);
        var retracted = rows.Where(row => row.IsRetraction).Select(KeyOf).ToHashSet();
        return Array.FindAll(rows, row => !row.IsRetraction && !retracted.Remove(KeyOf(row)));
    }

    private void Record(Reception[] due, Observation[] observed)
    {
        recorder?.Record(WithoutRetracted(due), observed, [.. levels]);
        levels.Clear();
    }
}
