using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;

namespace Wrsn.Seed.Experiments;

/// <summary>The points of one line that a run plotted, in the order of plotting.</summary>
internal sealed record PlottedLine(Chart Chart, double[] X, double[] Y);

/// <summary>A finished run as it is stored.</summary>
internal sealed record KeptRun(int Format, string Build, string Key, Summary Summary, PlottedLine[] Lines);

/// <summary>The folder of a sweep. It keeps every finished run under <c>kept/KEY/</c>, and one sweep at a time may use it.</summary>
internal sealed class SweepFolder : IDisposable
{
    public const int Format = 1;

    private const string Manifest = "sweep.json";

    /// <summary>All that decides a result besides the scenario: the emulator's code, and the runtime that does its arithmetic.</summary>
    private static readonly string Build = $"{BuildId.Current} {RuntimeInformation.FrameworkDescription} {RuntimeInformation.RuntimeIdentifier}";

    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectRequiredConstructorParameters = true };

    private readonly FileStream held;

    private SweepFolder(string path, FileStream held) => (Root, this.held) = (path, held);

    public string Root { get; }

    public static SweepFolder Open(string path)
    {
        try
        {
            var manifest = Path.Combine(path, Manifest);
            if (!File.Exists(manifest) && Disk.IsOccupied(path))
            {
                throw new InputException($"{path} is neither empty nor a sweep's folder; choose a new or empty folder");
            }

            Directory.CreateDirectory(path);
            return new SweepFolder(path, Hold(manifest));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"cannot use {path} for a sweep: {error.Message}");
        }
    }

    /// <summary>Hashes all of a scenario but its seed.</summary>
    public static string KeyOf(Scenario scenario)
    {
        var (bundle, hash) = (scenario.Pack(), new XxHash128());
        hash.Append(Encoding.UTF8.GetBytes(string.Join('\n', bundle.Yaml.Split('\n').Where(line => !line.StartsWith("seed:", StringComparison.Ordinal)))));
        foreach (var file in bundle.Files)
        {
            hash.Append(XxHash128.Hash(file.Bytes.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Where the scenario of a key is, from the folder.</summary>
    public static string ScenarioOf(string key) => $"kept/{key}/scenario.yaml";

    public string PathOf(string name) => Path.Combine(Root, name);

    public void Write(string name, string text) => Disk.Write(PathOf(name), text);

    /// <summary>Null if the run is missing, damaged or from another build: in each case it is run again.</summary>
    public KeptRun? Find(string key, long seed)
    {
        try
        {
            var path = PathOf(RunOf(key, seed));
            var kept = File.Exists(path) ? JsonSerializer.Deserialize<KeptRun>(File.ReadAllBytes(path), Strict) : null;
            return kept is { Format: Format, Summary.Metrics: not null, Lines: not null } && (kept.Build, kept.Key, kept.Summary.Seed) == (Build, key, seed) ? kept : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public KeptRun Keep(string key, RunResult result)
    {
        var lines = result.Series.GroupBy(point => point.Chart)
            .Select(line => new PlottedLine(line.Key, [.. line.Select(point => point.X)], [.. line.Select(point => point.Y)]));
        var kept = new KeptRun(Format, Build, key, result.Summary, [.. lines]);
        Disk.Write(PathOf(RunOf(key, result.Summary.Seed)), JsonSerializer.SerializeToUtf8Bytes(kept, Json.Compact));
        return kept;
    }

    public void KeepScenario(Setup setup, long seed)
    {
        var path = PathOf(ScenarioOf(setup.Key));
        if (!File.Exists(path))
        {
            Disk.Write(path, Setup.Build(setup.Source, seed).Pack());
        }
    }

    public void Dispose() => held.Dispose();

    private static string RunOf(string key, long seed) => $"kept/{key}/seed-{seed}.json";

    /// <summary>Opens the manifest for this process alone. The system lets go of it when the process ends, however that happens.</summary>
    private static FileStream Hold(string manifest)
    {
        var file = new FileStream(manifest, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        var held = false;
        try
        {
            if (file.Length == 0)
            {
                JsonSerializer.Serialize(file, new Header(Format), Json.Indented);
                file.Flush(flushToDisk: true);
            }
            else if (JsonSerializer.Deserialize<Header>(file, Strict) is { Format: > Format } newer)
            {
                throw Disk.TooNew(manifest, newer.Format, Format);
            }

            held = true;
            return file;
        }
        catch (JsonException error)
        {
            throw new InputException($"{manifest} is damaged: {error.Message}");
        }
        finally
        {
            (held ? null : file)?.Dispose();
        }
    }

    private sealed record Header(int Format);
}
