namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Puts rows in time order, and keeps the first of those that share a time.</summary>
internal static class RowOrder
{
    private const double Day = 86_400;
    private const double Hour = 3600;

    /// <summary>The rows that are kept, each with its seconds since midnight on the first day.</summary>
    /// <param name="file">The file.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="dates">Their dates, if they have any.</param>
    /// <param name="seconds">Their times since the start of the date, or of the file.</param>
    /// <param name="timeIsNamed">Whether the scenario chose the column of times, so that repeats are known and
    /// meant.</param>
    public static (int Row, double Seconds)[] Of(
        DataFile file, List<Row> rows, DateOnly[]? dates, double[] seconds, bool timeIsNamed)
    {
        var indices = Enumerable.Range(0, rows.Count).ToArray();
        var timed = Timed(indices, dates, seconds);
        if (GoesBack(timed))
        {
            timed = Timed([.. indices.Reverse()], dates, seconds);
        }

        // Only now by the calendar, as a typical year is in order though its years are not.
        if (GoesBack(timed))
        {
            timed = Timed([.. indices.OrderBy(row => ((dates?[row].DayNumber ?? 0) * Day) + seconds[row])],
                dates, seconds);
            file.Notice("its rows were out of order, and were sorted by time");
        }

        List<(int Row, double Seconds)> kept = [];
        List<(Row Dropped, Row Kept)> repeats = [];
        foreach (var row in timed.OrderBy(row => row.Seconds))
        {
            if (kept.Count == 0 || row.Seconds - kept[^1].Seconds >= 0.001)
            {
                kept.Add(row);
            }
            else
            {
                repeats.Add((rows[row.Row], rows[kept[^1].Row]));
            }
        }

        if (repeats is [var (dropped, first), ..])
        {
            var differing = repeats.Count(pair => !pair.Dropped.Cells.SequenceEqual(pair.Kept.Cells));
            if (!timeIsNamed && differing > 1 && differing >= kept.Count)
            {
                throw file.Error(dropped.Line,
                    $"this row has the time of line {first.Line}, "
                    + $"and {repeats.Count} of {rows.Count} rows repeat a time. "
                    + "If the times are in another column, set harvest.time_column; if they are spread over columns, "
                    + "head those year, month, day, hour and minute; if the file has several sites, keep one");
            }

            file.Notice($"left out {DataFile.Count(repeats.Count, "row")} whose time had already passed, "
                + $"from line {dropped.Line}"
                + (repeats.Count * 10 > rows.Count ? "; harvest.time_column chooses the column of times" : ""));
        }

        return [.. kept];
    }

    /// <summary>By more than a change of clocks would, or at most steps.</summary>
    private static bool GoesBack((int Row, double Seconds)[] timed)
    {
        var steps = timed.Zip(timed.Skip(1), (from, to) => to.Seconds - from.Seconds).ToArray();
        return steps.Any(step => step <= -Hour) || steps.Count(step => step < 0) * 2 > steps.Length;
    }

    private static (int Row, double Seconds)[] Timed(int[] order, DateOnly[]? dates, double[] seconds)
    {
        var timed = new (int Row, double Seconds)[order.Length];
        var day = 0L;
        foreach (var (place, row) in order.Index())
        {
            day += place == 0 || dates is null ? 0 : DaysBetween(dates[order[place - 1]], dates[row]);
            timed[place] = (row, (day * Day) + seconds[row]);
        }

        return timed;
    }

    /// <summary>
    /// A typical year takes each month from another year, and many downloads leave out 29 February. Neither is a gap.
    /// </summary>
    private static int DaysBetween(DateOnly from, DateOnly to)
    {
        var real = to.DayNumber - from.DayNumber;
        var inLeapYear = new DateOnly(2000, to.Month, to.Day).DayNumber
            - new DateOnly(2000, from.Month, from.Day).DayNumber;
        return (from.Month, from.Day, to.Month, to.Day) is (2, 28, 3, 1) or (12, 31, 1, 1)
            ? 1
            : inLeapYear is 0 or 1 ? inLeapYear : real;
    }
}
