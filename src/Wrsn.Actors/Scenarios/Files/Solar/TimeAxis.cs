using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Puts a table's rows in time order, and gives each the start of its interval since midnight on the first day.</summary>
internal sealed class TimeAxis
{
    private const double Day = 86_400;
    private const double Hour = 3600;

    private static readonly string[] NamesOfEnds = ["periodend", "intervalend", "timestampend", "endtime", "timeend"];

    private readonly DataFile file;
    private readonly HarvestSettings settings;
    private readonly SolarTable table;
    private readonly double[]? lengths;

    /// <param name="file">The file.</param>
    /// <param name="table">Its rows.</param>
    /// <param name="columns">Its columns of time.</param>
    /// <param name="settings">The scenario's keys.</param>
    /// <param name="isInstant">Whether the light is that at a row's time, rather than a mean.</param>
    public TimeAxis(DataFile file, SolarTable table, TimeColumns columns, HarvestSettings settings, bool isInstant)
    {
        this.file = file;
        this.settings = settings;
        this.table = table;
        AreElapsed = columns.AreElapsed;
        var stamps = table.Rows.ConvertAll(columns.Read);
        var headings = columns.Used.Select(column =>
            Heading.Simplify(table.Headings.ElementAtOrDefault(column)?.Text ?? "")).ToArray();
        var kept = InOrder(stamps, headings);
        Rows = [.. kept.Select(row => table.Rows[row.Row])];
        lengths = stamps.TrueForAll(stamp => stamp.Length < Limits.Seconds)
            ? [.. kept.Select(row => stamps[row.Row].Length!.Value)]
            : null;
        var (first, last) = (kept[0].Seconds, kept[^1].Seconds);
        (var interval, IsRegular) = lengths is null
            ? UsualStep([.. kept.Zip(kept.Skip(1), (from, to) => Math.Round(to.Seconds - from.Seconds, 3))])
            : (lengths[^1], lengths.All(length => length == lengths[0]));

        var early = MarkOf(stamps, headings, interval, isInstant) switch
        {
            TimeMark.End => interval,
            TimeMark.Inside when interval <= Hour => ((first % interval) + interval) % interval,
            _ => 0,
        };
        var shift = ShiftOf(stamps[0].Zone ?? (headings.Any(NamesUtc) ? 0 : table.Zone), interval);

        // A download of whole local days may be stamped in UTC, and then starts on the day before.
        bool IsMidnight(double seconds) => !AreElapsed && interval < Day && seconds % Day == 0;
        var moved = shift != 0 && (IsMidnight(first + shift) || IsMidnight(first - early + shift)) ? shift : 0;

        // A first row that ends at midnight would open a day of darkness, so it goes round to the file's end.
        var wrapped = IsMidnight(first + moved) ? early : 0;
        var origin = early - wrapped - moved;
        origin += AreElapsed ? 0 : Math.Floor((first - origin) / Day) * Day;
        if (last + interval - origin > Limits.Seconds)
        {
            throw file.Error(Rows[^1].Line, "the file spans more than the limit of 50 years");
        }

        Starts = [.. kept.Select(row => Time.FromSeconds(row.Seconds - origin))];
        Interval = Time.FromSeconds(interval);
        LocalMidnight = Time.FromSeconds(wrapped + moved - shift);
    }

    public List<Row> Rows { get; }

    public bool AreElapsed { get; }

    public Time[] Starts { get; }

    /// <summary>Whether most rows are one interval apart, so that a longer step is a gap.</summary>
    public bool IsRegular { get; }

    public Time Interval { get; }

    /// <summary>Whether each row says how long it lasts.</summary>
    public bool HasLengths => lengths is not null;

    /// <summary>Where time zero lies among the starts. The file repeats, so it may lie before them.</summary>
    public Time LocalMidnight { get; }

    /// <summary>The value of <c>harvest.utc_offset</c> that would give this same reading.</summary>
    public double UtcOffsetHours { get; private set; }

    public Time LengthOf(int row) => lengths is null ? Interval : Time.FromSeconds(lengths[row]);

    private static bool NamesUtc(string heading) =>
        heading.StartsWith("utc", StringComparison.Ordinal) || heading.EndsWith("utc", StringComparison.Ordinal)
        || heading.EndsWith("gmt", StringComparison.Ordinal);

    private static (double Interval, bool IsRegular) UsualStep(double[] steps)
    {
        var usual = steps.CountBy(step => step).OrderByDescending(step => step.Value).ThenBy(step => step.Key)
            .FirstOrDefault();
        return steps.Length == 0 ? (Day, true)
            : usual.Value * 2 > steps.Length && (usual.Value == steps.Length || steps.Length > 8) ? (usual.Key, true)
            : (steps[^1], false);
    }

