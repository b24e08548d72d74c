using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wrsn.Seed.Experiments;

/// <summary>A mean, median or share over seeds, with its 95% interval if there are enough of them.</summary>
internal sealed record Estimate(Statistic Statistic, int Count, double Value, double? Low = null, double? High = null)
{
    private const double Tail = 0.025;

    /// <summary>Undefined samples are left out. Null if none is left.</summary>
    public static Estimate? Of(IEnumerable<double?> samples, Statistic statistic = Statistic.Mean)
    {
        double[] values = [.. samples.OfType<double>().Where(double.IsFinite)];
        return values.Length == 0 ? null : statistic switch
        {
            Statistic.Median => MedianOf([.. values.Order()]),
            Statistic.Share => ShareOf(values.Count(value => value == 1), values.Length),
            _ => MeanOf(values),
        };
    }

    public override string ToString() => (Low, High) is not ({ } low, { } high) ? Rounded(Value, 4)
        : Statistic == Statistic.Mean ? WithMargin(high - Value)
        : $"{Rounded(Value, 4)} [{Rounded(low, 4)}, {Rounded(high, 4)}]";

    private static string Rounded(double value, int digits) =>
        value.ToString(Math.Abs(value) >= Math.Pow(10, digits - 1) && Math.Abs(value) < 1e12 ? "0" : $"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>Student's t interval.</summary>
    private static Estimate MeanOf(double[] values)
    {
        var (count, mean) = (values.Length, values.Mean());
        double? half = count < 2 ? null : StudentT.InvCDF(0, 1, count - 1, 1 - Tail) * values.StandardDeviation() / Math.Sqrt(count);
        return new Estimate(Statistic.Mean, count, mean, mean - half, mean + half);
    }

    /// <summary>The narrowest pair of order statistics that holds the median with at least 95%, whatever the distribution. It takes six samples.</summary>
    private static Estimate MedianOf(double[] sorted)
    {
        var rank = Enumerable.Range(0, sorted.Length).First(below => Binomial.CDF(0.5, sorted.Length, below) > Tail);
        var median = new Estimate(Statistic.Median, sorted.Length, SortedArrayStatistics.Median(sorted));
        return rank == 0 ? median : median with { Low = sorted[rank - 1], High = sorted[^rank] };
    }

    /// <summary>Wilson's interval. Unlike Student's it stays within 0 and 1, and has a width when all runs end alike.</summary>
    private static Estimate ShareOf(int ones, int count)
    {
        var z = Normal.InvCDF(0, 1, 1 - Tail);
        var (middle, half) = (ones + (z * z / 2), z * Math.Sqrt(((double)ones * (count - ones) / count) + (z * z / 4)));
        var scale = count + (z * z);
        return new Estimate(Statistic.Share, count, (double)ones / count, ones == 0 ? 0 : (middle - half) / scale, ones == count ? 1 : (middle + half) / scale);
    }

    /// <summary>Two digits of the margin, and the value to the same place.</summary>
    private string WithMargin(double margin)
    {
        var decimals = Math.Max(0, 1 - Math.Floor(Math.Log10(margin)));
        var format = "0.".PadRight(2 + (int)Math.Min(decimals, 9), '0');
        return decimals < 9 && Math.Abs(Value) < 1e12
            ? $"{Value.ToString(format, CultureInfo.InvariantCulture)} ± {margin.ToString(format, CultureInfo.InvariantCulture)}"
            : $"{Rounded(Value, 4)} ± {Rounded(margin, 2)}";
    }
}
