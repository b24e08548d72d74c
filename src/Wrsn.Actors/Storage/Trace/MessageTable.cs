using System.Buffers.Text;
using System.Runtime.InteropServices;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>Appends to <c>messages</c>. A broadcast takes one row for all receivers with the same fate, which makes a full trace cheap.</summary>
internal sealed class MessageTable(Database database, Roster roster, TraceFilter filter, Allowances allowances) : IDisposable
{
    private const int MostDigits = 10;

    private static readonly string[] Outcomes = [.. Enum.GetValues<Outcome>().Select(outcome => Names.Value(outcome))];
    private static readonly string?[] Faults = [null, .. Enum.GetValues<FaultKind>().Select(kind => Names.Value(kind))];

    private readonly Statement insert = database.Prepare("INSERT INTO messages VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    private readonly PayloadEncoder payloads = new();
    private readonly List<Stretch> stretches = [];

    // Each is a fate in its upper half and a receiver in its lower, so that sorting puts a row's receivers together.
    private readonly List<long> hearings = [];
    private byte[] list = new byte[1024];
    private string? boundType;
    private int boundFate = -1;
    private string[]? busiest;

    /// <summary>The longest time from sending to fate, which bounds a search by time of sending.</summary>
    public long LongestFlight { get; private set; } = database.Number("SELECT max(at_ns - sent_ns) FROM messages") ?? 0;

    /// <summary>The types that are no longer recorded, as each took over a tenth of the budget. Null until that is spent.</summary>
    public string[]? Busiest => allowances.Messages.IsSpent ? busiest ??= FindBusiest() : null;

    /// <summary>The time at which no more messages fitted, and hosts were told to stop collecting them.</summary>
    public long StoppedAt { get; private set; } = allowances.QuietMessages.IsSpent ? 0 : long.MaxValue;

    public void Append(Reception[] receptions)
    {
        var ordered = Order(receptions);
        for (var next = 0; next < ordered.Length && !allowances.QuietMessages.IsSpent;)
        {
            var first = ordered[next];
            var sent = receptions[first.Start].Transmission;
            hearings.Clear();
            for (; next < ordered.Length && ordered[next].CompareTo(first) == 0; next++)
            {
                Collect(receptions.AsSpan(ordered[next].Start, ordered[next].Length), sent);
            }

            var type = sent.Content.Innermost.GetType().Name;
            if (hearings.Count > 0 && filter.Keeps(type, sent.SentAt) && !IsBusiest(type))
            {
                Write(sent, type, first.At);
            }

            StoppedAt = allowances.QuietMessages.IsSpent ? first.At : StoppedAt;
        }
    }

    public void Dispose()
    {
        insert.Dispose();
        payloads.Dispose();
    }

    private bool IsBusiest(string type) => Busiest is { } types && Array.IndexOf(types, type) >= 0;

    private string[] FindBusiest()
    {
        var sizes = database.Select(
            $"SELECT type, sum({Allowance.BytesOfARow} + length(receivers) + length(payload)) FROM messages WHERE seq <= ? GROUP BY type",
            row => (Type: row.Text(0), Bytes: row.Number(1)),
            allowances.Messages.Used.Rows).ToArray();
        var tenth = sizes.Sum(size => size.Bytes) / 10;
        string[] types = [.. sizes.Where(size => size.Bytes > tenth).Select(size => size.Type)];

        // With no quieter type in sight, the hosts had better stop collecting.
        if (types.Length == sizes.Length)
        {
            allowances.QuietMessages.Forfeit();
        }

        return types;
    }

    /// <summary>A cell lists an event's receptions together, so only these stretches need sorting.</summary>
    private Span<Stretch> Order(Reception[] receptions)
    {
        stretches.Clear();
        for (int start = 0, end = 0; start < receptions.Length; start = end)
        {
            var (at, order) = (receptions[start].At, receptions[start].Order);
            while (end < receptions.Length && receptions[end].At == at && receptions[end].Order == order)
            {
                end++;
            }

            stretches.Add(new Stretch(at, order, start, end - start));
        }

        stretches.Sort();
        return CollectionsMarshal.AsSpan(stretches);
    }

    private void Collect(ReadOnlySpan<Reception> receptions, Transmission sent)
    {
        var keepsAll = filter.Keeps(sent.From);
        foreach (ref readonly var reception in receptions)
        {
            if (keepsAll || filter.Keeps(roster.IdOf(reception.Receiver)))
            {
                var fate = ((long)reception.Outcome * Faults.Length) + (reception.Detour is { } kind ? (int)kind + 1 : 0);
                hearings.Add((fate << 32) + reception.Receiver);
            }
        }
    }

    private void Write(Transmission sent, string type, long at)
    {
        hearings.Sort();
        var payload = payloads.Encode(sent.Content.Innermost);
        for (var rest = CollectionsMarshal.AsSpan(hearings); !rest.IsEmpty;)
        {
            var fate = (int)(rest[0] >> 32);
            var receivers = ListOf(rest, out var count);
            rest = rest[count..];
            var bytes = type.Length + receivers.Length + payload.Length;
            if (!allowances.Messages.Admit(bytes) && (IsBusiest(type) || !allowances.QuietMessages.Admit(bytes)))
            {
                return;
            }

            insert.Add(sent.Id).Add(sent.Cause < 0 ? null : (long?)sent.Cause);
            (type == boundType ? insert.Keep() : insert.Add(type))
                .Add(roster.NumberOf(sent.From)).Add(receivers).Add(count).Add(sent.SentAt.Nanoseconds).Add(at);
            (fate == boundFate ? insert.Keep().Keep() : insert.Add(Outcomes[fate / Faults.Length]).Add(Faults[fate % Faults.Length]))
                .Add(sent.Bits).Add(sent.IsData ? 1 : 0).Add(payload).Run();
            (boundType, boundFate, LongestFlight) = (type, fate, Math.Max(LongestFlight, at - sent.SentAt.Nanoseconds));
        }
    }

    /// <summary>The receivers that share the first one's fate, as a JSON list.</summary>
    private ReadOnlySpan<byte> ListOf(ReadOnlySpan<long> sorted, out int count)
    {
        if (list.Length <= sorted.Length * (MostDigits + 1))
        {
            list = new byte[2 * sorted.Length * (MostDigits + 1)];
        }

        var length = 0;
        for (count = 0; count < sorted.Length && sorted[count] >> 32 == sorted[0] >> 32; count++)
        {
            list[length++] = count == 0 ? (byte)'[' : (byte)',';
            Utf8Formatter.TryFormat((int)sorted[count], list.AsSpan(length), out var digits);
            length += digits;
        }

        list[length++] = (byte)']';
        return list.AsSpan(0, length);
    }

    private readonly record struct Stretch(long At, long Order, int Start, int Length) : IComparable<Stretch>
    {
        public int CompareTo(Stretch other) => At != other.At ? At.CompareTo(other.At) : Order.CompareTo(other.Order);
    }
}
