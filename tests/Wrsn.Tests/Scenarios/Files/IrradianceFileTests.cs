using System.Globalization;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Scenarios.Files;

public class IrradianceFileTests
{
    private const string Nsrdb = "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,1,40.5,-108.5,";
    private const string EpwTop = "LOCATION,Town,-,-,-,0,45,8,1,250\nDESIGN CONDITIONS,0\nCOMMENTS 2,\nDATA PERIODS,1,";
    private const string Tmy3 = "700000,\"TOWN\",NC,-5.0,36.1,-79.9,273\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,GH illum (lx)";

    /// <summary>Each format's header, and its row for the hour that starts at a local time.</summary>
    private static readonly Dictionary<string, (string Header, Func<DateTime, int, FormattableString> Row, string Footer)> Formats = new()
    {
        ["midc"] = ("DATE (MM/DD/YYYY),PST,Direct Normal [W/m^2],Global Horiz [W/m^2]", (at, light) => $"{at:M/d/yyyy,HH:mm},9,{light}", ""),
        ["midc hourly"] = ("DATE (MM/DD/YYYY),HOUR-MST,Avg Global PSP [W/m^2]", (at, light) => $"{at:M/d/yyyy},{at.Hour + 1},{light}", ""),
        ["midc raw"] = (",Year,DOY,CST,Global (stdev) [W/m^2],Global Horizontal [W/m^2]", (at, light) => $"0,{at.Year},{at.DayOfYear},{at.Hour * 100},9,{light},-7999", ""),
        ["nsrdb"] = (Nsrdb + "-7,2168,-7\nYear,Month,Day,Hour,Minute,Clearsky GHI,GHI,,", (at, light) => $"{at:yyyy,M,d,H},30,9,{light},,", ""),
        ["tmy3"] = (Tmy3, (at, light) => $"{at:MM/dd/yyyy},{at.Hour + 1:00}:00,9,{light},1,9", ""),
        ["epw"] = (EpwTop + "1,Data,Sunday,1/1,12/31", (at, light) => $"{at:yyyy,M,d},{at.Hour + 1},60,?,1,1,1,1,9,9,9,{light},9,9", ""),
        ["pvgis"] = ("Latitude (decimal degrees):\t45\nLongitude (decimal degrees):\t0.5\n\ntime,P,G(i),H_sun", (at, light) => $"{at:yyyyMMdd:HH}10,9,{light},9", "\nP: power (W)\nPVGIS (c) 2001-2024"),
        ["older pvgis"] = ("Longitude: 0.5\nMonth, Chosen year\n1,2007\nDate&Time (UTC),Dry bulb temperature (deg. C),Global horizontal irradiance (W/m2)", (at, light) => $"{at:dd/MM/yyyy HH:mm},9,{light}", ""),
        ["components"] = ("time,Gb(i),Gd(i),Gr(i),T2m", (at, light) => $"{at:yyyyMMdd:HH}10,{light / 2.0},{light / 4.0},{light / 4.0},9", ""),
        ["iso"] = ("timestamp,ghi", (at, light) => $"{at:s}+02:00,{light}", ""),
        ["pandas"] = (",ghi,dni", (at, light) => $"{at:yyyy-MM-dd HH:mm:ss},{light},9", ""),
        ["german"] = ("Messreihe\nDatum;Zeit;Einstrahlung (kW/m²)", (at, light) => $"{at:dd.MM.yyyy;HH:mm};0,{light:000}", ""),
        ["twelve hours"] = ("Date Time\tSolar [Wh/m2]", (at, light) => $"{at:d/M/yy h:mm tt}\t{light}", ""),
        ["no header"] = ("", (at, light) => $"{at:yyyy-MM-dd HH:mm} {light}", ""),
    };

    public static TheoryData<string> FormatNames => [.. Formats.Keys];

    [Theory]
    [MemberData(nameof(FormatNames))]
    public void Every_format_puts_each_value_in_its_own_hour(string format)
    {
        var scenario = Given.Sunlight(Write(format, Hours(new DateTime(2021, 12, 30), 72)));
        Assert.All(Enumerable.Range(0, 144), hour => Assert.Equal(hour % 72, scenario.LightAt(hour + 0.01), 1e-9));
        Assert.Equal(35.5, scenario.Origin().MeanWPerM2, 1e-9);
    }

    [Theory]
    [InlineData("tmy3")]
    [InlineData("epw")]
    [InlineData("nsrdb")]
    [InlineData("pvgis")]
    public void A_typical_year_runs_on_though_each_month_is_from_another_year(string format)
    {
        int[] years = [1988, 1996, 1990, 1980, 1986, 1989, 1981, 2001, 2003, 1980, 1994, 1980];
        var scenario = Given.Sunlight(Write(format, Hours(new DateTime(2023, 1, 1), 8760).Select(at => at.AddYears(years[at.Month - 1] - 2023))));
        Assert.Equal(365 * 86_400, scenario.Origin().PeriodS.Seconds);
        Assert.All(Enumerable.Range(0, 8760), hour => Assert.Equal(hour % 1000, scenario.LightAt(hour)));
        Assert.DoesNotContain("dark", scenario.Said());
    }

