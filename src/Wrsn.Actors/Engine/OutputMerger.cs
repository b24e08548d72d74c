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
    private readonly List<Observation> observed = [];
    private readonly List<OrderedObservation> dueFacts = [];
    private readonly List<Reception> dueReceptions = [];
    private readonly List<int> places = [];
    private long publishedBefore = -1;

    /// <summary>The end of the window in which the observer ended the run, once it has.</summary>
    public long? End { get; private set; } = observer.Findings.EndRequested ? 0 : null;

    public int Waiting => facts.Count + observed.Count + receptions.Count + levels.Count;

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
        ObserveBefore(time);
        var before = Math.Min(time, End ?? time);
        MoveDue(receptions, dueReceptions, row => row.At < before);
        Record(dueReceptions);
    }

    /// <summary>The observer's part of publishing, which is worth doing for a few facts. The trace gets them with the rest.</summary>
    public void ObserveBefore(long time)
    {
        MoveDue(facts, dueFacts, fact => fact.Seen.Time.Nanoseconds < time);
        foreach (var place in InOrder(dueFacts))
        {
            var seen = dueFacts[place].Seen;
            if (seen.Time.Nanoseconds >= End)
            {
                break;
            }

            Observe(seen);
            End ??= observer.Findings.EndRequested ? windows.EndOf(seen.Time.Nanoseconds) : null;
        }

        dueFacts.Clear();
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
        foreach (var place in InOrder(facts))
        {
            Observe(facts[place].Seen);
        }

        Record(receptions);
        DropRest();
    }

    private static void MoveDue<T>(List<T> waiting, List<T> due, Func<T, bool> isDue)
    {
        var items = CollectionsMarshal.AsSpan(waiting);
        var kept = 0;
        foreach (var item in items)
        {
            if (isDue(item))
            {
                due.Add(item);
            }
            else
            {
                items[kept++] = item;
            }
        }

        waiting.RemoveRange(kept, items.Length - kept);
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

    /// <summary>The facts' places in event order. Those of one handler stay in the order it reported them.</summary>
    private Span<int> InOrder(List<OrderedObservation> due)
    {
        CollectionsMarshal.SetCount(places, due.Count);
        var order = CollectionsMarshal.AsSpan(places);
        var isSorted = true;
        for (var place = 0; place < order.Length; place++)
        {
            order[place] = place;
            isSorted &= place == 0 || due[place - 1].CompareTo(due[place]) <= 0;
        }

        if (!isSorted)
        {
            order.Sort((a, b) => due[a].CompareTo(due[b]) is not 0 and var sign ? sign : a - b);
        }

        return order;
    }

    private void Observe(Observation seen)
    {
        observer.Observe(seen);
        if (recorder is not null)
        {
            observed.Add(seen);
        }
    }

    private void Record(List<Reception> due)
    {
        recorder?.Record(WithoutRetracted([.. due]), [.. observed], [.. levels]);
        due.Clear();
        observed.Clear();
        levels.Clear();
    }
}
