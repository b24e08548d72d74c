namespace Wrsn.Actors.Model;

/// <summary>
/// A hash of many results of each function that comes from the system's maths library. That library picks its code by
/// processor, and a difference in the last bit would silently give another run.
/// </summary>
internal sealed record MathSamples(ImmutableArray<ulong> Hashes)
{
    /// <summary>Two variants of a function may differ in as few as one result of a thousand.</summary>
    private const int Samples = 20_000;

    private static readonly (string Name, Func<double, double> Of)[] Functions =
    [
        ("Sin", share => Math.Sin(20 * share)),
        ("Cos", share => Math.Cos(20 * share)),
        ("Tan", share => Math.Tan(20 * share)),
        ("Asin", Math.Asin),
        ("Acos", Math.Acos),
        ("Atan", share => Math.Atan(4 * share)),
        ("Atan2", share => Math.Atan2(share, 0.7 - share)),
        ("Sinh", share => Math.Sinh(4 * share)),
        ("Cosh", share => Math.Cosh(4 * share)),
        ("Tanh", share => Math.Tanh(4 * share)),
        ("Exp", share => Math.Exp(20 * share)),
        ("Log", share => Math.Log(2 * share)),
        ("Log2", share => Math.Log2(2 * share)),
        ("Log10", share => Math.Log10(2 * share)),
        ("Pow", share => Math.Pow(10 * share, 3 - (5 * share))),
        ("Cbrt", Math.Cbrt),
    ];

    public static MathSamples OfThisProcess => field ??= new([.. Functions.Select(function => HashOf(function.Of))]);

    /// <summary>Names the functions whose results differ from this process's; null if none does.</summary>
    public string? Differences()
    {
        string[] names = [.. Functions.Where((_, index) => Hashes[index] != OfThisProcess.Hashes[index]).Select(function => $"Math.{function.Name}")];
        return names.Length == 0 ? null : string.Join(", ", names);
    }

    private static ulong HashOf(Func<double, double> function)
    {
        var hash = 0UL;
        for (var sample = 0; sample < Samples; sample++)
        {
            hash = Keyed.Mix(hash, BitConverter.DoubleToInt64Bits(function(Keyed.Uniform(Keyed.Mix(0, sample)))));
        }

        return hash;
    }
}
