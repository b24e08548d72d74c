using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Commands;

/// <summary>Rows under named columns, streamed as a table, JSON Lines or CSV. A cell is null, a long, a double or text.</summary>
internal sealed record Listing(string[] Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>The column whose text is JSON already.</summary>
    private const string Payload = "payload";

    /// <summary>A table takes its widths from this many rows, so that it need not hold the rest.</summary>
    private const int RowsMeasured = 500;

    private const int ReceiversNamed = 2;
    private const int BufferBytes = 1 << 16;

    /// <summary>How a table prints real numbers.</summary>
    private string TableFormat { get; init; } = "F3";

    public static Listing Of(IEnumerable<TraceRow> rows) => new(
        ["id", "cause", "type", "from", "to", "sent_s", "received_s", "outcome", "fault", "bits", Payload],
        rows.Select(row => new object?[]
        {
            row.Id, row.Cause, row.Type, row.From, row.To, row.SentS, row.ReceivedS, row.Outcome, row.Fault, row.Bits, row.Payload,
        }));

    public static Listing Of(IEnumerable<EventRow> rows) => new(
        ["at_s", "device", "type", "cause", "x", "y", "energy_j", Payload],
        rows.Select(row => new object?[] { row.AtS, row.Device, row.Type, row.Cause, row.X, row.Y, row.EnergyJ, row.Payload }));

    public static Listing Of(IEnumerable<StoredFrame> frames, Roster roster) => new(
        ["at_s", "from", "to", "kind", "sequence", "bytes", "message", "type", "part", "retry", "outcome"],
        frames.Select(frame => new object?[]
        {
            frame.At.Seconds, roster.IdOf(frame.Sender), frame.Receiver is { } to ? roster.IdOf(to) : null,
            frame.IsAck ? "ack" : "data", (long)frame.Sequence, (long)frame.Bytes, frame.Message, frame.Type,
            frame.Part, frame.Retry, frame.Outcome,
        }))
    { TableFormat = "F6" };

    /// <summary>For people: one line for all the receivers of a broadcast.</summary>
    public static Listing Brief(IEnumerable<StoredMessage> messages, Roster roster) => new(
        ["sent_s", "id", "cause", "from", "to", "type", "outcome", Payload],
        messages.Select(message => new object?[]
        {
            message.Sent.Seconds, message.Id, message.Cause, roster.IdOf(message.Sender),
            message.Receivers.Length > ReceiversNamed ? $"{message.Receivers.Length} devices" : string.Join(",", message.Receivers.Select(roster.IdOf)),
            message.Type, message.Fault is null ? message.Outcome : $"{message.Outcome} ({message.Fault})", message.Payload,
        }));

    public void WriteTable(TextWriter output)
    {
        using var rows = Rows.GetEnumerator();
        List<object?[]> first = [Columns];
        while (first.Count <= RowsMeasured && rows.MoveNext())
        {
            first.Add(rows.Current);
        }

        var layout = Columns.Select((_, column) =>
            (Width: first.Max(row => CellOf(row[column]).Length), IsNumber: first.Exists(row => row[column] is long or double))).ToArray();
        void Write(object?[] row) => output.WriteLine(string.Join("  ", row.Zip(layout, (cell, style) =>
            style.IsNumber ? CellOf(cell).PadLeft(style.Width) : CellOf(cell).PadRight(style.Width))).TrimEnd());
        first.ForEach(Write);
        while (rows.MoveNext())
        {
            Write(rows.Current);
        }
    }

    public void WriteCsv(TextWriter output) => CsvTable.Write(output, Rows.Prepend(Columns));

    public void WriteJsonLines(Stream output)
    {
        var names = Array.ConvertAll(Columns, name => JsonEncodedText.Encode(name));
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        foreach (var row in Rows)
        {
            json.WriteStartObject();
            for (var column = 0; column < row.Length; column++)
            {
                json.WritePropertyName(names[column]);
                WriteValue(json, row[column], Columns[column] == Payload);
            }

            json.WriteEndObject();
            json.Flush();
            json.Reset();
            buffer.Write("\n"u8);
            if (buffer.WrittenCount >= BufferBytes)
            {
                output.Write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        output.Write(buffer.WrittenSpan);
    }

    private string CellOf(object? cell) => cell switch
    {
        null => "-",
        double number => number.ToString(TableFormat, CultureInfo.InvariantCulture),
        _ => Terminal.Plain(Convert.ToString(cell, CultureInfo.InvariantCulture)!),
    };

    private static void WriteValue(Utf8JsonWriter json, object? cell, bool isJson)
    {
        switch (cell)
        {
            case long number:
                json.WriteNumberValue(number);
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case string text when isJson:
                json.WriteRawValue(text, skipInputValidation: true);
                break;
            default:
                json.WriteStringValue(cell?.ToString());
                break;
        }
    }
}
