using System.CommandLine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;
using Wrsn.Seed.Viewer;

namespace Wrsn.Seed.Commands;

internal sealed class RunCommand : WrsnCommand
{
    private readonly ScenarioOptions scenarioOptions;
    private readonly ClusterOptions clusterOptions;
    private readonly Option<string> output = new("--out") { Description = "The run folder; a new one under runs/ unless given", HelpName = "DIR" };
    private readonly Option<bool> force = new("--force") { Description = "Replace the run that is in the folder" };
    private readonly Option<TraceMode> trace = new("--trace") { Description = "How much to record; the default has a size budget", HelpName = "off|full" };
    private readonly FilterOptions recordingOptions;
    private readonly Option<bool> live = new("--live") { Description = "Show the run in a browser while it goes on" };
    private readonly ViewOptions viewOptions;
    private readonly Option<double?> pace = new("--pace") { Description = "Hold virtual time to this many times real time", HelpName = "X" };
    private readonly VerifyOption verifyOption;
    private readonly Option<bool> json = ScenarioOptions.NewJsonOption();

    public RunCommand()
        : base("run", "Run a scenario.")
    {
        scenarioOptions = new ScenarioOptions(this);
        clusterOptions = new ClusterOptions(this);
        Add(output);
        Add(force);
        Add(trace);
        recordingOptions = new FilterOptions(this, "--trace-", "Record");
        Add(live);
        viewOptions = new ViewOptions(this);
        Add(pace);
        verifyOption = new VerifyOption(this);
        Add(json);
    }

    protected override bool StopsGracefully => true;

    public static string FreshFolder(string name) => Disk.CreateFreshFolder(Path.Combine("runs", name));

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var scenario = scenarioOptions.Load(parsed);
        var manifest = ManifestOf(parsed, scenario);
        if (parsed.GetValue(pace) is { } factor && !(double.IsFinite(factor) && factor > 0))
        {
            throw new InputException("--pace: must be a number above 0");
        }

        using var server = ListenIfLive(parsed);
        using var cluster = clusterOptions.Prepare(parsed, hasOtherSockets: server is not null);
        using var claim = FolderLock.TakeToCreate(parsed.GetValue(output) ?? FreshFolder(scenario.Protocol.Name));
        var folder = RunFolder.Create(claim, scenario, manifest, parsed.GetValue(force));
        var options = new RunOptions { Folder = folder, Claim = claim, Hosts = cluster, Pace = parsed.GetValue(pace), Cancellation = cancellation };
        var status = server is null ? Foreground.Run(scenario, options, parsed.GetValue(json)) : RunLive(parsed, scenario, options, server);
        return verifyOption.Check(parsed, scenario, folder, status, cancellation);
    }

    private RunManifest ManifestOf(ParseResult parsed, Scenario scenario)
    {
        var labels = scenario.World.Layout.Labels;
        var only = recordingOptions.Read(parsed, Scene.Of(scenario), label => labels.IndexOf(label) is >= 0 and var sensor ? DeviceId.Sensor(sensor) : null);
        return parsed.GetValue(trace) switch
        {
            var mode when !Enum.IsDefined(mode) => throw new InputException("--trace: choose off or full"),
            TraceMode.Off when !only.KeepsAll => throw new InputException("--trace off records nothing, so it takes no limits"),
            TraceMode.Off when parsed.GetValue(live) => throw new InputException("--live shows the trace, so it does not go with --trace off"),
            var mode => new RunManifest { Trace = mode, TraceOnly = only.KeepsAll ? null : only },
        };
    }

    private ViewServer? ListenIfLive(ParseResult parsed) =>
        parsed.GetValue(live) ? viewOptions.Listen(parsed)
        : viewOptions.AreGiven(parsed) ? throw new InputException("--port and --no-browser go with --live")
        : null;

    private ExitStatus RunLive(ParseResult parsed, Scenario scenario, RunOptions options, ViewServer server)
    {
        server.IsLive = true;
        server.Serve(options.Folder!);
        Console.Error.WriteLine($"Live view: {server.Address}");
        var opened = viewOptions.OpenBrowser(parsed, server);
        var status = Foreground.Run(scenario, options with { Progress = server.ShowClock }, parsed.GetValue(json));
        if (opened || server.IsWatched)
        {
            server.HandOver(patience: TimeSpan.FromSeconds(15));
        }

        return status;
    }
}
