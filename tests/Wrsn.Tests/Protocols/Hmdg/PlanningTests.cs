using Wrsn.Actors.Protocols.Hmdg;
using Wrsn.Tests.Planning.Tours;

namespace Wrsn.Tests.Protocols.Hmdg;

public class PlanningTests
{
    [Fact]
    public void The_sensor_with_most_free_neighbours_heads_the_next_group()
    {
        // Sensor 1 takes 0 to 3. That leaves 4 with one neighbour, so 5, with two, is the next head.
        ImmutableArray<Point> map = [new(0, 0), new(10, 0), new(10, 10), new(20, 0), new(30, 0), new(40, 0), new(50, 0), new(90, 0)];
        var groups = FourLevels.Partition(map, [.. Enumerable.Range(0, map.Length)], _ => 10);

        Assert.Equal([map[1], map[5], map[7]], groups.Select(group => group.Head));
        Assert.Equal(["0 1 2 3", "4 5 6", "7"], groups.Select(group => string.Join(' ', group.Sensors)));
        Assert.Equal([1, 3, 4], groups.Select(group => FourLevels.LevelOfHead(group.Sensors.Length - 1, threshold: 3)));
    }

    [Theory]
    [InlineData(300, 50, new[] { 0, 1, 2, 2 })]
    [InlineData(-5, 20, new[] { 0, 1, 2, 2 })]
    [InlineData(100, -50, new[] { 2, 0, 1, 2 })]
    [InlineData(90, 80, new[] { 2, 0, 1, 2 })]
    public void Strips_start_at_the_edge_nearest_the_station(double x, double y, int[] strips) =>
        Assert.Equal(strips, DistanceSensitive.Assign([new(170, 10), new(10, 40), new(90, 70), new(180, 90)], 3, new Area { Width = 180, Height = 90 }, new(x, y)));

    [Fact]
    public void A_meeting_point_is_as_near_the_station_as_the_farthest_member_allows()
    {
        ImmutableArray<Point> map = [new(100, 0), new(115, 0)];
        var group = new Group(map[0], [0, 1]);
        var stop = Assert.Single(
            MeetingPoints.Tour(new Point(0, 0), [(group, MeetingPoints.Candidates(group, map, _ => 20))]));

        Assert.Equal(0, stop.At.DistanceTo(new Point(95, 0)), 1e-5);
    }

    [Fact]
    public void The_places_for_an_order_are_the_best_of_all_combinations()
    {
        var (station, layers) = (new Point(150, 50), TourPlannerTests.Scatter(18, 4).Chunk(6).ToArray());
        var ways = from a in layers[0] from b in layers[1] from c in layers[2] select new[] { a, b, c };

        Assert.Equal(
            ways.MinBy(way => station.DistanceTo(way[0]) + way[0].DistanceTo(way[1]) + way[1].DistanceTo(way[2]) + way[2].DistanceTo(station)),
            MeetingPoints.BestPlaces(station, layers));
    }
}
