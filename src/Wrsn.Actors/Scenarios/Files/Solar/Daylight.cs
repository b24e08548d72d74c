using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>
/// Holds what was read against what the sun can do, whatever the format, to show a wrong unit or zone.
/// </summary>
internal static class Daylight
{
    /// <summary>
    /// In W/m². An overcast noon in winter gives about 50, and clouds can lift a peak to about 1,600.
    /// </summary>
    private const double DimmestPeak = 20;
    private const double BrightestPeak = 1600;

    /// <summary>A day's mean above the atmosphere, at a pole in summer.</summary>
    private const double BrightestDay = 560;

    /// <summary>No daily sum in MJ/m² is higher.</summary>
    private const double HighestDailySum = 45;

    private const int MostDays = 400;

    private static readonly Time Hour = Time.FromSeconds(3600);
    private static readonly Time Day = Hour * 24;

    public static void CheckPeak(DataFile file, Timeline series, Time interval, bool unitIsKnown)
    {
        var peak = series.Steps.Max(step => step.Value);
        var isDaily = interval >= Day && series.Origin.Rows > 1;
        var written = FormattableString.Invariant($"its peak of {peak:0.####} W/m2");
        if (peak == 0)
        {
            file.Notice("it has no light at all; harvest.column chooses another column");
        }
        else if (peak > (isDaily ? BrightestDay : BrightestPeak))
        {
            file.Notice($"{written} is far above daylight's; harvest.unit names another unit"
                + (isDaily && !unitIsKnown ? ", such as Wh/m2 for daily sums" : ""));
        }
        else if (peak < (isDaily && !unitIsKnown ? HighestDailySum : DimmestPeak))
        {
            var likely = (isDaily, peak) switch
            {
                (true, <= 10) => "kWh/m2",
                (false, <= 1.5) => "kW/m2",
                (true, _) or (false, <= 5) => "MJ/m2",
                _ => null,
            };
            file.Notice($"{written} is far below daylight's" + (likely is null || unitIsKnown
                ? "; unless that is meant, harvest.unit names another unit"
                : $", and looks like {likely}; if it is, set harvest.unit to {likely}"));
        }
    }

    /// <param name="file">The file.</param>
    /// <param name="light">Its light, with local midnight at time zero.</param>
    /// <param name="clock">Its times.</param>
    public static void CheckNights(DataFile file, Irradiance light, TimeAxis clock)
    {
        if (light.Period.Nanoseconds % Day.Nanoseconds != 0 || clock.Starts.Length < 4 || clock.Interval > Hour * 3)
        {
            return;
        }

        var byHour = new double[24];
        for (var hour = 0; hour < 24 * Math.Min(MostDays, light.Period / Day); hour++)
        {
            byHour[hour % 24] += light.JoulesPerSquareMetre(Hour * hour, Hour * (hour + 1));
        }

        // The middle of the light, as a direction on the clock's face. Even light has none.
        double Sum(Func<double, double> part) =>
            byHour.Select((joules, hour) => joules * part((hour + 0.5) / 24 * Math.Tau)).Sum();
        var (across, along, total) = (Sum(Math.Sin), Sum(Math.Cos), byHour.Sum());
        var middle = Math.Round(((Math.Atan2(across, along) / Math.Tau * 24) + 24) % 24);
        var hasMiddle = double.Hypot(across, along) > total / 3;
        var atMidnight = byHour[23] + byHour[0] > total / 50;
        var coversADay = clock.Starts[^1] - clock.Starts[0] >= Hour * 20;
        if (!atMidnight && !(coversADay && hasMiddle && Math.Abs(middle - 12) > 3))
        {
            return;
        }

        var finding = atMidnight
            ? "it has light at local midnight"
            : $"its light is centred on {middle:00}:00 local time";
        var offset = Math.IEEERemainder(clock.UtcOffsetHours + 12 - middle, 24) + 0.0;
        file.Notice(finding + (clock.AreElapsed
            ? "; its times count from midnight, and harvest.start says where a run begins"
            : "; if the zone is wrong, set harvest.utc_offset"
                + (hasMiddle && coversADay
                    ? FormattableString.Invariant($": {offset:0.##} h would centre the light on noon")
                    : "")));
    }
}
