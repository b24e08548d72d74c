using System.Text;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Scenarios.Files;

/// <summary>
/// Made-up files in the layouts of real downloads. Their sun gives 600 W/m² from 09:00 to 15:00 local time.
/// </summary>
public class SampleFileTests
{
    public static TheoryData<string> Readable =>
    [
        .. Directory.GetFiles(Given.SamplePath("")).Select(Path.GetFileName).Order()
            .Where(name => Path.GetExtension(name) is not (".yaml" or ".xls" or ".xlsx")
                && name is not ("lux.csv" or "xy-degrees.csv")),
    ];

    [Theory]
    [InlineData("power-hourly-mj.csv")]
    [InlineData("power-hourly-utc.csv")]
    [InlineData("meteo-gmt.csv")]
    [InlineData("end-of-period.csv")]
    [InlineData("iso-interval.csv")]
    [InlineData("newest-first-by-month.csv")]
    [InlineData("kilowatts-unlabelled.csv", "harvest.unit=kW/m2")]
    [InlineData("station-id-first.txt", "harvest.column=5")]
    [InlineData("lux.csv", "harvest.unit=1.2 W/m2")]
    [InlineData("survey.xlsx")]
    [InlineData("survey.xls")]
    [InlineData("survey.xlsx", "harvest.part=clock")]
    [InlineData("survey.xls", "harvest.part=Clock")]
    public void The_sun_shines_from_nine_to_three(string name, params string[] settings)
    {
        var scenario = Given.Sunlight(Given.Sample(name), settings);
        Assert.Equal(150, scenario.Origin().MeanWPerM2, 1e-9);
        Assert.All(Enumerable.Range(0, 72), hour =>
            Assert.Equal(hour % 24 is >= 9 and < 15 ? 600 : 0, scenario.LightAt(hour + 0.01), 1e-9));
        Assert.DoesNotMatch("dark|midnight;|far below", scenario.Said());
    }

    [Theory]
    [InlineData("daily-with-sunrise.csv", 100, 86_400)]
    [InlineData("power-daily-kwh.csv", 150, 86_400)]
    [InlineData("station-preamble.dat", 150, 3600)]
    [InlineData("microwatts.txt", 0.15, 3600)]
    public void The_mean_is_in_watts(string name, double mean, double interval)
    {
        var origin = Given.Sunlight(Given.Sample(name)).Origin();
        Assert.Equal(mean, origin.MeanWPerM2, 1e-9);
        Assert.Equal(interval, origin.IntervalS.Seconds);
    }

    [Theory]
    [InlineData("power-hourly-utc.csv", "6 h", 0)]
    [InlineData("meteo-gmt.csv", "6 h", 0)]
    [InlineData("end-of-period.csv", "10 h", 21.6)]
    [InlineData("daily-with-sunrise.csv", "5 d", 432)]
    public void A_battery_gains_that_light(string name, string duration, double joules)
    {
        var scenario = Given.Sunlight(
            Given.Sample(name), $"duration={duration}", "sensors={count: 1, initial: 0.1}", "protocol.rounds=0");
        Assert.Equal(joules, Lab.Run(scenario).EnergyJ.Harvested, 1e-6);
    }

    [Fact]
    public void Kilowatts_without_a_unit_get_a_notice() => Assert.Contains(
        "its peak of 0.6 W/m2 is far below daylight's, and looks like kW/m2; if it is, set harvest.unit to kW/m2",
        Given.Sunlight(Given.Sample("kilowatts-unlabelled.csv")).Said());

    [Fact]
    public void Lux_is_refused_at_once() =>
        Assert.Contains("lux is not read", Given.Refusal(() => Given.Sunlight(Given.Sample("lux.csv"))));

