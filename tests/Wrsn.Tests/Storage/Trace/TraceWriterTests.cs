using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Tests.Storage.Trace;

public sealed class TraceWriterTests
{
    private static readonly RunManifest Tight = new() { TraceBudgetBytes = 6_000 };

    public static TheoryData<string> Protocols => Lab.Protocols();

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_rows_are_the_same_from_one_host_and_three_and_add_up_to_the_summary(string protocol)
    {
        var scenario = Lab.Small(protocol, "faults=[{loss: 5 %}, {duplicate: 5 %}]");
        using TracedRun one = new(scenario), three = new(scenario, hosts: 3, cells: 2);

        var counts = one.Summary.Messages;
        Assert.True(counts is { Delivered: > 0, Dropped: > 0 });
        Assert.Equal(
            [$"{counts.Sent + counts.Duplicated}|{counts.Delivered}|{counts.InFlight}"],
            one.Sql("SELECT count(*), count(received_s), sum(outcome = 'in-flight') FROM trace"));
        Assert.Equal(one.Everything(), three.Everything());
    }

    [Fact]
    public void The_view_has_a_line_for_every_reception_that_the_engine_decided()
    {
        using var run = new TracedRun(TracedRun.Stormy, cells: 3);
        var recording = Lab.Record(run.Scenario);

        Assert.Contains(recording.Receptions, reception => reception.Outcome == Outcome.InFlight);
        var expected = recording.Receptions.Select(reception => string.Join(
            '|', reception.Transmission.Id, reception.Transmission.From, recording.ReceiverOf(reception), Names.Value(reception.Outcome),
            reception.Detour is { } fault ? Names.Value(fault) : "", Json.PayloadOf(reception.Transmission.Content.Innermost)));
        Assert.Equal(expected.Order(), run.Sql("""SELECT id, "from", "to", outcome, fault, payload FROM trace""").Order());
        Assert.Equal(recording.Receptions.Select(reception => $"{reception.At}"), run.Sql("SELECT at_ns FROM messages, json_each(receivers) ORDER BY seq"));
    }

    [Fact]
    public void Every_fact_is_an_event()
    {
        using var run = new TracedRun(TracedRun.Stormy);

        var expected = Lab.Record(run.Scenario).Observations.Select(seen => $"{seen.Time.Nanoseconds}|{seen.Device}|{seen.Fact.GetType().Name}|{seen.Cause}");
        Assert.Equal(expected, run.Sql("SELECT at_ns, name, type, cause FROM events JOIN devices ON number = device ORDER BY seq"));
        Assert.Superset(new HashSet<string> { "DriveStarted", "ChargeStarted", "Died", "Restarted", "FaultStarted" }, run.Sql("SELECT type FROM events").ToHashSet());
    }

    [Fact]
    public void Limits_keep_exactly_the_chosen_messages()
    {
        var only = new TraceFilter { Devices = [DeviceId.Sensor(1)], Types = ["Renew", "Probe"], From = Time.FromSeconds(100), To = Time.FromSeconds(400) };
        using TracedRun all = new(TracedRun.Stormy), some = new(TracedRun.Stormy, new RunManifest { TraceOnly = only });

        var expected = all.Sql("""SELECT * FROM trace WHERE 'sensor-1' IN ("from", "to") AND type IN ('Renew', 'Probe') AND sent_s BETWEEN 100 AND 400""");
        Assert.NotEmpty(expected);
        Assert.Equal(expected, some.Sql("SELECT * FROM trace"));
        Assert.Equal(all.Summary.Fingerprint, some.Summary.Fingerprint);
    }

    [Fact]
    public void The_budget_stops_every_cut_at_the_same_row_and_says_so()
    {
        using TracedRun one = new(TracedRun.Stormy, Tight), three = new(TracedRun.Stormy, Tight, hosts: 3);
        using var full = new TracedRun(TracedRun.Stormy, Tight with { Trace = TraceMode.Full });

        var kept = one.Sql("SELECT * FROM messages WHERE seq <= (SELECT value FROM meta WHERE key = 'messages_cut_after')");
        Assert.InRange(kept.Count, 10, 6_000 / 60);
        Assert.Equal(full.Sql("SELECT * FROM messages").Take(kept.Count), kept);
        Assert.Equal(one.Everything(), three.Everything());
        Assert.Contains(one.Summary.Execution.Warnings, warning => warning.Contains("--trace full", StringComparison.Ordinal));
        Assert.DoesNotContain(full.Summary.Execution.Warnings, warning => warning.Contains("--trace full", StringComparison.Ordinal));
        using var trace = one.Read();
        Assert.Equal(2, trace.Gaps.Count());
    }

