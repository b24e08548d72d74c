using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>
/// A fact that a sensor reports when it asks to be charged. <see cref="ChargeRequests"/> starts its wait then.
/// </summary>
public sealed record ChargeRequested : Message;

/// <summary>
/// For an observer: checks <c>not-stranded</c>, and <c>request-served</c>, by which a sensor that reports
/// <see cref="ChargeRequested"/> is being charged within a time. That time starts no sooner than the end of the faults,
/// and nothing is promised while a device that a fault brought down stays down.
/// </summary>
/// <param name="within">The longest wait.</param>
public sealed class ChargeRequests(Time within)
{
    private readonly Casualties casualties = new();
    private readonly SortedDictionary<DeviceId, Observation> waiting = [];
    private readonly SortedSet<DeviceId> beingCharged = [];
    private readonly SortedSet<DeviceId> drained = [];
    private readonly SortedSet<DeviceId> downByFault = [];
    private Time recoveredAt;

    /// <summary>Call it in <c>OnFact</c>.</summary>
    public void Note(Observation seen, Observer observer)
    {
        casualties.Note(seen, observer);
        switch (seen.Fact)
        {
            case ChargeRequested when !beingCharged.Contains(seen.Device):
                waiting.TryAdd(seen.Device, seen);
                break;
            case ChargeStarted { InRange: true, Sensor: var sensor }:
                beingCharged.Add(sensor);
                if (waiting.Remove(sensor, out var request))
                {
                    Check(request, seen.Time, observer);
                }

                break;
            case ChargeEnded ended:
                beingCharged.Remove(ended.Sensor);
                break;
            case FaultStarted { Fault: "drain" }:
                drained.Add(seen.Device);
                break;
            case Died died when !died.Empty || seen.Time <= observer.FaultsEnd || drained.Contains(seen.Device):
                downByFault.Add(seen.Device);
                break;
            case Restarted when downByFault.Remove(seen.Device):
                recoveredAt = seen.Time;
                break;
        }
    }

    /// <summary>Call it in <c>OnFinish</c>, to check the requests that are still open.</summary>
    public void Finish(Totals totals, Observer observer)
    {
        foreach (var request in waiting.Values)
        {
            // With nothing pending, nobody will ever come.
            Check(request, totals.End, observer, isFinal: totals.Settled);
        }
    }

    private void Check(Observation request, Time until, Observer observer, bool isFinal = false)
    {
        var since = Time.Max(request.Time, Time.Max(observer.FaultsEnd, recoveredAt));
        if (downByFault.Count == 0 && since < Time.Never && (isFinal || until - since > within))
        {
            observer.Violate(request, "request-served",
                $"{request.Device} asked to be charged, and still waited at {until}", request.Device);
        }
    }
}
