using Wrsn.Actors.Planning.Tours;
using Wrsn.Actors.Protocols.Jmdc;

namespace Wrsn.Tests.Protocols.Jmdc;

public class JmdcAlgorithmTests
{
    [Fact]
    public void Equal_values_share_a_rank() => Assert.Equal([3, 1, 4, 1], Ranks.Of([5, 2, 9, 2]));

    [Fact]
    public void The_first_partition_cuts_a_square_into_quarters_and_a_strip_into_a_row()
    {
        var (square, strip) = (new Area { X = 1000, Width = 160, Height = 160 }, new Area { Width = 0, Height = 90 });

        Assert.Equal(
            [new(1040, 40), new(1120, 40), new(1040, 120), new(1120, 120)],
            Enumerable.Range(0, 4).Select(part => TwicePartition.MiddleOf(square, part, 4)));
        Assert.Equal([15, 45, 75], Enumerable.Range(0, 3).Select(part => Math.Round(TwicePartition.MiddleOf(strip, part, 3).Y, 9)));
    }

    // Ranks by distance are 1, 2, 3 and by hops 3, 1, 2. Regions 0 and 1 tie where α + 3(1 − α) = 2α + (1 − α), at α = 2/3.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2.0 / 3, 0)]
    [InlineData(0.5, 1)]
    [InlineData(0, 1)]
    public void The_second_partition_weighs_the_ranks_of_distance_and_hops(double alpha, int region) =>
        Assert.Equal(region, TwicePartition.RegionOf(default, [new(0, new(10, 0), 9), new(1, new(20, 0), 2), new(2, new(30, 0), 3)], alpha));

