using Wrsn.Actors.Engine.Cells;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>The events that wait for the next round's messages, by the host that they are for.</summary>
internal sealed class Outgoing(int hosts)
{
    private readonly List<RoutedEvent>[] events = [.. Enumerable.Range(0, hosts).Select(_ => new List<RoutedEvent>())];
    private readonly long[] firsts = [.. Enumerable.Repeat(EventQueue.Empty, hosts)];

    /// <summary>How many there have been in all.</summary>
    public long Transmissions { get; private set; }

    /// <summary>The time of the first event.</summary>
    public long First => FirstExceptTo(-1);

    public long FirstExceptTo(int except)
    {
        var first = EventQueue.Empty;
        for (var host = 0; host < hosts; host++)
        {
            first = host == except ? first : Math.Min(first, firsts[host]);
        }

        return first;
    }

    public ImmutableArray<RoutedEvent> To(int host) => [.. events[host]];

    public void Add(int host, RoutedEvent routed)
    {
        events[host].Add(routed);
        firsts[host] = Math.Min(firsts[host], routed.Event.At);
        Transmissions += routed.Event.Kind == EventKind.Arrival ? 1 : 0;
    }

    public void Clear()
    {
        Array.ForEach(events, list => list.Clear());
        Array.Fill(firsts, EventQueue.Empty);
    }
}
