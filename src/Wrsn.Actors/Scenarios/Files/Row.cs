namespace Wrsn.Actors.Scenarios.Files;

/// <summary>A row of a table, with its cells trimmed. Past its end, cells are empty.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    private static readonly string[] Summaries = ["total", "totals", "grand total", "sum", "mean", "average"];

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => this[0] is (['#' or '%', ..] and not "#N/A") or ['/', '/', ..] or ['`', '`', '`', ..];

    /// <summary>Whether it is the row of totals that a spreadsheet puts below the data.</summary>
    public bool IsSummary => Cells.Any(cell => Summaries.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase)) && Cells.Count(cell => cell.Length > 0) == Numbers + 1;

    public int Numbers => Cells.Count(Numerals.LooksLikeOne);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>A header is often written as a comment.</summary>
    public Row Uncommented()
    {
        var first = this[0].TrimStart('#', '/', '%', ' ');
        return !IsComment ? this : this with { Cells = first.Length > 0 ? [first, .. Cells[1..]] : Cells[1..] };
    }

    public override string ToString() => DataFile.Quote(string.Join(" ", Cells).Trim());
}
