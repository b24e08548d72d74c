using System.Globalization;

namespace Wrsn.Tests.Scenarios.Files;

/// <summary>
/// Each file is written from one truth: 600 W/m² from 09:00 to 15:00, at a site seven hours behind UTC.
/// </summary>
public class SolarDownloadTests
{
    private const string Meteo =
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n40,-105,1600,";
    private const string Power = "-BEGIN HEADER-\nDates (month/day/year): 06/01/2024 through 06/02/2024 in LST\n"
        + "Location: latitude  40   longitude -105\n"
        + "CLRSKY_SFC_SW_DWN  Clear sky (kW-hr/m^2)\nALLSKY_SFC_SW_DWN  All sky (W m-2)\n-END HEADER-\n";
    private const string Cams =
        "# Latitude (positive North, ISO 19115): 40.0000\n# Longitude (positive East, ISO 19115): -105.0000\n"
        + "# 3. GHI. Global irradiation on horizontal plane at ground level (Wh/m2)\n# Time reference: ";

    private static readonly string Zeros = string.Concat(Enumerable.Repeat(" 0", 24));
    private static readonly DateTime Midnight = new(2024, 6, 1);

    /// <summary>A header, the hours from a value's local start to its stamp, and a row.</summary>
    private static readonly Dictionary<string,
        (string Header, double Ahead, Func<DateTime, double, FormattableString> Row)> Formats = new()
        {
            ["power in solar time"] = (Power + "YEAR,MO,DY,HR,CLRSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DWN", 0, (at, light) =>
                $"{at:yyyy,M,d,H},1,{light}"),
            ["meteo in its zone"] = (Meteo + "-25200,America/Phoenix,GMT-7\n\ntime,shortwave_radiation (W/m²)",
            1, (at, light) => $"{at:yyyy-MM-ddTHH:mm},{light}"),
            ["meteo in another's zone"] = (Meteo + "7200,Europe/Berlin,GMT+2\n\ntime,shortwave_radiation (W/m²)",
            10, (at, light) => $"{at:yyyy-MM-ddTHH:mm},{light}"),
            ["meteo instant"] = (Meteo + "0,GMT,GMT\n\ntime,shortwave_radiation_instant (W/m²)", 7, (at, light) =>
                $"{at:yyyy-MM-ddTHH:mm},{light}"),
            ["meteo in unix time"] = (Meteo + "-25200,America/Phoenix,GMT-7\n\ntime,shortwave_radiation (W/m²)",
            8, (at, light) => $"{(at - DateTime.UnixEpoch).TotalSeconds},{light}"),
            ["meteo after other series"] =
            (Meteo + "0,GMT,GMT\n\ntime,rain (mm),snow (cm),wind (km/h)\n2024-06-01T00:00,1,2,3\n"
                + "2024-06-01T00:15,1,2,3\n\ntime,shortwave_radiation (W/m²)",
            8, (at, light) => $"{at:yyyy-MM-ddTHH:mm},{light}"),
            ["solaranywhere in utc"] = ("0,Town,NA,0,40,-105,41,\"Averaging Method: End of Period\"\n"
            + "ObservationTime(LST),GHI", 8, (at, light) => $"{at:MM/dd/yyyy HH:mm},{light}"),
            ["solaranywhere mid-period"] = ("0,Town,NA,-7,40,-105,41,\"Averaging Method: Middle of Period\"\n"
            + "ObservationTime(LST),GHI", 0.5, (at, light) => $"{at:MM/dd/yyyy HH:mm},{light}"),
            ["cams"] = (Cams + "Universal time (UT)\n# Observation period;TOA;GHI", 7, (at, light) =>
                $"{at:s}.0/{at.AddHours(1):s}.0;9;{light}"),
            ["cams in solar time"] = (Cams + "True solar time (TST)\n# Observation period;TOA;GHI", 0, (at, light) =>
                $"{at:s}.0/{at.AddHours(1):s}.0;9;{light}"),
            ["surfrad"] = (" Table Hill\n 40.00 105.00 1689 m version 1", 8, (at, light) =>
                $" {at.Year} {at.DayOfYear} {at:M d H m} 0.0 80.0 {light} 0 1.0 0"),
            ["solrad"] = (" Town\n 40.00 -105.00 1689 -7 version 1", 8, (at, light) =>
                $" {at.Year} {at.DayOfYear} {at:M d H m} 0.0 80.0 {light} 0 1.0 0"),
            ["uscrn"] = ("", 1, (at, light) =>
            $"94075 {at.AddHours(7):yyyyMMdd HHmm} {at:yyyyMMdd HHmm} 2 -105 40 1 1 1 1 0 {light}{Zeros}"),
            ["logger"] = ("Time zone: UTC-07:00\nValues are for the hour ending at the time given\ntime,ghi",
            1, (at, light) => $"{at:s},{light}"),
            ["logger in utc"] = ("# Longitude: 105.0 W\n# All times are in UTC\ntime,ghi", 7, (at, light) =>
                $"{at:s},{light}"),
            ["title with a figure"] = ("Created 2024-07-01 in UTC\nYearly sum 1700 kWh/m2\ntime,ghi", 0, (at, light) =>
                $"{at:s},{light}"),
        };

    public static TheoryData<string> FormatNames => [.. Formats.Keys];

    [Theory]
    [MemberData(nameof(FormatNames))]
    public void A_preamble_gives_the_unit_the_zone_and_what_a_time_marks(string format)
    {
        var (header, ahead, row) = Formats[format];
        AssertTruth(Write(header, ahead, row));
    }

