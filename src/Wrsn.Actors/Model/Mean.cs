namespace Wrsn.Actors.Model;

/// <summary>A running mean. It is not a number until something is added.</summary>
internal readonly record struct Mean(double Sum, long Count)
{
    public double Value => Sum / Count;

    public static Mean operator +(Mean mean, double value) => new(mean.Sum + value, mean.Count + 1);
}
