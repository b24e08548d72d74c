using System.Text;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>A data file being read: its text, and what the reader has to say about it.</summary>
internal sealed class DataFile
{
    private const int LongestQuote = 60;
    private const int LongestList = 30;

    /// <param name="file">The file, which may be an archive or a workbook.</param>
    /// <param name="section">The scenario key whose settings say how to read it, for messages that name one.</param>
    /// <param name="decimalMark">The decimal mark, if the scenario gives it.</param>
    /// <param name="part">The sheet, or the file within an archive, if the scenario gives it.</param>
    /// <param name="isHeader">Knows the header of the sheet that is wanted.</param>
    /// <param name="encoding">The encoding, if the scenario gives it.</param>
    public DataFile(
        InputFile file,
        string section,
        DecimalMark? decimalMark,
        string? part,
        Func<Row, bool> isHeader,
        Encoding? encoding = null)
    {
        Path = file.Path;
        Section = section;
        DecimalMark = decimalMark;
        file = Archive.Unpack(file, section, part);
        IsSheet = Workbook.Recognises(file);
        if (IsSheet)
        {
            var (text, choice) = Workbook.Read(file, section, part, isHeader);
            Text = TextFile.Plain(text);
            if (choice is not null)
            {
                Notice(choice);
            }
        }
        else
        {
            UnreadFormats.RefuseBinary(file);
            encoding ??= TextFile.DeclaredInXml(file);
            IsLegacy = encoding is null && TextFile.IsLegacy(file);
            Text = TextFile.Decode(file, encoding);
        }

        UnreadFormats.RefuseText(this);
    }

    public string Text { get; }

    public string Path { get; }

    public string Section { get; }

    public DecimalMark? DecimalMark { get; }

    /// <summary>Whether the text is a workbook's sheet, with tabs between its cells.</summary>
    public bool IsSheet { get; }

    /// <summary>Whether letters outside ASCII rest on the assumption of Windows-1252.</summary>
    public bool IsLegacy { get; }

    public List<string> Notices { get; } = [];

    /// <summary>A piece of a file, short enough for a message.</summary>
    public static string Quote(string text) => $"'{(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text).Replace('\n', ' ')}'";

    public static string List(IEnumerable<string> texts) =>
        string.Join(", ", texts.Where(text => text.Length > 0).Take(LongestList + 1).Select((text, index) => index < LongestList ? Quote(text) : "..."));

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public bool HasExtension(params string[] extensions) => extensions.Any(extension => Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>The lines that are not blank, trimmed, with their numbers.</summary>
    public IEnumerable<(int Line, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (var line = 1; reader.ReadLine() is { } text; line++)
        {
            if (!string.IsNullOrWhiteSpace(text))
            {
                yield return (line, text.Trim());
            }
        }
    }

    public InputException Error(string problem) => new($"{Path}: {problem}");

    public InputException Error(long line, string problem) => new($"{Path}:{line}: {problem}");

    /// <summary>Names the file without its folder, because notices are part of a run's result.</summary>
    public void Notice(string text) => Notices.Add($"{System.IO.Path.GetFileName(Path)}: {text}.");
}
