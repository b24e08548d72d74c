using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Turns a file's rows into steps of light with no holes. A short gap holds the value before it, and a long one is dark.</summary>
internal sealed class Timeline
{
    private static readonly Time Hour = Time.FromSeconds(3600);
    private static readonly Time Day = Time.FromSeconds(86_400);

    public Timeline(DataFile file, TimeAxis clock, LightColumn light)
    {
        var (starts, values) = (clock.Starts, light.Read(clock));
        bool HoldsToNext(int row) => row + 1 < starts.Length
            && (starts[row + 1] - starts[row] < clock.LengthOf(row) * 1.5 || !(clock.IsRegular || clock.HasLengths));
        Time EndOf(int row) => HoldsToNext(row) ? starts[row + 1] : starts[row] + clock.LengthOf(row);
        var known = Enumerable.Range(0, values.Length).Where(row => values[row] is not null).ToArray();
        if (known.Length == 0)
        {
            throw file.Error($"every value of the column {DataFile.Quote(light.Name)} is missing; harvest.column chooses another");
        }

        // A last row at midnight only closes the day before it, and any other ends with its day.
        var end = starts.Length > 2 && clock.Interval < Day && starts[^1].Nanoseconds % Day.Nanoseconds == 0 ? starts[^1] : EndOf(starts.Length - 1);
        var isDaily = (clock.IsRegular || clock.HasLengths) && clock.Interval >= Day;
        end = isDaily ? end : Time.Min(end, Day * (Math.Floor(starts[^1] / Day) + 1));

        // Whole days, so that noon stays noon when the file repeats. Only a count from zero may be a cycle of another length.
        Period = clock.AreElapsed && starts[0] == Time.Zero ? end : Day * Math.Ceiling(end / Day);

        var (held, dark) = (Time.Zero, Time.Zero);
        foreach (var row in known)
        {
            var gap = starts[row] - Covered;
            var isShort = Steps.Count > 0 && gap <= Hour;
            (held, dark) = isShort ? (held + gap, dark) : (held, dark + gap);
            Extend(starts[row], isShort ? Steps[^1].Value : 0);
            Extend(EndOf(row), values[row]!.Value);
        }

        dark += Period - Covered;
        Extend(Period, 0);

        var missing = values.Length - known.Length;
        string[] treatment =
        [
            .. missing > 0 ? [$"{DataFile.Count(missing, "value")} of {values.Length} {(missing == 1 ? "is" : "are")} missing"] : Array.Empty<string>(),
            .. held > Time.Zero ? [$"gaps of up to an hour, {Describe(held)} in all, hold the value before them"] : Array.Empty<string>(),
            .. dark > Time.Zero ? [$"{Describe(dark)} without values, in longer gaps or at the ends, is dark"] : Array.Empty<string>(),
        ];
        if (treatment.Length > 0)
        {
            file.Notice(string.Join("; ", treatment));
        }

        if (starts.Length > 1 && isDaily)
        {
            file.Notice("its rows are a day or more apart, so its light has no nights"
                + (light.UnitIsKnown ? ""
                    : "; a daily sum needs its unit, such as kWh/m2, in the heading or in harvest.unit"));
        }

        double WeightOf(int row) => clock.IsRegular ? 1 : (Time.Min(EndOf(row), Period) - starts[row]).Seconds;
        var weight = known.Sum(WeightOf);
        Origin = new IrradianceOrigin(weight > 0 ? known.Sum(row => values[row]!.Value * WeightOf(row)) / weight : 0, light.Name, values.Length, missing, clock.Interval, Period);
    }

    public List<(Time End, double Value)> Steps { get; } = [];

    public Time Period { get; }

    public IrradianceOrigin Origin { get; }

    private Time Covered => Steps.Count > 0 ? Steps[^1].End : Time.Zero;

    public static string Describe(Time span) => span.Seconds switch
    {
        >= 172_800 and var seconds => FormattableString.Invariant($"{seconds / 86_400:0.##} days"),
        >= 3600 and var seconds => FormattableString.Invariant($"{seconds / 3600:0.##} h"),
        >= 60 and var seconds => FormattableString.Invariant($"{seconds / 60:0.##} min"),
        _ => span.ToString(),
    };

    /// <summary>Equal values become one step, since every step is an event for every battery.</summary>
    private void Extend(Time until, double value)
    {
        until = Time.Min(until, Period);
        if (until <= Covered)
        {
            return;
        }

        if (Steps.Count > 0 && Steps[^1].Value == value)
        {
            Steps.RemoveAt(Steps.Count - 1);
        }

        Steps.Add((until, value));
    }
}
