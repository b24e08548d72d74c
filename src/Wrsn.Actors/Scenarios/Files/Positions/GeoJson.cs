using System.Text.Json;
using System.Text.RegularExpressions;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads the points of a GeoJSON file (RFC 7946). A feature's properties are its columns.</summary>
internal static partial class GeoJson
{
    public static bool Recognises(DataFile file) => file.HasExtension(".geojson")
        || (file.Text.AsSpan().TrimStart() is ['{' or '[', ..] && GeoJsonType().IsMatch(file.Text));

    /// <summary>A unit that the scenario gives takes the place of the reference system's.</summary>
    public static PositionTable Read(DataFile file, bool unitIsGiven)
    {
        using var document = JsonFile.Parse(file);
        var root = document.RootElement;
        var items = root.ValueKind == JsonValueKind.Array ? root.Items()
            : root.Member("features") is { ValueKind: JsonValueKind.Array } list ? list.Items()
            : [root];
        var unit = unitIsGiven ? MapUnit.Metres : UnitOf(file, root.Member("crs"));
        var ownIds = items.Any(item => item.Member("id").Text().Length > 0)
            && !items.SelectMany(item => item.Member("properties").Members()).Select(property => property.Name)
                .Distinct().Any(name => Heading.Of(name).Name == "id");
        List<Feature> features = [.. items.Select((item, index) => FeatureOf(file, item, index + 1, ownIds, unit))];
        var table = unit is MapUnit.Degrees or MapUnit.WebMercator
            ? Features.ToTable(file, features)
            : Features.ToTable(file, features, "x (m)", "y (m)");
        return table with { Item = "feature" };
    }

    /// <summary>The specification of 2008 let a file name its reference system, and many exports still do.</summary>
    private static MapUnit UnitOf(DataFile file, JsonElement system)
    {
        var properties = system.Member("properties");
        var name = new[] { properties.Member("name"), properties.Member("code"), properties.Member("href"), system }
            .Select(member => member.Text()).FirstOrDefault(text => text.Length > 0 && text != "{}");
        var unit = name is null ? MapUnit.Degrees : ReferenceSystems.UnitOf(name);
        if (unit is MapUnit.Feet or MapUnit.SurveyFeet)
        {
            file.Notice($"its reference system {DataFile.Quote(name!)} is in feet, which were converted to metres");
        }

        return unit != MapUnit.Unknown ? unit : throw file.Error(
            $"the unit of its reference system {DataFile.Quote(name!)} is not known; export it in WGS 84 or, "
            + "if it is a flat grid, set sensors.file_unit to the length of one unit, such as 1 m or 1 ft");
    }

    private static Feature FeatureOf(DataFile file, JsonElement item, int number, bool ownIds, MapUnit unit)
    {
        var isGeometry = item.Member("coordinates").ValueKind == JsonValueKind.Array
            || item.Member("geometries").ValueKind == JsonValueKind.Array;
        var geometry = isGeometry ? item : item.Member("geometry");
        var points = PointsOf(geometry)
            .Where(point => point.Items().Any(part => part.ValueKind != JsonValueKind.Null))
            .Select(point => point.Items() is [var across, var up, ..]
                ? Converted(across.Text(), up.Text(), unit)
                : throw file.Error($"feature {number}: a point needs two coordinates"));
        var properties = item.Member("properties").Members().Select(property => (property.Name, property.Value.Text()));
        return new Feature(
            number,
            [.. points],
            [.. ownIds ? properties.Prepend(("id", item.Member("id").Text())) : properties],
            IsShape: geometry.Member("type").Text().ToLowerInvariant() is not ("" or "point" or "multipoint"));
    }

    private static IEnumerable<JsonElement> PointsOf(JsonElement geometry) => geometry.Member("type").Text().ToLowerInvariant() switch
    {
        "point" => [geometry.Member("coordinates")],
        "multipoint" => geometry.Member("coordinates").Items(),
        "geometrycollection" => geometry.Member("geometries").Items().SelectMany(PointsOf),
        _ => [],
    };

    private static (string, string) Converted(string x, string y, MapUnit unit)
    {
        if (unit is MapUnit.Degrees or MapUnit.Metres
            || (Numerals.Plain(x), Numerals.Plain(y)) is not ({ } east, { } north))
        {
            return (x, y);
        }

        // Web Mercator's metres are true only at the equator.
        if (unit == MapUnit.WebMercator)
        {
            var lon = double.RadiansToDegrees(east / Projection.EquatorialRadius);
            var lat = double.RadiansToDegrees(Math.Atan(Math.Sinh(north / Projection.EquatorialRadius)));
            return (PositionTable.Cell(lon), PositionTable.Cell(lat));
        }

        var foot = unit == MapUnit.Feet ? 0.3048 : 1200.0 / 3937;
        return (PositionTable.Cell(east * foot), PositionTable.Cell(north * foot));
    }

    [GeneratedRegex("\"type\"\\s*:\\s*\"(Feature|FeatureCollection|Point|MultiPoint|GeometryCollection)\"", RegexOptions.IgnoreCase)]
    private static partial Regex GeoJsonType();
}
