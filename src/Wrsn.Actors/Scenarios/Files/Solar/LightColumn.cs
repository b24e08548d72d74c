using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>The column of global horizontal irradiance, or the components that add up to the light on a panel.</summary>
internal sealed partial class LightColumn
{
    /// <summary>Over twice the sun's power above the atmosphere: more is another quantity or unit.</summary>
    private const double Brightest = 3000;

    /// <summary>Sensors read a little below zero at night. Markers such as -99 and -7999 are far below.</summary>
    private const double HighestMarker = -99;

    private static readonly string[] Components = ["gbi", "gdi", "gri"];
    private static readonly string[] Blanks = ["", "na", "nan", "null", "none", "missing", "m"];

    private readonly DataFile file;
    private readonly SolarTable table;
    private readonly int[] columns;
    private readonly LightUnit?[] units;

    private LightColumn(DataFile file, SolarTable table, int[] columns, LightUnit? given)
    {
        this.file = file;
        this.table = table;
        this.columns = columns;
        units = Array.ConvertAll(columns, column => given ?? UnitOf(column));
    }

    public bool UnitIsKnown => units[0] is not null;

    public bool IsInstant => Name.Contains("instant", StringComparison.OrdinalIgnoreCase);

    public string Name => string.Join(" + ", columns.Select(column => table.Headings.ElementAtOrDefault(column)?.Text is { Length: > 0 } text ? text : $"{column + 1}"));

    public static LightColumn Choose(DataFile file, SolarTable table, List<int> times, string? wanted, LightUnit? unit)
    {
        var others = table.Headings.Index().Where(column => !times.Contains(column.Index)
            && (column.Item.Text.Length > 0 || table.Rows.Exists(row => row[column.Index].Length > 0))).ToArray();
        var choices = others.Any(column => column.Item.Text.Length > 0)
            ? DataFile.List(others.Select(column => column.Item.Text))
            : $"1 to {table.Rows[0].Width}";
        if (wanted is not null)
        {
            return new LightColumn(file, table, [Heading.Find(table.Headings, wanted, table.Rows[0].Cells.Length)
                ?? throw file.Error($"harvest.column: there is no column {DataFile.Quote(wanted)}; "
                    + $"choose from {choices}")], unit);
        }

        // A station's sensor may be out of service for the whole file.
        var ranked = others.Where(column => RankOf(column.Item) is not null)
            .OrderBy(column => !table.Rows.Exists(row => Numerals.LooksLikeOne(row[column.Index]) && Numerals.Plain(row[column.Index]) is not <= HighestMarker))
            .ThenBy(column => RankOf(column.Item)).ToArray();
        if (ranked is [var best, .. var rest])
        {
            if (rest.Length > 0)
            {
                file.Notice($"took the column {DataFile.Quote(best.Item.Text)}, not {DataFile.List(rest.Select(column => column.Item.Text))}; harvest.column chooses another");
            }
            else if (Tilted().IsMatch(best.Item.Text))
            {
                file.Notice($"took the column {DataFile.Quote(best.Item.Text)}, which is the light on a tilted panel");
            }

            return new LightColumn(file, table, [best.Index], unit);
        }

        if (others.Where(column => Components.Contains(Heading.Simplify(column.Item.Text))).ToArray() is { Length: 3 } parts)
        {
            file.Notice($"it has no global column, so its components {DataFile.List(parts.Select(part => part.Item.Text))} were summed to the light on a tilted panel");
            return new LightColumn(file, table, [.. parts.Select(part => part.Index)], unit);
        }

        return others is [var only] && (unit is not null || !Unsuitable().IsMatch(only.Item.Text))
            ? new LightColumn(file, table, [only.Index], unit)
            : throw NoneFound(file, others, unit is not null);
    }

    /// <summary>Whether a table has the column that is wanted or, if none is, any column of sunlight.</summary>
    public static bool IsAmong(Heading[] headings, string? wanted) => wanted is null
        ? headings.Any(heading => RankOf(heading) is not null)
        : Heading.Find(headings, wanted, headings.Length) is not null;

    /// <summary>
    /// Each row's W/m², with negatives as zero; null where it is missing. Energy is spread over its interval.
    /// </summary>
    public double?[] Read(TimeAxis clock) =>
    [
        .. clock.Rows.Select((row, index) => columns
            .Select((column, part) =>
                ValueOf(row, column, (units[part] ?? LightUnit.Watts).WattsOver(clock.LengthOf(index))))
            .Aggregate((sum, value) => sum + value)),
    ];

    /// <summary>Lower is better; null for a column of something else.</summary>
    private static int? RankOf(Heading heading) =>
        Unsuitable().IsMatch(heading.Text) ? null
        : Tilted().IsMatch(heading.Text) ? 5
        : Global().IsMatch(heading.Text) ? (Secondary().IsMatch(heading.Text) ? 3 : Primary().IsMatch(heading.Text) ? 1 : 2)
        : Sunshine().IsMatch(heading.Text) ? 4
        : null;

