using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>
/// Appends to <c>frames</c>, which only the trace of a shared channel has. A row is written when a frame is decided on,
/// and gets its outcome when the addressee has one.
/// </summary>
internal sealed class FrameTable : IDisposable
{
    private const string Table = """
        CREATE TABLE IF NOT EXISTS frames (
          at_ns INTEGER, sender INTEGER, receiver INTEGER, kind TEXT, sequence INTEGER, bytes INTEGER, message INTEGER,
          type TEXT, part INTEGER, is_last INTEGER, retry INTEGER, outcome TEXT,
          PRIMARY KEY (at_ns, sender)) WITHOUT ROWID;
        """;

    private static readonly string[] Outcomes = [.. Enum.GetValues<Outcome>().Select(outcome => Names.Value(outcome))];

    private readonly Roster roster;
    private readonly TraceFilter filter;
    private readonly Statement insert;
    private readonly Statement update;
    private long rowsLeft;

    /// <summary>Makes the table, or cuts it back to the frames that were decided on before a time.</summary>
    public FrameTable(Database database, World world, TraceFilter filter, long budget, Time clock)
    {
        roster = world.Roster;
        this.filter = filter;
        var firstToGo = (clock + world.Radio.Csma.Turnaround).Nanoseconds;
        database.Execute(FormattableString.Invariant($"{Table} DELETE FROM frames WHERE at_ns >= {firstToGo}"));
        rowsLeft = (budget / Allowance.BytesOfARow) - database.Number("SELECT count(*) FROM frames")!.Value;
        insert = database.Prepare("INSERT INTO frames VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        update = database.Prepare("UPDATE frames SET outcome = ? WHERE at_ns = ? AND sender = ?");
    }

    public bool IsFull => rowsLeft <= 0;

    /// <summary>
    /// Takes the frames among these rows, up to a time after which hosts may have stopped collecting them.
    /// </summary>
    public void Append(Reception[] receptions, long before)
    {
        var frames = Array.FindAll(receptions, row => row.IsFrame && row.At < before);
        Array.Sort(frames);
        foreach (var row in frames)
        {
            var sent = row.Transmission;
            if (row.Outcome == Outcome.OnAir)
            {
                Add(sent, (MacFrame)sent.Content);
            }
            else
            {
                update.Add(Outcomes[(int)row.Outcome])
                    .Add(sent.SentAt.Nanoseconds).Add(roster.NumberOf(sent.From)).Run();
            }
        }
    }

    public void Dispose()
    {
        insert.Dispose();
        update.Dispose();
    }

    private void Add(Transmission sent, MacFrame frame)
    {
        var type = frame.Innermost.GetType().Name;
        long? receiver = frame.To == Event.Everyone ? null : frame.To;
        var isChosen = filter.Keeps(sent.From) || (receiver is not null && filter.Keeps(roster.IdOf(frame.To)));
        if (IsFull || !isChosen || !filter.Keeps(type, sent.SentAt))
        {
            return;
        }

        rowsLeft--;
        var data = frame as DataFrame;
        insert.Add(sent.SentAt.Nanoseconds).Add(roster.NumberOf(sent.From)).Add(receiver)
            .Add(data is null ? "ack" : "data").Add(frame.Sequence).Add((sent.Bits / 8) - CsmaSettings.PhyHeaderBytes)
            .Add(frame.MessageId).Add(type).Add(data?.Index ?? 0).Add(data is { IsLast: false } ? 0 : 1)
            .Add(data?.Retry ?? 0).Add(receiver is null ? null : Outcomes[(int)Outcome.OutOfRange]).Run();
    }
}

/// <summary>A row of <c>frames</c>. A broadcast has no receiver and no outcome.</summary>
internal sealed record StoredFrame(
    Time At, int Sender, int? Receiver, bool IsAck, byte Sequence, int Bytes, long Message, string Type, long Part,
    bool IsLast, long Retry, string? Outcome)
{
    public const string Columns =
        "at_ns, sender, receiver, kind = 'ack', sequence, bytes, message, type, part, is_last, retry, outcome";

    public static StoredFrame Read(Statement row) => new(
        new Time(row.Number(0)), (int)row.Number(1), (int?)row.NumberOrNull(2), row.Number(3) != 0, (byte)row.Number(4),
        (int)row.Number(5), row.Number(6), row.Text(7), row.Number(8), row.Number(9) != 0, row.Number(10),
        row.TextOrNull(11));
}
