using System.Text.Json;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>Answers questions about a stored trace, as it stood when it was opened. Every answer streams.</summary>
internal sealed class TraceReader : IDisposable
{
    /// <summary>With more devices than this, a test in SQL would cost more than it saves.</summary>
    private const int DevicesWorthSql = 20;

    private readonly long longestFlight;

    public TraceReader(string path)
    {
        Database = TraceSchema.Open(path);
        try
        {
            Database.Execute("BEGIN");
            Scene = JsonSerializer.Deserialize<Scene>(Meta("scene") ?? "", Json.Compact)!;
            Recorded = JsonSerializer.Deserialize<TraceFilter>(Meta("filter") ?? "{}", Json.Compact)!;
            Roster = new Roster(Scene.Sensors, Scene.Vehicles, Scene.Sinks);
            longestFlight = Database.Number("SELECT value FROM meta WHERE key = 'longest_flight_ns'") ?? 0;
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            Database.Dispose();
            throw error as InputException ?? Database.Failure($"it is damaged: {error.Message}");
        }
    }

    public Database Database { get; }

    public Scene Scene { get; }

    public Roster Roster { get; }

    /// <summary>The limits that the run put on recording messages.</summary>
    public TraceFilter Recorded { get; }

    public bool IsFinished => Meta("finished") == "1";

    /// <summary>The row of <c>messages</c> at which they reached their budget, if they did. Only the quieter types follow it.</summary>
    public long? MessagesCutAfter => Database.Number("SELECT value FROM meta WHERE key = 'messages_cut_after'");

    public Time? MessagesCutAt => MessagesCutAfter is { } seq ? new Time(Database.Number("SELECT at_ns FROM messages WHERE seq = ?", seq) ?? 0) : null;

    /// <summary>The types that were not recorded after that.</summary>
    public string[] BusiestTypes => JsonSerializer.Deserialize<string[]>(Meta("busiest_types") ?? "[]")!;

    public Time? EventsCutAt => Meta("events_cut") == "1" ? LastTimeIn("events") : null;

    /// <summary>Whether the run was on a shared channel.</summary>
    public bool HasFrames => Meta("frames_cut") is not null;

    /// <summary>Sentences on what the trace lacks.</summary>
    public IEnumerable<string> Gaps =>
        [.. Recorded.KeepsAll ? Array.Empty<string>() : ["The run recorded only some messages, chosen by type, device or time."], .. BudgetGaps];

    public IEnumerable<string> BudgetGaps
    {
        get
        {
            const string Remedy = "; --trace full records them all.";
            if (MessagesCutAt is { } cut)
            {
                var busiest = string.Join(", ", BusiestTypes);
                var lacking = Meta("quiet_messages_cut") != "1" ? $"lacks {busiest} messages after {cut}"
                    : LastTimeIn("messages") is var last && last > cut ? $"lacks {busiest} messages after {cut}, and all messages after {last}"
                    : $"lacks the messages after {cut}";
                yield return $"The trace reached its size budget, and {lacking}{Remedy}";
            }

            if (EventsCutAt is { } events)
            {
                yield return $"The trace reached its size budget, and lacks the events after {events}{Remedy}";
            }

            if (Meta("frames_cut") == "1")
            {
                var last = new Time(Database.Number("SELECT max(at_ns) FROM frames") ?? 0);
                yield return $"The trace reached its size budget, and lacks the frames after {last}{Remedy}";
            }
        }
    }

    public Time LastTimeIn(string table) => new(Database.Number($"SELECT at_ns FROM {table} ORDER BY seq DESC LIMIT 1") ?? 0);

    public DeviceId? FindLabel(string label)
    {
        using var row = Database.Prepare("SELECT number FROM devices WHERE label = ?").Add(label);
        return row.Step() ? Roster.IdOf((int)row.Number(0)) : null;
    }

    /// <summary>A line for each message and receiver, in event order.</summary>
    public IEnumerable<TraceRow> Rows(TraceFilter filter) => Messages(filter).SelectMany(RowsOf);

    public IEnumerable<TraceRow> RowsOf(StoredMessage message) => message.Receivers.Select(receiver => TraceRow.Of(message, receiver, Roster));

    public IEnumerable<StoredMessage> Messages(TraceFilter filter, bool newestFirst = false)
    {
        var (from, to) = (filter.From?.Nanoseconds ?? 0, filter.To?.Nanoseconds ?? Time.NeverNanoseconds);
        return Database.Select(
                $"""
                SELECT {StoredMessage.Columns} FROM messages WHERE seq >= ? AND seq < ? AND sent_ns BETWEEN ? AND ?
                {OneOf("type", filter.Types)} {OneOf("outcome", filter.Outcomes)} {AnyDevice(filter, "sender", "receivers")}
                ORDER BY seq {(newestFirst ? "DESC" : "")}
                """,
                StoredMessage.Read,
                [FirstAt("messages", from), FirstAt("messages", to + longestFlight + 1), from, to])
            .Select(message => filter.Narrow(message, Roster)).OfType<StoredMessage>();
    }

