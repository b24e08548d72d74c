using System.Text.Json.Nodes;
using Wrsn.Tests.Storage.Trace;

namespace Wrsn.Tests.Commands;

public sealed class ForwardedTraceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Chatter_is_hidden_on_request_and_nothing_else_is()
    {
        using var run = TreeRun.In(scratch);

        Assert.Superset(new HashSet<string> { "Ack", "Advert", "Ping" },
            Trace(run).Select(row => $"{row["type"]}").ToHashSet());
        Assert.Equal(Enumerable.Repeat("Ping", 3 * 4), Trace(run, "--no-chatter").Select(row => $"{row["type"]}"));
    }

    [Theory]
    [InlineData("faults=[]")]
    [InlineData("faults=[{loss: 30 %, type: [Ping, Ack], at: 50 s}]")]
    public void Why_follows_a_forwarded_message_from_its_origin_though_it_waited_behind_others(string faults)
    {
        using var run = TreeRun.In(scratch, faults);
        var arrivals = Trace(run, "--type", "Ping", "--device", "sink-0", "--outcome", "delivered")
            .DistinctBy(row => $"{row["payload"]}").ToArray();

        Assert.Equal(3, arrivals.Length);
        Assert.All(arrivals, arrival =>
        {
            var hops = Trace(run, "--why", $"{arrival["id"]}", "--no-chatter");
            Assert.Equal(["sensor-3>sensor-2", "sensor-2>sensor-1", "sensor-1>sensor-0", "sensor-0>sink-0"],
                hops.Select(row => $"{row["from"]}>{row["to"]}"));
            Assert.All(hops, hop => Assert.Equal($"{arrival["payload"]}", $"{hop["payload"]}"));
        });
    }

    private static JsonNode[] Trace(TracedRun run, params string[] options) =>
    [
        .. Cli.Run(["trace", run.Folder.Path, "--format", "jsonl", .. options]).Succeeded().Output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)),
    ];
}