    [Fact]
    public void Open_meteo_and_power_are_read_as_json_too()
    {
        var hours = Enumerable.Range(0, 48).ToArray();
        var times = string.Join(",", hours.Select(hour => $"\"{Midnight.AddHours(hour + 8):yyyy-MM-ddTHH:mm}\""));
        AssertTruth($$$"""
            {"longitude": -105, "utc_offset_seconds": 0, "hourly_units": {"time": "iso8601", "shortwave_radiation": "W/m²"},
             "hourly": {"time": [{{{times}}}], "shortwave_radiation": [{{{string.Join(",", hours.Select(LightIn))}}}]}}
            """);
        var values = string.Join(",", hours.Select(hour =>
            FormattableString.Invariant($"\"{Midnight.AddHours(hour + 7):yyyyMMddHH}\": {LightIn(hour) * 0.0036}")));
        AssertTruth($$$"""
            {"geometry": {"coordinates": [-105, 40, 9]}, "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": { {{{values}}} } } },
             "header": {"time_standard": "UTC"}, "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "MJ/hr"} } }
            """);
    }

    [Fact]
    public void Shuffled_rows_are_sorted()
    {
        var rows = Write("", 0, (at, light) => $"{at:s},{light}").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        new Random(3).Shuffle(rows);
        AssertTruth($"time,ghi\n{string.Join('\n', rows)}");
    }

    [Fact]
    public void An_interval_spreads_its_energy_over_its_own_length()
    {
        var scenario = Given.Sunlight("period (UTC),GHI (Wh/m2)\n2023-01-01T00:00/2023-02-01T00:00,74400\n"
            + "2023-02-01T00:00/2023-03-01T00:00,134400");
        Assert.Equal([100, 200, 100],
            new[] { (31 * 24) - 1.0, (59 * 24) - 1, 59 * 24 }.Select(hour => Math.Round(scenario.LightAt(hour), 9)));
    }

    [Theory]
    [InlineData(10, 1, "it has light at local midnight; if the zone is wrong, "
        + "set harvest.utc_offset: -10 h would centre the light on noon")]
    [InlineData(7, 1,
        "its light is centred on 19:00 local time; if the zone is wrong, set harvest.utc_offset: -7 h would centre")]
    [InlineData(0, 0.0036, "looks like MJ/m2; if it is, set harvest.unit to MJ/m2")]
    [InlineData(0, 3.6, "its peak of 2160 W/m2 is far above daylight's; harvest.unit")]
    [InlineData(0, 0, "it has no light at all; harvest.column")]
    public void What_the_sun_cannot_do_gets_a_notice_with_its_setting(double ahead, double factor, string notice) =>
        Assert.Contains(notice,
            Given.Sunlight(Write("time,ghi", ahead, (at, light) => $"{at:s},{light * factor}")).Said());

    [Fact]
    public void The_offset_that_a_notice_suggests_mends_the_file() =>
        AssertTruth(Write("time,ghi", 10, (at, light) => $"{at:s},{light}"), "harvest.utc_offset=-10 h");

    [Fact]
    public void A_file_whose_times_mostly_repeat_is_refused_until_their_column_is_named()
    {
        var text = Write("date,hora,ghi", 0, (at, light) => $"{at:yyyy-MM-dd},{at.Hour},{light}");
        Assert.Contains("46 of 48 rows repeat a time. If the times are in another column, set harvest.time_column",
            Given.Refusal(() => Given.Sunlight(text)));
        AssertTruth(text, "harvest.time_column=hora");
    }

    [Fact]
    public void Of_several_columns_of_time_the_one_taken_is_named_and_another_keeps_its_zone()
    {
        var text = Write("0,Town,NA,-7,40,-105,41\nTime(LST),GHI,Time(GMT)", 0, (at, light) =>
            $"{at:s},{light},{at.AddHours(7):s}");
        Assert.Contains("took its times from 'Time(LST)', not 'Time(GMT)'; harvest.time_column",
            Given.Sunlight(text).Said());
        AssertTruth(text);
        AssertTruth(text, "harvest.time_column=Time(GMT)");
    }

    [Theory]
    [InlineData("-BEGIN HEADER-\n-END HEADER-\nPARAMETER,YEAR,JAN,FEB\nALLSKY_SFC_SW_DWN,2020,1,2",
        "a NASA POWER table of months, which is not read")]
    [InlineData("CDF\u0001", "NetCDF, which is not read")]
    [InlineData("<!DOCTYPE html><html>", "a web page")]
    [InlineData("time,PAR (umol/m2/s)\n0:00,1", "none of its columns")]
    public void A_format_that_is_not_read_is_refused_by_its_name(string text, string message) =>
        Assert.Contains(message, Given.Refusal(() => Given.Sunlight(text)));

    [Fact]
    public void A_unit_that_is_none_is_refused() =>
        Assert.Contains("harvest.unit: 'lux' is no unit of sunlight",
            Given.Refusal(() => Given.Sunlight("0 1\n9 2", "harvest.unit=lux")));

    private static double LightIn(int hour) => hour % 24 is >= 9 and < 15 ? 600 : 0;

    private static string Write(string header, double ahead, Func<DateTime, double, FormattableString> row) =>
        string.Join('\n', Enumerable.Range(0, 48)
        .Select(hour => row(Midnight.AddHours(hour + ahead), LightIn(hour)).ToString(CultureInfo.InvariantCulture))
        .Prepend(header));

    private static void AssertTruth(string text, params string[] settings)
    {
        var scenario = Given.Sunlight(text, settings);
        Assert.All(Enumerable.Range(0, 96), hour => Assert.Equal(LightIn(hour), scenario.LightAt(hour + 0.01), 1e-9));
        Assert.DoesNotMatch("dark|zone is wrong|daylight", scenario.Said());
    }
}
