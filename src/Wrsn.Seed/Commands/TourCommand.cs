using System.CommandLine;
using System.Text.Json;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Commands;

internal sealed class TourCommand : WrsnCommand
{
    private readonly Argument<string> positions = new("POSITIONS") { Description = "A file of positions: a table, TSPLIB, .cetsp or any other that a scenario takes" };
    private readonly Option<string> radius = new("--radius") { Description = "How near the tour must come to points without a radius of their own (default 0)", HelpName = "R" };
    private readonly Option<string[]> set = new("--set") { Description = "A key that says how to read the file, such as sensors.columns", HelpName = "KEY=VALUE" };
    private readonly Option<bool> json = ScenarioOptions.NewJsonOption();

    public TourCommand()
        : base("tour", "Plan one short closed tour from a file's first point, through or near all its points.")
    {
        Add(positions);
        Add(radius);
        Add(set);
        Add(json);
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var usual = parsed.Read(radius, ParseRadius);
        var keys = (parsed.GetValue(set) ?? []).Aggregate<string, Node>(new Mapping(new Place("--set", null, ""), []), Layers.Set);
        var layout = PositionFile.Read(InputFile.Read(parsed.GetRequiredValue(positions)), new Binder(InputFile.Read).Bind<ScenarioSettings>(keys).Sensors);
        var ownRadii = layout.Radii.IsEmpty ? [.. layout.Positions.Select(_ => (double?)null)] : layout.Radii;
        SummaryPrinter.PrintNotices(usual is not null && !ownRadii.Contains(null)
            ? layout.Notices.Add("--radius has no effect, as the file gives every point its own radius")
            : layout.Notices);

        var tour = TourPlanner.Near(layout.Positions, [.. ownRadii.Select(own => own ?? usual ?? 0)], TourEffort.Thorough);
        Console.Out.WriteLine(parsed.GetValue(json)
            ? JsonSerializer.Serialize(new { tour.Length, tour.Stops, tour.Order }, Json.Compact)
            : Terminal.Plain(ToText(tour, layout)));
        return ExitStatus.Fine;
    }

    private static double ParseRadius(string text) => Quantity.Parse(text, Unit.Metres) is >= 0 and <= Limits.Metres and var metres
        ? metres
        : throw new FormatException($"must be from 0 to {Terminal.Number(Limits.Metres)} m");

    private static string ToText(Tour tour, SensorLayout layout)
    {
        var width = tour.Order.Max(point => layout.LabelOf(point).Length);
        var rows = tour.Order.Zip(tour.Stops, (point, stop) => FormattableString.Invariant($"{layout.LabelOf(point).PadRight(width)} {stop.X,14:0.000} {stop.Y,14:0.000}"));
        return string.Join('\n', rows.Append(FormattableString.Invariant($"Length: {tour.Length:0.000} m, back to the first stop")));
    }
}
