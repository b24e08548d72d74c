using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Files.Positions;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios;

/// <summary>The short ways to write a set of keys. They are spelled out before layers merge.</summary>
internal static class Shorthands
{
    private static readonly string[] Skipped = ["skip", "_", "-", "z", ColumnSettings.None];

    public static Node Expand(Node node, string key) => (key, node) switch
    {
        ("protocol", Scalar { Text: not null }) => new Mapping(node.Place, new() { ["name"] = node }),
        ("sensors.columns", Sequence list) => Columns(node.Place, key, list.Items.Select(item => (item as Scalar)?.Text ?? "skip")),
        ("sensors.columns", Scalar { Text: { } text }) => Columns(node.Place, key, text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)),
        ("radio.states", Scalar { Text: { } chip }) => chip.Equals("cc2420", StringComparison.OrdinalIgnoreCase)
            ? new Mapping(node.Place, [])
            : throw node.Place.Error(key, $"unknown radio '{chip}'; write cc2420, or give sending, listening and off"),
        _ => node,
    };

    /// <summary>A list says all there is to say: what it leaves out is not looked for in the header.</summary>
    private static Mapping Columns(Place place, string key, IEnumerable<string> names)
    {
        var columns = new OrderedDictionary<string, Node>();
        foreach (var (index, name) in names.Index().Where(column => !Skipped.Contains(column.Item, StringComparer.OrdinalIgnoreCase)))
        {
            var role = Role.All.FirstOrDefault(role => role.Headings.Contains(Heading.Simplify(name)))
                ?? throw place.Error(key, $"a column cannot hold '{name}'; {Keys.Suggest(name, [.. Role.All.Select(role => role.Key), "skip"])}");
            if (!columns.TryAdd(role.Key, new Scalar(place, $"{index + 1}")))
            {
                throw place.Error(key, $"{role.Key} is given twice");
            }
        }

        Array.ForEach(Role.All, role => columns.TryAdd(role.Key, new Scalar(place, ColumnSettings.None)));
        return new Mapping(place, columns);
    }
}