    [Theory]
    [InlineData("time,value\n0,0\n21600,400\n64800,0")]
    [InlineData("0 0\n21600 400\n64800 0")]
    [InlineData("hour,irradiance_w_m2\n0,0\n6,400\n18,0")]
    [InlineData("t (min);W/m2\n0;0\n360;400\n1080;-1,5")]
    [InlineData("time_h,ghi\n6,400\n0,0\n18,0")]
    [InlineData("time_h,ghi\n18,0\n6,400\n0,0")]
    [InlineData("hour,ghi\n6,400\n12,400")]
    [InlineData("time,ghi\n06:00,400\n18:00,0")]
    [InlineData("timestamp,ghi\n1700006400,0\n1700028000,400\n1700071200,0")]
    [InlineData("time,ghi\n45354,0\n45354.25,400\n45354.75,0")]
    [InlineData("date,time,ghi\n2024-01-01,0,0\n2024-01-01,6,400\n2024-01-01,18,0")]
    [InlineData("date,time,ghi\n2024-01-01 00:00,0:00,0\n2024-01-01 00:00,6:00,400\n2024-01-01 00:00,18:00,0")]
    [InlineData("time,ghi\n2024-01-01,0\n2024-01-01 06:00,400\n2024-01-01 18:00,0")]
    [InlineData("TIMESTAMP,ghi\n202401010000,0\n202401010600,400\n202401011800,0")]
    [InlineData("time,ghi\n,mW/cm2\n2024-01-01 00:00,0\n2024-01-01 06:00,40\n2024-01-01 18:00,0")]
    [InlineData("""{"outputs": {"hourly": [{"time": "20200101:0000", "G(i)": 0}, {"time": "20200101:0600", "G(i)": 400}, {"time": "20200101:1800", "G(i)": 0}]}}""")]
    public void A_plain_value_holds_until_the_next_and_the_day_repeats(string text)
    {
        var scenario = Given.Sunlight(text);
        Assert.Equal([0, 400, 400, 0, 0, 400], new[] { 5.9, 6, 17.9, 18, 29.9, 30 }.Select(scenario.LightAt));
    }

    [Fact]
    public void Quarter_hours_of_an_epw_file_follow_each_other()
    {
        var rows = Enumerable.Range(0, 96).Select(step => $"2020,1,1,{(step / 4) + 1},{((step % 4) + 1) * 15},?,1,1,1,1,9,9,9,{step},9,9");
        var scenario = Given.Sunlight($"{EpwTop}4,Data,Sunday,1/1,1/1\n{string.Join("\n", rows)}");
        Assert.Equal([0, 1, 50, 95], new[] { 0, 0.25, 12.5, 23.9 }.Select(scenario.LightAt));
    }

    [Fact]
    public void Time_zero_is_local_midnight_unless_set()
    {
        var day = Hours(new DateTime(2020, 6, 1), 48).ToArray();
        var inUtc = Write("nsrdb", day).Replace("-7,2168", "0,2168", StringComparison.Ordinal);
        Assert.Equal(7, Given.Sunlight(inUtc).LightAt(0));
        Assert.Contains("sun.txt: its times are in UTC, and local midnight was taken in UTC-7; harvest.utc_offset", Given.Sunlight(inUtc).Said());
        Assert.Equal(10, Given.Sunlight(Write("pvgis", day).Replace("\t0.5", "\t31", StringComparison.Ordinal)).LightAt(12));
        Assert.Equal(9, Given.Sunlight(inUtc, "harvest.utc_offset=3 h").LightAt(12));
        Assert.Equal(31, Given.Sunlight(Write("midc", day), "harvest.start=30 h").LightAt(1));
        Assert.Equal(500, Scenario.Load("beacon", "harvest.start=12.15 h").LightAt(0), 0.1);
    }

    [Fact]
    public void A_short_gap_holds_the_last_value_and_a_long_one_is_dark()
    {
        string[] values = ["100", "-7999", "200", "", "NaN", "9999", "-3", "300", "300", "300", "300"];
        var scenario = Given.Sunlight("time,ghi\n" + string.Concat(values.Select((value, hour) => $"{hour}:00,{value}\n")) + "23:00,100");
        Assert.Equal([100, 100, 200, 0, 0, 0, 0, 300, 300, 300, 300, 0], Enumerable.Range(0, 12).Select(hour => scenario.LightAt(hour)));
        Assert.Equal((200, 4), (scenario.Origin().MeanWPerM2, scenario.Origin().Missing));
        Assert.Equal("sun.txt: 4 values of 12 are missing; gaps of up to an hour, 1 h in all, hold the value before them; "
            + "15 h without values, in longer gaps or at the ends, is dark.", scenario.Notices[0]);
    }

