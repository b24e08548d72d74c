using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads the figures under a research file's <c>node_phy_spe</c> as a layer of a scenario.</summary>
internal static class NetworkFigures
{
    private const string Section = "node_phy_spe";

    private static readonly (string Theirs, string Ours)[] Equivalents =
    [
        ("capacity", "sensors.battery"),
        ("threshold", "sensors.cutoff"),
        ("com_range", "radio.range"),
        ("sen_range", "targets.range"),
        ("et", "radio.transmit"),
        ("er", "radio.receive"),
        ("efs", "radio.amplifier"),
    ];

    /// <summary>Empty for a file without figures. Each value keeps its place in the file, for errors.</summary>
    public static Node Read(SensorSettings settings)
    {
        var file = PositionFile.Open(settings.File!, settings);
        var place = new Place(file.Path, 1, "");
        Node layer = new Mapping(place, []);
        if (file.IsSheet || !file.Text.Contains(Section, StringComparison.Ordinal) || !NetworkYaml.Recognises(file))
        {
            return layer;
        }

        var root = YamlReader.Read(file.Text, place);
        if (root.Find(Section) is { IsNull: false } and not Mapping)
        {
            throw root.Error(Section, "expected keys and values, such as capacity: 10800");
        }

        Node With(string ours, string theirs, double value) =>
            Layers.Set(layer, ours, new Scalar(root.PlaceOf($"{Section}.{theirs}"), PositionTable.Cell(value)));
        foreach (var (theirs, ours) in Equivalents)
        {
            layer = Figure(root, theirs) is { } value ? With(ours, theirs, value) : layer;
        }

        // A packet is made each second with that probability.
        return Figure(root, "package_size") is { } bits
            ? With("sensors.data_rate", "package_size", bits * (Figure(root, "prob_gp") ?? 1))
            : layer;
    }

    public static void NoteWhatIsLeftOut(DataFile file, Node root)
    {
        var crossover = Math.Sqrt(Figure(root, "efs") / Figure(root, "emp") ?? double.PositiveInfinity);
        if (Figure(root, "com_range") > crossover)
        {
            file.Notice(FormattableString.Invariant(
                $"emp is not applied: a bit costs efs times the squared distance beyond {crossover:0.#} m too"));
        }

        if (Figure(root, "prob_gp") < 1)
        {
            file.Notice("prob_gp is applied as a steady share of package_size, not by chance");
        }
    }

    private static double? Figure(Node root, string name) => root.Find($"{Section}.{name}") is { IsNull: false } node
        ? Numerals.Plain((node as Scalar)?.Text?.Trim() ?? "")
            ?? throw node.Place.Error($"{Section}.{name}", "expected a finite number")
        : null;
}
