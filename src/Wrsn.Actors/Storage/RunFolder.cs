using System.Text.Json;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Storage;

/// <summary>The folder that a run leaves. The summary comes last.</summary>
internal sealed class RunFolder
{
    public const int Format = 1;

    /// <summary>What a run may write, besides run.json and the files listed there. The summary goes first, as it marks a finished run.</summary>
    private static readonly string[] OwnFiles =
    [
        "summary.json", "scenario.yaml", "series.csv", "devices.csv", "report.html", "run.log", "journal.json",
        "trace.db", "trace.db-wal", "trace.db-shm", "journal.db", "journal.db-wal", "journal.db-shm", "journal.db-journal",
    ];

    private RunFolder(string path) => Path = path;

    public string Path { get; }

    public string ScenarioPath => PathOf("scenario.yaml");

    public string SummaryPath => PathOf("summary.json");

    public string TracePath => PathOf("trace.db");

    public string ReportPath => PathOf("report.html");

    public string LogPath => PathOf("run.log");

    public bool IsFinished => File.Exists(SummaryPath);

    private string ManifestPath => PathOf("run.json");

    /// <summary>Makes a folder for a new run. It must be new or empty, or hold a run that may be overwritten.</summary>
    public static RunFolder Create(string path, Scenario scenario, RunManifest manifest, bool overwrite)
    {
        using var claim = FolderLock.TakeToCreate(path);
        return Create(claim, scenario, manifest, overwrite);
    }

    /// <summary>The same, in a folder that the caller keeps locked until its run is over.</summary>
    public static RunFolder Create(FolderLock claim, Scenario scenario, RunManifest manifest, bool overwrite)
    {
        var path = claim.Folder;
        var folder = new RunFolder(path);
        var bundle = scenario.Pack();
        try
        {
            folder.Clear(overwrite);
            folder.WriteManifest(manifest with { Files = [.. bundle.Files.Select(file => file.Path)] });
            Disk.Write(folder.ScenarioPath, bundle);
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"cannot make the run folder {path}: {error.Message}");
        }
    }

    public static RunFolder Open(string path)
    {
        var folder = new RunFolder(path);
        folder.ReadManifest();
        return folder;
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    public RunManifest ReadManifest()
    {
        if (!File.Exists(ManifestPath))
        {
            throw new InputException(Directory.Exists(Path) ? $"{Path} is not a run folder: it has no run.json" : $"there is no folder {Path}");
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(ManifestPath));
            var format = document.RootElement.GetProperty("format").GetInt32();
            return format > Format
                ? throw Disk.TooNew(ManifestPath, format, Format)
                : document.Deserialize<RunManifest>(Json.Compact)!;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or IOException)
        {
            throw new InputException($"{ManifestPath} is damaged: {error.Message}");
        }
    }

    public Summary ReadSummary()
    {
        try
        {
            return JsonSerializer.Deserialize<Summary>(File.ReadAllText(SummaryPath), Json.Compact) ?? throw new JsonException("It holds null.");
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            throw new InputException($"cannot read {SummaryPath}: {error.Message}");
        }
    }

    public void Write(string name, string text) => Disk.Write(PathOf(name), text);

    public void WriteResults(Summary summary, Findings findings)
    {
        if (findings.Files.Count > 0)
        {
            var manifest = ReadManifest();
            WriteManifest(manifest with { Files = [.. manifest.Files.Union(findings.Files.Keys)] });
        }

        foreach (var (name, text) in findings.Files)
        {
            Write(name, text);
        }

        if (findings.Points.Count > 0)
        {
            Write("series.csv", SeriesOf(findings));
        }

        Write("summary.json", summary.ToJson() + "\n");
    }

    private static string SeriesOf(Findings findings) => CsvTable.ToText(
        ["chart", "line", "x_label", "x", "y_label", "y"],
        findings.Points.Select(point => new object[] { point.Chart.Title, point.Chart.Line, point.Chart.XLabel, point.X, point.Chart.YLabel, point.Y }));

    private void WriteManifest(RunManifest manifest) => Write("run.json", JsonSerializer.Serialize(manifest, Json.Indented) + "\n");

    /// <summary>Leaves a user's own files, and whatever a changed run.json names outside the folder.</summary>
    private void DeleteOwnFiles()
    {
        var root = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path)) + System.IO.Path.DirectorySeparatorChar;
        var paths = OwnFiles.Concat(ReadManifest().Files).Select(name => System.IO.Path.GetFullPath(name, root));
        foreach (var file in paths.Where(path => path.StartsWith(root, StringComparison.Ordinal) && File.Exists(path)).Select(path => new FileInfo(path)))
        {
            file.Delete();
            for (var parent = file.Directory!; parent.FullName.Length > root.Length && !parent.EnumerateFileSystemInfos().Any(); parent = parent.Parent!)
            {
                parent.Delete();
            }
        }
    }

    private void Clear(bool overwrite)
    {
        if (Directory.EnumerateFileSystemEntries(Path).Any(entry => System.IO.Path.GetFileName(entry) != FolderLock.FileName))
        {
            if (!File.Exists(ManifestPath))
            {
                throw new InputException($"{Path} is neither empty nor a run's folder; choose a new or empty folder");
            }

            if (!overwrite)
            {
                throw new InputException($"{Path} already holds a run; choose another folder, {(IsFinished ? "" : "finish it with 'wrsn resume', ")}or add --force to replace it");
            }

            DeleteOwnFiles();
        }
    }
}

/// <summary>What <c>run.json</c> holds: the folder's format, and the options that a resumed run must keep.</summary>
internal sealed record RunManifest
{
    public int Format { get; init; } = RunFolder.Format;

    public TraceMode Trace { get; init; }

    /// <summary>For messages, and again for events, unless the trace is full.</summary>
    public long TraceBudgetBytes { get; init; } = TraceWriter.DefaultBudget;

    /// <summary>The messages to record; all if null.</summary>
    public TraceFilter? TraceOnly { get; init; }

    /// <summary>The inputs and the protocol's files, so that replacing the run deletes these and nothing else.</summary>
    public ImmutableArray<string> Files { get; init; } = [];
}
