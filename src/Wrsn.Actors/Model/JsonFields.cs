using System.Text.Json;

namespace Wrsn.Actors.Model;

/// <summary>
/// Reads the fields of a JSON object that came from outside. One that is absent is null, and one of the wrong kind is
/// a <see cref="FormatException"/> with its name.
/// </summary>
internal sealed class JsonFields
{
    private readonly JsonElement json;
    private readonly List<string> known = [];

    public JsonFields(JsonElement json) => this.json = json.ValueKind == JsonValueKind.Object
        ? json
        : throw new FormatException("expected a JSON object");

    public static JsonElement Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<JsonElement>(line);
        }
        catch (JsonException)
        {
            throw new FormatException($"expected a line of JSON, not '{line[..Math.Min(line.Length, 60)]}'");
        }
    }

    public static FormatException Missing(string name) => new($"{name}: a value is missing");

    public JsonElement? Any(string name)
    {
        known.Add(name);
        return json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    public string? Text(string name) => Any(name) is { } value ? TextOf(value, name) : null;

    public double? Number(string name) => Any(name) is { } value ? NumberOf(value, name) : null;

    public bool Switch(string name) => Any(name)?.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw new FormatException($"{name}: expected true or false"),
    };

    public string[] Texts(string name) => Any(name) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => TextOf(item, name))],
        _ => throw new FormatException($"{name}: expected a list of strings"),
    };

    public Point Point(string name) =>
        Any(name) is { ValueKind: JsonValueKind.Array } pair && pair.GetArrayLength() == 2
        && new Point(NumberOf(pair[0], name), NumberOf(pair[1], name)) is var point
        && Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) <= Limits.Metres
            ? point
            : throw new FormatException($"{name}: expected [x, y], each within {Limits.Metres:0e0} m");

    /// <summary>Refuses any field that has not been asked for, as it is probably misspelt.</summary>
    public void RefuseOthers()
    {
        foreach (var field in json.EnumerateObject().Where(field => !known.Exists(field.NameEquals)))
        {
            throw new FormatException($"{field}: unknown field; choose from {string.Join(", ", known.Distinct())}");
        }
    }

    private static string TextOf(JsonElement value, string name)
    {
        try
        {
            return value.GetString() ?? throw new InvalidOperationException();
        }
        catch (InvalidOperationException)
        {
            throw new FormatException($"{name}: expected a string");
        }
    }

    private static double NumberOf(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"{name}: expected a finite number");
}
