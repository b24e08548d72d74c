using System.Text;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Files;

namespace Wrsn.Tests.Scenarios.Files;

public class PositionFileTests
{
    private const string Network = "base_station: [5, 6]\nnodes:\n- [1.5, -2]\n- [30, 4.25]\ntargets:\n- [7, 8]\n";

    private static readonly Point[] Two = [new(1.5, -2), new(30, 4.25)];

    [Theory]
    [InlineData("1.5 -2\n30 4.25")]
    [InlineData("1 1.5 -2\n2 30 4.25\n")]
    [InlineData("  1 \t 1.5\t\t-2\n 2   30\t4.25")]
    [InlineData("name\tx\ty\nGate 5\t1.5\t-2\nWell 7\t30\t4.25")]
    [InlineData("1 1.5\t-2\n2 30\t4.25")]
    [InlineData("x (mm);y\n1 500,0;-2\n30\u202F000;4,25")]
    [InlineData("1,5 -2\n30 4,25")]
    [InlineData("2\n1.5 -2\n30 4.25")]
    [InlineData("X Y\r\n1.5,-2\r\n30,4.25")]
    [InlineData("# id x y\n1 1.5 -2\n# moved\n2 30 4.25")]
    [InlineData("# x and y in metres\n1.5 -2\n30 4.25")]
    [InlineData(" Y , Node ID , X \r-2,a,1.5\r\r,,\r4.25,b,30\r,,")]
    [InlineData("Lab survey, May 2024\n\nid;x;y;\na;1,5;-2;\nb;30;4,25;\nTotal;31,5;2,25;")]
    [InlineData("sep=;\nx;y\n1.5;\u22122\n3e1;4.25")]
    [InlineData("x,y,note\n\"1,5\",\"-2\",\"by the door, left\"\n\"30\",\"4,25\",\"two\nlines\"")]
    [InlineData("x (cm) y (km)\n150 -0.002\n3000 0.00425")]
    [InlineData("x_cm,y_m\n150,-2\n3000,4.25")]
    [InlineData("id,x,y\n,cm,m\na,150,-2\nb,3000,4.25")]
    [InlineData("```csv\nx|y\n1.5|-2\n30|4.25\n```")]
    [InlineData("NAME : two\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_3D\nNODE_COORD_SECTION\n 1 1.5e+00 -2 9\n2 30 4.25 9\nDEMAND_SECTION\n1 0\n2 7\n")]
    [InlineData("EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 29 0\nDISPLAY_DATA_SECTION\n1 1.5 -2\n2 30 4.25\nEOF")]
    [InlineData("30 4.25 0 10 12\n\n//Depot is 1.5, -2, 0\n//Max demand = 12")]
    [InlineData("<simconf><simulation><mote><interface_config><x>1.5</x><y>-2</y></interface_config></mote><motetype><mote>"
        + "<interface_config><pos x='30' y='4.25'/></interface_config></mote></motetype></simulation><plugin><mote>0</mote></plugin></simconf>")]
    [InlineData("""{"type": "MultiPoint", "crs": {"properties": {"name": "EPSG:32633"}}, "coordinates": [[1.5, -2], [30, 4.25, 9]]}""")]
    [InlineData("""{"nodes": [{"x": 1.5, "y": -2}, {"y": 4.25, "x": 30}]}""")]
    [InlineData(Network)]
    public void Every_way_to_write_two_positions_gives_those_two(string text) => Assert.Equal(Two, Given.Positions(text).World.Layout.Positions);

