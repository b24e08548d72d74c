using System.Globalization;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>What every format of positions is turned into, so that all get the same columns, units and checks.</summary>
/// <param name="Headings">What each column holds.</param>
/// <param name="Rows">A row for each sensor.</param>
internal sealed record PositionTable(Heading[] Headings, List<Row> Rows)
{
    public PositionTable(IEnumerable<string> names, List<Row> rows)
        : this([.. names.Select(Heading.Of)], rows)
    {
    }

    /// <summary>Null if numbers always have a decimal point.</summary>
    public Numerals? Numerals { get; init; }

    /// <summary>What a row's number counts, if not lines.</summary>
    public string? Item { get; init; }

    /// <summary>The base station, in the coordinates of the rows.</summary>
    public Point? Sink { get; init; }

    public ImmutableArray<Point> Targets { get; init; } = [];

    /// <summary>Whether naming two columns as the coordinates could work.</summary>
    public bool HasTwoColumnsOfNumbers()
    {
        var sample = Rows.Take(1000).ToList();
        bool HoldsNumbers(int column) => sample.Exists(row => Files.Numerals.LooksLikeOne(row[column]))
            && sample.Count(row =>
                Files.Numerals.LooksLikeOne(row[column]) || Files.Numerals.IsMissing(row[column])) * 2 > sample.Count;
        return Enumerable.Range(0, Headings.Length).Where(HoldsNumbers).Skip(1).Any();
    }

    public static string Cell(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
