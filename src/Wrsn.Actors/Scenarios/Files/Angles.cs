using System.Text.RegularExpressions;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Reads degrees that are written with minutes and seconds, a degree sign or a hemisphere letter.</summary>
internal static partial class Angles
{
    private const string Number = "[0-9]{1,3}([.,][0-9]+)?";
    private const int Longest = 40;

    /// <summary>Names such as N1, and times such as 12:30, do not count.</summary>
    public static bool LooksLikeOne(string text) =>
        text.Length <= Longest && Unmistakable().IsMatch(text) && Written().IsMatch(text);

    /// <summary>N, S, E or W, if the text has one.</summary>
    public static char? HemisphereOf(string text) => HemisphereIn(Written().Match(text));

    /// <summary>Null if the text is no angle. Throws a <see cref="FormatException"/> if it is a wrong one.</summary>
    public static double? Read(string text, bool isLatitude)
    {
        if (text.Length > Longest || Written().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double[] parts = [.. match.Groups["part"].Captures.Select(part =>
            Numerals.Plain(part.Value.Replace(',', '.')) ?? 0)];
        if (parts.Skip(1).Any(part => part > 60) || parts.SkipLast(1).Any(part => part % 1 != 0))
        {
            throw new FormatException($"{DataFile.Quote(text)} is no angle in degrees, minutes and seconds");
        }

        var (letter, sign) = (HemisphereIn(match), match.Groups["sign"].Value);
        if (letter is not null && (letter is 'N' or 'S') != isLatitude)
        {
            throw new FormatException($"{DataFile.Quote(text)} is no {(isLatitude ? "latitude" : "longitude")}");
        }

        if (match.Groups["letter"].Captures.Count > 1 || (sign == "-" && letter is 'N' or 'E'))
        {
            throw new FormatException($"{DataFile.Quote(text)} names two hemispheres");
        }

        var degrees = parts.Select((part, place) => part / Math.Pow(60, place)).Sum();
        return sign == "-" || letter is 'S' or 'W' ? 0 - degrees : degrees;
    }

    /// <summary>
    /// Writes the mark of seconds as a double prime, so that it cannot be taken for a quote round a cell.
    /// </summary>
    public static string WithoutQuoteMarks(string text) =>
        !text.AsSpan().ContainsAny("'′’") ? text : Seconds().Replace(text, match =>
        {
            var (angle, marks) = (match.Groups["angle"].Value, match.Groups["marks"].Length);
            var closesCell = angle[0] == '"' && marks % 2 == 1 && !match.Groups["letter"].Success;
            return closesCell && marks == 1 ? match.Value : $"{angle}″{(closesCell ? "\"" : "")}";
        });

    private static char? HemisphereIn(Match match) =>
        match.Groups["letter"].Success ? char.ToUpperInvariant(match.Groups["letter"].Value[0]) : null;

    // In 40d25m10s the s marks seconds, not the south.
    [GeneratedRegex($"^((?<letter>[NSEWnsew]) ?)?(?<sign>[+-])?(?<part>{Number})"
        + $"( ?d ?(?<part>{Number}) ?m( ?(?<part>{Number}) ?s)?"
        + $"|(( ?[°º˚] ?|[-: ])(?<part>{Number})"
        + $"(( ?['′’´] ?|[-: ])(?<part>{Number})( ?([\"″”]|['′’´]{{2}}))?| ?['′’´])?| ?[°º˚])?)"
        + "( ?(?<letter>[NSEWnsew]))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Written();

    [GeneratedRegex(@"[°º˚]|[-.,: d][0-9]+[ms]? ?[NSEWnsew]$|^[NSEW] ?[0-9]+([.,][0-9]{3}|[: ][0-9])")]
    private static partial Regex Unmistakable();

    [GeneratedRegex($"(?<angle>\"?([NSEW] ?)?[+-]?[0-9]{{1,3}} ?[°º˚] ?[0-9]{{1,2}} ?['′’] ?{Number} ?)"
        + "(?<marks>\"{1,3})(?=(?<letter> ?[NSEWnsew]\\b)?)", RegexOptions.ExplicitCapture)]
    private static partial Regex Seconds();
}
