using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Solar;

/// <summary>A unit of irradiance, in W/m², or of the energy that fell during a row's interval, in J/m².</summary>
internal readonly partial record struct LightUnit(double Factor, bool IsEnergy)
{
    public const string Examples = "W/m2, kW/m2, uW/cm2, Wh/m2, MJ/m2 or kWh/m2/day";

    private const string Quantity = "(?<![a-z])(?<prefix>[kmuµμ]?)(?<quantity>w[- ]?hr?|watts?|w|j)";
    private const string PerArea = "[ /_.·*]*(per[ _]?)?((?<centi>c)?m[ ^*]*[-⁻]?[2²]|sq ?m)";
    private const string PerTime = "( ?(/|per ) ?(?<per>day|d|hour|hr|h)\\b| (?<per>day|d|h)\\^?-1)";

    public static LightUnit Watts => new(1, false);

    /// <summary>
    /// The first unit in a heading or a line of a preamble. A figure such as "1200 kWh/m2" names none.
    /// </summary>
    public static LightUnit? In(string text, bool skipFigures = false) => Written().Matches(text)
        .Where(match => !skipFigures || text.AsSpan(0, match.Index).TrimEnd() is not [.., >= '0' and <= '9'])
        .Select(match => (LightUnit?)Of(match)).FirstOrDefault();

    /// <summary>A setting: a unit, perhaps after the number of them that a value of 1 stands for.</summary>
    public static LightUnit? Parse(string text)
    {
        var match = Written().Match(text = text.Trim());
        var scale = match.Index == 0 ? 1 : Numerals.Plain(text[..match.Index]);
        return match.Success && match.Index + match.Length == text.Length && scale > 0 && Of(match) is var unit
            ? unit with { Factor = unit.Factor * scale.Value }
            : null;
    }

    public double WattsOver(Time interval) => IsEnergy ? Factor / interval.Seconds : Factor;

    private static LightUnit Of(Match match)
    {
        var joules = Heading.Simplify(match.Groups["quantity"].Value) switch
        {
            "wh" or "whr" => 3600,
            "j" => 1,
            _ => 0,
        };

        // Headings are often in one case throughout, and nobody writes sunlight in millijoules or megawatts.
        var prefix = match.Groups["prefix"].Value switch
        {
            "" => 1,
            "k" or "K" => 1e3,
            "m" or "M" => joules == 1 ? 1e6 : 1e-3,
            _ => 1e-6,
        };
        var factor = prefix * (match.Groups["centi"].Success ? 1e4 : 1);
        return (joules, match.Groups["per"].Value) switch
        {
            (0, _) => new LightUnit(factor, IsEnergy: false),
            (_, "") => new LightUnit(factor * joules, IsEnergy: true),
            (_, ['d' or 'D', ..]) => new LightUnit(factor * joules / 86_400, IsEnergy: false),
            _ => new LightUnit(factor * joules / 3600, IsEnergy: false),
        };
    }

    // NASA POWER writes MJ/hr for MJ/m²/hr.
    [GeneratedRegex($"{Quantity}{PerArea}{PerTime}?|(?<![a-z])(?<prefix>m)(?<quantity>j){PerTime}",
        RegexOptions.IgnoreCase)]
    private static partial Regex Written();
}
