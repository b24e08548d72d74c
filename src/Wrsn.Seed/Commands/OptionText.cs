using System.CommandLine;
using Wrsn.Actors.Model;

namespace Wrsn.Seed.Commands;

internal static class OptionText
{
    /// <summary>An option's value, such as a quantity; null if it was not given. A text that does not parse is bad input, under the option's name.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return parsed.GetValue(option) is { } text ? parse(text) : null;
        }
        catch (FormatException error)
        {
            throw new InputException($"{option.Name}: {error.Message}");
        }
    }
}
