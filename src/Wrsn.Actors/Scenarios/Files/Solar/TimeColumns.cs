using System.Globalization;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Finds the columns that hold a table's times, and reads them.</summary>
internal sealed partial class TimeColumns
{
    private const double FirstUnixTime = 3e8;
    private const string Zones = "((ak|[acehlmp]|[cew]e|a[cew]|nz|[bijk])[sd]t|[cew]et|utc|gmt)";
    private const double LastSecond = 250_000_000_000;

    private static readonly string[][] Parts =
    [
        ["year", "yr", "yyyy"], ["month", "mo", "mm"], ["day", "dy", "dd"], ["doy", "dayofyear", "jday"],
        ["hour", "hr", "hh"], ["minute", "min"], ["second", "sec"],
    ];

    private readonly DataFile file;
    private readonly SolarTable table;
    private readonly Func<Row, WrittenDate?> date;
    private readonly Func<Row, Stamp> time;

    public TimeColumns(DataFile file, SolarTable table, HarvestSettings settings)
    {
        (this.file, this.table) = (file, table);
        var first = table.Rows[0];
        int? Find(Func<Heading, int, bool> matches) =>
            table.Headings.Index().Where(column => !Used.Contains(column.Index) && matches(column.Item, column.Index)).Select(column => (int?)column.Index).FirstOrDefault();
        int? Part(int part) => Find((heading, _) => Parts[part].Contains(heading.Name));
        bool HoldsStamps(int column) => Stamp.LooksLikeOne(first[column]);
        bool CouldBeTime(Heading heading, int column) => HoldsStamps(column) && !Event().IsMatch(heading.Text);

        // A spreadsheet may write midnight as a bare date, or add midnight to every date beside a column of times.
        bool HoldsClock(int column) => table.Rows.Take(3).Any(row => row[column].Contains(':'))
            && !(Stamp.Parse(first[column]) is { Date: not null, Seconds: 0 }
                && table.Rows.ElementAtOrDefault(1)?[column] == first[column]);
        bool HoldsDateAndTime(int column) => HoldsClock(column) && Stamp.Parse(first[column]) is { Date: not null };

        var named = settings.TimeColumn is { } wanted
            ? Heading.Find(table.Headings, wanted, first.Cells.Length) ?? throw file.Error($"harvest.time_column: there is no column {DataFile.Quote(wanted)}")
            : (int?)null;
        var whole = named is { } chosen
            ? (IsTimeOfDay(chosen, settings) ? null : named)
            : Find((heading, column) => IsNamedBy(heading) && CouldBeTime(heading, column) && HoldsDateAndTime(column));
        date = _ => null;
        if (whole is null && (Part(0), Part(1), Part(2), Part(3)) is var (year, month, day, dayOfYear) && ((month, day) is (not null, not null) || dayOfYear is not null))
        {
            Used.AddRange(new[] { year, month, day, dayOfYear }.OfType<int>());
            date = row => DateOf(row, year, month, day, dayOfYear);
        }
        else if (whole is null && Find((heading, column) => !HoldsClock(column)
            && (CouldBeTime(heading, column) || heading.Name is "date" or "yyyymmdd")
            && Stamp.Parse(first[column]) is not null) is { } dates)
        {
            Used.Add(dates);
            date = row => StampOf(row, dates).Date ?? throw file.Error(row.Line, $"{DataFile.Quote(row[dates])} has no date");
        }

        var hasDate = Used.Count > 0;
        if ((whole ?? named ?? Find(CouldBeTime)) is { } stamps && HoldsStamps(stamps))
        {
            Used.Add(stamps);
            time = row => StampOf(row, stamps);
        }
        else if (named is null && (Part(4) ?? Find((heading, _) => HoursInZone().IsMatch(heading.Name))) is { } hours && (hasDate || Part(5) is not null))
        {
            var (minutes, seconds) = (Part(5), Part(6));
            Used.AddRange(new[] { hours, minutes, seconds }.OfType<int>());
            time = row => new Stamp(null, (Number(row, hours, 24) * 3600) + (Number(row, minutes, 60) * 60) + Number(row, seconds, 60));
        }
        else if (hasDate)
        {
            var clock = named ?? Find((heading, column) =>
                IsNamedBy(heading) && !HoldsStamps(column) && !Event().IsMatch(heading.Text));
            Used.AddRange(clock is { } column ? [column] : []);
            var inHours = clock is { } index
                && (named is not null || table.Headings[index].Name.Contains("time", StringComparison.Ordinal))
                && table.Headings.ElementAtOrDefault(index)?.Unit != "HHMM"
                && table.Rows.TrueForAll(row => Number(row, clock, 2400) <= 24);
            time = row => new Stamp(null, inHours ? Number(row, clock, 24) * 3600 : HoursAndMinutes(row, clock));
        }
        else
        {
            var counter = named ?? Find((heading, _) => IsNamedBy(heading)) ?? (table.Headings.Length == 2 || table.Headings.All(heading => heading.Text.Length == 0) ? 0 : throw file.Error(
                $"found no times among its columns {DataFile.List(table.Headings.Select(heading => heading.Text))}; name one in harvest.time_column"));
            Used.Add(counter);
            time = Counted(counter, settings.TimeUnit);
        }

        if (named is null && Find((_, column) => HoldsStamps(column)) is not null)
        {
            string Named(IEnumerable<int> columns) =>
                DataFile.List(columns.Select(column =>
                    table.Headings[column].Text is { Length: > 0 } text ? text : $"{column + 1}"));
            var others = Enumerable.Range(0, table.Headings.Length).Except(Used).Where(HoldsStamps);
            file.Notice($"took its times from {Named(Used)}, not {Named(others)}; harvest.time_column chooses another");
        }
    }

