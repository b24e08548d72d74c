using System.Text.RegularExpressions;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Reads what the lines above a table say of its zone, its longitude and what its times mark.</summary>
internal static partial class Preamble
{
    private const int LongestLine = 2000;

    /// <summary>How far a legal zone lies from the sun's time at most, in hours.</summary>
    private const double WidestZone = 3.5;

    /// <param name="table">The table.</param>
    /// <param name="rows">The preamble, cut into cells.</param>
    /// <param name="lines">The same as written.</param>
    public static SolarTable Apply(SolarTable table, List<Row> rows, IEnumerable<string> lines)
    {
        string[] notes = [.. lines.Select(line => line[..Math.Min(line.Length, LongestLine)])];
        var text = string.Join('\n', notes);

        // NSRDB and Open-Meteo give the site as a row of names above a row of values.
        double? Site(string name) => rows.Select((names, line) =>
                Array.FindIndex(names.Cells, cell => Heading.Simplify(cell) == name) is >= 0 and var column
                    ? Number(rows.Skip(line + 1).Take(2).FirstOrDefault(values => values.Numbers > 0)?[column])
                    : null)
            .FirstOrDefault(value => value is not null);

        // TMY3 and SolarAnywhere start with a station's number, name, state, zone, latitude, longitude and height.
        var station = rows.Take(1).FirstOrDefault(row => Number(row[3]) is >= -12 and <= 14
            && Number(row[4]) is >= -90 and <= 90 && Number(row[5]) is >= -180 and <= 180 && Number(row[2]) is null);
        var longitude = Site("longitude") ?? Number(station?[5]) ?? LongitudeIn(text);
        var isPvgis = table.Rows[0].Cells.Any(Stamp.IsPvgis)
            || table.Headings.Any(heading =>
                heading is { Name: "datetime", Unit: "UTC" } && heading.Text.Contains('&'));
        var isTmy3 = table.Headings.Any(heading =>
            heading is { Name: "time" } && Heading.Simplify(heading.Unit) == "hhmm")
            && table.Headings.Any(heading => heading.Name == "etr");
        var isSolarTime = SolarTime().IsMatch(text);
        var zone = isPvgis ? 0
            : Site("timezone") ?? Site("utcoffsetseconds") / 3600 ?? Number(station?[3])
                ?? (isSolarTime ? ZoneAt(longitude) : ZoneIn(text));
        return table with
        {
            Notes = notes,
            Zone = zone,
            LocalZone = Site("localtimezone") ?? LocalZone(zone, longitude),
            Longitude = longitude,
            Marks = Ends().IsMatch(text) ? TimeMark.End
                : isPvgis || Site("timezone") is not null || Middles().IsMatch(text) ? TimeMark.Inside
                : isTmy3 && !Starts().IsMatch(text) ? TimeMark.End
                : Site("utcoffsetseconds") is not null ? TimeMark.EndUnlessInstant
                : TimeMark.Start,
        };
    }

    /// <summary>A zone for a site that names none.</summary>
    public static double? ZoneAt(double? longitude) =>
        longitude is { } degrees and >= -180 and <= 360
            ? Math.Round((degrees > 180 ? degrees - 360 : degrees) / 15) + 0.0
            : null;

    /// <summary>The file's zone, unless that is UTC or the zone of somewhere else.</summary>
    public static double? LocalZone(double? zone, double? longitude) =>
        zone is null ? null
        : zone == 0 || Math.Abs(Math.IEEERemainder(zone - (longitude / 15) ?? 0, 24)) > WidestZone ? ZoneAt(longitude)
        : zone;

    private static double? Number(string? text) => Numerals.Plain(text?.Replace(',', '.') ?? "");

    private static double? LongitudeIn(string text)
    {
        var match = Longitude().Match(text);
        var degrees = Number(match.Groups["degrees"].Value);
        return match.Groups["west"].Success && degrees > 0 ? -degrees : degrees;
    }

    private static double? ZoneIn(string text) => Zone().Match(text) is { Success: true } match
        ? ((Number(match.Groups["hours"].Value) ?? 0) + ((Number(match.Groups["minutes"].Value) ?? 0) / 60))
            * (match.Groups["sign"].Value == "-" ? -1 : 1) + 0.0
        : null;

    [GeneratedRegex(@"\blon(gitude|g)?\b ?(\((?<west>[^()\n]*positive west)?[^()\n]*\))?[^0-9A-Za-z\n-]{0,12}"
        + @"(?<degrees>-?[0-9]{1,3}([.,][0-9]+)?)(?![0-9])[ °]*(?<west>W\b)?", RegexOptions.IgnoreCase)]
    private static partial Regex Longitude();

    [GeneratedRegex(@"(\b(time[ _]?(zone|reference|standard)|tz)\b[^\w\n+-]{1,8}"
        + @"|(?<!(generated|created|downloaded).*)\b(in|are)[ ,;\t](?=UTC|GMT))"
        + @"(?=UT|GMT|universal|[+-]?[0-9])((UTC?|GMT|universal[ ,;\t]time)(?![a-z]) ?)?"
        + @"((?<sign>[+-])? ?(?<hours>[01]?[0-9](\.[0-9]+)?)(:?(?<minutes>[0-5][0-9]))?(?![0-9])|(?<=[a-z] ?))",
            RegexOptions.IgnoreCase)]
    private static partial Regex Zone();

    [GeneratedRegex(@"\bin\WLST\b|\b(true|local)\Wsolar\Wtime", RegexOptions.IgnoreCase)]
    private static partial Regex SolarTime();

    [GeneratedRegex(@"\bend\Wof\W(the\W|each\W)?(averaging\W)?(period|interval|hour)|\b(hour|period|interval)\Wending"
        + @"|preceding\Whour", RegexOptions.IgnoreCase)]
    private static partial Regex Ends();

    [GeneratedRegex(@"\b(middle|cent(er|re))\Wof\W(the\W|each\W)?(period|interval|hour)", RegexOptions.IgnoreCase)]
    private static partial Regex Middles();

    [GeneratedRegex(@"\b(start|beginning|top)\Wof\W(the\W|each\W)?(period|interval|hour)", RegexOptions.IgnoreCase)]
    private static partial Regex Starts();
}