    [Theory]
    [InlineData("feet.geojson", 2, 304.8, 152.4, "in feet")]
    [InlineData("null-island.csv", 3, 74.6, 222.4, "at 0, 0, far from all others, as having no position: line 3")]
    [InlineData("dms.csv", 2, 235.8, 308.5, "")]
    [InlineData("ns2.tcl", 3, 60, 40, "")]
    [InlineData("omnet.ini", 3, 60, 40, "")]
    [InlineData("points.kml", 2, 74.6, 111.2, "")]
    [InlineData("points.gpx", 2, 74.6, 111.2, "")]
    [InlineData("na-position.csv", 2, 74.6, 111.2, "left out 1 row with no position, from line 3")]
    [InlineData("spanish-headings.csv", 2, 84.9, 111, "")]
    [InlineData("survey.xlsx", 2, 74.6, 111.2,
        "took the sheet 'Sensors', not 'Notes', 'Stamps', 'Clock'; sensors.part")]
    [InlineData("survey.xls", 2, 74.6, 111.2, "left out 1 row with no position, from line 5")]
    public void Positions_span_their_field(string name, int sensors, double width, double height, string notice)
    {
        var scenario = Given.Positions(Given.Sample(name));
        Assert.Equal(sensors, scenario.World.SensorCount);
        Assert.Equal(width, scenario.World.Field.Width, 0.1);
        Assert.Equal(height, scenario.World.Field.Height, 0.1);
        Assert.Contains(notice, scenario.Said());
        Assert.Equal(scenario.World.Layout.Positions,
            Scenario.Unpack(scenario.Pack()).World.Layout.Positions.ToArray());
    }

    [Fact]
    public void Degrees_under_x_and_y_are_refused_with_two_settings_that_both_work()
    {
        var bytes = Given.Sample("xy-degrees.csv");
        Assert.Contains("sensors.columns to {lon: 1, lat: 2}, or to {x: 1, y: 2}",
            Given.Refusal(() => Given.Positions(bytes)));
        Assert.Equal(149.2, Given.Positions(bytes, "sensors.columns={lon: 1, lat: 2}").World.Field.Width, 0.1);
        Assert.Equal(0.002, Given.Positions(bytes, "sensors.columns={x: 1, y: 2}").World.Field.Width, 1e-9);
    }

    [Fact]
    public void A_fault_after_the_end_gets_a_notice()
    {
        var scenario = Scenario.Load(Given.SamplePath("late-fault.yaml"));
        Assert.Contains("starts after the end of the run, at 15 s", Assert.Single(Lab.Run(scenario).Notices));
        Assert.Empty(scenario.With("duration=21 s").Notices);
    }

    [Theory]
    [MemberData(nameof(Readable))]
    public void Saved_another_way_a_file_gives_the_same_result(string name)
    {
        var text = Encoding.UTF8.GetString(Given.Sample(name));
        string[] column = name is "station-id-first.txt" ? ["harvest.column=5"] : [];
        var isPositions = Record.Exception(() => Given.Sunlight(text, column)) is not null;
        double[] Read(byte[] bytes) => isPositions
            ? [.. Given.Positions(bytes).World.Layout.Positions.SelectMany(point => new[] { point.X, point.Y })]
            : [.. Enumerable.Range(0, 48).Select(hour => (double)hour).Select(Given.Sunlight(bytes, column).LightAt)];
        var isCsv = name.EndsWith(".csv", StringComparison.Ordinal) && !text.Contains(';');
        string[] texts =
        [
            text.Replace("\n", "\r\n"),
            text.Replace('\n', '\r'),
            .. name is "feet.geojson"
                ? []
                : new[] { text.ToUpperInvariant().Replace("?XML VERSION", "?xml version").Replace("XMLNS", "xmlns"),
                    text.ToLowerInvariant() },
            .. isCsv
                ? new[] { text.Replace(',', ';'), text.Replace(',', '\t'), text.Replace(',', ';').Replace('.', ',') }
                : [],
        ];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            .. encodings.Select(encoding => (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(text)]),
            Given.Zip((name, text)),
            Given.Gzip(Encoding.UTF8.GetBytes(text)),
        ];
        var expected = Read(Given.Sample(name));
        Assert.Contains(expected, value => value > 0);
        Assert.All(files, bytes => Assert.Equal(expected, Read(bytes)));
    }
}
