using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Agreement;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>At that waypoint, a sensor may have uploaded that share of its flow to an outlet, and stays in range for that long.</summary>
internal readonly record struct Chance(int Waypoint, int Sensor, double Share, Time Stay);

/// <summary>Turns the rest of a tour into the outlets of P3 for one briefing.</summary>
internal static class Openings
{
    /// <param name="waypoints">The tour.</param>
    /// <param name="first">The first waypoint that is not yet past.</param>
    /// <param name="takesPart">Whether a sensor is in this briefing.</param>
    /// <param name="isTaken">Whether an earlier briefing uses a waypoint. A segment serves one briefing; a stop's time is split by its members.</param>
    /// <param name="world">The radio and the vehicle.</param>
    /// <param name="settings">The period and the variant.</param>
    public static List<(Outlet Outlet, List<Chance> Chances)> Ahead(
        ImmutableArray<Waypoint> waypoints, int first, Func<int, bool> takesPart, Func<int, bool> isTaken, World world, MdgEhSettings settings)
    {
        // (26), and the same limit on a stop's time.
        double Capacity(double seconds) => BitCosts.Of(world).BitRate * seconds / settings.Period.Seconds;
        var (speed, grace) = (world.Vehicles.Speed, new Pace(world).Slot * (PeriodPlanner.MarginSlots - 1));

        List<(Outlet Outlet, List<Chance> Chances)> openings = [];
        void Add(bool isStop, double seconds, List<Chance> chances) =>
            openings.AddRange(chances.Count == 0 ? [] : [(new Outlet(isStop, Capacity(seconds), [.. chances.Select(chance => chance.Sensor)]), chances)]);

        for (var place = first; place < waypoints.Length; place++)
        {
            if (waypoints[place].Visit?.Shares.Where(share => takesPart(share.Sensor)).ToList() is { } shares)
            {
                Add(isStop: true, shares.Sum(share => share.Seconds), shares.ConvertAll(share => new Chance(place, share.Sensor, 1, Time.Zero)));
            }
            else if (waypoints[place].Segment is var (from, to, members) && !isTaken(place))
            {
                Add(isStop: false, (to - from) / speed, [.. members.Where(member => takesPart(member.Sensor))
                    .Select(member => new Chance(place, member.Sensor, 1, Time.FromSeconds((member.Until - from) / speed) + grace))]);
            }
        }

        return settings.Variant == MdgEhVariant.Heuristic ? [.. openings.Where(opening => opening.Outlet.IsStop), .. ShareEqually(openings)] : openings;
    }

    /// <summary>The heuristic's first stage: members split each segment equally. All of a sensor's parts form one outlet that it hosts itself.</summary>
    private static IEnumerable<(Outlet, List<Chance>)> ShareEqually(List<(Outlet Outlet, List<Chance> Chances)> openings)
    {
        var parts = openings.Where(opening => !opening.Outlet.IsStop)
            .SelectMany(opening => opening.Chances.Select(chance => (Chance: chance, Capacity: opening.Outlet.Capacity / opening.Chances.Count)));
        foreach (var own in parts.GroupBy(part => part.Chance.Sensor))
        {
            var (total, passed) = (own.Sum(part => part.Capacity), 0.0);
            yield return (new Outlet(IsStop: false, total, [own.Key]), [.. own.Select(part => part.Chance with { Share = (passed += part.Capacity) / total })]);
        }
    }
}
