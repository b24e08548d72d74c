using System.Text.Json;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>What a run has produced since the last such stretch.</summary>
internal sealed record TraceStretch(
    Reception[] Receptions, Observation[] Observations, LevelSample[] Levels, Plotted[] Points, Outline[] Outlines, Violation[] Violations)
{
    public int Size => Receptions.Length + Observations.Length + Levels.Length + Points.Length + Outlines.Length + Violations.Length;
}

/// <summary>A <c>trace.db</c> that is open for writing, always inside a transaction. One thread at a time uses it.</summary>
internal sealed class TraceFile : IDisposable
{
    private const int TriesToLeaveTheLog = 100;

    private readonly string path;
    private readonly Database database;
    private readonly Roster roster;
    private readonly Allowances allowances;
    private readonly MessageTable messages;
    private readonly FrameTable? frames;
    private readonly PayloadEncoder payloads = new();
    private readonly Statement events;
    private readonly Statement levels;
    private readonly Statement series;
    private readonly Statement outlines;
    private readonly Statement violations;
    private readonly Statement meta;

    /// <summary>Starts a trace afresh, or cuts one back to a position.</summary>
    public TraceFile(string path, Scenario scenario, TraceFilter filter, Allowances allowances, TracePosition? from)
    {
        (roster, this.allowances) = (scenario.World.Roster, allowances);
        this.path = path;
        database = new Database(path, writable: true);
        if (from is { } position)
        {
            CutBack(position);
        }
        else
        {
            TraceSchema.Create(database);
            AddDevices(scenario.World);
        }

        messages = new MessageTable(database, roster, filter, allowances);
        frames = scenario.World.Radio.SharesChannel
            ? new FrameTable(database, scenario.World, filter, allowances.FrameBytes, from?.Clock ?? Time.Zero)
            : null;
        events = database.Prepare("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)");
        levels = database.Prepare("INSERT OR REPLACE INTO levels VALUES (?, ?, ?)");
        series = database.Prepare("INSERT INTO series VALUES (?, ?, ?, ?, ?, ?)");
        outlines = database.Prepare("INSERT INTO outlines VALUES (?, ?, ?, ?)");
        violations = database.Prepare("INSERT INTO violations VALUES (?, ?, ?, ?, ?)");
        meta = database.Prepare("INSERT OR REPLACE INTO meta VALUES (?, ?)");
        meta.Add("scene").Add(JsonSerializer.Serialize(Scene.Of(scenario), Json.Compact)).Run();
        meta.Add("filter").Add(filter.KeepsAll ? null : JsonSerializer.Serialize(filter, Json.Compact)).Run();
        meta.Add("finished").Add(0).Run();
        Commit();
    }

    public bool HasUncommitted { get; private set; }

    public bool LacksFrames => frames is not null && (frames.IsFull || allowances.QuietMessages.IsSpent);

    public void Append(TraceStretch stretch)
    {
        HasUncommitted = true;
        messages.Append(frames is null ? stretch.Receptions : Array.FindAll(stretch.Receptions, row => !row.IsFrame));
        frames?.Append(stretch.Receptions, before: messages.StoppedAt);
        Array.ForEach(stretch.Observations, Append);
        foreach (var (at, device, joules) in stretch.Levels)
        {
            levels.Add(at.Nanoseconds).Add(device).Add(joules).Run();
        }

        foreach (var (chart, x, y) in stretch.Points)
        {
            series.Add(chart.Title).Add(chart.Line).Add(chart.XLabel).Add(x).Add(chart.YLabel).Add(y).Run();
        }

        foreach (var (label, from, points, closed) in stretch.Outlines)
        {
            outlines.Add(label).Add(from.Nanoseconds).Add(closed ? 1 : 0).Add(JsonSerializer.Serialize(points, Json.Compact)).Run();
        }

        foreach (var (invariant, time, devices, detail, cause) in stretch.Violations)
        {
            violations.Add(invariant).Add(time.Nanoseconds).Add(JsonSerializer.Serialize(devices, Json.Compact)).Add(detail).Add(cause).Run();
        }
    }

