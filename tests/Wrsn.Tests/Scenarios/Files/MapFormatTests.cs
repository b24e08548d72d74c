using System.IO.Compression;
using CsCheck;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Files.Positions;

namespace Wrsn.Tests.Scenarios.Files;

public class MapFormatTests
{
    private const string Kml = "<kml><Folder><Placemark><name>a</name><gx:x/><Point><coordinates> -3.51, "
        + "-40.25 </coordinates></Point></Placemark>"
        + "<Placemark><ExtendedData><Data "
        + "name='energy'><value>7</value></Data></ExtendedData><MultiGeometry><Point><coordinates>-3.5,-40.26,9"
        + "</coordinates></Point></MultiGeometry></Placemark><Placemark><LineString><coordinates>1,2 "
        + "3,4</coordinates></LineString></Placemark></Folder></kml>";

    private static readonly Point[] Two = [new(1.5, -2), new(30, 4.25)];

    [Theory]
    [InlineData("lat,lon\n40°15'00\"S,3°30'36\"W\n40°15'36\"S,3°30'00\"W")]
    [InlineData("\"lat\",\"lon\"\n\"40°15'00\"\"S\",\"3°30'36\"\"W\"\n\"-40°15'36\"\"\",\"-3°30'00\"")]
    [InlineData("lat;lon\nS 40° 15,0′;W 3° 30,6′\nS 40° 15,6′;W 3° 30′")]
    [InlineData("lat,lon\n40 15 00 S,3 30 36 W\n40:15:36S,3d30m00sW")]
    [InlineData("lat lon\n40.25S 3.51W\n-40.26° -3.5°")]
    [InlineData("lat,NS,lon,EW\n40.25,S,3.51,W\n40.26,S,3.5,W")]
    [InlineData("a 3°30'36\"W 40°15'00\"S\nb 3°30'00\"W 40°15'36\"S")]
    [InlineData("Breite;Länge\n-40,25;-3,51\nn/a;n/a\n-40,26;-3,5")]
    [InlineData(Kml)]
    [InlineData("<gpx><rte><rtept lat='-40.25' lon='-3.51'/><rtept lon='-3.5' lat='-40.26'/></rte></gpx>")]
    public void Every_way_to_write_degrees_gives_the_same_field(string text) =>
        Assert.Equal(Given.Positions("lat,lon\n-40.25,-3.51\n-40.26,-3.5").World.Layout.Positions,
            Given.Positions(text).World.Layout.Positions.ToArray());

    [Theory]
    [InlineData("# $n(7) set X_ 1\n$n(1) set X_ 30; $n(1) set Y_ 4.25\n$ns at 0.0 \"$n(0) set X_ 1.5\"\n"
        + "$n(0) set Y_ -2\n$ns at 5 \"$n(0) set X_ 9\"\n$ns at 2 \"$n(0) setdest 1 2 3\"")]
    [InlineData("[General]\n*.host[1].mobility.initialX = 0.03km # far\n*.host[0].**.initialX = 150cm\n"
        + "*.host[0].mobility.initialY = -2m\n**.initialY = 4.25m\n*.host[0].mobility.initialX = 9m")]
    [InlineData("[General]\nnetwork = SN\nSN.node[0..1].yCoor = 4.25\n[Config A]\nSN.node[0].xCoor = 1.5\n"
        + "SN.node[1].xCoor = 30\n[B]\nextends = A\nSN.node[0].yCoor = -2", "sensors.part=B")]
    [InlineData("x,y\n3,-4\n60,8.5", "sensors.file_unit=50 cm")]
    [InlineData(
        """{"type": "MultiPoint", "crs": {"properties": {"name": "ESRI:102718"}}, "coordinates": [[3, -4], [60, 8.5]]}""", "sensors.file_unit=0.5")]
    [InlineData("1 1.5 -2\n2 NA NA\n3 30 4.25")]
    public void Start_positions_are_found_in_metres(string text, params string[] settings) =>
        Assert.Equal(Two, Given.Positions(text, settings).World.Layout.Positions);

    [Fact]
    public void A_kmz_gives_its_placemarks_with_their_data()
    {
        var scenario = Given.Positions(Given.Zip(("files/icon.png", "x"), ("doc.kml", Kml)));
        Assert.Equal(("a", 7), (scenario.World.Layout.LabelOf(0), scenario.World.InitialEnergyOf(1)));
        Assert.Contains("left out 1 feature with a geometry other than points", scenario.Said());
    }

    [Fact]
    public void Xml_is_read_in_the_code_page_that_it_declares() =>
        Assert.Equal("Мост", Given.Positions(TextFile.EncodingNamed("cp1251")
        .GetBytes("<?xml version='1.0' encoding='windows-1251'?><gpx><wpt lat='1' "
            + "lon='2'><name>Мост</name></wpt></gpx>")).World.Layout.LabelOf(0));

    [Theory]
    [InlineData("EPSG:4269", "Degrees")]
    [InlineData("EPSG:7844", "Degrees")]
    [InlineData("EPSG:4647", "Metres")]
    [InlineData("EPSG:27700", "Metres")]
    [InlineData("EPSG:6538", "Metres")]
    [InlineData("EPSG:6539", "SurveyFeet")]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/2913", "Feet")]
    [InlineData("EPSG:4978", "Unknown")]
    public void A_reference_system_has_its_unit(string name, string unit) =>
        Assert.Equal(unit, $"{ReferenceSystems.UnitOf(name)}");

    [Theory]
    [InlineData("x,y\n0,0\n10,5\n5000,3\n3,9", "line 4, at '5000, 3', lies far from all others")]
    [InlineData("lat,lon\n48,9\n9.001,48.001\n48.001,9.001", "line 3, at '48.001, 9.001', lies far from all others")]
    public void A_row_far_from_all_others_is_named(string text, string notice) =>
        Assert.Contains(notice, Given.Positions(text).Said());

