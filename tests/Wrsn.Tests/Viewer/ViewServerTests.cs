using System.Net;
using System.Text.Json.Nodes;
using Wrsn.Seed.Viewer;
using Wrsn.Tests.Storage.Trace;

namespace Wrsn.Tests.Viewer;

public sealed class ViewServerTests : IDisposable
{
    private readonly TracedRun run = new(TracedRun.Stormy);
    private readonly ViewServer server = new(0);
    private readonly HttpClient client;

    public ViewServerTests()
    {
        server.Serve(run.Folder);
        client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(server.Address) };
    }

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
        run.Dispose();
    }

    [Fact]
    public async Task The_charts_agree_with_the_summary()
    {
        var overview = JsonNode.Parse(await client.GetStringAsync("api/overview"));

        long Total(string key) => overview["traffic"][key].AsObject().Sum(line => line.Value.AsArray().Sum(count => (long)count));
        var (messages, devices) = (run.Summary.Messages, run.Summary.Devices);
        Assert.Equal((messages.Sent + messages.Duplicated, messages.Dropped), (Total("types"), Total("drops")));
        var age = overview["plots"].AsArray().Single(plot => (string)plot["chart"]["line"] == "mean so far")["points"].AsArray()[^1][1];
        Assert.Equal(run.Summary.Metric("mean_aoi_s"), (double)age, 6);
        var last = overview["batteries"]["ranges"].AsArray()[^1];
        Assert.Equal(run.Summary.EnergyJ.Remaining, ((double)last["sensors"][1] * devices.Sensors) + ((double)last["vehicles"][1] * devices.Vehicles), 3);
    }

    [Fact]
    public async Task A_query_gives_the_newest_rows_of_a_device()
    {
        var rows = JsonNode.Parse(await client.GetStringAsync("api/events?device=vehicle-1&to=300&newest=true&limit=4")).AsArray();

        Assert.Equal(run.Sql("SELECT seq FROM events WHERE device = 17 AND at_ns <= 300e9 ORDER BY seq DESC LIMIT 4"), rows.Select(row => $"{row["seq"]}"));
    }

    [Theory]
    [InlineData("trace.db", HttpStatusCode.NotFound)]
    [InlineData("..%2Frun%2Fsummary.json", HttpStatusCode.NotFound)]
    [InlineData("api/messages?from=soon", HttpStatusCode.BadRequest)]
    [InlineData("api/messages?device=sensor-99", HttpStatusCode.BadRequest)]
    [InlineData("api/message", HttpStatusCode.BadRequest)]
    public async Task Only_its_own_queries_are_answered(string path, HttpStatusCode expected)
    {
        using var response = await client.GetAsync(path);

        Assert.Equal(expected, response.StatusCode);
    }

    [Theory]
    [InlineData("localhost:9000", true)]
    [InlineData("LOCALHOST", true)]
    [InlineData("wrsn.localhost:80", true)]
    [InlineData("127.0.0.1:9000", true)]
    [InlineData("[::1]:9000", true)]
    [InlineData("other.invalid:9000", false)]
    [InlineData("localhost.other.invalid", false)]
    [InlineData("127.0.0.1.other.invalid", false)]
    [InlineData("notlocalhost", false)]
    public async Task Only_a_loopback_name_is_answered_on_whatever_port_a_tunnel_has(string host, bool isAnswered)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/overview") { Headers = { Host = host } };
        using var response = await client.SendAsync(request);

        Assert.Equal(isAnswered ? HttpStatusCode.OK : HttpStatusCode.Forbidden, response.StatusCode);
        Assert.Equal(isAnswered,
            (await response.Content.ReadAsStringAsync()).Contains(run.Summary.Fingerprint, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_folder_without_a_table_of_devices_opens_and_has_no_spending()
    {
        File.Delete(run.Folder.PathOf("devices.csv"));

        Assert.Contains(run.Summary.Fingerprint, await client.GetStringAsync("api/overview"));
        Assert.Equal("null", await client.GetStringAsync("api/spending?number=0"));
    }

    [Fact]
    public void A_port_in_use_is_bad_input()
    {
        var result = Cli.Run("view", run.Folder.Path, "--port", $"{client.BaseAddress.Port}");

        Assert.Equal(2, result.Status);
        Assert.Contains("--port: cannot listen", result.Error);
    }
}