    [Theory]
    [InlineData("", "motes.txt: the file is empty")]
    [InlineData("id,x,y\n", "motes.txt: there are no positions")]
    [InlineData("x,y\n1,2\nNaN,3", "motes.txt:3: column 'x': 'NaN' is not a finite number")]
    [InlineData("x,y\n1,2\n3,", "motes.txt:3: column 'y': a value is missing")]
    [InlineData("x,y\n1,2\n3,1e12", "motes.txt:3: column 'y': y must be from")]
    [InlineData("NaN 1\n2 3\n4 5", "motes.txt:1: 'NaN' is not a finite number")]
    [InlineData("id,x,y\na,1,2\n\na,3,4", "motes.txt:4: the id 'a' is given twice; it is also at line 2")]
    [InlineData("x,y,X\n1,2,3", "columns 1 and 3 both hold x; set sensors.columns.x")]
    [InlineData("x,y\n1,5,2,5", "motes.txt:2: this row has 4 cells, but the header on line 1 has 2")]
    [InlineData("id x y\n1 2 3\n4 5\n6 7 8", "motes.txt:3: this row has 2 cells")]
    [InlineData("1 2\n3 4 5\n6 7", "motes.txt:2: this row has 3 cells, but most have 2")]
    [InlineData("x,y,note\n1,2,\"open\n3,4,b\n", "motes.txt:2: a quote opens here")]
    [InlineData("lat,lon\n-121.9,37.3", "motes.txt:2: column 'lat': lat must be from -90 to 90")]
    [InlineData("x,y,energy\n1,2,-5", "motes.txt:2: column 'energy': energy must be from 0")]
    [InlineData("x,y,energy (%)\n1,2,50", "which is no unit of energy")]
    [InlineData("x,y,energy\n1,2,5000", "sensors.battery: is less than the 5000 J")]
    [InlineData("a,b\n1,2", "name them in sensors.columns")]
    [InlineData("1,37.3641,-121.9011\n2,37.2533,-121.9454", "degrees or metres; name the columns in sensors.columns")]
    [InlineData("0 0 0\n10 0 0\n20 0 0", "ids or x; name the columns in sensors.columns")]
    [InlineData("1 2 3 4\n2 3 4 5", "4 columns could be many things")]
    [InlineData("x\ty\n1,234\t5", "motes.txt:2: column 'x': the ',' in '1,234' may mark decimals or thousands; set sensors.decimal")]
    [InlineData("x;y\n1.234;5,5", "the '.' in '1.234' may mark decimals or thousands")]
    [InlineData("DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 1 1", "motes.txt:1: DIMENSION is '3', but the file has 2 points")]
    [InlineData("EDGE_WEIGHT_SECTION\n0 1 0", "only distances")]
    [InlineData("<network/>", "XML with the root element 'network', which is not read")]
    [InlineData("nodes:\n- [1, 2]\n- [3]", "motes.txt:3: nodes: expected a position with two coordinates")]
    [InlineData("""{"type": "Point", "coordinates": [500000, 4000000]}""", "feature 1: column 'lon': lon must be from")]
    [InlineData("{\"type\": \"Point\",\n\"coordinates\": [1, 2", "motes.txt:2: not valid JSON")]
    [InlineData("PK\u0003\u0004", "this archive is damaged")]
    public void A_mistake_or_an_ambiguity_is_refused_with_its_place(string text, string message) => Assert.Contains(message, Given.Refusal(() => Given.Positions(text)));

    [Theory]
    [InlineData("-2 9 1.5\n4.25 9 30", "sensors.columns=[y, skip, x]")]
    [InlineData("-2 9 1.5\n4.25 9 30", "sensors.columns={x: 3, y: 1}")]
    [InlineData("Title\nHoch;Rechts [m]\n-2;1,5\n4,25;30", "sensors.columns={x: rechts, y: Hoch}")]
    [InlineData("a,b\n1.5,-2\n30,4.25", "sensors.columns=x,y")]
    [InlineData("x\ty\n1,500\t-2\n30\t4,250", "sensors.decimal=comma")]
    [InlineData("x (mm)\ty\n1,500\t-2\n30,000\t4.25", "sensors.decimal=point")]
    public void A_setting_settles_what_the_file_leaves_open(string text, string setting) => Assert.Equal(Two, Given.Positions(text, setting).World.Layout.Positions);

    [Fact]
    public void Columns_give_each_sensor_its_own_values_and_an_empty_cell_the_scenarios()
    {
        var world = Given.Positions("id,x,y,Energy [kJ],drain_mW,data rate (kbit/s),weight,radius\nA7,0,0,0.5,2,3,4,5\nB,1,1,,,,,", "sensors.drain=7 W").World;
        Assert.Equal((500, 0.002, 3000, 4), (world.InitialEnergyOf(0), world.DrainOf(0), world.DataRateOf(0), world.WeightOf(0)));
        Assert.Equal((1080, 7, 1000, 1), (world.InitialEnergyOf(1), world.DrainOf(1), world.DataRateOf(1), world.WeightOf(1)));
        Assert.Equal(["A7", "B"], world.Layout.Labels.ToArray());
        Assert.Equal([5, null], world.Layout.Radii.ToArray());
    }

    [Fact]
    public void A_first_row_of_two_numbers_is_the_base_station_once_the_columns_are_named()
    {
        const string Text = "5 6\n1.5 -2 0.1 900\n30 4.25 0.2 800";
        Assert.Contains("sensors.columns", Given.Refusal(() => Given.Positions(Text)));
        var world = Given.Positions(Text, "sensors.columns=[x, y, drain, energy]").World;
        Assert.Equal((2, new Point(5, 6), 0.2, 800), (world.SensorCount, world.SinkPosition, world.DrainOf(1), world.InitialEnergyOf(1)));
    }

    [Fact]
    public void A_close_enough_instance_has_its_depot_first_with_no_radius() =>
        Assert.Equal([0, 10, 2.5], Given.Positions("1 2 0 10 12\n3 4 9 2.5 12\n//Depot: 80, 20, 0").World.Layout.Radii.ToArray());

