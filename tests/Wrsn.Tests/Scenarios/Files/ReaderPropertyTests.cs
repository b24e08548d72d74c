using System.Globalization;
using System.Text;
using CsCheck;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Files;

namespace Wrsn.Tests.Scenarios.Files;

public class ReaderPropertyTests
{
    private static readonly string[] Samples =
    [
        "Site 4\nid;x (m);y;energy\na;1,5;2;3\n\"b\";4;5;6\n",
        "1 21.5 23\n2 24.5 20\n3 19.5 19\n",
        "lat,lon\n41.8,-87.6\n41.9,-87.7\n",
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 16.47 96.10\n2 16.47 94.44\nEOF",
        "50 55 0 10 12\n//Depot is 100, 100, 0\n",
        "<simconf><simulation><mote><interface_config><pos x='1' y='2'/><id>1</id></interface_config></mote></simulation></simconf>",
        """{"type":"FeatureCollection","features":[{"id":1,"properties":{"name":"a"},"geometry":{"type":"MultiPoint","coordinates":[[8,45],[9,45]]}}]}""",
        "base_station: [5, 6]\nnodes:\n- &a [1.5, -2]\n- *a\ntargets:\n- [7, 8]\n",
        "DATE (MM/DD/YYYY),MST,Global [W/m^2]\n1/1/2023,00:00,-0.1\n1/1/2023,00:01,5\n1/2/2023,24:00,-7999\n",
        "Time Zone,Longitude\n0,-108\nYear,Month,Day,Hour,Minute,GHI\n2017,1,1,0,30,0\n2017,1,1,1,30,9\n",
        "Year,DOY,MST,Global [Wh/m2]\n2018,291,0,1\n2018,291,2359,2\n",
        "LOCATION,a,-,-,-,0,45,8,1,250\nDATA PERIODS,1,1\n2018,1,1,1,0,?,1,1,1,1,9,9,9,5,9,9\n2018,1,1,2,0,?,1,1,1,1,9,9,9,5,9,9",
        "Longitude: 8\ntime,Gb(i),Gd(i),Gr(i)\n20160101:0010,1,2,3\n20160101:0110,1,2,3\n",
        "time_s ghi\n0 1\n60 2\n1700000000 3",
        "t,ghi\n2024-01-01T00:00:00+01:00,1\n2024-01-01T00:10:00Z,2\n",
        """{"inputs":{"location":{"longitude":8}},"outputs":{"hourly":[{"time":"20200101:0010","G(i)":0},{"time":"20200101:0110","G(i)":4}]}}""",
        .. Directory.GetFiles(Given.SamplePath("")).Order()
        .Where(path => !path.Contains(".xls", StringComparison.Ordinal))
            .Select(path => string.Join('\n', File.ReadLines(path).Take(12))),
        """{"utc_offset_seconds":0,"longitude":8,"hourly":{"time":["2024-01-01T00:00","2024-01-01T01:00"],"shortwave_radiation":[0,4]}}""",
        """{"properties":{"parameter":{"ALLSKY_SFC_SW_DWN":{"2024010100":0,"2024010101":4}}},"header":{"time_standard":"UTC"}}""",
        "[General]\n*.n[0..2].mobility.initialX = 1m\n[Config A]\nextends = A\n*.n[*].mobility.initialY = 2m\n",
        "protocol: {name: ames, variant: greedy}\nduration: 2 h\nsensors: {count: 9, initial: [10 %, 1], columns: [x, y]}\nharvest: {start: 1 h}\n"
            + "faults:\n- &f {loss: 30 %, type: Request}\n- {crash: vehicle-3, at: 10 min, restart: 20 min}\n- {jam: {width: 5}}\n",
    ];

    private static readonly string[] Pieces =
        ["", "", "\n", ",", ";", " ", "\t", "\"", "'", ":", "-", ".", "/", "#", "[", "]", "{", "}", "(", "<", "&", "*", "0", "9", "99999999999", "1e308", "1e-320", "NaN", "null", "x", "é", "\\ud800"];

    private static readonly Gen<string> Damaged = Gen.Select(
        OneOf(Samples), Gen.Select(Gen.Double[0, 1], OneOf(0, 0, 1, 1, 2, 5, 40), OneOf(Pieces)).Array[1, 4], (text, edits) =>
            edits.Aggregate(text, (soFar, edit) =>
            {
                var at = (int)(Math.Abs(edit.Item1 * 7919 % 1) * soFar.Length);
                return soFar[..at] + edit.Item3 + soFar[Math.Min(soFar.Length, at + edit.Item2)..];
            }));

