using Wrsn.Seed.Experiments;

namespace Wrsn.Tests.Experiments;

public sealed class EstimateTests
{
    [Fact]
    public void A_means_interval_matches_the_worked_example()
    {
        // The squared deviations sum to 32, so s = sqrt(32 / 7). Tables give t = 2.3646 for 7 degrees of freedom.
        var estimate = Estimate.Of([2, 4, 4, 4, 5, 5, 7, 9]);

        Assert.Equal(5, estimate.Value, 1e-12);
        Assert.Equal(5 - 1.7875, estimate.Low.Value, 1e-4);
        Assert.Equal(5 + 1.7875, estimate.High.Value, 1e-4);
    }

    [Fact]
    public void Two_samples_take_the_t_of_one_degree_of_freedom() => Assert.Equal(1 + 12.706, Estimate.Of([0, 2]).High.Value, 1e-3);

    [Theory]
    [InlineData(6, 3.5, 1, 6)]
    [InlineData(10, 5.5, 2, 9)]
    [InlineData(20, 10.5, 6, 15)]
    [InlineData(100, 50.5, 40, 61)]
    public void A_medians_interval_has_the_ranks_of_the_sign_tests_table(int count, double median, double low, double high) => Assert.Equal(
        new Estimate(Statistic.Median, count, median, low, high),
        Estimate.Of(Enumerable.Range(1, count).Reverse().Select(rank => (double?)rank), Statistic.Median));

    // The examples of Newcombe's "Two-sided confidence intervals for the single proportion" (1998), method 3.
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void A_shares_interval_is_Wilsons(int ones, int count, double low, double high)
    {
        var estimate = Estimate.Of(Enumerable.Range(0, count).Select(run => (double?)(run < ones ? 1 : 0)), Statistic.Share);

        Assert.Equal([low, high], new[] { estimate.Low.Value, estimate.High.Value }.Select(bound => Math.Round(bound, 4)));
    }

    [Theory]
    [InlineData(1545.3, 17.2, "1545 ± 17")]
    [InlineData(-2.994, 20.1, "-3 ± 20")]
    [InlineData(0.24613, 0.00312, "0.2461 ± 0.0031")]
    [InlineData(0.5, 0, "0.5 ± 0")]
    public void A_mean_is_shown_to_the_place_of_its_margin(double mean, double margin, string expected) =>
        Assert.Equal(expected, new Estimate(Statistic.Mean, 20, mean, mean - margin, mean + margin).ToString());

    [Fact]
    public void Too_few_defined_samples_give_no_interval()
    {
        Assert.Null(Estimate.Of([null, double.NaN]));
        Assert.Equal(new Estimate(Statistic.Mean, 1, 3), Estimate.Of([3, null]));
        Assert.Equal(new Estimate(Statistic.Median, 5, 3), Estimate.Of([1, 2, 3, 4, 50], Statistic.Median));
    }
}