    private TimeMark MarkOf(List<Stamp> stamps, string[] headings, double interval, bool isInstant) =>
        table.Marks switch
        {
            _ when HasLengths => TimeMark.Start,
            TimeMark.EndUnlessInstant => isInstant || interval >= Day ? TimeMark.Start : TimeMark.End,
            _ when headings.Any(NamesOfEnds.Contains) => TimeMark.End,

            // A day that has 24:00 but no 0:00 marks the ends of its intervals.
            _ when !AreElapsed && stamps.Exists(stamp => stamp.Seconds == Day)
                && !stamps.Exists(stamp => stamp.Seconds == 0) => TimeMark.End,
            _ => table.Marks,
        };

    /// <summary>
    /// The seconds by which the site's clock is ahead of the file's. Daily values have no hours to shift.
    /// </summary>
    private double ShiftOf(double? zone, double interval)
    {
        var local = settings.UtcOffset?.Seconds / Hour ?? table.LocalZone ?? Preamble.LocalZone(zone, table.Longitude);
        var isDaily = interval >= Day && IsRegular && Rows.Count > 1 && settings.UtcOffset is null;
        var shift = isDaily || (HasLengths && interval > Day) ? 0 : local - (zone ?? 0) ?? 0;
        if (Math.Abs(shift) > 26)
        {
            throw file.Error("its time zone is no number of hours from UTC; set harvest.utc_offset");
        }

        if (settings.UtcOffset is null && (shift != 0 || (zone == 0 && local is null && !isDaily)))
        {
            file.Notice(FormattableString.Invariant(
                $"its times are in UTC{zone:+0.##;-0.##;''}, and local midnight was taken in UTC{local:+0.##;-0.##;''}; harvest.utc_offset names another zone"));
        }

        UtcOffsetHours = (zone ?? 0) + shift;
        return shift * Hour;
    }

    private (int Row, double Seconds)[] InOrder(List<Stamp> stamps, string[] headings)
    {
        if (stamps.FindIndex(stamp => stamp.Date is null != stamps[0].Date is null) is >= 0 and var odd)
        {
            throw file.Error(table.Rows[odd].Line, "either every row must have a date, or none");
        }

        var dates = stamps[0].Date is null ? null : Dates([.. stamps.Select(stamp => stamp.Date!.Value)], headings);
        var seconds = new double[stamps.Count];
        var day = 0L;
        for (var row = 0; row < stamps.Count; row++)
        {
            // Times of day alone start a new day whenever they fall back by more than a change of clocks would.
            day += row > 0 && !AreElapsed && dates is null && stamps[row].Seconds < stamps[row - 1].Seconds - Hour
                ? 1
                : 0;
            seconds[row] = (day * Day) + stamps[row].Seconds - ((stamps[row].Zone - stamps[0].Zone ?? 0) * Hour);
        }

        return RowOrder.Of(file, table.Rows, dates, seconds, timeIsNamed: settings.TimeColumn is not null);
    }

    private DateOnly[] Dates(WrittenDate[] written, string[] headings)
    {
        var order = settings.DateOrder
            ?? (headings.Any(text => text.Contains("mmdd", StringComparison.Ordinal)) ? DateOrder.MonthFirst
            : headings.Any(text => text.Contains("ddmm", StringComparison.Ordinal)) ? DateOrder.DayFirst
            : Deduce(written));
        return [.. written.Select((date, row) => date.In(order) ?? throw file.Error(table.Rows[row].Line,
            $"there is no such date as {table.Rows[row]}"
            + (date.Order is null ? $", read {Names.Value(order)}; harvest.date_order sets the order" : "")))];
    }

    private DateOrder Deduce(WrittenDate[] written)
    {
        var open = written.Where(date => date.Order is null).Distinct().ToArray();
        if (open.Length <= 1 || open.Any(date => date.First > 12 || date.Second > 12))
        {
            return open.FirstOrDefault(date => date.First > 12 || date.Second > 12).First > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }

        var unbroken = Enum.GetValues<DateOrder>().Where(order => open.Zip(open.Skip(1), (from, to) => to.In(order)?.DayNumber - from.In(order)?.DayNumber).All(days => days is 1 or -1));
        if (unbroken.ToArray() is not [var only])
        {
            throw file.Error(table.Rows[0].Line,
                $"the date in {table.Rows[0]} could start with the day or the month; "
                + "set harvest.date_order to day-first or month-first");
        }

        file.Notice($"read its dates {Names.Value(only)}, as only then do its days follow each other; harvest.date_order sets the order");
        return only;
    }
}
