using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>
/// Among sensors with energy to spare, even an optimal iterate may send flow in circles. Those sensors wait for each other's routes,
/// so they look for the cycle and take its flow off. This only improves the splits: the repair is feasible without it.
/// </summary>
internal partial class MdgEhSensor
{
    /// <summary>The repair's slot in which this sensor last found a cycle. Probes from before then saw flows that are gone.</summary>
    private int uncycledIn;

    private void SeekCycle()
    {
        if (repair is not null && repair.Slots > uncycledIn + 1)
        {
            PassOn(new CycleProbe(Briefing, repair.Slots, [], double.MaxValue));
        }
    }

    private void OnProbe(CycleProbe probe)
    {
        // Only the probe of a cycle's lowest sensor gets all the way round, so a cycle is found once.
        if (probe.Path[0] < Id.Index && !probe.Path.Contains(Id.Index))
        {
            PassOn(probe);
        }
        else if (probe.Path[0] == Id.Index && repair is not null && probe.Slot > uncycledIn)
        {
            uncycledIn = repair.Slots;
            OnUncycle(new Uncycle(Briefing, probe.Path.Add(Id.Index), probe.Flow));
        }
    }

    private void PassOn(CycleProbe probe)
    {
        if (repair?.Awaited is var (neighbour, flow))
        {
            var onward = probe with { Path = probe.Path.Add(Id.Index), Flow = Math.Min(probe.Flow, flow) };
            link.Send(this, DeviceId.Sensor(neighbour), onward);
        }
    }

    private void OnUncycle(Uncycle uncycle)
    {
        repair?.Uncycle(uncycle.Path[1], uncycle.Flow);
        if (uncycle.Path.Length > 2)
        {
            link.Send(this, DeviceId.Sensor(uncycle.Path[1]), uncycle with { Path = uncycle.Path[1..] });
        }

        SendWaves();
    }
}