    // Published lengths of a degree on WGS 84: 111,132 m north and 78,847 m east at 45 degrees; 111,319 m east at the equator.
    [Theory]
    [InlineData("lat,lon\n44.95,8\n45.05,8", 0, 11_113.2)]
    [InlineData("Longitude (deg),LATITUDE\n7.95,45\n8.05,45", 7884.7, 0)]
    [InlineData("lat,lng\n0,179.95\n0,-179.95", 11_131.9, 0)]
    [InlineData("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 44.57 8.00\n2 45.03 8.00", 0, 11_113.2)]
    [InlineData("""{"type": "MultiPoint", "crs": {"properties": {"name": "EPSG:3857"}}, "coordinates": [[0, 5621521.49], [1000, 5621521.49]]}""", 708.3, 0)]
    public void Degrees_are_projected_to_true_metres(string text, double east, double north)
    {
        var positions = Given.Positions(text).World.Layout.Positions;
        Assert.Equal(0, positions[0].DistanceTo(default), 0.01);
        Assert.Equal(0, positions[1].DistanceTo(new Point(east, north)), 0.1);
    }

    [Fact]
    public void GeoJson_has_properties_as_columns_and_says_what_it_left_out()
    {
        var scenario = Given.Positions("""
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"name": "gate", "energy": 12, "lat": 0}, "geometry": {"type": "Point", "coordinates": [8, 45]}},
              {"type": "Feature", "properties": null, "geometry": null},
              {"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[8, 45], [9, 45]]}}]}
            """);
        Assert.Equal((1, "gate", 12), (scenario.World.SensorCount, scenario.World.Layout.LabelOf(0), scenario.World.InitialEnergyOf(0)));
        Assert.StartsWith("motes.txt: left out 1 feature with no geometry.\nmotes.txt: left out 1 feature with a geometry other than points.", scenario.Said());
    }

    [Fact]
    public void A_files_station_and_targets_outrank_the_preset_but_not_the_user()
    {
        var scenario = Given.Positions(Network, "protocol=ames");
        foreach (var world in new[] { scenario.World, Scenario.Unpack(scenario.Pack()).World })
        {
            Assert.Equal((new Point(5, 6), new Point(7, 8)), (world.SinkPosition, Assert.Single(world.Targets)));
        }

        var own = scenario.With("sink.at=[0, 1]", "targets.count=3").World;
        Assert.Equal((new Point(0, 1), 3), (own.SinkPosition, own.Targets.Length));
        Assert.Equal(new Point(1005, 10), Given.Positions("1000 0\n1010 20", "protocol=ames").World.SinkPosition);
        Assert.Equal(new Point(300, 200), Given.Positions("100 0\n110 20", "protocol=ames").World.SinkPosition);
    }

    [Fact]
    public void Labels_in_a_legacy_code_page_get_a_notice_until_it_is_named()
    {
        var bytes = TextFile.EncodingNamed("cp1251").GetBytes("id,x,y\nМост,1,2");
        Assert.Contains("sensors.encoding", Given.Positions(bytes).Said());
        var named = Given.Positions(bytes, "sensors.encoding=windows-1251");
        Assert.Equal(("Мост", ""), (named.World.Layout.LabelOf(0), named.Said()));
        Assert.Equal("Zoë é", Given.Positions([.. "id,x,y\nZoë "u8, 0xE9, .. ",1,2"u8]).World.Layout.LabelOf(0));
    }

    [Fact]
    public void Xml_entities_are_not_resolved()
    {
        using var scratch = new Scratch();
        foreach (var entity in new[] { "'7'", $"SYSTEM '{new Uri(scratch.Write("seven.txt", "7"))}'" })
        {
            var xml = $"<!DOCTYPE simconf [<!ENTITY e {entity}>]><simconf><simulation><mote><interface_config><x>&e;</x><y>1</y></interface_config></mote></simulation></simconf>";
            Assert.Contains("undeclared entity", Given.Refusal(() => Given.Positions(xml)));
        }
    }

    [Fact]
    public void A_table_past_the_limit_on_cells_is_refused() =>
        Assert.Contains("limit of 30000000 cells", Given.Refusal(() => Given.Positions("1,2\n" + new string(',', Limits.TableCells))));

    [Theory]
    [InlineData("x,y", ",1", "limit of 2000 columns")]
    [InlineData("", "<a>", "limit of 32 levels")]
    [InlineData("{\"type\": \"Point\", \"coordinates\": ", "[", "depth of 32")]
    [InlineData("nodes: ", "[", "limit of 32")]
    public void A_file_too_deep_or_too_wide_is_refused(string start, string open, string message) =>
        Assert.Contains(message, Given.Refusal(() => Given.Positions(start + new StringBuilder().Insert(0, open, 100_000))));
}