    public List<int> Used { get; } = [];

    /// <summary>Whether times are counted from a start, rather than read off a clock.</summary>
    public bool AreElapsed { get; private set; }

    public static bool IsNamedBy(Heading heading) => Parts.Any(names => names.Contains(heading.Name)) || TimeName().IsMatch(heading.Name);

    public Stamp Read(Row row) => time(row) is var stamp && date(row) is { } day ? stamp with { Date = day } : stamp;

    /// <summary>Whether a column gives only the time within a day, so that the date must come from others.</summary>
    private bool IsTimeOfDay(int column, HarvestSettings settings)
    {
        if (Stamp.LooksLikeOne(table.Rows[0][column]))
        {
            return Stamp.Parse(table.Rows[0][column]) is { Date: null };
        }

        var values = table.Rows.ConvertAll(row => Numerals.Plain(row[column]));
        return settings.TimeUnit is null && values.TrueForAll(value => value is >= 0 and <= 2400)
            && values.Zip(values.Skip(1)).Any(step => step.Second < step.First);
    }

    private Stamp StampOf(Row row, int column) => Stamp.Parse(row[column]) ?? throw file.Error(row.Line, $"{DataFile.Quote(row[column])} is no date or time");

    private WrittenDate DateOf(Row row, int? years, int? months, int? days, int? daysOfYear)
    {
        // Without years, a leap year admits every date; its leap day is skipped if the file lacks it.
        var year = years is null ? 2000 : Math.Max(1, (int)Number(row, years, 9998));
        return months is not null && days is not null
            ? new WrittenDate(year, (int)Number(row, months, 12), (int)Number(row, days, 31), DateOrder.MonthFirst)
            : WrittenDate.Of(new DateOnly(year, 1, 1).AddDays(Math.Max(1, (int)Number(row, daysOfYear, 366)) - 1));
    }

    /// <summary>MIDC writes 1:05 as 105.</summary>
    private double HoursAndMinutes(Row row, int? column) => Number(row, column, 2400) is var written && written % 100 < 60 && written % 1 == 0
        ? (Math.Floor(written / 100) * 3600) + (written % 100 * 60)
        : throw file.Error(row.Line, $"{DataFile.Quote(row[column!.Value])} is no time of the form HHMM; a column of hours must be headed 'hour'");

    private Func<Row, Stamp> Counted(int column, Time? given)
    {
        var heading = table.Headings.ElementAtOrDefault(column) ?? Heading.Of("");
        var unit = given?.Seconds ?? new[] { heading.Unit, heading.WithSuffixAsUnit().Unit, heading.Name }.Select(name => Heading.Factor(name, Unit.Seconds)).FirstOrDefault(factor => factor is not null);
        var first = Number(table.Rows[0], column, 1e18);
        if (given is null && table.Rows[0][column] is { Length: 12 or 14 } digits && CompactStamp(digits) is not null)
        {
            return row => CompactStamp(row[column]) ?? throw file.Error(row.Line, $"{DataFile.Quote(row[column])} is no time of the form YYYYMMDDhhmm");
        }

        if (first * (unit ?? 1) >= FirstUnixTime)
        {
            var perSecond = 1 / unit ?? (first > LastSecond ? 1000 : 1);
            return row => StampOf(DateTime.UnixEpoch.AddSeconds(Number(row, column, LastSecond * perSecond) / perSecond)) with { Zone = 0 };
        }

        // A spreadsheet's dates are days since 1900, and its times their fractions.
        if (unit is null && first is > 20_000 and < 80_000 && table.Rows is [_, var next, ..] && Math.Abs(Number(next, column, 1e18) - first) < 1)
        {
            file.Notice("its times were read as a spreadsheet's days since 1900; harvest.time_unit names another unit");
            return row => StampOf(DateTime.FromOADate(0).AddSeconds(Math.Round(Number(row, column, 1e6) * 86_400)));
        }

        if (unit is null)
        {
            file.Notice("its times have no unit, so they were read as seconds; harvest.time_unit names another");
        }

        AreElapsed = true;
        return row => new Stamp(null, Number(row, column, Limits.Seconds / (unit ?? 1)) * (unit ?? 1));
    }

    private static Stamp StampOf(DateTime at) => new(WrittenDate.Of(DateOnly.FromDateTime(at)), at.TimeOfDay.TotalSeconds);

    private static Stamp? CompactStamp(string digits) =>
        DateTime.TryParseExact(digits, ["yyyyMMddHHmm", "yyyyMMddHHmmss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var at) && at.Year > 1900
            ? StampOf(at)
            : null;

    private double Number(Row row, int? column, double most)
    {
        try
        {
            return column is not { } index ? 0
                : table.Numerals.Read(row[index]) is { } value && value >= 0 && value <= most ? value
                : throw new FormatException($"{DataFile.Quote(row[index])} in column {index + 1} is no date or time");
        }
        catch (FormatException error)
        {
            throw file.Error(row.Line, error.Message);
        }
    }

    [GeneratedRegex("^(.*(date|time|stamp|zeit|datum|elapsed|period(start|end)).*|observationperiod|t|ts|t(s|h|min)"
        + "|seconds|minutes|hours|(hour)?" + Zones + ")$")]
    private static partial Regex TimeName();

    /// <summary>Headings of times that are values of a row, not its place in time.</summary>
    [GeneratedRegex("(sun|moon).?(rise|set)|dawn|dusk|noon|day.?l|duration|peak|max|created|updated|issued",
        RegexOptions.IgnoreCase)]
    private static partial Regex Event();

    [GeneratedRegex("^hour" + Zones + "$")]
    private static partial Regex HoursInZone();
}
