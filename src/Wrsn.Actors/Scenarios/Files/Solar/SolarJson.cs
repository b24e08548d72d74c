using System.Text.Json;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>Reads the JSON of PVGIS, Open-Meteo and NASA POWER. Its places are records, not lines.</summary>
internal static class SolarJson
{
    private const int MostColumns = 200;

    private static readonly string[] OpenMeteoSeries = ["minutely_15", "hourly", "daily"];

    public static SolarTable Read(DataFile file, string? column)
    {
        using var document = JsonFile.Parse(file);
        var root = document.RootElement;
        return Pvgis(file, root) ?? OpenMeteo(file, root, column) ?? Power(file, root) ?? throw file.Error(
            "this JSON is no time series of one site from PVGIS, Open-Meteo or NASA POWER; other data must be a table");
    }

    private static SolarTable? Pvgis(DataFile file, JsonElement root)
    {
        JsonElement[] records = [.. root.Member("outputs").Member("tmy_hourly").Items(),
            .. root.Member("outputs").Member("hourly").Items()];
        if (records is not [var first, ..])
        {
            return null;
        }

        var names = first.Members().Select(member => member.Name).Take(MostColumns).ToArray();
        var longitude = Numerals.Plain(root.Member("inputs").Member("location").Member("longitude").Text());
        return Table(file, names, records.Length, (row, column) => records[row].Member(names[column]).Text()) with
        {
            Zone = 0,
            LocalZone = Preamble.ZoneAt(longitude),
            Marks = TimeMark.Inside,
        };
    }

    private static SolarTable? OpenMeteo(DataFile file, JsonElement root, string? wanted)
    {
        Heading[] HeadingsOf(string series) => [.. root.Member(series).Members().Take(MostColumns)
            .Select(member =>
                Heading.Of($"{member.Name} ({root.Member($"{series}_units").Member(member.Name).Text()})"))];
        var present = OpenMeteoSeries.Where(series => root.Member(series).Member("time").Items().Length > 0).ToArray();
        if ((present.FirstOrDefault(series => LightColumn.IsAmong(HeadingsOf(series), wanted))
            ?? present.FirstOrDefault()) is not { } chosen)
        {
            return null;
        }

        var columns = root.Member(chosen).Members().Take(MostColumns).Select(member => member.Value.Items()).ToArray();
        var zone = Numerals.Plain(root.Member("utc_offset_seconds").Text()) / 3600;
        var names = HeadingsOf(chosen).Select(heading => heading.Text).ToArray();
        var rows = root.Member(chosen).Member("time").GetArrayLength();
        return Table(file, names, rows, (row, column) => columns[column].ElementAtOrDefault(row).Text()) with
        {
            Zone = zone,
            LocalZone = Preamble.LocalZone(zone, Numerals.Plain(root.Member("longitude").Text())),
            Marks = TimeMark.EndUnlessInstant,
        };
    }

    /// <summary>Each parameter maps YYYYMMDD or YYYYMMDDHH to its value.</summary>
    private static SolarTable? Power(DataFile file, JsonElement root)
    {
        var parameters = root.Member("properties").Member("parameter").Members().Take(MostColumns).ToArray();
        var series = Array.ConvertAll(parameters, parameter => parameter.Value.Members());
        if (series is not [[{ Name.Length: 8 or 10 }, ..] times, ..])
        {
            return null;
        }

        string[] names =
        [
            "time",
            .. parameters.Select(parameter =>
                $"{parameter.Name} ({root.Member("parameters").Member(parameter.Name).Member("units").Text()})"),
        ];
        string Cell(int row, int column) =>
            column == 0
                ? (times[row].Name is { Length: 10 } hour ? $"{hour[..8]} {hour[8..]}:00" : $"{times[row].Name} 00:00")
            : row < series[column - 1].Length && series[column - 1][row].Name == times[row].Name
                ? series[column - 1][row].Value.Text()
            : "";
        var local = Preamble.ZoneAt(
            Numerals.Plain(root.Member("geometry").Member("coordinates").Items().FirstOrDefault().Text()));
        var inUtc = root.Member("header").Member("time_standard").Text()
            .Equals("UTC", StringComparison.OrdinalIgnoreCase);
        return Table(file, names, times.Length, Cell) with { Zone = inUtc ? 0 : local, LocalZone = local };
    }

    private static SolarTable Table(DataFile file, string[] names, int rows, Func<int, int, string> cell) =>
        (long)rows * names.Length > Limits.TableCells
            ? throw file.Error($"it has more than the limit of {Limits.TableCells} values")
            : new SolarTable(
                [.. names.Select(Heading.Of)],
                [.. Enumerable.Range(0, rows)
                    .Select(row => new Row(row + 1, [.. names.Select((_, column) => cell(row, column))]))],
                new Numerals(file, [], ','));
}
