namespace Wrsn.Tests.Commands;

public sealed class TourCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_tour_of_degrees_gives_its_stops_in_degrees_and_as_geojson()
    {
        using var folder = new Scratch();
        var file = folder.Write("wells.csv", "id,lat,lon\na,48,9\nb,48.002,9\n");

        // A thousandth of a degree north is 111.19 m here.
        var stops = Cli.Run("tour", file, "--radius", "111.19", "--json").Succeeded().Json["stops_lon_lat"].AsArray();
        Assert.All(stops, stop => Assert.Equal(48.001, (double)stop[1], 2e-5));
        var features = Cli.Run("tour", file, "--geojson").Succeeded().Json["features"];
        Assert.Equal("[[9,48],[9,48.002],[9,48]]", features[0]["geometry"]["coordinates"].ToJsonString());
        Assert.Equal(("Point", "b"),
            ((string)features[2]["geometry"]["type"], (string)features[2]["properties"]["label"]));
        Assert.Equal(2, Cli.Run("tour", folder.Write("flat.csv", "x,y\n1,2\n"), "--geojson").Status);
    }

    [Fact]
    public void Prints_the_stops_from_the_first_point_and_the_length()
    {
        var lines = Cli.Run("tour", scratch.Write("square.csv", "id,x,y\na,0,0\nc,30,40\nb,30,0\nd,0,40\n")).Succeeded().Output.TrimEnd().Split('\n');

        Assert.Matches("^a(bcd|dcb)$", string.Concat(lines[..4].Select(line => line[0])));
        Assert.StartsWith("Length: 140.000 m", lines[4]);
    }

    [Fact]
    public void A_radius_in_the_file_wins_over_the_option_which_takes_units()
    {
        var tour = Cli.Run("tour", scratch.Write("two.csv", "x,y,radius\n0,0,10\n1000,0,\n"), "--radius", "0.2 km", "--json").Succeeded().Json;

        Assert.Equal(2 * (1000 - 10 - 200), (double)tour["length"], 1e-6);
        Assert.Equal([10, 800], tour["stops"].AsArray().Select(stop => Math.Round((double)stop[0], 6)));
        Assert.Equal("[0,1]", tour["order"].ToJsonString());
    }

    [Fact]
    public void Columns_can_be_named()
    {
        var file = scratch.Write("wide.txt", "0 0 7 7\n3 4 7 7\n");

        Assert.Equal(10, (double)Cli.Run("tour", file, "--set", "sensors.columns=[x, y, drain, energy]", "--json").Succeeded().Json["length"], 1e-9);
    }

    [Theory]
    [InlineData("-1", "--radius: must be from 0")]
    [InlineData("5 J", "--radius: 'J' is not a unit")]
    public void Refuses_a_bad_radius(string radius, string message)
    {
        var result = Cli.Run("tour", scratch.Write("one.csv", "x,y\n0,0\n"), $"--radius={radius}");

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Error);
    }
}