    [Theory]
    [InlineData(400, 19, "lacks Ping messages after 25.0")]
    [InlineData(4000, 12 + 125, "and all messages after 274.0")]
    public void Quieter_types_go_on_with_half_as_much_after_the_busiest_has_spent_the_budget(int ticks, int wakesKept, string notice)
    {
        // Ten messages a second, of which every twentieth is a Wake. A row counts as 79 bytes, so the first budget ends with that at 25 s.
        var script = new Script
        {
            Sensor = (sensor, message) =>
            {
                var tick = message is Noted noted ? (int)noted.Value : 0;
                if (sensor.Id.Index == 0 && tick < ticks)
                {
                    sensor.Send(DeviceId.Sensor(1), tick > 0 && tick % 20 == 0 ? new Wake() : new Ping());
                    sensor.After(Time.FromSeconds(0.1), new Noted(tick + 1));
                }
            },
        };
        using var run = new TracedRun(script.In("{sensors: {count: 2}, radio: {range: 1 km}}"), new RunManifest { TraceBudgetBytes = 79 * 251 });

        Assert.Equal(["Ping|239", $"Wake|{wakesKept}"], run.Sql("SELECT type, count(*) FROM messages GROUP BY type"));
        Assert.Contains(notice, Assert.Single(run.Summary.Execution.Warnings));
    }

    [Theory]
    [InlineData(false, 150)]
    [InlineData(true, 1)]
    [InlineData(true, 100)]
    [InlineData(true, 400)]
    public void Going_back_to_a_checkpoint_ends_with_the_rows_of_an_unbroken_run(bool tight, double checkpointSeconds)
    {
        var (scenario, manifest) = (TracedRun.Stormy, tight ? Tight : new RunManifest());
        using TracedRun unbroken = new(scenario, manifest), broken = new(scenario, manifest, hosts: 0);
        using LocalHosts before = new(2), after = new(3);
        Snapshot snapshot;
        TracePosition position;
        using (var trace = TraceWriter.Open(broken.Folder, scenario, null))
        {
            var first = new Coordinator(scenario, before.Start(scenario, 1), 1, trace, null);
            trace.Follow(first.Findings);
            RunUntil(first, checkpointSeconds);
            (snapshot, position) = (first.Save().Fetched(), trace.Commit(first.Clock));
            RunUntil(first, 600);
        }

        using (var trace = TraceWriter.Open(broken.Folder, scenario, position))
        {
            var second = new Coordinator(scenario, after.Start(scenario, 1), 1, trace, snapshot);
            RunUntil(second, double.MaxValue);
            trace.Finish(second.Close(), second.Findings);
        }

        Assert.Equal(unbroken.Everything(), broken.Everything());
    }

    [Fact]
    public void A_trace_that_ends_before_its_checkpoint_is_refused()
    {
        using var run = new TracedRun(Lab.Small("beacon"));

        var beyond = new TracePosition(new TableSize(1_000_000, 1), default, default, Time.Zero);
        Assert.Contains("ends before the checkpoint", Assert.Throws<InputException>(() => TraceWriter.Open(run.Folder, run.Scenario, beyond)).Message);
    }

    [Fact]
    public void A_payload_that_cannot_be_printed_does_not_end_the_run()
    {
        var script = new Script { Sensor = (sensor, message) => sensor.Report(new Awkward([])) };
        using var run = new TracedRun(script.In("sensors: {count: 1}"));

        Assert.StartsWith("""{"unprintable":""", Assert.Single(run.Sql("SELECT payload FROM events")));
    }

    [Fact]
    public void A_finished_trace_is_one_plain_file()
    {
        using var run = new TracedRun(Lab.Small("beacon"));

        Assert.Single(Directory.GetFiles(run.Folder.Path, "trace.db*"));
        Assert.Equal(["delete"], run.Sql("PRAGMA journal_mode"));
    }

    private static void RunUntil(Coordinator coordinator, double seconds)
    {
        while (!coordinator.Finished && coordinator.Clock.Seconds < seconds)
        {
            coordinator.Step(Time.Never);
        }
    }

    [Fact]
    public void A_finished_trace_is_one_plain_file_though_a_reader_was_connected_at_the_end()
    {
        using TracedRun alone = new(Lab.Small("beacon")), watched = new(Lab.Small("beacon"), hosts: 0);
        TraceReader reader = null;
        void Connect(Time now)
        {
            if (reader is null && File.Exists($"{watched.Folder.TracePath}-wal"))
            {
                Record.Exception(() => reader = watched.Read());
            }
        }

        Actors.Running.Runner.Run(watched.Scenario, new()
        {
            Folder = watched.Folder,
            Progress = now => Cli.WaitUntil(() => { Connect(now); return reader is not null; }, "the trace"),
        });
        using var held = reader;

        Assert.False(held.IsFinished);
        Assert.Equal([watched.Folder.TracePath], Directory.GetFiles(watched.Folder.Path, "trace.db*"));
        Assert.Equal(["delete"], watched.Sql("PRAGMA journal_mode"));
        Assert.Equal(alone.Everything(), watched.Everything());
    }

    internal sealed record Awkward(ImmutableArray<int> Items) : Message
    {
        public int Largest => Items.Max();
    }
}
