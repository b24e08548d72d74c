using System.Globalization;
using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>
/// Reads start positions from an OMNeT++ ini file: INET's initialX, Veins' mobility.x and Castalia's xCoor.
/// As in OMNeT++ the first matching line counts, from a configuration, then those it extends, then General.
/// </summary>
internal sealed partial class OmnetIni
{
    private const string General = "General";
    private const int MostPatterns = 200;

    private readonly DataFile file;
    private readonly OrderedDictionary<string, Section> sections =
        new(StringComparer.OrdinalIgnoreCase) { [General] = new() };
    private readonly HashSet<string> networks = [];

    private OmnetIni(DataFile file)
    {
        this.file = file;
        var section = sections[General];
        foreach (var (line, text) in file.Lines().Select(line => (line.Line, line.Text.Split('#')[0].Trim())))
        {
            if (Title().Match(text) is { Success: true } title)
            {
                sections.TryAdd(title.Groups["name"].Value, new Section());
                section = sections[title.Groups["name"].Value];
            }
            else if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                Add(section, line, key, value);
            }
            else if (text.StartsWith("include ", StringComparison.OrdinalIgnoreCase))
            {
                file.Notice($"did not follow {DataFile.Quote(text)} on line {line}");
            }
        }
    }

    public static bool Recognises(DataFile file) => Sign().IsMatch(file.Text);

    public static PositionTable Read(DataFile file, string? configuration)
    {
        var ini = new OmnetIni(file);
        return new PositionTable(["id", "x (m)", "y (m)"], NodeNames.InOrder(ini.Rows(ini.Choose(configuration))));
    }

    private void Add(Section section, int line, string key, string value)
    {
        if (key.Equals("extends", StringComparison.OrdinalIgnoreCase))
        {
            section.Bases.AddRange(value.Split(',', StringSplitOptions.TrimEntries));
        }
        else if (key.Equals("network", StringComparison.OrdinalIgnoreCase))
        {
            networks.Add(value.Trim('"').Split('.')[^1]);
        }
        else if (Coordinate().Match(key) is { Success: true } coordinate)
        {
            var path = coordinate.Groups["module"].Value.Split('.')
                .SkipWhile(part => part is "*" or "**" || networks.Contains(part));
            var module = string.Join('.', path) is { Length: > 0 } name ? name : "*";
            section.Entries.Add(new Entry(line, module, coordinate.Groups["axis"].Value is "x" or "X", value));
        }
    }

    private string Choose(string? wanted)
    {
        if (wanted is not null)
        {
            return sections.ContainsKey(wanted) ? wanted : throw file.Error(
                $"sensors.part: there is no configuration {DataFile.Quote(wanted)}; "
                    + $"choose from {DataFile.List(sections.Keys)}");
        }

        var placing = sections.Where(section => section.Value.Entries.Exists(entry => !entry.IsPattern))
            .Select(section => section.Key).ToArray();
        if (placing is [var first, _, ..])
        {
            file.Notice($"took the configuration {DataFile.Quote(first)}, not {DataFile.List(placing[1..])}; "
                + "sensors.part chooses another");
        }

        return placing.FirstOrDefault(General);
    }

    private IEnumerable<Entry> EntriesOf(string configuration)
    {
        List<Section> chain = [sections[configuration]];
        HashSet<Section> seen = [chain[0], sections[General]];
        for (var next = 0; next < chain.Count; next++)
        {
            chain.AddRange(chain[next].Bases.Where(sections.ContainsKey).Select(name => sections[name])
                .Where(seen.Add));
        }

        return chain.Union([sections[General]]).SelectMany(section => section.Entries).SelectMany(Expand);
    }

    /// <summary>A range such as <c>node[0..3]</c> stands for each of its nodes.</summary>
    private static IEnumerable<Entry> Expand(Entry entry)
    {
        if (Range().Match(entry.Module) is not { Success: true } range)
        {
            return [entry];
        }

        int Bound(int group) => int.Parse(range.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        return Enumerable.Range(Bound(1), Math.Max(0, Bound(2) - Bound(1) + 1))
            .Select(index => entry with { Module = $"{entry.Module[..range.Index]}[{index}]" });
    }

    private List<Row> Rows(string configuration)
    {
        var entries = EntriesOf(configuration).Take(Limits.Values + 1).Index().ToList();
        var patterns = entries.FindAll(entry => entry.Item.IsPattern);
        if (entries.Count > Limits.Values || patterns.Count > MostPatterns)
        {
            throw file.Error(
                $"it has more than the limit of {Limits.Values} coordinates or {MostPatterns} with wildcards");
        }

        List<Row> rows = [];
        foreach (var module in entries.Where(entry => !entry.Item.IsPattern).GroupBy(entry => entry.Item.Module))
        {
            var matching = module
                .Concat(patterns.Where(entry => FileSystemName.MatchesSimpleExpression(entry.Item.Module, module.Key)))
                .OrderBy(entry => entry.Index).Select(entry => entry.Item).ToList();
            string Along(bool isX) => matching.Find(entry => entry.IsX == isX) is { } entry ? Metres(entry) : "";
            rows.Add(new Row(module.First().Item.Line, [module.Key, Along(true), Along(false)]));
        }

        if (rows.Count == 0)
        {
            throw file.Error("this OMNeT++ configuration gives no node a position of its own, such as "
                + "**.node[0].mobility.initialX = 10m; for a random layout, set sensors.count in place of the file");
        }

        if (patterns is [var (_, pattern), ..])
        {
            file.Notice($"nodes that only a wildcard places, as on line {pattern.Line}, are left out");
        }

        return rows;
    }

    private string Metres(Entry entry)
    {
        try
        {
            return PositionTable.Cell(Quantity.Parse(entry.Value.ToLowerInvariant(), Unit.Metres));
        }
        catch (FormatException)
        {
            throw file.Error(entry.Line,
                $"{DataFile.Quote(entry.Value)} is no fixed length, and OMNeT++ expressions are not evaluated");
        }
    }

    [GeneratedRegex(@"^[ \t]*(\[(General|Config [^\]\n]+)\]|[\w*][^\s=,;]*\.(initialX|xCoor)[ \t]*=)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    [GeneratedRegex(@"^\[\s*(Config\s+)?(?<name>[^\]\s]+)\s*\]$", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"^(?<module>\S{1,200}?)((\.\*\*?|\.\w*mobility\w*)?\.(initial(?<axis>[XY])|(?<axis>[xy])Coor)"
        + @"|\.\w*mobility\.(?<axis>[xy]))$", RegexOptions.IgnoreCase)]
    private static partial Regex Coordinate();

    [GeneratedRegex(@"\[\{?([0-9]{1,7})\.\.([0-9]{1,7})\}?\]$")]
    private static partial Regex Range();

    private sealed record Entry(int Line, string Module, bool IsX, string Value)
    {
        public bool IsPattern => Module.AsSpan().ContainsAny("*?{") || Module.Contains("..", StringComparison.Ordinal);
    }

    private sealed class Section
    {
        public List<Entry> Entries { get; } = [];

        public List<string> Bases { get; } = [];
    }
}