    [Fact]
    public void A_run_longer_than_the_file_gets_a_notice_that_survives_packing()
    {
        const string text = "hour,ghi\n0,0\n6,400\n18,0\n30,400\n42,0";
        Assert.Empty(Given.Sunlight(text, "duration=2 d").Notices);
        var longer = Given.Sunlight(text, "duration=2 d", "harvest.start=1 s");
        Assert.Equal("sun.txt: it covers 2 days; the run goes on longer, and repeats it from its start.", longer.Said());
        Assert.Equal(longer.Said(), Scenario.Unpack(longer.Pack()).Said());
    }

    [Fact]
    public void Of_several_global_columns_the_one_taken_is_named_and_another_can_be_chosen()
    {
        const string Text = "time,Global Horiz (dead) [W/m^2],Global 40-South [W/m^2],Global PSP [W/m^2]\n0:00,-7999,1,2\n12:00,-7999,1,2";
        Assert.Equal(2, Given.Sunlight(Text).LightAt(0));
        Assert.Contains("took the column 'Global PSP [W/m^2]'", Given.Sunlight(Text).Said());
        Assert.Equal(1, Given.Sunlight(Text, "harvest.column=global 40-south").LightAt(0));
        Assert.Equal(1, Given.Sunlight(Text, "harvest.column=3").LightAt(0));
    }

    [Fact]
    public void Dates_that_could_be_read_both_ways_need_their_order()
    {
        const string Text = "date,ghi\n01/02/2024,1\n01/04/2024,2";
        Assert.Contains("set harvest.date_order", Given.Refusal(() => Given.Sunlight(Text)));
        Assert.Equal(2, Given.Sunlight(Text, "harvest.date_order=month-first").LightAt(48));
        Assert.Equal(1, Given.Sunlight(Text, "harvest.date_order=day-first").LightAt(48));
    }

    [Theory]
    [InlineData("time,ghi\n", "found no rows")]
    [InlineData("time,ghi\n0:00,1\n1:00,sunny", "sun.txt:3: column 'ghi': 'sunny' is not a finite number")]
    [InlineData("time,ghi\n0:00,1\n1:00,50000", "sun.txt:3: column 'ghi': '50000' is brighter than the sun")]
    [InlineData("time,ghi\n0:00,1\n25:00,2\n2:00,3", "sun.txt:3: '25:00' is no date or time")]
    [InlineData("time,ghi\n0:00,1,5\n1:00,2,5", "sun.txt:2: this row has 3 cells")]
    [InlineData("time,ghi\n2023-02-28 0:00,1\n2023-02-30 0:00,1", "sun.txt:3: there is no such date")]
    [InlineData("time_h,ghi\n0,1\n5,1\n0,2\n5,2", "sun.txt:4: this row has the time of line 2")]
    [InlineData("time,ghi\n1900-01-01,1\n2024-05-01,1", "limit of 50 years")]
    [InlineData("time,ghi\n0:00,-9999\n1:00,-9999", "every value of the column 'ghi' is missing")]
    [InlineData("time,Direct Normal [W/m^2]\n0:00,1", "set harvest.column to one of 'Direct Normal [W/m^2]'")]
    [InlineData("time,Global [umol/s/m^2]\n0:00,1", "is not in W/m2")]
    [InlineData("time,a,b\n0:00,1,2", "set harvest.column")]
    [InlineData("a,b,ghi\n0,1,2", "harvest.time_column")]
    public void A_mistake_or_an_ambiguity_is_refused_with_its_place(string text, string message) => Assert.Contains(message, Given.Refusal(() => Given.Sunlight(text)));

    [Fact]
    public void The_light_of_a_file_reaches_the_batteries()
    {
        // 400 W/m² for 12 h on 1 cm² at 10 %.
        var scenario = Given.Sunlight("hour,ghi\n0,0\n6,400\n18,0", "duration=1 d", "sensors={count: 1, initial: 10 %}", "protocol.rounds=0");
        Assert.Equal(172.8, Lab.Run(scenario).EnergyJ.Harvested, 1e-6);
    }

    private static IEnumerable<DateTime> Hours(DateTime first, int count) => Enumerable.Range(0, count).Select(hour => first.AddHours(hour));

    private static string Write(string format, IEnumerable<DateTime> hours)
    {
        var (header, row, footer) = Formats[format];
        return string.Join("\n", [header, .. hours.Select((at, hour) => row(at, hour % 1000).ToString(CultureInfo.InvariantCulture)), footer]);
    }
}
