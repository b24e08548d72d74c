using Wrsn.Actors.Planning.Obstacles;
using Wrsn.Actors.Planning.Tours;
using Wrsn.Actors.Protocols.MdgEh.Trajectory;

namespace Wrsn.Tests.Protocols.MdgEh;

public sealed class TrajectoryTests
{
    private static readonly Terrain Open = new([]);

    [Fact]
    public void Case_1_touches_the_one_disc() => AssertNear(new(0, 15), CentreAdjustment.Best(new(-20, 0), new(0, 20), new(20, 0), Discs(5, new Point(0, 20))));

    [Fact]
    public void Case_2_takes_the_corner_of_two_discs() =>
        AssertNear(new(0, 16), CentreAdjustment.Best(new(-20, 0), new(0, 20), new(20, 0), Discs(5, new(-3, 20), new(3, 20))));

    [Fact]
    public void Case_3_stops_on_the_straight_way() => AssertNear(new(7, 0), CentreAdjustment.Best(new(-20, 0), new(7, 3), new(20, 0), Discs(5, new Point(7, 3))));

    [Fact]
    public void No_point_of_a_fine_grid_beats_an_adjusted_centre()
    {
        var random = new RandomNumbers(1, "centres");
        Point Draw(double reach) => new(random.Uniform(-reach, reach), random.Uniform(-reach, reach));
        Point[] grid = [.. Enumerable.Range(0, 100 * 100).Select(index => new Point((index % 100) - 50, (index / 100) - 50) * 0.4)];
        for (var trial = 0; trial < 100; trial++)
        {
            var (before, after, members) = (Draw(40), Draw(40), Enumerable.Range(0, 1 + (trial % 6))
                .Select(_ => new Disc(Draw(7), trial < 50 ? 10 : random.Uniform(10, 20))).ToArray());
            double Way(Point via) => before.DistanceTo(via) + via.DistanceTo(after);
            var best = CentreAdjustment.Best(before, default, after, members);

            Assert.All(members, member => Assert.True(member.Centre.DistanceTo(best) <= member.Radius + 1e-5));
            Assert.True(Way(best) <= grid.Where(point => members.All(member => member.Holds(point))).Min(Way) + 1e-3);
        }
    }

    [Fact]
    public void Centres_cover_the_largest_group_first_and_each_node_once()
    {
        ImmutableArray<Point> map = [new(100, 0), new(0, 0), new(16, 0), new(8, 12), new(118, 0), new(300, 0)];
        var centres = CollectionCentres.Cover(Discs(10, [.. map]), [.. map.Index()], _ => true);

        Assert.Equal(["1 2 3", "0 4", "5"], centres.Select(centre => string.Join(' ', centre.Members)));
        Assert.All(centres, centre => Assert.All(centre.Members, member => Assert.True(map[member].IsWithin(10, centre.At))));
    }

    [Theory]
    [InlineData(10, 190, 2, 180)]
    [InlineData(10, 281, 3, 280)]
    [InlineData(0, 190, 1, 100)]
    [InlineData(0, 99, 0, 0)]
    public void The_tour_takes_the_longest_head_of_the_ranking_that_fits(double range, double bound, int nodes, double metres)
    {
        // Sensor 3 ranks first but is out of reach even alone.
        var planner = new TrajectoryPlanner(Discs(range, new(50, 0), new(100, 0), new(150, 0), new(0, 5000)), default, Open);
        var route = planner.Longest([3, 0, 1, 2], candidate => candidate.Metres <= bound);

        Assert.Equal(Enumerable.Range(0, nodes), route.AggregationNodes.Order());
        Assert.Equal(metres, route.Metres, 0.01);
    }

    [Fact]
    public void A_centre_behind_a_wall_is_reached_round_it()
    {
        // The corners (40, 30) and (60, 30) are 50 m from home and from the sensor.
        var wall = new Terrain([[new(40, -200), new(60, -200), new(60, 30), new(40, 30)]]);
        var route = new TrajectoryPlanner(Discs(10, new Point(100, 0)), default, wall).Longest([0], _ => true);

        Assert.Equal(2 * (50 + 20 + 40), route.Metres, 0.01);
    }

    [Fact]
    public void A_sensor_inside_an_obstacle_is_served_from_outside()
    {
        var pond = new Terrain([[new(45, -50), new(70, -50), new(70, 50), new(45, 50)]]);
        var route = new TrajectoryPlanner(Discs(10, new(50, 0), new(57.5, 0)), default, pond).Longest([1, 0], _ => true);

        Assert.Equal([0], route.AggregationNodes);
        Assert.Equal(80, route.Metres, 0.01);
    }

    [Fact]
    public void Segments_end_where_the_path_crosses_a_rim_and_go_on_round_bends()
    {
        // Sensors 0 and 1 are in range for 4 m either side of their feet, sensor 2 for 5 m either side of the bend.
        var segments = PathSegments.Of([new(0, 0), new(30, 0), new(30, 30)], Discs(5, new(10, 3), new(15, -3), new(30, 0), new(20, 0)), sensor => sensor != 3);

        Assert.Equal(
            ["6-11: 0", "11-14: 0 1", "14-19: 1", "25-35: 2"],
            segments.Select(segment => $"{segment.From}-{segment.To}: {string.Join(' ', segment.Members.Select(member => member.Sensor))}"));
    }

    private static ImmutableArray<Disc> Discs(double radius, params Point[] centres) =>
        [.. centres.Select(centre => new Disc(centre, radius))];

    private static void AssertNear(Point expected, Point actual) => Assert.True(expected.DistanceTo(actual) < 1e-4, $"{actual} is not {expected}");
}
