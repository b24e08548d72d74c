using System.Text.RegularExpressions;

namespace Wrsn.Tests.Commands;

public sealed partial class FindingAFaultTests
{
    [Fact]
    public void Each_command_of_the_page_prints_what_the_page_shows()
    {
        using var scratch = new Scratch();
        var steps = Step().Matches(File.ReadAllText(Repository.PathOf("docs/finding-a-fault.md")).ReplaceLineEndings("\n"));

        Assert.True(steps.Count >= 9);
        foreach (Match step in steps)
        {
            var command = Cli.Command([.. step.Groups["command"].Value.Split(' ').Select(word => word.StartsWith("config/", StringComparison.Ordinal) ? Repository.PathOf(word) : word)]);
            command.WorkingDirectory = scratch.Root;
            var result = Cli.Run(command);

            Assert.InRange(result.Status, 0, 1);
            Assert.All(step.Groups["line"].Captures, line => Assert.Contains(Squeezed(line.Value).TrimEnd('.'), Squeezed(result.Output), StringComparison.Ordinal));
        }
    }

    private static string Squeezed(string text) => string.Join(' ', text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"^\$ wrsn (?<command>.+)\n((?<line>[^$`\n].*)\n)*", RegexOptions.Multiline)]
    private static partial Regex Step();
}
