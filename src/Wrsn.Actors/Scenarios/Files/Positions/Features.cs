using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Something on a map, as GeoJSON, KML and GPX have it.</summary>
/// <param name="Place">Its line, or its number in the file.</param>
/// <param name="Points">Its coordinates as written, east first.</param>
/// <param name="Properties">Its named values, which become columns.</param>
/// <param name="IsShape">Whether it has a line or an area.</param>
internal sealed record Feature(
    int Place, (string X, string Y)[] Points, (string Name, string Value)[] Properties, bool IsShape = false);

/// <summary>Makes a table of the points on a map, and says what else it left out.</summary>
internal static class Features
{
    private const int MostProperties = 200;

    public static PositionTable ToTable(DataFile file, List<Feature> features, string across = "lon", string up = "lat")
    {
        var names = features.SelectMany(feature => feature.Properties).Select(property => property.Name).Distinct()
            .Where(name => !Role.All.Any(role => role.IsCoordinate && role.IsMeantBy(Heading.Of(name))))
            .Take(MostProperties).ToArray();
        var columns = names.Index().ToDictionary(name => name.Item, name => name.Index);
        var holdsIds = Array.ConvertAll(names, name => Role.Id.IsMeantBy(Heading.Of(name)));
        if (features.Sum(feature => (long)feature.Points.Length) * (names.Length + 2) > Limits.TableCells)
        {
            throw file.Error($"it has more than the limit of {Limits.TableCells} values; "
                + "leave out properties or features");
        }

        List<Row> rows = [];
        foreach (var feature in features.Where(feature => feature.Points.Length > 0))
        {
            var cells = Array.ConvertAll(names, _ => "");
            foreach (var (name, value) in feature.Properties.Where(property => columns.ContainsKey(property.Name)))
            {
                cells[columns[name]] = value;
            }

            // The points of one feature share its id, so each gets a number after it.
            IEnumerable<string> CellsOf(int part) => cells.Select((cell, column) =>
                feature.Points.Length > 1 && holdsIds[column] && cell.Length > 0 ? $"{cell}/{part + 1}" : cell);
            rows.AddRange(feature.Points.Select((point, part) =>
                new Row(feature.Place, [point.X, point.Y, .. CellsOf(part)])));
        }

        foreach (var (isShape, count) in features.Where(feature => feature.Points.Length == 0)
            .CountBy(feature => feature.IsShape).OrderBy(kind => kind.Key))
        {
            var cause = isShape ? "a geometry other than points" : "no geometry";
            file.Notice($"left out {DataFile.Count(count, "feature")} with {cause}");
        }

        return rows.Count == 0 && features.Exists(feature => feature.IsShape)
            ? throw file.Error("it has only lines or areas, and sensors are read from points")
            : new PositionTable([across, up, .. names], rows);
    }
}
