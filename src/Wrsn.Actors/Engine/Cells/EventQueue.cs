using System.Runtime.CompilerServices;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>
/// A four-way heap of events. Only their keys move in it: those hold no reference, so moving one
/// needs no write barrier, and the collector need not look through the heap.
/// </summary>
internal sealed class EventQueue(int capacity)
{
    /// <summary>The time of the first event when there is none: later than any, and safe to add delays to.</summary>
    public const long Empty = long.MaxValue / 2;

    private readonly Stack<int> freeSlots = new();
    private Key[] heap = new Key[capacity];
    private Event[] slots = new Event[capacity];
    private int count;

    /// <summary>The time of the first event.</summary>
    public long Next => count == 0 ? Empty : heap[0].At;

    public ref readonly Event First => ref slots[heap[0].Slot];

    public int FirstSlot => heap[0].Slot;

    public int Count => count;

    /// <summary>Every event, in no particular order.</summary>
    public IEnumerable<Event> Pending => heap.Take(count).Select(key => slots[key.Slot]);

    /// <summary>The event at a place in the heap. Those at places 4 p + 1 to 4 p + 4 come after the one at p.</summary>
    public ref readonly Event this[int place] => ref slots[heap[place].Slot];

    public long TimeAt(int place) => heap[place].At;

    /// <summary>Returns the slot that the event keeps until it is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(in Event added)
    {
        if (count == heap.Length)
        {
            Array.Resize(ref heap, count + (count / 2));
            Array.Resize(ref slots, heap.Length);
        }

        var key = new Key(added.At, added.Order, freeSlots.TryPop(out var free) ? free : count);
        slots[key.Slot] = added;
        var keys = heap;
        var place = count++;
        while (place > 0 && key.Precedes(keys[(place - 1) / 4]))
        {
            keys[place] = keys[(place - 1) / 4];
            place = (place - 1) / 4;
        }

        keys[place] = key;
        return key.Slot;
    }

    /// <summary>Takes an event out of turn. Its place stays in the queue, and is dropped when it comes up.</summary>
    public Event Extract(int slot)
    {
        var extracted = slots[slot];
        slots[slot] = extracted with { Kind = EventKind.Gone, Payload = null };
        return extracted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Event Take()
    {
        var keys = heap.AsSpan(0, count--);
        var (first, last) = (slots[keys[0].Slot], keys[count]);
        slots[keys[0].Slot] = default;
        freeSlots.Push(keys[0].Slot);

        var place = 0;
        for (var child = 1; child < count; child = (place * 4) + 1)
        {
            var least = child;
            for (int other = child + 1, end = Math.Min(child + 4, count); other < end; other++)
            {
                least = keys[other].Precedes(keys[least]) ? other : least;
            }

            if (!keys[least].Precedes(last))
            {
                break;
            }

            keys[place] = keys[least];
            place = least;
        }

        keys[place] = last;
        return first;
    }

    private readonly record struct Key(long At, long Order, int Slot)
    {
        /// <summary>Without branches, which the processor could not predict.</summary>
        public bool Precedes(in Key other) => (At < other.At) | ((At == other.At) & (Order < other.Order));
    }
}
