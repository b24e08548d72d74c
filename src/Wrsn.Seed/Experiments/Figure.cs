using Wrsn.Actors.Model;

namespace Wrsn.Seed.Experiments;

internal enum FigureKind
{
    /// <summary>A metric against an axis of numbers.</summary>
    Lines,

    /// <summary>A metric against variants, or an axis of names.</summary>
    Bars,

    /// <summary>What a protocol plotted within its runs.</summary>
    Chart,
}

internal sealed record CurvePoint(double X, string Label, Estimate Estimate);

internal sealed record Curve(string Label, ImmutableArray<CurvePoint> Points);

/// <summary>A table for people.</summary>
internal sealed record TextTable(string[] Headings, string[][] Rows);

/// <summary>All that a plot shows.</summary>
internal sealed record Figure(string Name, Study Study, FigureKind Kind, string Title, string XLabel, string YLabel, ImmutableArray<Curve> Curves)
{
    public required FigureSettings Settings { get; init; }

    /// <summary>The paired differences from the first variant.</summary>
    public ImmutableArray<Curve> Differences { get; init; } = [];

    public int Seeds => Math.Min(Settings.Seeds ?? int.MaxValue, Study.Seeds.Length);

    public string Caption => Seeds == 1 ? $"seed {Study.Seeds[0]}"
        : $"{Names.Value(Settings.Statistic)} of {Seeds} seeds"
            + (Curves.SelectMany(curve => curve.Points).Any(point => point.Estimate.Low is not null) ? ", 95% interval" : "");

    /// <summary>A row for each value along the bottom, and a column for each curve. A cell with seeds missing says how many it has.</summary>
    public TextTable Tabulate(ImmutableArray<Curve> curves)
    {
        string Cell(Estimate? estimate) => estimate is null ? "-" : estimate.Count < Seeds ? $"{estimate} (n={estimate.Count})" : $"{estimate}";

        var rows = curves.SelectMany((curve, column) => curve.Points.Select(point => (Column: column, Point: point))).GroupBy(cell => cell.Point.X).OrderBy(row => row.Key);
        return new TextTable(
            [XLabel, .. curves.Select(curve => curve.Label.Length > 0 ? curve.Label : YLabel)],
            [.. rows.Select(row => curves.Select((_, column) => Cell(row.FirstOrDefault(cell => cell.Column == column).Point?.Estimate)).Prepend(row.First().Point.Label).ToArray())]);
    }
}
