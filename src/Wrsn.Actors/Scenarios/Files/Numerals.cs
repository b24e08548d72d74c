using System.Globalization;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Reads the numbers of one table, whose decimal mark is a point or a comma. It never guesses what 1,234 means.</summary>
internal sealed partial class Numerals
{
    private readonly DataFile file;
    private readonly bool decimalComma;

    /// <summary>Semicolons between cells are a sign of decimal commas.</summary>
    public Numerals(DataFile file, IEnumerable<Row> rows, char separator)
    {
        this.file = file;
        var withComma = rows.SelectMany(row => row.Cells).Where(cell => cell.Contains(',') && WithComma().IsMatch(cell));
        decimalComma = file.DecimalMark is { } given
            ? given == DecimalMark.Comma
            : withComma.Any(cell => separator == ';' || !Thousands().IsMatch(cell));
    }

    public static bool LooksLikeOne(string text) => Plain(text) is not null
        || (text.Contains(',') && (WithComma().IsMatch(text) || Thousands().IsMatch(text)))
        || Angles.LooksLikeOne(text);

    /// <summary>Whether a cell is empty, or says in one of the usual ways that it has no value.</summary>
    public static bool IsMissing(string text) =>
        text.Length == 0 || (!char.IsAsciiDigit(text[^1]) && Missing().IsMatch(text));

    /// <summary>A finite number with a decimal point, or null.</summary>
    public static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value + 0.0 : null;

    /// <summary>Null if the text is no finite number. Throws a <see cref="FormatException"/> if it could be two.</summary>
    public double? Read(string text)
    {
        text = text.Contains(' ') && Spaced().IsMatch(text) ? text.Replace(" ", "", StringComparison.Ordinal) : text;
        var (mark, other) = decimalComma ? (',', '.') : ('.', ',');
        if (text.Contains(other) && Thousands().Match(text) is { Success: true } grouped && grouped.Groups["group"].Value[0] == other)
        {
            text = file.DecimalMark is not null || text.Contains(mark)
                ? text.Replace($"{other}", "", StringComparison.Ordinal)
                : throw new FormatException($"the '{other}' in {DataFile.Quote(text)} may mark decimals or thousands; set {file.Section}.decimal to point or comma");
        }

        return Plain(decimalComma ? text.Replace(',', '.') : text);
    }

    [GeneratedRegex(@"^(#?n[/.]?a\.?|<na>|nan|null|none|missing|\\n|[-.?]|--)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Spaced();

    [GeneratedRegex(@"^[+-]?([0-9]+|[1-9][0-9]{0,2}([. ][0-9]{3})+),[0-9]+([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithComma();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(((?<group>,)[0-9]{3})+(\.[0-9]+)?|((?<group>\.)[0-9]{3})+(,[0-9]+)?)$")]
    private static partial Regex Thousands();
}