    [Fact]
    public void Two_clusters_are_no_mistake() =>
        Assert.Empty(Given.Positions("x,y\n0,0\n1,1\n2,0\n900,900\n901,901").Notices);

    [Theory]
    [InlineData("lat,lon\n40°61'N,3°W", "'40°61'N' is no angle")]
    [InlineData("lat,lon\n3°30'W,40°15'N", "'40°15'N' is no longitude")]
    [InlineData("lat,lon\n-40.5N,3.5W", "names two hemispheres")]
    [InlineData("x,y\n3°30'W,40°15'N", "is an angle; set sensors.columns.lat and .lon")]
    [InlineData("$n($i) set X_ [expr $i * 10]", "motes.txt:1: this ns-2 script computes its positions")]
    [InlineData("[General]\n*.n[0].mobility.initialX = uniform(0m,9m)",
        "motes.txt:2: 'uniform(0m,9m)' is no fixed length")]
    [InlineData("[General]\n**.numHosts = 5\n**.range = 10", "gives no node a position")]
    [InlineData("<kml><NetworkLink/></kml>", "only links to another file")]
    [InlineData("<osm><node lat='1' lon='2'/></osm>", "this is OpenStreetMap XML, which is not read")]
    [InlineData("\0\0'\n\0\0", "this is a shapefile, which is not read")]
    [InlineData("{\"type\": \"Topology\"}", "this is TopoJSON")]
    [InlineData("""{"type": "Point", "crs": {"properties": {"name": "ESRI:102718"}}, "coordinates": [1, 2]}""",
        "is not known; export it in WGS 84")]
    public void What_cannot_be_read_is_refused_with_the_cause(string text, string message) =>
        Assert.Contains(message, Given.Refusal(() => Given.Positions(text)));

    [Theory]
    [InlineData("set a 1\nset b 2\nset c 3")]
    [InlineData("name,where,height\na,POINT (9 48),1\nb,POINT (9 49),2")]
    public void Columns_are_not_advised_where_they_cannot_help(string text) =>
        Assert.DoesNotContain("sensors.columns", Given.Refusal(() => Given.Positions(text)));

    [Fact]
    public void An_archive_of_several_files_needs_one_named()
    {
        var zip = Given.Zip(("a.csv", "x,y\n9,9"), ("in/b.csv", "x,y\n1.5,-2\n30,4.25"));
        Assert.Contains("set sensors.part to one of 'a.csv', 'in/b.csv'", Given.Refusal(() => Given.Positions(zip)));
        Assert.Equal(Two, Given.Positions(zip, "sensors.part=b.csv").World.Layout.Positions);
        Assert.Contains("a zipped shapefile",
            Given.Refusal(() => Given.Positions(Given.Zip(("a.shp", "x"), ("a.dbf", "x")))));
    }

    [Theory]
    [InlineData("doc.kml")]
    [InlineData("xl/workbook.xml")]
    public void An_archive_that_unpacks_past_the_limit_is_refused(string entry)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (var content = zip.CreateEntry(entry, CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (var written = 0; written <= Limits.FileBytes >> 20; written++)
            {
                content.Write(megabyte);
            }
        }

        Assert.Contains("unpacks to more than the limit of 256 MB",
            Given.Refusal(() => Given.Positions(packed.ToArray())));
    }

    [Fact]
    public void No_reader_of_xml_resolves_an_entity()
    {
        using var scratch = new Scratch();
        foreach (var entity in new[] { "'7'", $"SYSTEM '{new Uri(scratch.Write("seven.txt", "7"))}'" })
        {
            var type = $"<!DOCTYPE a [<!ENTITY e {entity}>]>";
            Assert.Contains("undeclared entity",
                Given.Refusal(() => Given.Positions($"{type}<kml><Placemark><name>&e;</name></Placemark></kml>")));
            Assert.Contains("undeclared entity",
                Given.Refusal(() => Given.Positions($"{type}<gpx><wpt lat='1' lon='2'><name>&e;</name></wpt></gpx>")));
            var workbook = Given.WorkbookWith(xml =>
                type + xml[xml.IndexOf("<worksheet", StringComparison.Ordinal)..].Replace("<v>48</v>", "<v>&e;</v>"));
            Assert.Contains("no Excel workbook that can be read", Given.Refusal(() => Given.Positions(workbook)));
        }
    }

    [Fact]
    public void A_workbook_with_a_cell_far_from_the_others_is_refused()
    {
        var workbook = Given.WorkbookWith(xml =>
            xml.Replace("</sheetData>", "<row r=\"1000000\"><c r=\"XFD1000000\"><v>1</v></c></row></sheetData>"));
        Assert.Contains("more than the limit of", Given.Refusal(() => Given.Positions(workbook)));
    }

    [Fact]
    public void Metres_go_back_to_the_degrees_they_came_from()
    {
        var sites = Gen.Select(
            Gen.Int[-179, 179], Gen.Int[-80, 80], Gen.Select(Gen.Int[0, 999], Gen.Int[0, 999]).Array[1, 6]);
        Assert.All(sites.Draw(200), site =>
        {
            Point[] degrees = [.. site.Item3.Select(offset =>
                new Point(site.Item1 + (offset.Item1 / 1000.0), site.Item2 + (offset.Item2 / 1000.0)))];
            var projection = new Projection(degrees);
            Assert.All(degrees, point =>
                Assert.Equal(0, projection.ToDegrees(projection.ToMetres(point)).DistanceTo(point), 1e-7));
        });
    }
}