    /// <summary>Says why no column was taken, and offers only columns that would then be read.</summary>
    private static InputException NoneFound(DataFile file, (int Index, Heading Item)[] others, bool unitIsGiven)
    {
        var usable = others.Where(column => unitIsGiven || !HasOtherUnit(column.Item.Text)).ToArray();
        var choices = DataFile.List(
            usable.Select(column => column.Item.Text is { Length: > 0 } text ? text : $"{column.Index + 1}"));
        if (others.FirstOrDefault(column => Lux().IsMatch(column.Item.Text)).Item is { } lux && !unitIsGiven)
        {
            return file.Error($"column {DataFile.Quote(lux.Text)} is in lux, and lux is not read, "
                + "as its worth in watts depends on the light source. "
                + "To convert it as daylight, set harvest.unit to 0.0083 W/m2"
                + (others.Length > 1 ? " and harvest.column to that column" : ""));
        }

        return file.Error(others.Length == 0 ? "it has times, but no column of irradiance"
            : usable.Length == 0
                ? $"none of its columns {DataFile.List(others.Select(column => column.Item.Text))} is in "
                    + LightUnit.Examples
            : $"no column is known to hold global horizontal irradiance; set harvest.column to one of {choices}");
    }

    private static bool HasOtherUnit(string heading) => LightUnit.In(heading) is null && OtherUnit().IsMatch(heading);

    /// <summary>
    /// From the heading, else from the preamble's line about the column, else the one unit of the whole preamble.
    /// </summary>
    private LightUnit? UnitOf(int column)
    {
        var heading = table.Headings.ElementAtOrDefault(column) ?? Heading.Of("");
        if (HasOtherUnit(heading.Text))
        {
            throw file.Error($"column {DataFile.Quote(heading.Text)} is not in {LightUnit.Examples}; "
                + "set harvest.column to another, or harvest.unit to what a value of 1 stands for, such as 0.5 W/m2");
        }

        if (LightUnit.In(heading.Text) is { } own)
        {
            return own;
        }

        var notes = table.Notes.Select(line => (Line: line, Unit: LightUnit.In(line, skipFigures: true)))
            .Where(note => note.Unit is not null).ToArray();
        var about = notes.FirstOrDefault(note => heading.Name.Length > 0
            && Heading.Simplify(note.Line).TrimStart("0123456789".ToCharArray())
                .StartsWith(heading.Name, StringComparison.Ordinal));
        if (about.Unit is not null || notes.Length == 0)
        {
            return about.Unit;
        }

        var agree = notes.All(note => note.Unit == notes[0].Unit);
        if (!agree || notes[0].Unit != LightUnit.Watts)
        {
            file.Notice((agree ? $"took its unit from {DataFile.Quote(notes[0].Line)}"
                : "its preamble names several units, so W/m2 was taken")
                + "; harvest.unit names another");
        }

        return agree ? notes[0].Unit : null;
    }

    private double? ValueOf(Row row, int column, double factor)
    {
        var text = row[column];
        try
        {
            return table.Numerals.Read(text) switch
            {
                null => Blanks.Contains(Heading.Simplify(text)) || Numerals.IsMissing(text)
                    ? null
                    : throw new FormatException($"{DataFile.Quote(text)} is not a finite number"),
                <= HighestMarker or 6999 or 7999 or 9999 or 9999.9 or 99_999 or 999_999 => null,
                { } value when value * factor <= Brightest => Math.Max(value, 0) * factor,
                _ => throw new FormatException($"{DataFile.Quote(text)} is brighter than the sun, "
                    + $"at over {Brightest} W/m2; set harvest.unit to its unit, or harvest.column to another column"),
            };
        }
        catch (FormatException error)
        {
            throw file.Error(row.Line, $"column {DataFile.Quote(Name)}: {error.Message}");
        }
    }

    [GeneratedRegex(@"clear|clrsky|st\.? ?d(ev)?\b|uncert|source|type|flag|qc|qual|illum|lum\b|\blu?x\b|temp|uv|\bpar\b"
        + @"|quantum|photom|accum|terrestr|\btoa\b|\betrn?\b|infrared|rg780"
        + @"|direct|diffuse|beam|normal|reflect|upwell|albedo|\bnet\b|(?<![a-z])d[nh]i|^g[bdr]\(|angle|zenith|azimuth|elevation|\bdeg|°|%|\bm?v\b|wind|humid|pressure|\b(max|min)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unsuitable();

    [GeneratedRegex(@"^g ?\(i\)|(?<![a-z])(gti|poa)(?![a-z])|tilt|inclined|axis|\b(south|north|east|west)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Tilted();

    [GeneratedRegex(@"(?<![a-z])ghi(?![a-z])|^g ?\(h\)|^gh$|glob|allsky_sfc_sw_dwn|shortwave|dw_solar|^swd\b", RegexOptions.IgnoreCase)]
    private static partial Regex Global();

    [GeneratedRegex(@"ghi|horiz|cor\)|primary", RegexOptions.IgnoreCase)]
    private static partial Regex Primary();

    [GeneratedRegex(@"tracker|secondary|rsr|calc|instant|no corr", RegexOptions.IgnoreCase)]
    private static partial Regex Secondary();

    [GeneratedRegex(@"irrad|^irr\b|radiation|solar|insolation|pyranometer|^value", RegexOptions.IgnoreCase)]
    private static partial Regex Sunshine();

    [GeneratedRegex(@"(/|per )c?m[ ^]*[2²]|mol\b|(?<![a-z])k?lu?x(?![a-z])|illuminance|langley|btu",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();

    [GeneratedRegex(@"(?<![a-z])k?lu?x(?![a-z])|illuminance", RegexOptions.IgnoreCase)]
    private static partial Regex Lux();
}
