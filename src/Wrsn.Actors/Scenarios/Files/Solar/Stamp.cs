using System.Globalization;
using System.Text.RegularExpressions;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>A date as written. Unless the year came first, <paramref name="First"/> may be the month or the day.</summary>
internal readonly record struct WrittenDate(int Year, int First, int Second, DateOrder? Order)
{
    public DateOnly? In(DateOrder fallback)
    {
        var (month, day) = (Order ?? fallback) == DateOrder.MonthFirst ? (First, Second) : (Second, First);
        return Year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year, month) ? new DateOnly(Year, month, day) : null;
    }

    public static WrittenDate Of(DateOnly date) => new(date.Year, date.Month, date.Day, DateOrder.MonthFirst);
}

/// <summary>A row's time: a date if it has one, the seconds since midnight, and the hours ahead of UTC if it says.</summary>
internal readonly partial record struct Stamp(WrittenDate? Date, double Seconds, double? Zone = null)
{
    private const double Day = 86_400;

    private static readonly string[] NamedMonths = ["d MMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "MMM d yyyy", "MMM d, yyyy", "d MMMM yyyy", "MMMM d, yyyy", "yyyy-MMM-d"];

    /// <summary>The seconds that it lasts, if it was written as an interval.</summary>
    public double? Length { get; init; }

    public static bool LooksLikeOne(string text) => text.AsSpan().ContainsAny(":/-. ") && !Numerals.LooksLikeOne(text) && Parse(text) is not null;

    public static bool IsPvgis(string text) => Pvgis().IsMatch(text);

    /// <summary>A date, a time of day, or both; or an ISO 8601 interval, as two of them with a slash between.</summary>
    public static Stamp? Parse(string text)
    {
        if (text.Length > 20 && text[4] == '-' && text.Split('/') is [var first, var last])
        {
            return Interval(Parse(first), Parse(last));
        }

        if (Pvgis().Match(text) is { Success: true } compact)
        {
            text = $"{compact.Groups["date"].Value} {compact.Groups["hour"].Value}:{compact.Groups["minute"].Value}";
        }

        if (Clock().Match(text) is not { Success: true } clock)
        {
            return DateOf(text) is { } day ? new Stamp(day, 0) : null;
        }

        double Part(string name) => Numerals.Plain(clock.Groups[name].Value.Replace(',', '.')) ?? 0;
        var hour = clock.Groups["half"].Success ? (Part("hour") % 12) + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0) : Part("hour");
        var seconds = (hour * 3600) + (Part("minute") * 60) + Part("second");
        var zone = clock.Groups["zone"].Success ? (Part("hours") + (Part("minutes") / 60)) * (clock.Groups["sign"].Value == "-" ? -1 : 1) : (double?)null;
        var before = text[..clock.Index].TrimEnd(' ', 'T', 't', ',', '_');
        var date = before.Length > 0 ? DateOf(before) : null;
        return seconds > Day || (before.Length > 0 && date is null) ? null : new Stamp(date, seconds, zone);
    }

    private static Stamp? Interval(Stamp? from, Stamp? to)
    {
        var days = to?.Date?.In(DateOrder.MonthFirst)?.DayNumber - from?.Date?.In(DateOrder.MonthFirst)?.DayNumber;
        var length = (days * Day) + to?.Seconds - from?.Seconds - ((to?.Zone - from?.Zone ?? 0) * 3600);
        return length >= 0.001 ? from!.Value with { Length = length } : null;
    }

    private static WrittenDate? DateOf(string text)
    {
        if (Figures().Match(text) is not { Success: true } match)
        {
            return DateOnly.TryParseExact(text, NamedMonths, CultureInfo.InvariantCulture, DateTimeStyles.None, out var named) ? WrittenDate.Of(named) : null;
        }

        int Part(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
        var year = match.Groups["year"].Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part("year")) : Part("year");
        var order = match.Groups["year"].Index == 0 ? DateOrder.MonthFirst : text.Contains('.') ? DateOrder.DayFirst : (DateOrder?)null;
        return new WrittenDate(year, Part("first"), Part("second"), order);
    }

    [GeneratedRegex(@"^(?<date>[0-9]{8})[:T](?<hour>[0-9]{2})(?<minute>[0-9]{2})$")]
    private static partial Regex Pvgis();

    [GeneratedRegex(@"(?<![0-9:+-])(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]([.,][0-9]{1,9})?))? ?((?<half>[AaPp])[Mm])? ?"
        + @"(?<zone>Z|UTC|GMT|(UTC|GMT)?(?<sign>[+-])(?<hours>[01]?[0-9])(:?(?<minutes>[0-5][0-9]))?)?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^((?<year>[0-9]{4})[-/.](?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})|(?<year>[0-9]{4})(?<first>[0-9]{2})(?<second>[0-9]{2})"
        + @"|(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2}))$")]
    private static partial Regex Figures();
}
