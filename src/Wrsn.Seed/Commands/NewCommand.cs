using System.CommandLine;
using System.Security;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Reference;
using Wrsn.Actors.Storage;

namespace Wrsn.Seed.Commands;

internal sealed partial class NewCommand : WrsnCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The protocol's or scheduler's name, which is also the folder to make; it may end a path" };
    private readonly Option<bool> scheduler = new("--scheduler")
    {
        Description = "Start a scheduler for on-demand, with an experiment that compares it with the baselines",
    };

    public NewCommand()
        : base("new", "Start a project for your own protocol, with a scenario and a test.")
    {
        Add(name);
        Add(scheduler);
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var folder = Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(name));
        var protocol = Path.GetFileName(folder);
        if (!ValidName().IsMatch(protocol) || protocol.Equals("protocol", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"'{protocol}' cannot name a protocol; use letters, digits and hyphens, starting with a letter, such as my-protocol");
        }

        if (Disk.IsOccupied(folder))
        {
            throw new InputException($"{folder} is not empty; choose another name");
        }

        var values = Values(protocol);
        string Fill(string text) => Placeholder().Replace(text, match => values[match.Groups[1].Value]);
        var (kind, last) = parsed.GetValue(scheduler) ? ("Scheduler", "wrsn sweep compare.yaml") : ("Protocol", "dotnet test");
        foreach (var resource in typeof(NewCommand).Assembly.GetManifestResourceNames())
        {
            if (resource.Replace('\\', '/').Split('/', 3) is ["template", var part, var file] && (part == kind || part == "Shared"))
            {
                var path = Path.Combine(folder, Fill(file));
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllText(path, Fill(Resource(resource)));
            }
        }

        File.WriteAllText(Path.Combine(folder, SchemaCommand.SchemaFile), JsonSchema.Write(ProtocolCatalog.BuiltIn));
        Console.Out.WriteLine(Terminal.Plain($"Wrote {folder}. Next:\n  cd {folder}\n  dotnet build\n  wrsn run scenario.yaml\n  {last}"));
        return ExitStatus.Fine;
    }

    /// <summary>The test packages are at the versions that Wrsn's own tests use.</summary>
    private static Dictionary<string, string> Values(string protocol) =>
        new(XDocument.Parse(Resource("Directory.Packages.props")).Descendants("PackageVersion")
            .Select(package => KeyValuePair.Create(package.Attribute("Include")!.Value, package.Attribute("Version")!.Value)))
        {
            ["name"] = protocol,
            ["Name"] = string.Concat(protocol.Split(['-', '_'], StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..])),
            ["Home"] = SecurityElement.Escape(HomeCommand.Folder),
        };

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex ValidName();

    [GeneratedRegex("__([A-Za-z.]+)__")]
    private static partial Regex Placeholder();
}
