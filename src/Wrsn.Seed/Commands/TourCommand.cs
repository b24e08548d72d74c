using System.CommandLine;
using System.Text.Json;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Files.Positions;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Commands;

internal sealed class TourCommand : WrsnCommand
{
    private readonly Argument<string> positions = new("POSITIONS") { Description = "A file of positions: a table, TSPLIB, .cetsp or any other that a scenario takes" };
    private readonly Option<string> radius = new("--radius") { Description = "How near the tour must come to points without a radius of their own (default 0)", HelpName = "R" };
    private readonly Option<string[]> set = new("--set") { Description = "A key that says how to read the file, such as sensors.columns", HelpName = "KEY=VALUE" };
    private readonly Option<bool> json = ScenarioOptions.NewJsonOption();
    private readonly Option<bool> geoJson =
        new("--geojson") { Description = "Print the route and its stops as GeoJSON, for a file in degrees" };

    public TourCommand()
        : base("tour", "Plan one short closed tour from a file's first point, through or near all its points.")
    {
        Add(positions);
        Add(radius);
        Add(set);
        Add(json);
        Add(geoJson);
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var usual = parsed.Read(radius, ParseRadius);
        var keys = (parsed.GetValue(set) ?? []).Aggregate<string, Node>(new Mapping(new Place("--set", null, ""), []), Layers.Set);
        var file = InputFile.Read(parsed.GetRequiredValue(positions));
        var (layout, projection) =
            PositionFile.ReadMap(file, new Binder(InputFile.Read).Bind<ScenarioSettings>(keys).Sensors);
        if (parsed.GetValue(geoJson) && projection is null)
        {
            throw new InputException(
                $"--geojson needs latitudes and longitudes, but {file.Path} has metres; use --json");
        }

        var ownRadii = layout.Radii.IsEmpty ? [.. layout.Positions.Select(_ => (double?)null)] : layout.Radii;
        SummaryPrinter.PrintNotices(usual is not null && !ownRadii.Contains(null)
            ? layout.Notices.Add("--radius has no effect, as the file gives every point its own radius")
            : layout.Notices);

        var tour = TourPlanner.Near(layout.Positions, [.. ownRadii.Select(own => own ?? usual ?? 0)], TourEffort.Thorough);
        Console.Out.WriteLine(parsed.GetValue(geoJson) ? ToGeoJson(tour, layout, projection!)
            : parsed.GetValue(json) ? ToJson(tour, projection)
            : Terminal.Plain(ToText(tour, layout, projection)));
        return ExitStatus.Fine;
    }

    private static double ParseRadius(string text) => Quantity.Parse(text, Unit.Metres) is >= 0 and <= Limits.Metres and var metres
        ? metres
        : throw new FormatException($"must be from 0 to {Terminal.Number(Limits.Metres)} m");

    private static string ToJson(Tour tour, Projection? projection)
    {
        var document = JsonSerializer.SerializeToNode(new { tour.Length, tour.Stops, tour.Order }, Json.Compact)!;
        if (projection is not null)
        {
            document["stops_lon_lat"] =
                JsonSerializer.SerializeToNode(tour.Stops.Select(projection.ToDegrees), Json.Compact);
        }

        return document.ToJsonString(Json.Compact);
    }

    private static string ToGeoJson(Tour tour, SensorLayout layout, Projection projection)
    {
        static object Feature(string type, object coordinates, object properties) =>
            new { Type = "Feature", properties, Geometry = new { type, coordinates } };
        Point[] degrees = [.. tour.Stops.Select(projection.ToDegrees)];
        var features = degrees
            .Select((at, stop) => Feature("Point", at, new { Stop = stop, Label = layout.LabelOf(tour.Order[stop]) }))
            .Prepend(Feature("LineString", degrees.Append(degrees[0]).ToArray(), new { LengthM = tour.Length }));
        return JsonSerializer.Serialize(new { Type = "FeatureCollection", Features = features }, Json.Compact);
    }

    private static string ToText(Tour tour, SensorLayout layout, Projection? projection)
    {
        var width = tour.Order.Max(point => layout.LabelOf(point).Length);
        string Degrees(Point stop) => projection?.ToDegrees(stop) is { } at
            ? FormattableString.Invariant($"   lat {at.Y,12:0.00000000}  lon {at.X,13:0.00000000}")
            : "";
        var rows = tour.Order.Zip(tour.Stops, (point, stop) =>
            FormattableString.Invariant(
                $"{layout.LabelOf(point).PadRight(width)} {stop.X,14:0.000} {stop.Y,14:0.000}{Degrees(stop)}"));
        return string.Join('\n', rows.Append(FormattableString.Invariant($"Length: {tour.Length:0.000} m, back to the first stop")));
    }
}