    /// <summary>Makes all that was appended durable, and visible to readers.</summary>
    public void Commit()
    {
        meta.Add("longest_flight_ns").Add(messages.LongestFlight).Run();
        meta.Add("messages_cut_after").Add(allowances.Messages.IsSpent ? allowances.Messages.Used.Rows : null).Run();
        meta.Add("busiest_types").Add(messages.Busiest is { } types ? JsonSerializer.Serialize(types) : null).Run();
        meta.Add("quiet_messages_cut").Add(allowances.QuietMessages.IsSpent ? 1 : 0).Run();
        meta.Add("events_cut").Add(allowances.Events.IsSpent ? 1 : 0).Run();
        if (frames is not null)
        {
            meta.Add("frames_cut").Add(LacksFrames ? 1 : 0).Run();
        }

        database.Execute("COMMIT; BEGIN");
        HasUncommitted = false;
    }

    /// <summary>Leaves one plain file, which can be copied or read from a folder that is not writable.</summary>
    public void Seal(double endSeconds)
    {
        // A checkpoint in the last window samples up to the window's end, which may lie after the run's.
        using (var trim = database.Prepare("DELETE FROM levels WHERE at_ns > ?1 * 1e9 - 1e3 AND at_ns / 1e9 > ?1"))
        {
            trim.Add(endSeconds).Run();
        }

        meta.Add("finished").Add(1).Run();
        Commit();
        database.Execute("COMMIT");

        for (var tries = 0; tries < TriesToLeaveTheLog; tries++)
        {
            if (database.TryExecute("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE"))
            {
                return;
            }

            Thread.Sleep(20);
        }

        ReplaceWithCopy();
    }

    public void Dispose()
    {
        frames?.Dispose();
        foreach (var owned in new IDisposable[] { messages, payloads, events, levels, series, outlines, violations, meta, database })
        {
            owned.Dispose();
        }
    }

    /// <summary>
    /// A reader that stays connected keeps the write-ahead log in use, so it is left with the old file. The copy has
    /// the
    /// same pages, so a crash before the log is deleted does no harm.
    /// </summary>
    private void ReplaceWithCopy()
    {
        var copy = $"{path}.copy";
        try
        {
            File.Delete(copy);
            database.CopyTo(copy);
            File.Move(copy, path, overwrite: true);
            File.Delete($"{path}-wal");
            File.Delete($"{path}-shm");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or RunException)
        {
            // With no room for a copy, or where an open file cannot be replaced, the trace is still whole with its log.
            File.Delete(copy);
        }
    }

    private void Append(Observation seen)
    {
        if (seen.Fact is Plotted || allowances.Events.IsSpent)
        {
            return;
        }

        var type = seen.Fact.GetType().Name;
        var payload = payloads.Encode(seen.Fact);
        if (allowances.Events.Admit(type.Length + payload.Length))
        {
            events.Add(seen.Time.Nanoseconds).Add(roster.NumberOf(seen.Device)).Add(type).Add(seen.Cause).Add(seen.Position.X).Add(seen.Position.Y)
                .Add(seen.Device.Kind == DeviceKind.Sink ? null : seen.Energy).Add(payload).Run();
        }
    }

    private void AddDevices(World world)
    {
        using var devices = database.Prepare("INSERT INTO devices VALUES (?, ?, ?, ?, ?)");
        for (var number = 0; number < roster.Count; number++)
        {
            var id = roster.IdOf(number);
            devices.Add(number).Add(id.ToString()).Add(world.Layout.Labels.ElementAtOrDefault(number)).Add(world.StartOf(id).X).Add(world.StartOf(id).Y).Run();
        }
    }

    // The findings come again from their start, since the checkpoint holds them all.
    private void CutBack(TracePosition position) => database.Execute(FormattableString.Invariant($"""
        PRAGMA journal_mode = WAL; BEGIN;
        DELETE FROM messages WHERE seq > {position.MessageRows};
        DELETE FROM events WHERE seq > {position.Events.Rows};
        DELETE FROM levels WHERE at_ns > {position.Clock.Nanoseconds};
        DELETE FROM series; DELETE FROM outlines; DELETE FROM violations;
        """));
}
