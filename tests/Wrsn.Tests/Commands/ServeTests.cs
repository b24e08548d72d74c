using System.Text.Json.Nodes;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Commands;

/// <summary>The lines of <c>wrsn serve</c>, and the replay of the decisions that it records.</summary>
public sealed class ServeTests : IDisposable
{
    /// <summary>Written by the first build that recorded decisions. It is never made again.</summary>
    private static readonly string Stored = Repository.PathOf("tests/Wrsn.Tests/Storage/decisions-1.jsonl");

    private static readonly string[] Network =
    [
        "sensors.grid={side: 2, spacing: 30}", "sensors.data_rate=0", "sensors.drain=0.5", "protocol.threshold=0",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_client_in_any_language_can_run_make_mistakes_and_go_on()
    {
        using var client = new Client();
        var start =
            new JsonObject { ["type"] = "start", ["scenario"] = "on-demand", ["set"] = new JsonArray([.. Network]) };
        Assert.Equal(1, (int)client.Receive("hello")["format"]);

        client.Send("Loading...");
        Assert.Contains("expected a line of JSON, not 'Loading...'", (string)client.Receive("error")["message"]);
        foreach (var (answer, reply) in new[] { ("stop", "stopped"), ("sleep", "error") })
        {
            client.Send(start.ToJsonString());
            Assert.Equal(4, client.Receive("world")["positions"].AsArray().Count);
            Assert.Equal(120, (double)client.Receive("view")["time"]);
            client.Send($$"""{"type": "{{answer}}"}""");
            client.Receive(reply);
        }

        start["out"] = scratch.PathOf("run");
        client.Send(start.ToJsonString());
        client.Receive("world");
        foreach (var decision in File.ReadLines(Stored).Skip(1))
        {
            client.Receive("view");
            client.Send(JsonNode.Parse(decision)["action"].ToJsonString());
        }

        var fingerprint = (string)client.Receive("end")["summary"]["fingerprint"];
        Assert.Equal(fingerprint, Lab.Run(Scenario.Load(scratch.PathOf("run/scenario.yaml")), hosts: 2).Fingerprint);
        Assert.Equal(0, client.End());
    }

    [Fact]
    public void A_stored_record_replays()
    {
        // It fills one sensor and gives another 20 s at 2 W. The rest have 1,026 J to spend at half a watt.
        var summary = Replay(text => text);

        Assert.Equal(2052, summary.Metric("lifetime_s"), 6);
        Assert.InRange(summary.EnergyJ.Charged, 40 + 60, 40 + 90);
    }

    [Theory]
    [InlineData("\"seconds\":20", "\"seconds\":21", "decisions.jsonl:4: decision 2: it was made for vehicle-0 at")]
    [InlineData("\"time\":120,\"charger\":0,\"view\":\"", "\"time\":120,\"charger\":0,\"view\":\"0",
        ":2: decision 0: the sink now knows")]
    [InlineData("\"seconds\":null", "\"seconds\":100", "decisions.jsonl ends after 4 decisions, but there is another")]
    [InlineData("\"sensor\":3", "\"sensor\":4", ":2: decision 0: sensor: expected an index from 0 to 3, not 4")]
    [InlineData("null}}\n", "null}}\n{\"time\":3000,\"charger\":0,\"view\":\"\",\"action\":{}}",
        ":6: decision 4: it was made for vehicle-0 at 3000 s, but the run has ended")]
    public void A_replay_that_strays_stops_and_says_where(string recorded, string changed, string message)
    {
        var error = Assert.Throws<RunException>(() => Replay(text => text.Replace(recorded, changed)));

        Assert.StartsWith("the replay strays from its record: ", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("{\"format\":1}", "{\"format\":2}", "decisions.jsonl:1: it has format 2, from a newer wrsn")]
    [InlineData("{\"format\":1}\n", "", "decisions.jsonl:1: expected a record of decisions")]
    [InlineData("null}}", "nu", "decisions.jsonl:5: expected a line of JSON")]
    [InlineData("\"time\":120", "\"time\":\"120\"", "decisions.jsonl:2: time: expected a finite number")]
    public void A_damaged_record_is_refused_at_its_line(string recorded, string changed, string message) =>
        Assert.Contains(
        message, Assert.Throws<InputException>(() => Replay(text => text.Replace(recorded, changed))).Message);

    private Actors.Engine.Summary Replay(Func<string, string> change)
    {
        var file = scratch.Write("decisions.jsonl", change(File.ReadAllText(Stored).ReplaceLineEndings("\n")));
        return Lab.Run(Scenario.Load(
            "on-demand", [.. Network, "protocol.variant=recorded", $"protocol.decisions='{file}'"]), hosts: 2);
    }

    private sealed class Client : IDisposable
    {
        private readonly System.Diagnostics.Process process;

        public Client()
        {
            var start = Cli.Command("serve");
            start.RedirectStandardInput = start.RedirectStandardOutput = true;
            process = System.Diagnostics.Process.Start(start);
        }

        public void Send(string line) => process.StandardInput.WriteLine(line);

        public JsonNode Receive(string type)
        {
            var line = JsonNode.Parse(process.StandardOutput.ReadLine());
            Assert.True(type == (string)line["type"], line.ToJsonString());
            return line;
        }

        public int End()
        {
            process.StandardInput.Close();
            process.WaitForExit();
            return process.ExitCode;
        }

        public void Dispose()
        {
            process.Kill();
            process.Dispose();
        }
    }
}
