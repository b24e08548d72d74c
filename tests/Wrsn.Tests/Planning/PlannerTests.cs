using Wrsn.Actors.Planning;

namespace Wrsn.Tests.Planning;

public class PlannerTests
{
    private static readonly ImmutableArray<Point> Wall = [new(4, -3), new(6, -3), new(6, 30), new(4, 30)];

    private readonly RandomNumbers random = new(1, "test");

    [Fact]
    public void A_tour_of_a_square_goes_round_it()
    {
        Point[] corners = [new(0, 0), new(10, 10), new(10, 0), new(0, 10)];
        Assert.Equal(40, Planner.TourThrough(corners).Length, 1e-9);
        Assert.Equal(new Point(10, 10), Planner.InTourOrder(corners[0], corners[1..], corner => corner)[1]);
        Assert.Empty(Planner.InTourOrder<Point>(default, [], corner => corner));
    }

    [Fact]
    public void A_tour_near_a_disc_turns_at_its_rim() =>
        Assert.Equal(14, Planner.TourNear([new(0, 0), new(10, 0)], [0, 3]).Length, 1e-5);

    [Fact]
    public void Two_groups_far_apart_are_two_clusters()
    {
        var clusters = Planner.Clusters([new(0, 0), new(100, 0), new(1, 0), new(101, 0)], 2, random);
        Assert.Equal([clusters[0], 1 - clusters[0], clusters[0], 1 - clusters[0]], clusters.ToArray());
    }

    [Fact]
    public void A_cover_takes_the_one_sensor_that_watches_both_targets_in_reach()
    {
        Assert.Equal([1], Planner.Cover(
            [new(-1, 0), new(2, 0), new(5, 0)], [new(0, 0), new(4, 0), new(99, 0)], range: 2, random).ToArray());
        Assert.Empty(Planner.Cover([new(0, 0)], [], range: 2, random));
    }

    [Fact]
    public void A_path_takes_the_nearer_end_of_a_wall_and_none_leads_into_it()
    {
        Assert.Equal([new(4, -3), new(6, -3), new(10, 0)], Planner.PathAround(new(0, 0), new(10, 0), [Wall]).ToArray());
        Assert.Equal([new(0, 9)], Planner.PathAround(new(0, 0), new(0, 9), [Wall]).ToArray());
        Assert.Empty(Planner.PathAround(new(0, 0), new(5, 0), [Wall]));
    }

    [Fact]
    public void Bad_arguments_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Planner.TourThrough([new(double.NaN, 0)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Planner.Clusters([default], 0, random));
        Assert.Throws<ArgumentOutOfRangeException>(() => Planner.Cover([default], [default], 0, random));
        Assert.Throws<ArgumentException>(() => Planner.PathAround(default, default, [Wall[..2]]));
    }
}
