namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Where a row's time lies in the interval that its value stands for.</summary>
internal enum TimeMark
{
    Start,

    /// <summary>Somewhere within, such as 10:30 for the hour from ten.</summary>
    Inside,

    End,

    /// <summary>Open-Meteo's means are for the time before; its instant values and daily sums are not.</summary>
    EndUnlessInstant,
}

/// <summary>The rows of an irradiance file, with what its preamble says about their times.</summary>
internal sealed record SolarTable(Heading[] Headings, List<Row> Rows, Numerals Numerals)
{
    private const int LongestPreamble = 200;

    /// <summary>The hours by which the file's times are ahead of UTC, if its preamble says.</summary>
    public double? Zone { get; init; }

    /// <summary>The same for the site's standard time.</summary>
    public double? LocalZone { get; init; }

    public TimeMark Marks { get; init; }

    public double? Longitude { get; init; }

    /// <summary>The lines of its preamble, which may give a column's unit.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>The column is that of <c>harvest.column</c>, which chooses among several tables in one file.</summary>
    public static SolarTable Read(DataFile file, string? column)
    {
        var (rows, separator) = Delimited.Read(file);
        var numerals = new Numerals(file, rows, separator);
        var known = Epw.Recognises(rows) ? Epw.Read(file, rows, numerals) : NoaaStations.Read(file, rows, numerals);
        if (known is not null)
        {
            return known;
        }

        rows = OneSeries(rows, column);
        var top = rows.Take(LongestPreamble).ToList();
        var at = FindHeader(top);
        var start = rows.FindIndex(at + 1, row => !row.IsComment && (at >= 0 ? HasFigures(row) : StartsWithTime(row)));
        if (start < 0)
        {
            throw file.Error("found no rows of a time and an irradiance in it");
        }

        var header = at >= 0 ? Delimited.Resplit(rows[at].Uncommented()) : null;
        var body = Body(file, rows[start..], header);
        if (separator == Delimited.Spaces && body[0][1].Contains(':') && (header is null || header.Width < body[0].Width))
        {
            body = body.ConvertAll(row => row with { Cells = [$"{row[0]} {row[1]}", .. row.Cells.Skip(2)] });
        }

        var units = at >= 0 && at + 1 < start && !rows[at + 1].IsComment ? rows[at + 1] : null;
        var names = header?.Cells.Select((name, index) =>
            units?[index].Trim('(', ')', '[', ']') is { Length: > 0 } unit ? $"{name} [{unit}]" : name);
        var table = new SolarTable([.. (names ?? Unheaded(body)).Select(Heading.Of)], body, numerals);

        // MIDC's raw files have rows longer than their header. In a narrow file, that is a decimal comma which split a number.
        if (table.Headings.Length <= 4 && body.Find(row => row.Width > table.Headings.Length) is { } odd)
        {
            throw file.Error(odd.Line, $"this row has {odd.Width} cells, but the table has {table.Headings.Length} columns; put quotes round numbers that hold the separator");
        }

        var preamble = top[..Math.Min(at >= 0 ? at : start, top.Count)];
        var lastLine = preamble.LastOrDefault()?.Line ?? 0;
        return Preamble.Apply(
            table, preamble, file.Lines().TakeWhile(line => line.Line <= lastLine).Select(line => line.Text));
    }

    public static bool NamesTime(Row row) =>
        !HasFigures(row) && row.Cells.Any(cell => TimeColumns.IsNamedBy(Heading.Of(cell)));

    private static bool HasFigures(Row row) => row.Numbers > 0 || row.Cells.Any(Stamp.LooksLikeOne);

    private static bool StartsWithTime(Row row) => row.Width > 1 && (Stamp.LooksLikeOne(row[0]) || Numerals.LooksLikeOne(row[0]));

