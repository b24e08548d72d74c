using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Planning;

namespace Wrsn.Tests.Commands;

public partial class TutorialTests
{
    /// <summary>
    /// A block of C# or YAML that starts with a path is written there. A command must succeed, unless its comment says
    /// how it fails.
    /// </summary>
    [Fact]
    public void The_tutorial_works_as_written()
    {
        using var scratch = new Scratch();
        var (folder, files, failures) = (scratch.Root, 0, 0);
        foreach (Match block in CodeBlock().Matches(File.ReadAllText(Repository.PathOf("docs/tutorial.md")).ReplaceLineEndings("\n")))
        {
            var lines = block.Groups["code"].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            if (lines[0].Split(' ') is ["//" or "#", var path])
            {
                File.WriteAllText(Path.Combine(folder, path), block.Groups["code"].Value);
                files++;
            }

            foreach (var parts in lines.Where(_ => block.Groups["language"].Value == "sh").Select(line => line.Split("# exits with 1: ")))
            {
                var words = CommandLineParser.SplitCommandLine(parts[0]).ToArray();
                if (words[0] == "cd")
                {
                    folder = Path.Combine(folder, words[1]);
                    continue;
                }

                if (words[0] == "rm")
                {
                    Array.ForEach(words[1..], name => File.Delete(Path.Combine(folder, name)));
                    continue;
                }

                var result = Run(words, folder);
                Assert.True(result.Status == parts.Length - 1, $"'{parts[0]}' exited with {result.Status}: {result.Error}{result.Output}");
                Assert.All(parts[1..], invariant => Assert.Contains(invariant, result.Output + result.Error));
                failures += result.Status;
            }
        }

        Assert.Equal((7, 3), (files, failures));

        // What is left is the whole multi-hop protocol with its charger, less the comment that names its file.
        var protocol = Assert.Single(Directory.GetFiles(Path.Combine(folder, "protocol"), "*.cs"));
        Assert.InRange(File.ReadAllLines(protocol).Length - 1, 1, 79);
        var summary = System.Text.Json.Nodes.JsonNode.Parse(
            File.ReadAllText(Path.Combine(folder, "charged", "summary.json")));
        Assert.True((double)summary["energy_j"]["gained"] > 100);
    }

    [Fact]
    public void The_tutorials_library_example_is_this_code()
    {
        var summary = Emulator.Run(Actors.Scenarios.Scenario.Load("ames", "sensors.count=50", "seed=7"));
        Assert.True(summary.Metrics["mean_aoi_s"] > 0);
        Assert.Contains("""Emulator.Run(Scenario.Load("ames", "sensors.count=50", "seed=7"))""", File.ReadAllText(Repository.PathOf("docs/tutorial.md")));
    }

    [Fact]
    public void The_authors_reference_names_every_call_of_a_device_an_observer_and_the_planner()
    {
        const BindingFlags Declared =
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        Type[] types = [typeof(Device), typeof(Sensor<>), typeof(Collector<>),
            typeof(Vehicle<>), typeof(Observer), typeof(Planner)];
        var page = File.ReadAllText(Repository.PathOf("docs/authors.md"));

        Assert.All(
            types.SelectMany(type => type.GetMembers(Declared))
                .Where(member => member is PropertyInfo or MethodInfo { IsSpecialName: false }),
            member => Assert.Matches($"`{member.Name}[`(]", page));
    }

    [Theory]
    [InlineData("9lives", "cannot name a protocol")]
    [InlineData("taken", "is not empty")]
    public void A_new_project_needs_a_usable_name_and_an_empty_folder(string name, string message)
    {
        using var scratch = new Scratch();
        scratch.Write("taken/notes.txt", "mine");
        var result = Cli.Run("new", scratch.PathOf(name));
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
        Assert.Single(Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories));
    }

    private static CliResult Run(string[] words, string folder)
    {
        // Without build servers, which would outlive the test and hold its pipes open.
        var start = words[0] == "wrsn" ? Cli.Command(words[1..]) : new ProcessStartInfo(words[0], [.. words[1..], "--disable-build-servers"]);
        start.WorkingDirectory = folder;
        return Cli.Run(start);
    }

    [GeneratedRegex("^```(?<language>[a-z]+)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
