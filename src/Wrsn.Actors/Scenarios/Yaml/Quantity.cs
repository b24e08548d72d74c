using System.Globalization;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Yaml;

/// <summary>Reads numbers with units, such as <c>0.24 mJ/kbit</c>. A bare number is in SI units.</summary>
internal static partial class Quantity
{
    private static readonly Dictionary<char, int> Prefixes = new()
    {
        ['p'] = -12,
        ['n'] = -9,
        ['u'] = -6,
        ['µ'] = -6,
        ['μ'] = -6,
        ['m'] = -3,
        ['c'] = -2,
        ['k'] = 3,
        ['K'] = 3,
        ['M'] = 6,
        ['G'] = 9,
    };

    /// <summary>The unit's symbol, as it is printed and read back.</summary>
    public static string SymbolOf(Unit unit) => unit switch
    {
        Unit.Seconds => "s",
        Unit.PerSecond => "/s",
        Unit.Metres => "m",
        Unit.SquareMetres => "m2",
        Unit.MetresPerSecond => "m/s",
        Unit.Joules => "J",
        Unit.Watts => "W",
        Unit.JoulesPerMetre => "J/m",
        Unit.JoulesPerBit => "J/bit",
        Unit.JoulesPerBitPerSquareMetre => "J/bit/m2",
        Unit.WattsPerSquareMetre => "W/m2",
        Unit.Bits => "bit",
        Unit.BitsPerSecond => "bit/s",
        Unit.Decibels => "dB",
        Unit.DecibelMilliwatts => "dBm",
        _ => "",
    };

    public static string Format(double value, Unit unit) => $"{value.ToString("R", CultureInfo.InvariantCulture)} {SymbolOf(unit)}".TrimEnd();

