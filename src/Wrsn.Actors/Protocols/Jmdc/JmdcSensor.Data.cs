using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>
/// A sensor's data. Each stop's data moves as one wave, from the furthest sensors inwards, in half of the time that
/// the anchor's upload leaves. What comes late is passed on at once.
/// </summary>
internal partial class JmdcSensor
{
    /// <summary>For each stop that has opened, the children's data until this sensor's turn; null after that.</summary>
    private readonly SortedDictionary<int, List<Reading>?> queues = [];

    private void OnDataMessage(Message message)
    {
        switch (message)
        {
            case Open open when AllotmentFor(open.Id, open.Stop) is { } allotment && queues.TryAdd(open.Stop, []):
                OnOpen(open, allotment);
                break;
            case TurnDue { Open: var open } when AllotmentFor(open.Id, open.Stop) is { } allotment:
                var own = Sense((long)(allotment.Rate * open.Stay.Seconds));
                Forward(open.Stop, allotment, [.. queues[open.Stop]!, own]);
                queues[open.Stop] = null;
                break;
            case Data data when data.Id == plan?.Id && queues.GetValueOrDefault(data.Stop) is { } queue:
                queue.AddRange(data.Readings);
                break;
            case Data data when AllotmentFor(data.Id, data.Stop) is { } allotment:
                Forward(data.Stop, allotment, data.Readings);
                break;
        }
    }

    private Allotment? AllotmentFor(PlanId id, int stop) => id == plan?.Id ? repair!.AllotmentAt(stop) : null;

    private void OnOpen(Open open, Allotment allotment)
    {
        foreach (var child in allotment.Senders)
        {
            link.Send(this, DeviceId.Sensor(child), open);
        }

        // Short frames leave time to send a lost one again within a step of the wave.
        var step = open.Stay * Math.Max(0, 1 - (Settings.LinkRate / World.Radio.BitRate)) / (2 * (plan!.HopLimit + 1));
        link.FrameBits = (long)Math.Max(4096, World.Radio.BitRate * step.Seconds / 4);
        After(step * (plan.HopLimit + 1 - allotment.Route.Hops), new TurnDue(open));
    }

    private void Forward(int stop, Allotment allotment, ImmutableArray<Reading> readings)
    {
        var left = new Stack<Reading>(readings.Where(reading => reading.Bits > 0).Reverse());
        var total = left.Sum(reading => reading.Bits);
        var (sent, shareSoFar) = (0L, 0.0);
        foreach (var (next, split) in allotment.Route.Parents.Zip(allotment.Splits))
        {
            shareSoFar += split;
            if (Math.Min(total, (long)Math.Round(shareSoFar * total)) - sent is > 0 and var bits)
            {
                var to = next == StopRoute.Vehicle ? DeviceId.Vehicle(plan!.Id.Vehicle) : DeviceId.Sensor(next);
                link.Send(this, to, new Data(plan!.Id, stop, Take(left, bits)));
                sent += bits;
            }
        }
    }

    private static ImmutableArray<Reading> Take(Stack<Reading> from, long bits)
    {
        List<Reading> taken = [];
        while (bits > 0)
        {
            var whole = from.Pop();
            var (head, tail) = whole.Split(Math.Min(bits, whole.Bits));
            taken.Add(head);
            bits -= head.Bits;
            if (tail.Bits > 0)
            {
                from.Push(tail);
            }
        }

        return [.. taken];
    }

    private sealed record TurnDue(Open Open) : Message;
}