    public IEnumerable<StoredEvent> Events(TraceFilter filter, bool newestFirst = false) => Database.Select(
            $"""
            SELECT {StoredEvent.Columns} FROM events WHERE seq >= ? AND seq < ?
            {OneOf("type", filter.Types)} {AnyDevice(filter, "device")} ORDER BY seq {(newestFirst ? "DESC" : "")}
            """,
            StoredEvent.Read,
            [FirstAt("events", filter.From?.Nanoseconds ?? 0), FirstAt("events", (filter.To ?? Time.Never).Nanoseconds + 1)])
        .Where(stored => filter.Keeps(Roster.IdOf(stored.Device)));

    /// <summary>In the order of their first bits.</summary>
    public IEnumerable<StoredFrame> Frames(TraceFilter filter) => Database.Select(
            $"""
            SELECT {StoredFrame.Columns} FROM frames WHERE at_ns BETWEEN ? AND ?
            {OneOf("type", filter.Types)} {OneOf("outcome", filter.Outcomes)} ORDER BY at_ns, sender
            """,
            StoredFrame.Read,
            [filter.From?.Nanoseconds ?? 0, (filter.To ?? Time.Never).Nanoseconds])
        .Where(frame => !filter.HiddenTypes.Contains(frame.Type))
        .Where(frame => filter.Keeps(Roster.IdOf(frame.Sender))
            || (frame.Receiver is { } to && filter.Keeps(Roster.IdOf(to))));

    /// <summary>Every fate of one message.</summary>
    public IEnumerable<StoredMessage> Fates(long id) =>
        Database.Select($"SELECT {StoredMessage.Columns} FROM messages WHERE id = ? ORDER BY seq", StoredMessage.Read, id);

    /// <summary>
    /// A message and those that led to it, newest first, each at the receiver that acted on it. The first is shown at one of the
    /// given devices if it reached one. The chain ends early where the trace lacks a cause.
    /// </summary>
    public IEnumerable<StoredMessage> CausesBackwards(long id, params IEnumerable<DeviceId> devices)
    {
        var wanted = devices.Select(Roster.NumberOf).ToHashSet();
        var link = Fates(id).SelectMany(fate => fate.Receivers.Select(receiver => fate with { Receivers = [receiver] }))
            .MaxBy(fate => (wanted.Contains(fate.Receivers[0]), fate.Delivered));

        // A cause's row comes before its effect's, so the whole chain takes one pass backwards.
        while (link is { } effect)
        {
            yield return effect;
            var received = effect.Cause is not { } cause ? null : Database
                .Select($"SELECT {StoredMessage.Columns} FROM messages WHERE id = ? AND seq < ? ORDER BY seq DESC", StoredMessage.Read, cause, effect.Seq)
                .FirstOrDefault(fate => fate.Delivered && fate.At <= effect.Sent && fate.Receivers.Contains(effect.Sender));
            link = received is null ? null : received with { Receivers = [effect.Sender] };
        }
    }

    /// <summary>The messages that led to one, oldest first, and then that one.</summary>
    public List<TraceRow> Causes(long id) => [.. CausesBackwards(id).Reverse().SelectMany(RowsOf)];

    /// <summary>A message and all that followed from it, in event order.</summary>
    public IEnumerable<StoredMessage> Effects(long id)
    {
        HashSet<long> reached = [id];
        using var row = Database.Prepare($"SELECT {StoredMessage.Columns} FROM messages WHERE id = ?1 OR (cause IS NOT NULL AND seq > ?2) ORDER BY seq")
            .Add(id).Add(Fates(id).FirstOrDefault()?.Seq ?? 0);
        while (row.Step())
        {
            if (row.Number(1) == id || reached.Contains(row.Number(2)))
            {
                reached.Add(row.Number(1));
                yield return StoredMessage.Read(row);
            }
        }
    }

    public void Dispose() => Database.Dispose();

    private static string OneOf(string column, ImmutableArray<string> values) => values.IsEmpty
        ? ""
        : $"AND {column} COLLATE NOCASE IN ({string.Join(", ", values.Select(value => $"CAST(x'{Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(value))}' AS TEXT)"))})";

    /// <summary>A test that thins rows out by their devices. It may let too many through, as 12 is found in a list that holds 123.</summary>
    private string AnyDevice(TraceFilter filter, string column, string? sortedList = null)
    {
        if (filter.AnyDevice || filter.Kinds.Contains(DeviceKind.Sensor) || filter.Devices.Length > DevicesWorthSql)
        {
            return "";
        }

        var tests = filter.Devices.Select(Roster.NumberOf).Select(number => (One: $"{column} = {number}", List: $"instr({sortedList}, '{number}')"));
        if (!filter.Kinds.IsEmpty)
        {
            tests = tests.Append(($"{column} >= {Roster.Sensors}", $"{sortedList} ->> '$[#-1]' >= {Roster.Sensors}"));
        }

        return $"AND ({string.Join(" OR ", tests.Select(test => sortedList is null ? test.One : $"{test.One} OR {test.List}"))})";
    }

    private string? Meta(string key) => Database.Select($"SELECT value FROM meta WHERE key = '{key}'", row => row.TextOrNull(0)).FirstOrDefault();

    /// <summary>The first row at or after a time, by bisection.</summary>
    private long FirstAt(string table, long nanoseconds)
    {
        var (low, high) = (1L, (Database.Number($"SELECT max(seq) FROM {table}") ?? 0) + 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            var isEarlier = Database.Number($"SELECT at_ns FROM {table} WHERE seq >= ? ORDER BY seq LIMIT 1", middle) < nanoseconds;
            (low, high) = isEarlier ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
