using Wrsn.Actors.Model;

namespace Wrsn.Actors.Planning.Tours;

/// <summary>A closed tour.</summary>
/// <param name="Order">Every point's index once, starting with 0.</param>
/// <param name="Stops">Where the point at the same place in <paramref name="Order"/> is visited.</param>
/// <param name="Length">Metres through the stops and back to the first.</param>
public sealed record Tour(ImmutableArray<int> Order, ImmutableArray<Point> Stops, double Length);

internal enum TourEffort
{
    /// <summary>For protocols, which plan many times in a run.</summary>
    Quick,

    /// <summary>For one tour that is worth a few seconds.</summary>
    Thorough,
}
