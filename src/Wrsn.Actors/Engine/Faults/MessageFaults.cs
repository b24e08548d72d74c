using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Faults;

/// <summary>A copy of a message that gets through, and the fault that made it late or made it at all.</summary>
internal readonly record struct LateCopy(Time Delay, FaultKind? Fault);

/// <summary>
/// The faults that strike messages. Every draw is keyed by the fault, the message and the receiver,
/// so it needs no state and is the same on any cut.
/// </summary>
internal sealed class MessageFaults(IEnumerable<Fault> schedule)
{
    private readonly Fault[] faults = [.. schedule.Where(fault => !fault.StrikesDevices)];

    public bool Any => faults.Length > 0;

    /// <summary>Returns why a message is lost at a receiver; or null, and the copies that reach it, the original first.</summary>
    public Outcome? Judge(Transmission sent, DeviceId receiver, Point position, List<LateCopy> copies)
    {
        copies.Clear();
        copies.Add(default);
        foreach (var fault in faults)
        {
            if (!Touches(fault, sent, receiver, position))
            {
                continue;
            }

            var key = Keyed.Mix(Keyed.Mix(fault.Key, sent.Id), (long)receiver.Kind, receiver.Index);
            var (struck, jitter) = (Keyed.Uniform(key) < fault.Strength, fault.Jitter * Keyed.Uniform(Keyed.Mix(key, 1)));
            switch (fault.Kind)
            {
                case FaultKind.Loss when struck:
                    return Outcome.Loss;
                case FaultKind.BurstLoss when InBurst(fault, sent, receiver):
                    return Outcome.BurstLoss;
                case FaultKind.Partition:
                    return Outcome.Partition;
                case FaultKind.Jam:
                    return Outcome.Jam;
                case FaultKind.Delay:
                case FaultKind.Reorder when struck:
                    copies[0] = new LateCopy(copies[0].Delay + fault.Span + jitter, fault.Kind);
                    break;
                case FaultKind.Duplicate when struck:
                    copies.Add(new LateCopy(jitter + new Time(2), fault.Kind));
                    break;
            }
        }

        for (var copy = 1; copy < copies.Count; copy++)
        {
            copies[copy] = copies[copy] with { Delay = copies[0].Delay + copies[copy].Delay };
        }

        return null;
    }

    private static bool Touches(Fault fault, Transmission sent, DeviceId receiver, Point position)
    {
        if (sent.SentAt < fault.From || sent.SentAt >= fault.Until || !(fault.Types.IsEmpty || fault.Types.Contains(sent.Content.Innermost.GetType())))
        {
            return false;
        }

        var (atSender, atReceiver) = (fault.Selects(sent.From, sent.Origin), fault.Selects(receiver, position));
        if (fault.Kind == FaultKind.Partition)
        {
            return (atSender && !atReceiver && fault.Receivers.Contains(receiver))
                || (!fault.OneWay && atReceiver && !atSender && fault.Receivers.Contains(sent.From));
        }

        // Jamming drowns reception; a sender inside the area is still heard outside it.
        return (atReceiver || (atSender && fault.Kind != FaultKind.Jam))
            && fault.Senders.Contains(sent.From)
            && fault.Receivers.Contains(receiver)
            && (fault.Link is not { } link || link == (sent.From, receiver) || link == (receiver, sent.From));
    }

    /// <summary>Each link's time is cut into spans of a burst's length, from a phase of its own. A span is good or bad as a whole.</summary>
    private static bool InBurst(Fault fault, Transmission sent, DeviceId receiver)
    {
        var (low, high) = sent.From < receiver ? (sent.From, receiver) : (receiver, sent.From);
        var link = Keyed.Mix(Keyed.Mix(fault.Key, (long)low.Kind, low.Index), (long)high.Kind, high.Index);
        var span = (sent.SentAt + (fault.Span * Keyed.Uniform(link))).Nanoseconds / fault.Span.Nanoseconds;
        return Keyed.Uniform(Keyed.Mix(link, span)) < fault.Strength;
    }
}
