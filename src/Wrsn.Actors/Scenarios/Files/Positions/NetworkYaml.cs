using System.Text.RegularExpressions;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads the YAML or JSON of public WRSN research code: <c>nodes</c>, and perhaps <c>targets</c> and a <c>base_station</c>.</summary>
internal static partial class NetworkYaml
{
    private const int MostColumns = 50;

    private static readonly string[] SensorKeys = ["nodes", "sensors", "positions"];

    public static bool Recognises(DataFile file) =>
        file.HasExtension(".yaml", ".yml", ".json") || file.Text.AsSpan().TrimStart() is ['{', ..] || NodesKey().IsMatch(file.Text);

    public static PositionTable Read(DataFile file, FileFigures figures)
    {
        var root = YamlReader.Read(file.Text, new Place(file.Path, 1, ""));
        var nodes = root as Sequence ?? SensorKeys.Select(root.Find).OfType<Sequence>().FirstOrDefault()
            ?? throw file.Error("expected a list of positions under the key 'nodes'");
        var keys = nodes.Items.OfType<Mapping>().SelectMany(node => node.Entries.Keys).Distinct().Take(MostColumns).ToArray();
        var rows = nodes.Items.Select(node => new Row((int)node.Place.Line!, node switch
        {
            Mapping map => [.. keys.Select(key => TextOf(map.Entries.GetValueOrDefault(key)))],
            Sequence { Items.Length: 2 or 3 } list when keys.Length == 0 => [.. list.Items.Select(TextOf)],
            _ => throw node.Place.Error("nodes", "expected a position with two coordinates, such as [300, 200]"),
        }));
        if (figures != FileFigures.Ignored)
        {
            NetworkFigures.NoteWhatIsLeftOut(file, root);
        }
        else if (root.Find("node_phy_spe") is not null)
        {
            var ranges = new[] { (Theirs: "com_range", Ours: "radio.range"), (Theirs: "sen_range", Ours: "targets.range"), (Theirs: "capacity", Ours: "sensors.battery") }
                .Select(key => (key.Ours, Value: TextOf(root.Find($"node_phy_spe.{key.Theirs}")))).Where(key => Numerals.Plain(key.Value) is not null);
            file.Notice($"only its positions are read, not node_phy_spe{string.Concat(ranges.Select((key, index) => $"{(index == 0 ? ", which would be" : ",")} {key.Ours}={key.Value}"))}");
        }

        return new PositionTable(keys.Length > 0 ? keys : ["x", "y"], [.. rows])
        {
            Sink = root.Find("base_station") is { IsNull: false } station ? PointOf(station, "base_station") : null,
            Targets = root.Find("targets") switch
            {
                null or { IsNull: true } => [],
                Sequence { Items.Length: <= Limits.Targets } targets => [.. targets.Items.Select(target => PointOf(target, "targets"))],
                var other => throw other.Place.Error("targets", $"expected a list of at most {Limits.Targets} positions"),
            },
        };
    }

    private static string TextOf(Node? node) => (node as Scalar)?.Text?.Trim() ?? "";

    private static Point PointOf(Node node, string key)
    {
        double Coordinate(string index, string axis) =>
            node is not Sequence { Items.Length: > 3 } && Numerals.Plain(TextOf(node.Find(index) ?? node.Find(axis))) is { } value && Math.Abs(value) <= Limits.Metres
                ? value
                : throw node.Place.Error(key, "expected a position with two finite coordinates, such as [300, 200]");
        return new Point(Coordinate("0", "x"), Coordinate("1", "y"));
    }

    [GeneratedRegex(@"^nodes *: *(\[|$)", RegexOptions.Multiline)]
    private static partial Regex NodesKey();
}
