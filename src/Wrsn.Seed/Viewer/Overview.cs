using System.Runtime.InteropServices;
using System.Text.Json;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Viewer;

/// <summary>All that the page shows without a query. Every part but the devices themselves has a bound.</summary>
internal sealed record Overview(Scene Scene, Summary? Summary, Time Clock, Time End, byte[] Positions, string?[] Labels)
{
    private const int MostMapEventBytes = 25_000_000;
    private const int MostOutlineBytes = 8_000_000;

    private static readonly TraceFilter OnTheMap = new()
    {
        Types =
        [
            nameof(DriveStarted), nameof(DriveEnded), nameof(ChargeStarted), nameof(ChargeEnded), nameof(Died), nameof(Restarted),
            nameof(FaultStarted), nameof(FaultEnded),
        ],
    };

    public string[] Gaps { get; init; } = [];

    public ImmutableArray<Violation> Violations { get; init; } = [];

    public StoredEvent[] MapEvents { get; init; } = [];

    public OutlineText[] Outlines { get; init; } = [];

    public Batteries Batteries { get; init; } = new([], [], []);

    public Traffic? Traffic { get; init; }

    public Plot[] Plots { get; init; } = [];

    /// <summary>Messages and events for a page that has no server to ask.</summary>
    public Excerpt? Rows { get; init; }

    /// <summary>Each device's spending, for such a page too.</summary>
    public Spending[]? Spending { get; init; }

    /// <summary>The summary is null while the run goes on; the clock then says how far it has got, if that is known.</summary>
    public static Overview Of(TraceReader trace, Summary? summary, Time clock, bool withRows)
    {
        var (database, scene) = (trace.Database, trace.Scene);
        var reached = summary is null ? Time.Max(clock, Time.Max(trace.LastTimeIn("messages"), trace.LastTimeIn("events"))) : Time.FromSeconds(summary.EndS);
        var end = summary is null ? scene.DurationS ?? reached : reached;
        var positions = Pack(database.Select("SELECT x, y FROM devices ORDER BY number", row => new Point(row.Real(0), row.Real(1))), scene, trace.Roster);
        var labels = database.Select("SELECT label FROM devices WHERE label IS NOT NULL ORDER BY number", row => row.TextOrNull(0));
        var violations = summary?.Violations ?? [.. database.Select("SELECT invariant, at_ns, devices, detail, cause FROM violations", ReadViolation)];
        var mapEvents = Excerpt.Head(trace.Events(OnTheMap), stored => stored.Payload, MostMapEventBytes, out var eventsCut);
        var outlines = Excerpt.Head(
            database.Select("SELECT label, at_ns, closed, points FROM outlines", row => new OutlineText(row.Text(0), new Time(row.Number(1)), row.Number(2) != 0, row.Text(3))),
            outline => outline.Points, MostOutlineBytes, out var outlinesCut);
        string?[] gaps =
        [
            eventsCut ? $"The map shows moves, charges and deaths up to {mapEvents.LastOrDefault()?.At}; 'wrsn trace --events' lists the rest." : null,
            outlinesCut ? $"The map shows regions and plans up to {outlines.LastOrDefault()?.At}." : null,
        ];
        return new Overview(scene, summary, Time.Min(reached, end), end, positions, [.. labels])
        {
            Gaps = [.. trace.Gaps, .. gaps.OfType<string>()],
            Violations = violations,
            MapEvents = mapEvents,
            Outlines = outlines,
            Batteries = Batteries.Of(trace),
            Traffic = Traffic.Of(trace, end),
            Plots = [.. Plot.AgeOf(trace, end), .. Plot.SeriesOf(trace)],
            Rows = withRows ? Excerpt.Of(trace, violations) : null,
        };
    }

    public static Overview WithoutTrace(Scenario scenario, Summary summary)
    {
        var (world, scene, end) = (scenario.World, Scene.Of(scenario), Time.FromSeconds(summary.EndS));
        var starts = Enumerable.Range(0, world.Roster.Count).Select(number => world.StartOf(world.Roster.IdOf(number)));
        return new Overview(scene, summary, end, end, Pack(starts, scene, world.Roster), [.. world.Layout.Labels])
        {
            Gaps = ["The run was made with --trace off, so this page has only its starting positions and its results."],
            Violations = summary.Violations,
            Rows = new Excerpt([], []),
        };
    }

    private static Violation ReadViolation(Statement row) => new(
        row.Text(0), new Time(row.Number(1)), JsonSerializer.Deserialize<ImmutableArray<DeviceId>>(row.Utf8(2), Json.Compact), row.Text(3), row.NumberOrNull(4));

    /// <summary>Pairs of 32-bit floats, from the field's corner, so that map coordinates in the millions keep their precision.</summary>
    private static byte[] Pack(IEnumerable<Point> points, Scene scene, Roster roster)
    {
        var bytes = new byte[2 * sizeof(float) * roster.Count];
        var values = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        foreach (var (number, point) in points.Index())
        {
            (values[2 * number], values[(2 * number) + 1]) = ((float)(point.X - scene.Field.X), (float)(point.Y - scene.Field.Y));
        }

        return bytes;
    }
}

/// <summary>An outline whose points are still the JSON that the trace holds.</summary>
internal sealed record OutlineText(string Label, Time At, bool Closed, string Points);