    /// <summary>Throws a <see cref="FormatException"/> whose message is the cause.</summary>
    public static double Parse(string text, Unit unit)
    {
        if (unit == Unit.Joules && Charge().Match(text.Trim()) is { Success: true } charge)
        {
            return EnergyOf(charge);
        }

        var (digits, exponent, factor) = Split(text, unit);

        // Shifting the exponent in the text makes 50 nJ exactly the double that 50e-9 is.
        var value = double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture) * factor;
        return double.IsFinite(value) ? value + 0.0 : throw new FormatException($"'{text}' is too large");
    }

    /// <summary>What one of a symbol is in SI units; null if it is no unit of that quantity.</summary>
    public static double? FactorOf(string symbol, Unit unit) =>
        symbol != "%" && ScaleOf(symbol) is { } scale && scale.Dimension == ScaleOf(SymbolOf(unit))?.Dimension ? scale.Factor * Math.Pow(10, scale.Exponent) : null;

    /// <summary>Reads a time without the rounding of a double, which cannot count the nanoseconds of a year.</summary>
    public static Time ParseTime(string text)
    {
        var (digits, exponent, factor) = Split(text, Unit.Seconds);
        return Math.Abs(Parse(text, Unit.Seconds)) < Time.Never.Seconds
            ? new Time((long)Math.Round(decimal.Parse($"{digits}e{exponent + 9}", NumberStyles.Float, CultureInfo.InvariantCulture) * (decimal)factor))
            : throw new FormatException($"'{text}' is longer than the limit of 50 years");
    }

    private static double EnergyOf(Match charge)
    {
        if (!charge.Groups["volts"].Success)
        {
            throw new FormatException(
                $"'{charge.Value}' is a charge, which needs its voltage; write it like 2500 mAh at 3 V");
        }

        var wattHours = Parse(charge.Groups["charge"].Value, Unit.None)
            * Parse(charge.Groups["volts"].Value, Unit.None);
        var joules = wattHours * 3600 / (charge.Groups["prefix"].Value switch { "" => 1, "m" or "M" => 1e3, _ => 1e6 });
        return double.IsFinite(joules) ? joules : throw new FormatException($"'{charge.Value}' is too large");
    }

    private static (string Digits, int Exponent, double Factor) Split(string text, Unit unit)
    {
        var match = Pattern().Match(text.Trim());
        if (!match.Success)
        {
            throw new FormatException($"'{text}' is not a number{(unit == Unit.None ? "" : $", such as {Example(unit)}")}");
        }

        var (symbol, exponent) = (match.Groups["unit"].Value, match.Groups["exp"].Success ? int.Parse(match.Groups["exp"].Value, CultureInfo.InvariantCulture) : 0);
        if (symbol.StartsWith(','))
        {
            throw new FormatException($"'{text}' has a comma; write a decimal point, and no separator between thousands");
        }

        var scale = symbol.Length == 0 ? new Scale() : ScaleOf(symbol);
        var fits = symbol.Length == 0 || (symbol == "%" ? unit == Unit.Share : scale?.Dimension == ScaleOf(SymbolOf(unit))?.Dimension);
        return fits && scale is not null
            ? (match.Groups["digits"].Value, exponent + scale.Exponent, scale.Factor)
            : throw new FormatException(unit == Unit.None
                ? $"'{text}' should be a plain number"
                : $"'{symbol}' is not a unit of this quantity; write it like {Example(unit)}");
    }

    private static string Example(Unit unit) => unit == Unit.Share ? "0.3 or 30 %" : $"10 {SymbolOf(unit)}";

    private static Scale? ScaleOf(string symbol)
    {
        Scale? total = new();
        foreach (var (index, part) in symbol.Replace(" ", "", StringComparison.Ordinal).Split('/').Index())
        {
            var name = part.TrimEnd('2', '²', '^');
            var power = (name.Length < part.Length ? 2 : 1) * (index == 0 ? 1 : -1);
            var atom = Atom(name) ?? (name.Length > 1 && Prefixes.TryGetValue(name[0], out var shift) && Atom(name[1..]) is { } bare
                ? bare with { Exponent = shift }
                : null);
            total = atom is null ? null : total?.Times(atom, power);
        }

        return total;
    }

    private static Scale? Atom(string name) => name switch
    {
        "" => new(),
        "%" => new(Exponent: -2),
        "s" or "sec" or "second" or "seconds" => new(Seconds: 1),
        "min" or "minute" or "minutes" => new(Seconds: 1, Factor: 60),
        "h" or "hr" or "hour" or "hours" => new(Seconds: 1, Factor: 3600),
        "d" or "day" or "days" => new(Seconds: 1, Factor: 86_400),
        "week" or "weeks" => new(Seconds: 1, Factor: 7 * 86_400),
        "y" or "yr" or "year" or "years" => new(Seconds: 1, Factor: 365 * 86_400),
        "Hz" => new(Seconds: -1),
        "m" or "metre" or "metres" or "meter" or "meters" => new(Metres: 1),
        "ft" or "feet" => new(Metres: 1, Factor: 0.3048),
        "J" or "joule" or "joules" => new(Joules: 1),
        "Wh" => new(Joules: 1, Factor: 3600),
        "W" or "watt" or "watts" => new(Joules: 1, Seconds: -1),
        "b" or "bit" or "bits" => new(Bits: 1),
        "B" or "byte" or "bytes" => new(Bits: 1, Factor: 8),
        "bps" => new(Bits: 1, Seconds: -1),
        "dB" => new(Decibels: 1),
        "dBm" => new(Decibels: 1, Joules: 1, Seconds: -1),
        _ => null,
    };

    [GeneratedRegex(@"^(?<digits>[+-]?([0-9]+\.?[0-9]*|\.[0-9]+))([eE](?<exp>[+-]?[0-9]{1,4}))?\s*(?<unit>.*)$")]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^(?<charge>[0-9.e+-]+) *(?<prefix>[muµμ]?)A[ ·]?h( *(at|@|x|×|\*|,)? *(?<volts>[0-9.]+) *V)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Charge();

    private sealed record Scale(int Metres = 0, int Seconds = 0, int Joules = 0, int Bits = 0, int Decibels = 0, int Exponent = 0, double Factor = 1)
    {
        public (int, int, int, int, int) Dimension => (Metres, Seconds, Joules, Bits, Decibels);

        public Scale Times(Scale other, int power) => new(
            Metres + (other.Metres * power),
            Seconds + (other.Seconds * power),
            Joules + (other.Joules * power),
            Bits + (other.Bits * power),
            Decibels + (other.Decibels * power),
            Exponent + (other.Exponent * power),
            Factor * Math.Pow(other.Factor, power));
    }
}
