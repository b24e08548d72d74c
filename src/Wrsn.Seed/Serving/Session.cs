using System.Text;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.OnDemand;
using Wrsn.Actors.Protocols.OnDemand.Recorded;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;
using Wrsn.Actors.Scheduling;
using Wrsn.Actors.Storage;
using Wrsn.Seed.Commands;
using Wrsn.Seed.Viewer;

namespace Wrsn.Seed.Serving;

/// <summary>Carries out one client's runs, one after another. docs/python.md gives the lines.</summary>
internal sealed class Session(Pipe pipe)
{
    private const int Format = 1;

    private static readonly InputFile EmptyRecord =
        new(DecisionRecord.FileName, [.. Encoding.UTF8.GetBytes(DecisionRecord.Header)]);

    public void Serve()
    {
        pipe.Send(new { Type = "hello", Format, Build = BuildId.Current });
        while (pipe.Receive() is { } line)
        {
            try
            {
                Answer(new JsonFields(JsonFields.Parse(line)));
            }
            catch (Exception error) when (error.GetBaseException() is OperationCanceledException)
            {
                pipe.Send(new { Type = "stopped" });
            }
            catch (Exception error) when (StatusOf(error) is { } status)
            {
                var cause = error.InnerException as InputException ?? error;
                pipe.Send(new { Type = "error", Status = (int)status, cause.Message });
            }
        }
    }

    private static ExitStatus? StatusOf(Exception error) => error switch
    {
        FormatException or InputException or { InnerException: InputException } => ExitStatus.BadInput,
        RunException or IOException or UnauthorizedAccessException or NotSupportedException => ExitStatus.Unfinished,
        _ => null,
    };

    private static Scenario Load(string name, string[] overrides)
    {
        var source = Scenario.SourceOf(name).With(overrides);
        if (source.Over(null).Find("protocol.name") is Scalar { Text: { } protocol } && protocol != "on-demand")
        {
            throw new InputException($"{name}: only on-demand takes a scheduler, and this is {protocol}");
        }

        source = source with { ReadFile = path => path == EmptyRecord.Path ? EmptyRecord : InputFile.Read(path) };
        var scenario = ScenarioBuilder.Build(
            source.With([$"protocol.variant={RecordedSink.Variant}", $"protocol.decisions={EmptyRecord.Path}"]));
        return scenario.ProtocolSettings is OnDemandSettings
            ? scenario
            : throw new InputException($"{name}: only the built-in on-demand takes a scheduler");
    }

    /// <summary>It takes no checkpoints, as the client's state could not go back with them.</summary>
    private static Summary Run(Scenario scenario, Func<View, ChargerAction> ask, RunOptions options)
    {
        var settings = scenario.Settings with
        {
            Protocol = (OnDemandSettings)scenario.ProtocolSettings with { Outside = ask },
            Checkpoint = new CheckpointSettings { Every = Time.Never },
        };
        var live = new Scenario(
            scenario.Source, settings, scenario.Protocol, scenario.World, scenario.Faults, scenario.Notices);
        return Runner.Run(live, options with { Threads = 1 });
    }

    private void Answer(JsonFields request)
    {
        var type = request.Text("type");
        if (type is not ("start" or "describe"))
        {
            throw new FormatException($"type: no run is going on, so expected start or describe, not '{type}'");
        }

        var name = request.Text("scenario") ?? throw JsonFields.Missing("scenario");
        var (overrides, output, force) = (request.Texts("set"), request.Text("out"), request.Switch("force"));
        var trace = request.Text("trace") switch
        {
            null => TraceMode.Default,
            "off" => TraceMode.Off,
            "full" => TraceMode.Full,
            _ => throw new FormatException("trace: choose off or full"),
        };
        request.RefuseOthers();

        var scenario = Load(name, overrides);
        pipe.Send(Replies.Of(scenario.World));
        if (type == "start")
        {
            var summary = output is null
                ? Run(scenario, Ask, new RunOptions())
                : RunInFolder(scenario, output, trace, force);
            pipe.Send(new { Type = "end", Summary = summary });
        }
    }

    private Summary RunInFolder(Scenario scenario, string path, TraceMode trace, bool force)
    {
        using var claim = FolderLock.TakeToCreate(path);
        var folder = RunFolder.Create(claim, scenario, new RunManifest { Trace = trace }, force);

        // The folder's scenario names its copy of the empty record, which grows as the run goes on.
        using var record = File.AppendText(folder.PathOf($"inputs/protocol.decisions/{DecisionRecord.FileName}"));
        record.AutoFlush = true;
        ChargerAction AskAndRecord(View view)
        {
            var action = Ask(view);
            record.Write(DecisionRecord.LineFor(view, action));
            return action;
        }

        var summary = Run(scenario, AskAndRecord, new RunOptions { Folder = folder, Claim = claim });
        RunReport.Write(folder, scenario, summary);
        return summary;
    }

    private ChargerAction Ask(View view)
    {
        pipe.Send(Replies.Of(view));
        try
        {
            var answer = JsonFields.Parse(pipe.Receive() ?? throw new OperationCanceledException());
            return new JsonFields(answer).Text("type") == "stop"
                ? throw new OperationCanceledException()
                : ActionJson.Read(answer, view);
        }
        catch (FormatException error)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"the action for decision {view.Decision}, at {view.Time} s: {error.Message}"));
        }
    }
}
