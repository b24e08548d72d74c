using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Running.Stressing;

/// <summary>A sample of an undisturbed run's messages, for each type. Faults aimed at these strike when something is going on.</summary>
internal sealed class Activity : IRecorder
{
    private const int SamplesOfEachType = 200;

    private readonly RandomNumbers random = new(0, "activity");
    private readonly SortedDictionary<string, (int Seen, List<Reception> Kept)> types = new(StringComparer.Ordinal);

    public bool WantsMessages => true;

    public void Record(Reception[] receptions, Observation[] observations, LevelSample[] levels)
    {
        Array.Sort(receptions);
        foreach (var reception in receptions.Where(reception => !reception.IsFrame))
        {
            var name = reception.Transmission.Content.Innermost.GetType().Name;
            var (seen, kept) = types.GetValueOrDefault(name, (0, []));
            types[name] = (seen + 1, kept);
            if (kept.Count < SamplesOfEachType)
            {
                kept.Add(reception);
            }
            else if (random.Below(seen + 1) is < SamplesOfEachType and var slot)
            {
                kept[slot] = reception;
            }
        }
    }

    /// <summary>A message sent before a time, with rare types as likely as common ones; null if there was none.</summary>
    public Reception? Pick(Time before, RandomNumbers draw)
    {
        var early = types.Values.Select(type => type.Kept.FindAll(kept => kept.Transmission.SentAt < before)).Where(kept => kept.Count > 0).ToArray();
        return early.Length > 0 && early[draw.Below(early.Length)] is var chosen ? chosen[draw.Below(chosen.Count)] : null;
    }
}
