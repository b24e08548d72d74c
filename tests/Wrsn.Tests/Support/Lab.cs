using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Support;

/// <summary>Runs scenarios inside the test process.</summary>
internal static class Lab
{
    /// <summary>Several hosts pass their batches as bytes, as processes do.</summary>
    public static Summary Run(Scenario scenario, int hosts = 1, int cells = 1, int threads = 1, IRecorder recorder = null)
    {
        using var group = new LocalHosts(hosts);
        return Runner.Run(scenario, new RunOptions { Hosts = group, Cells = cells, Threads = threads, Recorder = recorder });
    }

    public static Recording Record(Scenario scenario, int hosts = 1, int cells = 1)
    {
        var recording = new Recording(scenario.World.Roster);
        recording.Summary = Run(scenario, hosts, cells, recorder: recording);
        return recording;
    }

    /// <summary>A protocol's small scenario, which the tests that cover every protocol run.</summary>
    public static Scenario Small(string protocol, params string[] overrides) =>
        Scenario.Load(Repository.PathOf($"config/scenarios/{protocol}-small.yaml"), overrides);

    public static TheoryData<string> Protocols() => [.. ProtocolCatalog.BuiltIn.Select(protocol => protocol.Name)];

    /// <summary>All of a summary that the scenario and seed decide.</summary>
    public static string Result(this Summary summary) => (summary with { Execution = new() }).ToJson();

    /// <summary>A snapshot that outlives its hosts, having been through bytes.</summary>
    public static Snapshot Fetched(this Snapshot snapshot)
    {
        var pieces = Enumerable.Range(0, snapshot.Head.Pieces).Select(snapshot.ReadPiece).ToArray();
        return new Snapshot(PlainReader.Decode<SnapshotHead>(PlainWriter.Encode(snapshot.Head)), piece => pieces[piece]);
    }

    public static double Metric(this Summary summary, string name) => summary.Metrics[name].Value;

    public static bool Notes(this Summary summary, string words) =>
        summary.Notices.Any(notice => notice.Contains(words, StringComparison.Ordinal));

    public static IEnumerable<string> Broken(this Summary summary) => summary.Violations.Select(violation => violation.Invariant).Distinct();
}

/// <summary>Everything that happened in a run, in event order.</summary>
internal sealed class Recording(Roster roster) : IRecorder
{
    public Summary Summary { get; set; }

    public List<Reception> Receptions { get; } = [];

    /// <summary>Each frame of a shared channel, and then its fate at its addressee.</summary>
    public List<Reception> Frames { get; } = [];

    public List<Observation> Observations { get; } = [];

    public bool WantsMessages => true;

    public DeviceId ReceiverOf(Reception reception) => roster.IdOf(reception.Receiver);

    public IEnumerable<(Observation Seen, T Fact)> Facts<T>() =>
        Observations.Where(seen => seen.Fact is T).Select(seen => (seen, (T)(object)seen.Fact));

    public IEnumerable<Reception> Of<T>() => Receptions.Where(reception => reception.Transmission.Content.Innermost is T);

    public void Record(Reception[] receptions, Observation[] observations, LevelSample[] levels)
    {
        Receptions.AddRange(receptions.Where(row => !row.IsFrame).Order());
        Frames.AddRange(receptions.Where(row => row.IsFrame).Order());
        Observations.AddRange(observations);
    }
}
