using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios;

/// <summary>A scenario as YAML with every default filled in, and the files it names. It needs nothing else to run.</summary>
internal sealed record ScenarioBundle(string Yaml, ImmutableArray<InputFile> Files);

/// <summary>A validated scenario. Whatever is wrong with one is an <see cref="InputException"/> that names the place.</summary>
public sealed class Scenario
{
    internal Scenario(
        ScenarioSource source, ScenarioSettings settings, Protocol protocol, World world, ImmutableArray<Fault> faults, ImmutableArray<string> notices) =>
        (Source, Settings, Protocol, World, Faults, Notices) = (source, settings, protocol, world, faults, notices);

    public World World { get; }

    internal ScenarioSource Source { get; }

    internal ScenarioSettings Settings { get; }

    internal Protocol Protocol { get; }

    internal ImmutableArray<Fault> Faults { get; }

    /// <summary>What the user should know about how the input was read. They name files without folders, as a summary must not depend on those.</summary>
    internal ImmutableArray<string> Notices { get; }

    internal ProtocolSettings ProtocolSettings => Settings.Protocol;

    internal string? Variant =>
        Keys.Of(Protocol.SettingsType).FirstOrDefault(key => key.Name == "variant")?.Property.GetValue(ProtocolSettings) switch
        {
            Enum variant => Names.Value(variant),
            string name when Protocol.GetType().Assembly == typeof(Protocol).Assembly => name,
            _ => null,
        };

    /// <summary>Loads a YAML file, or a protocol's preset by its name. Each override is <c>KEY=VALUE</c>, as for <c>--set</c>.</summary>
    public static Scenario Load(string fileOrProtocol, params IEnumerable<string> overrides) => ScenarioBuilder.Build(SourceOf(fileOrProtocol).With(overrides));

    /// <summary>Reads a scenario from YAML text, whose paths are relative to the working directory. It may bring its own protocol.</summary>
    public static Scenario Parse(string yaml, Protocol? protocol = null) =>
        ScenarioBuilder.Build(new ScenarioSource(YamlReader.Read(yaml, new Place("scenario", 1, "")), InputFile.Read, protocol));

    /// <summary>This scenario with further overrides, each <c>KEY=VALUE</c>.</summary>
    public Scenario With(params IEnumerable<string> overrides) => ScenarioBuilder.Build(Source.With(overrides));

    internal static ScenarioSource SourceOf(string fileOrProtocol)
    {
        var names = ProtocolCatalog.BuiltIn.Select(protocol => protocol.Name).ToArray();
        if (File.Exists(fileOrProtocol) || fileOrProtocol.AsSpan().ContainsAny(@"./\"))
        {
            var place = new Place(fileOrProtocol, 1, Path.GetDirectoryName(fileOrProtocol) ?? "");
            return new ScenarioSource(YamlReader.Read(TextFile.Decode(InputFile.Read(fileOrProtocol)), place), InputFile.Read);
        }

        return names.Contains(fileOrProtocol)
            ? new ScenarioSource(YamlReader.Read($"protocol: {fileOrProtocol}", new Place($"preset {fileOrProtocol}", null, "")), InputFile.Read)
            : throw new InputException($"'{fileOrProtocol}' is neither a file nor a protocol; {Keys.Suggest(fileOrProtocol, names)}");
    }

    internal static Scenario Unpack(ScenarioBundle bundle, int? layoutDraw = null) => ScenarioBuilder.Build(new ScenarioSource(
        YamlReader.Read(bundle.Yaml, new Place("scenario", 1, "")),
        path => bundle.Files.FirstOrDefault(file => file.Path == path) ?? throw new InputException($"{path} did not come with the scenario")),
        layoutDraw);

    /// <summary>The files go under a folder, relative to the YAML.</summary>
    internal ScenarioBundle Pack(string folder = "inputs")
    {
        List<InputFile> files = [];
        var yaml = new Printer(withUnits: true, (key, file) =>
        {
            files.Add(file with { Path = $"{folder}/{key}/{Path.GetFileName(file.Path)}" });
            return files[^1].Path;
        }).ToYaml(Settings);
        return new ScenarioBundle(yaml, [.. files]);
    }

    internal Device CreateDevice(DeviceId id) =>
        Protocol.Create(id, ProtocolSettings) ?? throw new RunException($"{Protocol.Name} made no device for {id}");
}
