using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Cuts text into rows and cells, at whichever separator lays the most numbers bare.</summary>
internal static partial class Delimited
{
    public const char Spaces = ' ';

    private const int SampleLines = 120;
    private const int SampleLineLength = 4000;

    /// <summary>The first wins a tie. The comma is last because it may be a decimal mark.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', Spaces, ','];

    /// <summary>Leaves out rows with nothing in them.</summary>
    public static (List<Row> Rows, char Separator) Read(DataFile file)
    {
        var sample = Sample(file);
        var declared = sample is [var first, ..] && first.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark] && Separators.Contains(mark) ? mark : (char?)null;
        var separator = file.IsSheet ? '\t' : declared ?? Likeliest(sample);
        if (file.Text.AsSpan().Count(separator == Spaces ? ' ' : separator) + file.Text.AsSpan().Count('\n') > Limits.TableCells)
        {
            throw file.Error($"it has more than the limit of {Limits.TableCells} cells; leave out columns or rows");
        }

        var rows = separator == Spaces
            ? file.Lines().Select(line => new Row(line.Line, Words(Angles.WithoutQuoteMarks(line.Text))))
            : Records(file, separator);
        List<Row> filled = [.. rows.Where(row => row.Width > 0).Skip(declared is null ? 0 : 1)];
        return filled.Find(row => row.Cells.Length > Limits.TableColumns) is { } wide
            ? throw file.Error(wide.Line, $"this row has more than the limit of {Limits.TableColumns} columns")
            : (filled, separator);
    }

    /// <summary>A header of one cell may be written with another separator than the rows below it.</summary>
    public static Row Resplit(Row header) => header.Width == 1
        ? header with { Cells = header[0].AsSpan().ContainsAny(",;\t") ? header[0].Split([',', ';', '\t'], StringSplitOptions.TrimEntries) : Words(header[0]) }
        : header;

    /// <summary>The first lines that are no comments, since a long preamble may have numbers of its own.</summary>
    private static string[] Sample(DataFile file)
    {
        var lines = file.Lines().Select(line => line.Text[..Math.Min(line.Text.Length, SampleLineLength)]);
        string[] data = [.. lines.Where(line => line[0] != '#').Take(SampleLines)];
        return Array.ConvertAll(data.Length > 0 ? data : [.. lines.Take(SampleLines)], Angles.WithoutQuoteMarks);
    }

    private static string[] Words(string line) => line.AsSpan().ContainsAny("\"([")
        ? [.. Word().Matches(line).Select(word => word.Value.Trim('"').Trim())]
        : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static char Likeliest(string[] lines)
    {
        var scores = Separators.ToDictionary(separator => separator, separator => Score(lines, separator));
        var best = Separators.MaxBy(separator => scores[separator].Numbers);
        if (scores[best].Numbers == 0)
        {
            return Separators.Where(separator => separator != Spaces)
                .MaxBy(separator => lines.Count(line => line.Contains(separator)));
        }

        // Spaces cut a table of tabs too, and find more numbers in a name such as "Gate 5".
        return best == Spaces && scores['\t'].Lines * 5 >= scores[Spaces].Lines * 4 ? '\t' : best;
    }

    /// <summary>Counts in those lines that have the most usual number of cells.</summary>
    private static (int Numbers, int Lines) Score(string[] lines, char separator) => lines
        .Select(line => separator == Spaces ? Words(line) : Quoted().Replace(line, Unquote).Split(separator, StringSplitOptions.TrimEntries))
        .Where(cells => cells.Length > 1 && cells.Any(Numerals.LooksLikeOne) && !cells.Any(cell => IsUncut(cell, separator)))
        .GroupBy(cells => cells.Length, cells => cells.Count(Numerals.LooksLikeOne))
        .Select(width => (width.Sum(), width.Count())).DefaultIfEmpty().Max();

    /// <summary>Whether a cell plainly holds several.</summary>
    private static bool IsUncut(string cell, char separator) => !Numerals.LooksLikeOne(cell) && separator switch
    {
        Spaces => cell.AsSpan().ContainsAny(',', ';'),
        '\t' => Words(cell) is { Length: > 1 } words && words.All(Numerals.LooksLikeOne),
        _ => false,
    };

    private static string Unquote(Match quoted) => Numerals.LooksLikeOne(quoted.Value.Trim('"', ' ')) ? "0" : "text";

    private static IEnumerable<Row> Records(DataFile file, char separator)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            IgnoreBlankLines = false,
        };
        using var parser = new CsvParser(new StringReader(Angles.WithoutQuoteMarks(file.Text)), configuration);
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            // An open quote would otherwise swallow the rows below it without a word.
            if (parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            {
                throw file.Error(line, "a quote opens here and is never closed");
            }

            yield return new Row(line, Array.ConvertAll(parser.Record!, cell => cell.Trim()));
        }
    }

    /// <summary>A unit in brackets stays with the word before it.</summary>
    [GeneratedRegex("""("[^"]*"|\S+)( (\([^()]{1,20}\)|\[[^\[\]]{1,20}\]))?""")]
    private static partial Regex Word();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
