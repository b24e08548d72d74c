namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Names the columns of NOAA's station files, which have no headings: SURFRAD, SOLRAD and USCRN.</summary>
internal static class NoaaStations
{
    private const string Global = "global horizontal";

    private static readonly string[] SurfradFields =
        ["year", "doy", "month", "day", "hour", "minute", "decimal", "zenith", $"{Global} (W/m2)", "flag"];

    /// <summary>Null if the file is none of these.</summary>
    public static SolarTable? Read(DataFile file, List<Row> rows, Numerals numerals) =>
        rows is [_, var site, ..] && IsSite(site) ? Surfrad(file, rows, site, numerals)
        : rows is [var first, ..] && IsUscrn(first) ? Uscrn(rows, first, numerals)
        : null;

    /// <summary>Such as "37.70 105.92 2317 m version 1", or with the zone in place of "m".</summary>
    private static bool IsSite(Row row) =>
        row[4].Equals("version", StringComparison.OrdinalIgnoreCase) && row.Numbers >= 3;

    private static bool IsUscrn(Row row) =>
        row[0].Length is 4 or 5 && row[1].Length == 8 && Stamp.Parse(row[1]) is not null
        && (row.Width == 28 || (row.Width is 23 or 38 && row[3].Length == 8 && Stamp.Parse(row[3]) is not null));

    /// <summary>
    /// Times are in UTC and end their minute. Days are often joined, each with its two lines of preamble.
    /// </summary>
    private static SolarTable Surfrad(DataFile file, List<Row> rows, Row site, Numerals numerals)
    {
        var body = rows.Where((row, index) => !IsSite(row) && !(index + 1 < rows.Count && IsSite(rows[index + 1])))
            .Select(row => row[9] == "1" ? row with { Cells = [.. row.Cells[..8], "", .. row.Cells[9..]] } : row)
            .ToList();
        if (body.Count == 0)
        {
            throw file.Error(site.Line, "no rows follow the station's position");
        }

        // All stations are in America, and older files count longitudes westward.
        var longitude = -Math.Abs(Numerals.Plain(site[1].Replace(',', '.')) ?? 0);
        return new SolarTable([.. SurfradFields.Select(Heading.Of)], body, numerals)
        {
            Zone = 0,
            LocalZone = Numerals.Plain(site[3]) ?? Preamble.ZoneAt(longitude),
            Marks = TimeMark.End,
        };
    }

    /// <summary>
    /// The sub-hourly, hourly and daily products, by their widths. Local standard time ends each period.
    /// </summary>
    private static SolarTable Uscrn(List<Row> rows, Row first, Numerals numerals)
    {
        var names = Enumerable.Repeat("", first.Width).ToArray();
        var isDaily = first.Width == 28;
        names[isDaily ? 1 : 3] = "date";
        names[4] = isDaily ? "" : "time (HHMM)";
        names[first.Width == 38 ? 13 : 10] = $"{Global} ({(isDaily ? "MJ/m2" : "W/m2")})";
        return new SolarTable([.. names.Select(Heading.Of)], rows, numerals)
        {
            Marks = isDaily ? TimeMark.Start : TimeMark.End,
        };
    }
}