    /// <summary>Words that name a time, above figures that fill their columns.</summary>
    private static bool IsHeader(Row row, IEnumerable<Row> below)
    {
        var header = Delimited.Resplit(row.Uncommented());
        return header.Width > 1 && NamesTime(header) && header.Cells.All(cell => Heading.Simplify(cell) != "timezone")
            && below.Where(next => !next.IsComment).TakeWhile(next => !NamesTime(next) || next.Cells.Length == header.Cells.Length).FirstOrDefault(HasFigures) is { } data
            && data.Numbers + data.Cells.Count(Stamp.LooksLikeOne) >= Math.Min(2, data.Width)
            && (row.IsComment ? data.Width == header.Width || data.Cells.Length == header.Width
                : data.Cells.Length >= header.Width - 1);
    }

    /// <summary>The widest header, as a preamble may hold a small table of its own; else the words above the first time.</summary>
    private static int FindHeader(List<Row> top)
    {
        if (Enumerable.Range(0, top.Count).Where(index => IsHeader(top[index], top.Skip(index + 1))).ToArray() is { Length: > 0 } headers)
        {
            return headers.MaxBy(index => Delimited.Resplit(top[index].Uncommented()).Width);
        }

        var first = top.FindIndex(row => !row.IsComment && StartsWithTime(row));
        return first > 0 && Delimited.Resplit(top[first - 1].Uncommented()) is var above && above.Width == top[first].Width && !HasFigures(above) ? first - 1 : -1;
    }

    /// <summary>Leaves out comments, a footer, totals, and the header again where downloads were joined.</summary>
    private static List<Row> Body(DataFile file, List<Row> rows, Row? header)
    {
        var end = Math.Max(rows.FindLastIndex(row => !row.IsSummary && row.Cells.Take(rows[0].Width).Any(cell => Numerals.LooksLikeOne(cell) || Stamp.LooksLikeOne(cell))), 0) + 1;
        if (rows.Skip(end).FirstOrDefault(HasFigures) is { } totals)
        {
            file.Notice($"skipped {totals} below the data");
        }

        return rows[..end].FindAll(row => !row.IsComment && !(header is not null && row.Cells.SequenceEqual(header.Cells)));
    }

    /// <summary>
    /// Open-Meteo writes a table for each step of time, the finest first. Keeps the first one with light in it.
    /// </summary>
    private static List<Row> OneSeries(List<Row> rows, string? column)
    {
        if (rows is not [var site, ..] || !site.Cells.Any(cell => Heading.Simplify(cell) == "utcoffsetseconds"))
        {
            return rows;
        }

        int[] headers = [.. Enumerable.Range(1, rows.Count - 1).Where(index => NamesTime(rows[index])), rows.Count];
        var series = headers.Zip(headers.Skip(1), (from, to) => rows[from..to])
            .Where(table => LightColumn.IsAmong([.. table[0].Cells.Select(Heading.Of)], column)).ToList();
        var chosen = series.Find(table => table.Count > 2) ?? series.FirstOrDefault();
        return chosen is null || headers.Length < 3 ? rows : [.. rows[..headers[0]], .. chosen];
    }

    /// <summary>
    /// Without a header, only a date such as 20240301 and a time such as 0930 after it speak for themselves.
    /// </summary>
    private static string[] Unheaded(List<Row> body)
    {
        var names = Enumerable.Repeat("", body[0].Width).ToArray();
        bool IsDate(string cell) => cell is ['1', '9', ..] or ['2', '0', ..] && cell.Length == 8
            && cell.All(char.IsAsciiDigit) && Stamp.Parse(cell)?.Date?.In(DateOrder.MonthFirst) is not null;
        if (Array.FindIndex(body[0].Cells, IsDate) is >= 0 and var date && body.TrueForAll(row => IsDate(row[date])))
        {
            names[date] = "date";
            if (date + 2 < names.Length
                && body.TrueForAll(row => row[date + 1] is { Length: 4 } time && time.All(char.IsAsciiDigit)))
            {
                names[date + 1] = "time (HHMM)";
            }
        }

        return names;
    }
}
