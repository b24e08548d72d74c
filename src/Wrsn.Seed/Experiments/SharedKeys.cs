using System.Text.Json.Nodes;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>A key outside <c>protocol</c>, with its value in each variant of a study.</summary>
internal sealed record DifferingKey(string Key, ImmutableArray<string> Values);

/// <summary>
/// Finds the shared keys in which variants differ, as each protocol's preset has its own radio, batteries and fleet.
/// </summary>
internal static class SharedKeys
{
    private const int LongestValue = 60;

    private static readonly Printer Settings = new(withUnits: true, (_, file) => file.Path);

    /// <summary>Each dotted key with its value, defaults included.</summary>
    public static OrderedDictionary<string, string> Of(Scenario scenario)
    {
        var keys = Settings.ToJson(scenario.Settings);
        keys.Remove("protocol");
        keys.Remove("checkpoint");
        return new(Flatten(keys, ""));
    }

    /// <summary>The variants' keys at one value of every other axis.</summary>
    public static IEnumerable<DifferingKey> Differing(IReadOnlyList<OrderedDictionary<string, string>> variants) =>
        from key in variants.SelectMany(variant => variant.Keys).Distinct()
        let values = variants.Select(variant => variant.GetValueOrDefault(key, "none")).ToArray()
        where values.Distinct().Count() > 1
        select new DifferingKey(
            key, [.. values.Select(value => value.Length > LongestValue ? $"{value[..LongestValue]}..." : value)]);

    public static TextTable Tabulate(Study study) => new(
        ["Key", .. study.Axes[0].Levels.Select(level => level.Label)],
        [.. study.DifferingKeys.Select(key => key.Values.Prepend(key.Key).ToArray())]);

    private static IEnumerable<KeyValuePair<string, string>> Flatten(JsonObject keys, string path) =>
        keys.SelectMany(key => key.Value switch
        {
            null or JsonArray { Count: 0 } => [],
            JsonObject inner => Flatten(inner, Keys.Join(path, key.Key)),
            JsonValue value => [KeyValuePair.Create(Keys.Join(path, key.Key), value.ToString())],
            var list => [KeyValuePair.Create(Keys.Join(path, key.Key), Printer.Flow(list))],
        });
}
