using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Clustering;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>The paper's three steps in a row. The baselines skip the grouping and the meeting points, and share the rest.</summary>
internal sealed class FleetPlanner(
    HmdgSettings settings, World world, ImmutableArray<Point> map, Func<int, double> rangeOf)
{
    /// <summary>A tour for each vehicle, which is empty if it stays at home.</summary>
    /// <param name="sensors">The sensors to serve.</param>
    /// <param name="silent">More sensors to serve, each at its own position because a call from afar went unanswered.</param>
    /// <param name="vehicles">How many vehicles there are.</param>
    public ImmutableArray<ImmutableArray<Stop>> Tours(IReadOnlyList<int> sensors, IReadOnlyList<int> silent, int vehicles)
    {
        var grouped = settings.UsesMeetingPoints
            ? FourLevels.Partition(map, sensors, rangeOf)
                .Select(group => (group, MeetingPoints.Candidates(group, map, rangeOf)))
            : sensors.Select(Alone);
        (Group Group, Point[] Candidates)[] groups = [.. grouped, .. silent.Select(Alone)];

        Point[] heads = [.. groups.Select(group => group.Group.Head)];
        var clusters = settings.Variant switch
        {
            HmdgVariant.DistanceSensitive => DistanceSensitive.Assign(heads, vehicles, world.Field, world.SinkPosition),
            HmdgVariant.Tsp => new int[heads.Length],
            _ => KMeans.Assign(heads, vehicles, new RandomNumbers(world.Seed, "hmdg k-means")),
        };
        var byVehicle = groups.Index().ToLookup(group => clusters[group.Index], group => group.Item);
        return [.. Enumerable.Range(0, vehicles).Select(vehicle => MeetingPoints.Tour(world.SinkPosition, byVehicle[vehicle]))];
    }

    private (Group, Point[]) Alone(int sensor) => (new Group(map[sensor], [sensor]), [map[sensor]]);
}
