using System.Diagnostics;
using System.Globalization;
using Wrsn.Actors.Storage;
using Wrsn.Seed.Commands;
using Wrsn.Tests.Storage.Trace;

namespace Wrsn.Tests.Commands;

public class FrameTraceTests
{
    [Fact]
    public void The_checksum_is_the_catalogued_crc_16_kermit() => Assert.Equal(0x2189, Pcap.Checksum("123456789"u8));

    [Fact]
    public void The_frames_are_the_same_on_any_cut_and_add_up_to_the_metrics_and_the_device_table()
    {
        var scenario = Lab.Small("traffic", "protocol={payload: 200, rate: 8, span: 4 s}", "duration=3 s");
        using TracedRun one = new(scenario), three = new(scenario, hosts: 3, cells: 2);

        string[] metrics = ["frames", "frame_retries", "ack_frames", "collisions"];
        var table = File.ReadLines(one.Folder.PathOf("devices.csv")).Select(line => line.Split(',')).ToArray();
        Assert.All(metrics, metric => Assert.InRange(one.Summary.Metric(metric), 10, 1000));
        Assert.All(metrics, metric => Assert.Equal(
            one.Summary.Metric(metric), table[1..].Sum(row => long.Parse(row[Array.IndexOf(table[0], metric)], CultureInfo.InvariantCulture))));
        Assert.Equal(
            [string.Join('|', metrics.Select(one.Summary.Metric))],
            one.Sql("SELECT sum(kind = 'data'), sum(retry > 0), sum(kind = 'ack'), sum(outcome = 'collision') FROM frames"));
        Assert.Equal(one.Sql("SELECT * FROM frames"), three.Sql("SELECT * FROM frames"));
        Assert.Contains(
            $"collision,{one.Summary.Metric("collisions")},",
            Cli.Run("trace", one.Folder.Path, "--frames", "--count", "outcome", "--format", "csv").Succeeded().Output,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Frames_stop_at_the_budget_at_the_same_row_on_any_cut()
    {
        var (scenario, tight) = (Lab.Small("traffic"), new RunManifest { TraceBudgetBytes = 6_000 });
        using TracedRun one = new(scenario, tight), three = new(scenario, tight, hosts: 3);

        Assert.InRange(one.Sql("SELECT * FROM frames").Count, 50, 100);
        Assert.Equal(one.Sql("SELECT * FROM frames"), three.Sql("SELECT * FROM frames"));
        Assert.Contains(one.Summary.Execution.Warnings, warning => warning.Contains("lacks the frames after", StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_on_the_ideal_radio_has_no_frames_to_export()
    {
        using var run = new TracedRun(Lab.Small("beacon"));

        var result = Cli.Run("trace", run.Folder.Path, "--format", "pcap");

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains("radio.mac: csma", result.Error, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("{variant: sink, payload: 200}")]
    [InlineData("{variant: broadcast, payload: 32}")]
    public void Tshark_decodes_every_exported_frame_with_a_valid_checksum(string protocol)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Skip.IfNot(folders.Any(folder => File.Exists(Path.Combine(folder, "tshark"))), "there is no tshark on PATH");
        using var run = new TracedRun(Lab.Small("traffic", $"protocol={protocol}"));
        var export = Cli.Command("trace", run.Folder.Path, "--format", "pcap");
        export.RedirectStandardOutput = true;
        using (var file = File.Create(run.Folder.PathOf("run.pcap")))
        using (var process = Process.Start(export))
        {
            process.StandardOutput.BaseStream.CopyTo(file);
        }

        string[] fields = ["frame.time_epoch", "frame.len", "wpan.seq_no", "wpan.src16", "wpan.dst16", "wpan.fcs_ok", "_ws.malformed"];
        var decoded = Cli.Run(new ProcessStartInfo(
            "tshark", ["-n", "-r", run.Folder.PathOf("run.pcap"), "-T", "fields", "-E", "separator=|", .. fields.SelectMany(field => new[] { "-e", field })]));

        var expected = run.Sql("""
            SELECT printf('%.9f', at_ns / 1e9), bytes, sequence, iif(kind = 'ack', '', printf('0x%04x', sender)),
                   iif(kind = 'ack', '', printf('0x%04x', ifnull(receiver, 65535))), 1, '' FROM frames
            """);
        Assert.True(expected.Count > 100);
        Assert.Equal(expected, decoded.Succeeded().Output.Replace("True", "1", StringComparison.Ordinal).TrimEnd().Split('\n'));
    }
}
