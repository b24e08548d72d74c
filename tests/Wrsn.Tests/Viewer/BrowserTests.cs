using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Playwright;
using Wrsn.Actors.Scenarios;
using Wrsn.Seed.Viewer;
using Wrsn.Tests.Storage.Trace;
using static Microsoft.Playwright.Assertions;

namespace Wrsn.Tests.Viewer;

public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "</script><img/src=x>";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task Scrubbing_and_playing_move_the_time_and_the_map()
    {
        using var run = new TracedRun(TracedRun.Stormy);
        await chromium.Visit(ReportOf(run), async page =>
        {
            await Expect(page.Locator("#time")).ToHaveValueAsync("700.000");
            await Expect(page.Locator("#charts h2")).ToContainTextAsync(["Sensor energy", "Traffic by type", "Age of information", "Drops by reason"]);
            await page.WaitForFunctionAsync("document.getElementById('map').width > 300");
            var atTheEnd = await page.EvaluateAsync<string>("document.getElementById('map').toDataURL()");

            await page.Locator("#slider").ClickAsync(new() { Position = new() { X = (await page.Locator("#slider").BoundingBoxAsync()).Width / 5, Y = 10 } });
            Assert.InRange(await TimeOn(page), 135, 145);
            await page.WaitForFunctionAsync("before => document.getElementById('map').toDataURL() !== before", atTheEnd);
            await Add(page, "sensor-5");
            await Expect(page.Locator("#device")).ToContainTextAsync("crashed");

            await page.Locator("#speed").SelectOptionAsync("100");
            await page.Locator("#play").ClickAsync();
            await Expect(page.Locator("#device")).ToContainTextAsync("running");
            Assert.InRange(await TimeOn(page), 200, 700);
        });
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_click_on_a_device_and_then_a_message_leads_to_its_payload_and_causes(bool served)
    {
        using var run = new TracedRun(TracedRun.Relay(scratch.Write("line.csv", $"id,x,y\nwest,0,0\nmiddle,10,0\n{Markup},20,0\n")));
        using var view = served ? Cli.Start("view", run.Folder.Path) : null;
        await chromium.Visit(served ? AddressOf(view) : ReportOf(run), async page =>
        {
            // The line of sensors spans the plot, whose right edge lies 16 pixels in and 18 past the last sensor.
            var map = await page.Locator("#map").BoundingBoxAsync();
            await page.WaitForFunctionAsync("document.getElementById('map').width > 300");
            await page.Mouse.ClickAsync(map.X + map.Width - 34, map.Y + ((map.Height - 50) / 2));
            await Expect(page.Locator("#chosen")).ToHaveTextAsync($"sensor-2 ({Markup}) ×");
            await Expect(page.Locator("#sequence .row")).ToHaveTextAsync([new Regex("2.010Ping"), new Regex("2.020Noted"), new Regex(@"Ping \(out-of-range\)")]);

            await page.Locator("#sequence .row[data-id='2']").ClickAsync();
            await Expect(page.Locator("#payload")).ToHaveTextAsync("number: 3");
            await Expect(page.Locator("#selection .cause")).ToHaveTextAsync(["Ping sensor-1 → sensor-2, 2.010 s", "Ping sensor-0 → sensor-1, 1.000 s"]);

            await page.Locator("#selection .cause").Last.ClickAsync();
            await Expect(page.Locator("#payload")).ToHaveTextAsync("number: 1");
            await Expect(page.Locator("#time")).ToHaveValueAsync("1.000");
            await Expect(page.Locator("#selection .effect")).ToHaveTextAsync(["Ping sensor-1 → sensor-0, sensor-2, 2.010 s"]);

            var saved = await page.RunAndWaitForDownloadAsync(() => page.Locator("#map-export").GetByText("SVG").ClickAsync());
            var texts = XDocument.Load(await saved.PathAsync()).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
            Assert.Superset(new HashSet<string> { "x (m)", "t = 1 s", $"sensor-2 ({Markup})" }, texts.ToHashSet());
            await Expect(page.Locator("img")).ToHaveCountAsync(0);
        });
    }

    [SkippableFact]
    public async Task A_violation_jumps_to_its_moment_its_devices_and_its_cause()
    {
        using var run = new TracedRun(Scenario.Load(Repository.PathOf("config/scenarios/ames-no-leases.yaml"), "faults=[{loss: 100 %, type: [Finish, Release]}]"));
        var violation = run.Summary.Violations[^1];
        await chromium.Visit(ReportOf(run), async page =>
        {
            await page.Locator(".violation").Last.ClickAsync();

            Assert.Equal(violation.Time.Seconds, await TimeOn(page), 0.001);
            await Expect(page.Locator("#chosen button")).ToHaveTextAsync(violation.Devices.Select(device => $"{device} ×"));
            await Expect(page.Locator("#selection td").First).ToHaveTextAsync($"{violation.Cause}");

            var saved = await page.RunAndWaitForDownloadAsync(() => page.Locator("#sequence-export").GetByText("PNG").ClickAsync());
            Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(await saved.PathAsync())[1..4]);
        });
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Chatter_hides_and_a_death_leads_to_its_device_and_what_that_spent(bool served)
    {
        // 10 J at 40 mW last 250 s.
        using var run = TreeRun.In(
            scratch, "sensors={battery: 10 J, drain: 40 mW}", "faults=[{drain: sensor-1, amount: 0.2, at: 100 s}]");
        using var view = served ? Cli.Start("view", run.Folder.Path) : null;
        await chromium.Visit(served ? AddressOf(view) : ReportOf(run), async page =>
        {
            await Expect(page.Locator("#sequence")).ToContainTextAsync("Ack");
            await page.Locator("#no-chatter").CheckAsync();
            await Expect(page.Locator("#sequence .message"))
                .ToHaveTextAsync([.. Enumerable.Repeat(new Regex("Ping"), 6)]);

            await Expect(page.Locator("#deaths h2")).ToHaveTextAsync("4 deaths");
            await page.Locator(".death").First.ClickAsync();
            Assert.Equal(200, await TimeOn(page), 0.1);
            await Expect(page.Locator("#device")).ToContainTextAsync(new Regex("sensor-1.*empty"));
            await Expect(page.Locator("#spending h2")).ToHaveTextAsync("sensor-1 spent 10 J in the run");
            await Expect(page.Locator("#spending tr")).ToHaveTextAsync([new Regex("^drain8 J$"), new Regex("^fault2 J$")]);
        });
    }

    [SkippableFact]
    public async Task A_shared_channel_shows_its_drops_and_each_devices_use()
    {
        using var run = new TracedRun(Lab.Small("traffic", "protocol.rate=60"));
        await chromium.Visit(ReportOf(run), async page =>
        {
            await Expect(page.Locator("#charts")).ToContainTextAsync("busy-channel");
            await Add(page, "sink-0");
            var acks = run.Sql("SELECT count(*) FROM frames WHERE kind = 'ack'").Single();
            await Expect(page.Locator("#channel")).ToContainTextAsync(new Regex($"sink-0 on the channel.*acknowledgements sent{acks}frames"));
            await Expect(page.Locator("#busiest .effect")).ToHaveCountAsync(5);
        });
    }

    [SkippableFact]
    public async Task A_live_page_follows_the_run_and_outlives_it()
    {
        using var run = new TracedRun(Lab.Small("beacon"), hosts: 0);
        using var server = new ViewServer(0) { IsLive = true };
        using var halfway = new SemaphoreSlim(0);
        server.Serve(run.Folder);

        // The run stands still past its third second until the page has shown that much.
        var held = false;
        var running = Task.Factory.StartNew(
            () => Actors.Running.Runner.Run(run.Scenario, new() { Folder = run.Folder, Progress = now => held = held || Hold(now) }), TaskCreationOptions.LongRunning);
        bool Hold(Time now)
        {
            server.ShowClock(now);
            return now.Seconds > 3 && halfway.Wait((int)Chromium.PatienceMilliseconds);
        }

        try
        {
            await chromium.Visit(server.Address, async page =>
            {
                await Expect(page.Locator("#status")).ToContainTextAsync("Not finished");
                await Expect(page.Locator("#sequence .message")).Not.ToHaveCountAsync(0);

                halfway.Release();
                var summary = await running;
                await Task.Run(() => server.HandOver(TimeSpan.FromMilliseconds(Chromium.PatienceMilliseconds)));
                server.Dispose();
                await Expect(page.Locator("#subtitle")).ToContainTextAsync(summary.Fingerprint);

                await page.Locator("#sequence .message").Last.ClickAsync();
                await Expect(page.Locator("#selection h2")).ToContainTextAsync("Beacon");
            });
        }
        finally
        {
            halfway.Release();
            await running;
        }
    }

    private static string ReportOf(TracedRun run)
    {
        RunReport.Write(run.Folder, run.Scenario, run.Summary);
        return new Uri(run.Folder.ReportPath).AbsoluteUri;
    }

    private static string AddressOf(Cli view)
    {
        Cli.WaitUntil(() => view.ErrorSoFar.Contains("Ctrl-C", StringComparison.Ordinal), "the server");
        return view.ErrorSoFar.Split(' ').First(word => word.StartsWith("http:", StringComparison.Ordinal));
    }

    private static async Task<double> TimeOn(IPage page) => double.Parse(await page.Locator("#time").InputValueAsync(), CultureInfo.InvariantCulture);

    private static async Task Add(IPage page, string device)
    {
        await page.Locator("#add-device").FillAsync(device);
        await page.Locator("#add-device").PressAsync("Enter");
    }
}