    private static readonly Gen<Style> Styles = Gen.Select(
        OneOf(",", ", ", ";", "\t", " ", "|"), OneOf("\n", "\r\n", "\r", "\n\n"), Gen.Int[0, 5], Gen.Bool, Gen.Bool, Gen.Bool, Gen.Bool,
        (separator, end, encoding, comma, quoted, title, capitals) => new Style(separator, end, encoding, comma && (quoted || separator[0] != ','), quoted, title, capitals));

    [Fact]
    public void Positions_are_the_same_however_the_table_was_saved() =>
        Check(Gen.Select(Styles, Gen.Select(Gen.Int[-99_999, 99_999], Gen.Int[-99_999, 99_999], (x, y) => new Point(x / 100.0, y / 100.0)).Array[1, 12]), 1000, item =>
        {
            var (style, points) = item;
            var bytes = style.Save(["y", "note", "id", "x"], points.Select((point, index) => new object[] { point.Y, "café", $"n{index}", point.X }));
            Assert.Equal(points, Given.Positions(bytes).World.Layout.Positions);
        });

    [Fact]
    public void Irradiance_is_the_same_however_the_table_was_saved() =>
        Check(Gen.Select(Styles, Gen.Int[0, 120_000].Select(light => light / 100.0).Array[2, 24]), 1000, item =>
        {
            var (style, values) = item;
            var scenario = Given.Sunlight(style.Save(["date", "time", "ghi"], values.Select((value, hour) => new object[] { "2024-03-01", $"{hour:00}:00", value })));
            Assert.Equal(values, values.Select((_, hour) => scenario.LightAt(hour)));
        });

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_a_reader()
    {
        var (read, refused) = (0, 0);
        Check(Damaged, 8000, text =>
        {
            foreach (var load in new Func<Scenario>[] { () => Given.Positions(text), () => Given.Sunlight(text), () => Scenario.Parse(text) })
            {
                try
                {
                    var world = load().World;
                    Assert.All(world.Layout.Positions, point => Assert.True(double.IsFinite(point.X + point.Y)));
                    Assert.InRange(world.Sunlight?.Irradiance.At(Time.Zero).WattsPerSquareMetre ?? 0, 0, 1e4);
                    read++;
                }
                catch (InputException error)
                {
                    Assert.Matches(@"^(data/motes\.txt|data/sun\.txt|scenario|preset|--set)", error.Message);
                    refused++;
                }
            }
        });
        Assert.True(read > 500 && refused > 500, $"{read} read, {refused} refused");
    }

    [Fact]
    public void A_damaged_workbook_or_archive_is_read_or_refused_but_never_crashes_a_reader()
    {
        byte[][] files = [Given.Sample("survey.xlsx"), Given.Sample("survey.xls"),
            Given.Zip(("a.csv", Samples[0])), Given.Gzip(Given.Sample("points.kml"))];
        var (read, refused) = (0, 0);
        Check(Gen.Select(OneOf(files), Gen.Select(Gen.Int[0, 99_999], Gen.Byte).Array[1, 3]), 600, item =>
        {
            var bytes = item.Item1.ToArray();
            Array.ForEach(item.Item2, edit => bytes[edit.Item1 % bytes.Length] = edit.Item2);
            try
            {
                Assert.All(Given.Positions(bytes).World.Layout.Positions, point =>
                    Assert.True(double.IsFinite(point.X + point.Y)));
                read++;
            }
            catch (InputException error)
            {
                Assert.StartsWith("data/motes.txt", error.Message);
                refused++;
            }
        });
        Assert.True(read > 50 && refused > 50, $"{read} read, {refused} refused");
    }

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>CsCheck's own sampling seeds only its first case.</summary>
    private static void Check<T>(Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 2024);
        for (var done = 0; done < count; done++)
        {
            var item = cases.Generate(random, null, out _);
            if (Record.Exception(() => assert(item)) is { } error)
            {
                Assert.Fail($"Case {done}: {item}\n{error}");
            }
        }
    }

    private sealed record Style(string Separator, string LineEnd, int EncodingNumber, bool DecimalComma, bool Quoted, bool Title, bool Capitals)
    {
        private static readonly Encoding[] Encodings =
            [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, TextFile.EncodingNamed("windows-1252")];

        public byte[] Save(string[] header, IEnumerable<object[]> rows)
        {
            string Cell(object value) => value is double number ? number.ToString(CultureInfo.InvariantCulture).Replace('.', DecimalComma ? ',' : '.') : $"{value}";
            var lines = rows.Prepend([.. header.Select(name => Capitals ? name.ToUpperInvariant() : name)])
                .Select(row => string.Join(Separator, row.Select(value => Quoted ? $"\"{Cell(value)}\"" : Cell(value))));
            var encoding = Encodings[EncodingNumber];
            return [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(LineEnd, Title ? lines.Prepend("Survey of 2024, north field") : lines))];
        }
    }
}