    [Fact]
    public void A_sensor_keeps_the_shortest_counts_to_the_eight_nearest_centres()
    {
        var table = TwicePartition.Merge(
            [new(0, default, 5), new(1, default, 1)], [.. Enumerable.Range(0, 12).Select(region => new Centre(region, default, region))]);

        Assert.Equal([(0, 1), (1, 1), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (7, 8)], table.Select(centre => (centre.Region, centre.Hops)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void The_starting_point_has_the_least_weight_by_brute_force(double alpha)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var region = Scattered(seed);
            var hops = AllHops(region);
            var all = Enumerable.Range(0, region.Count).ToArray();
            double[] squares = [.. region.Positions.Select(at => region.Positions.Sum(at.SquaredDistanceTo))];
            double[] sums = [.. hops.Select(row => (double)row.Sum())];
            double Weight(int k) => (alpha * squares.Count(other => other < squares[k])) + ((1 - alpha) * sums.Count(other => other < sums[k]));

            Assert.Equal(all.Min(Weight), Weight(StartingPoint.Choose(region, alpha)));
        }
    }

    // With k = 1 on this chain, the neighbours are 1 2 2 2 2 1, their least energies 9 2 1 2 1 8 and their means 9 3.5 5 5 3.5 8.
    [Theory]
    [InlineData("AsNae", new[] { 1, 3, 5 })]
    [InlineData("AsLe", new[] { 0, 5, 3 })]
    [InlineData("AsLw", new[] { 0, 5, 2 })]
    public void Each_variant_takes_anchors_in_its_own_order(string variant, int[] anchors) =>
        Assert.Equal(anchors, AnchorSelection.Cover(Chain(5, 9, 2, 1, 8, 6), Enum.Parse<JmdcVariant>(variant), k: 1));

    [Fact]
    public void Anchors_cover_every_sensor_within_k_hops_and_no_other_anchor()
    {
        foreach (var (seed, variant) in Enumerable.Range(0, 12).Select(seed => (seed, (JmdcVariant)(seed % 3))))
        {
            var (region, k) = (Scattered(seed), 1 + (seed % 2));
            var (hops, anchors) = (AllHops(region), AnchorSelection.Cover(region, variant, k));

            Assert.All(hops, row => Assert.Contains(anchors, anchor => row[anchor] <= k));
            Assert.All(anchors, anchor => Assert.Single(anchors, other => hops[anchor][other] <= k));
        }
    }

    // From the start at 20 m, the anchors at 10, 30, 50 and 0 m make tours of 20, 40, 80 and 100 m as each is added.
    [Theory]
    [InlineData(100, 4, 100)]
    [InlineData(99, 3, 80)]
    [InlineData(60, 2, 40)]
    [InlineData(25, 1, 20)]
    [InlineData(0, 1, 0)]
    public void The_worst_anchors_go_until_the_tour_fits(double bound, int count, double length)
    {
        var (region, start) = (Chain(1, 1, 1, 1, 1, 1), new Point(20, 0));

        var kept = AnchorSelection.Trim(region, [1, 3, 5, 0], start, bound);

        Assert.Equal(count, kept.Count);
        Assert.Equal(length, TourPlanner.LengthOf([start, .. kept.Select(anchor => region.Positions[anchor])]), 9);
    }

    // With u = (1, 0, −5) and cw = 3, R = 3 gives r = u + 1 = (2, 1, 0), which adds up to R.
    [Fact]
    public void The_rate_step_leaves_dear_stops_at_zero()
    {
        double[] rates = [0, -5, 1];

        Steps.MaximiseUtility(rates, 3);

        Assert.Equal([1, 0, 2], rates);
    }

    [Theory]
    [InlineData(1.0 / 120, 20 + 469.4428)] // ln(50) / (1/60 − 1/120)
    [InlineData(1.0 / 12_000, 20)]
    [InlineData(1.0 / 30, 20 + (100 * 60))]
    public void The_wait_is_the_drive_and_the_queue_that_one_request_in_a_hundred_exceeds(double requestRate, double seconds) =>
        Assert.Equal(seconds, ChargingThreshold.Wait(20, requestRate, serviceTime: 60, sensors: 100), 3);

    [Theory]
    [InlineData(300, 0.515)] // (0.3 J / 600 s + 0.55 mW) × 300 s + 0.2 J
    [InlineData(30_000, 5)]
    public void The_threshold_lasts_through_the_wait_up_to_half_a_battery(double wait, double joules) =>
        Assert.Equal(joules, ChargingThreshold.Reserve(10, 0.55e-3, [0.1, 0.2], 0, Time.FromSeconds(600), Time.FromSeconds(wait)), 9);

    private static Survey Chain(params double[] energies) => SurveyOf([.. energies.Select((_, index) => new Point(10 * index, 0))], energies);

    /// <summary>A jittered grid, which is connected.</summary>
    private static Survey Scattered(int seed)
    {
        var random = new RandomNumbers(seed, "region");
        Point[] points = [.. Enumerable.Range(0, 42)
            .Select(index => new Point((index % 7 * 9) + random.Uniform(0, 4), (index / 7 * 9) + random.Uniform(0, 4)))];
        return SurveyOf(points, [.. points.Select(_ => random.Uniform())]);
    }

    private static Survey SurveyOf(Point[] points, double[] energies) => new(
        points.Select((at, sensor) => new Status(
            sensor, energies[sensor], 1, false, true, [.. Enumerable.Range(0, sensor).Where(other => at.IsWithin(15, points[other]))])),
        points);

    /// <summary>Floyd and Warshall's method, from the positions.</summary>
    private static int[][] AllHops(Survey region)
    {
        int[][] hops = [.. region.Positions.Select(a => region.Positions.Select(b => a == b ? 0 : a.IsWithin(15, b) ? 1 : 1000).ToArray())];
        for (var via = 0; via < hops.Length; via++)
        {
            foreach (var row in hops)
            {
                for (var to = 0; to < row.Length; to++)
                {
                    row[to] = Math.Min(row[to], row[via] + hops[via][to]);
                }
            }
        }

        return hops;
    }
}
