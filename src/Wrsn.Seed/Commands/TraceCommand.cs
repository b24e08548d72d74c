using System.CommandLine;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Commands;

internal sealed class TraceCommand : WrsnCommand
{
    private static readonly string[] Outcomes =
        [.. Enum.GetValues<Outcome>().Except([Outcome.OnAir]).Select(outcome => Names.Value(outcome))];

    private readonly Argument<string> folder = new("DIR") { Description = "A run folder" };
    private readonly FilterOptions filterOptions;
    private readonly Option<string[]> outcomes = new("--outcome") { Description = "List only messages with this fate; may be repeated" };
    private readonly Option<long?> why = new("--why") { Description = "The chain of messages that led to this one", HelpName = "ID" };
    private readonly Option<long?> effects = new("--effects") { Description = "This message, and all that followed from it", HelpName = "ID" };
    private readonly Option<bool> events = new("--events") { Description = "List moves, charges, deaths, faults and the protocol's facts instead" };
    private readonly Option<bool> frames = new("--frames")
    {
        Description = "List the frames of an IEEE 802.15.4 channel instead",
    };

    private readonly Option<bool> noChatter = new("--no-chatter")
    {
        Description = "Hide the acknowledgements, hellos and routing messages of the networking layers",
    };

    private readonly Option<string[]> count = new("--count") { Description = "Count instead of listing; may be repeated" };
    private readonly Option<int?> limit = new("--limit") { Description = "Stop after this many rows", HelpName = "N" };
    private readonly Option<string> format = new("--format") { Description = "How to print", DefaultValueFactory = _ => "table" };

    public TraceCommand()
        : base("trace", "List, count and follow the messages of a run.")
    {
        Add(folder);
        filterOptions = new FilterOptions(this, "--", "List");
        outcomes.AcceptOnlyFromAmong([.. Outcomes, "dropped"]);
        count.AcceptOnlyFromAmong("type", "link", "outcome");
        format.AcceptOnlyFromAmong("table", "jsonl", "csv", "mermaid", "pcap");
        Array.ForEach<Option>([outcomes, noChatter, why, effects, events, frames, count, limit, format], Add);
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        CheckCombination(parsed);
        using var trace = new TraceReader(RunFolder.Open(parsed.GetRequiredValue(folder)).TracePath);
        var fates = (parsed.GetValue(outcomes) ?? []).SelectMany(fate => fate == "dropped" ? Outcomes[(int)Outcome.OutOfRange..] : [fate]);
        var filter = filterOptions.Read(parsed, trace.Scene, trace.FindLabel) with
        {
            Outcomes = [.. fates],
            HiddenTypes = parsed.GetValue(noChatter) ? trace.Scene.Chatter : [],
        };
        SummaryPrinter.PrintNotices(trace.IsFinished ? trace.Gaps : trace.Gaps.Append("The run has not finished, so its trace may go on."));

        var (style, most) = (parsed.GetValue(format), parsed.GetValue(limit) ?? int.MaxValue);
        if (WantsFrames(parsed) && !trace.HasFrames)
        {
            throw new InputException("this run has no frames, as it was not made with radio.mac: csma");
        }

        using var stream = Console.OpenStandardOutput();
        if (style == "pcap")
        {
            Pcap.Write(trace.Frames(filter).Take(most), stream);
            return ExitStatus.Fine;
        }

        using var output = new StreamWriter(stream, bufferSize: 1 << 16) { NewLine = "\n" };
        if (style == "mermaid")
        {
            WriteMermaid(Messages(parsed, trace, filter).SelectMany(trace.RowsOf).Take(most), output);
            return ExitStatus.Fine;
        }

        var listing = List(parsed, trace, filter);
        listing = parsed.GetValue(limit) is null ? listing : listing with { Rows = listing.Rows.Take(most) };
        switch (style)
        {
            case "jsonl":
                listing.WriteJsonLines(stream);
                break;
            case "csv":
                listing.WriteCsv(output);
                break;
            default:
                listing.WriteTable(output);
                break;
        }

        return ExitStatus.Fine;
    }

    private static Listing Count(IEnumerable<Counted> rows, string[] keys)
    {
        var (byType, byLink, byOutcome) = (keys.Contains("type"), keys.Contains("link"), keys.Contains("outcome"));
        var counts = rows.AggregateBy(
            row => (Type: byType ? row.Type : null, From: byLink ? row.From : (DeviceId?)null,
                To: byLink ? row.To ?? (object)"all" : null, Outcome: byOutcome ? row.Outcome : null),
            (Count: 0L, Bits: 0L),
            (sum, row) => (sum.Count + 1, sum.Bits + row.Bits));
        string?[] columns = [byType ? "type" : null, byLink ? "from" : null, byLink ? "to" : null, byOutcome ? "outcome" : null, "count", "bits"];
        return new Listing(
            [.. columns.OfType<string>()],
            counts.OrderByDescending(group => group.Value.Count).Select(group =>
                new object?[] { group.Key.Type, group.Key.From, group.Key.To, group.Key.Outcome, group.Value.Count, group.Value.Bits }.OfType<object>().ToArray()));
    }

    private static void WriteMermaid(IEnumerable<TraceRow> rows, TextWriter output)
    {
        // Mermaid reads a hyphen in a name as the start of an arrow.
        static string Lane(DeviceId device) => device.ToString().Replace('-', '_');
        HashSet<DeviceId> lanes = [];
        output.WriteLine("sequenceDiagram");
        foreach (var row in rows)
        {
            foreach (var device in new[] { row.From, row.To }.Where(lanes.Add))
            {
                output.WriteLine($"  participant {Lane(device)} as {device}");
            }

            var (arrow, fate) = row.ReceivedS is null ? ("--x", $", {row.Outcome}") : ("->>", "");
            output.WriteLine(Terminal.Plain($"  {Lane(row.From)}{arrow}{Lane(row.To)}: {row.Type} {row.Id} at {row.SentS:F3} s{fate}"));
        }
    }

    private bool WantsFrames(ParseResult parsed) => parsed.GetValue(frames) || parsed.GetValue(format) == "pcap";

    private void CheckCombination(ParseResult parsed)
    {
        var (isCount, isMermaid) = (parsed.GetValue(count) is [_, ..], parsed.GetValue(format) == "mermaid");
        var isPcap = parsed.GetValue(format) == "pcap";
        string?[] modes =
        [
            parsed.GetValue(why) is null ? null : why.Name,
            parsed.GetValue(effects) is null ? null : effects.Name,
            parsed.GetValue(events) ? events.Name : null,
            isPcap ? "--format pcap" : parsed.GetValue(frames) ? frames.Name : null,
        ];
        var problem = modes.OfType<string>().ToArray() is [var first, var second, ..] ? $"{first} does not go with {second}"
            : parsed.GetValue(limit) < 0 ? "--limit: cannot be negative"
            : isPcap && isCount ? "--format pcap writes frames, not counts"
            : isPcap && !Console.IsOutputRedirected
                ? "--format pcap is binary; send it to a file, or pipe it to tshark -r -"
            : isMermaid && parsed.GetValue(frames) ? "--format mermaid draws messages, not frames"
            : isMermaid && (isCount || parsed.GetValue(events)) ? "--format mermaid draws messages, not counts or events"
            : parsed.GetValue(events) && (parsed.GetValue(outcomes) is [_, ..] || (isCount && parsed.GetValue(count)!.Any(key => key != "type")))
                ? "--events: events have no link or outcome"
                : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private Listing List(ParseResult parsed, TraceReader trace, TraceFilter filter)
    {
        var keys = parsed.GetValue(count) ?? [];
        if (parsed.GetValue(events))
        {
            var facts = trace.Events(filter);
            return keys.Length == 0
                ? Listing.Of(facts.Select(stored => EventRow.Of(stored, trace.Roster)))
                : new Listing(["type", "count"], facts.CountBy(fact => fact.Type).OrderByDescending(group => group.Value).Select(group => new object?[] { group.Key, (long)group.Value }));
        }

        if (parsed.GetValue(frames))
        {
            return keys.Length == 0
                ? Listing.Of(trace.Frames(filter), trace.Roster)
                : Count(trace.Frames(filter).Select(frame => Counted.Of(frame, trace.Roster)), keys);
        }

        var messages = Messages(parsed, trace, filter);
        return keys.Length > 0 ? Count(messages.SelectMany(trace.RowsOf).Select(Counted.Of), keys)
            : parsed.GetValue(format) == "table" ? Listing.Brief(messages, trace.Roster)
            : Listing.Of(messages.SelectMany(trace.RowsOf));
    }

    private IEnumerable<StoredMessage> Messages(ParseResult parsed, TraceReader trace, TraceFilter filter)
    {
        var option = parsed.GetValue(why) is null ? effects : why;
        if (parsed.GetValue(option) is not { } id)
        {
            return trace.Messages(filter);
        }

        if (!trace.Fates(id).Any())
        {
            throw new InputException($"{option.Name}: the trace has no message {id}");
        }

        var related = option == why ? trace.CausesBackwards(id).Reverse().ToArray() : trace.Effects(id);
        if (related is StoredMessage[] and [{ Cause: { } missing }, ..])
        {
            SummaryPrinter.PrintNotices([$"The chain goes on before message {missing}, which was not recorded."]);
        }

        // A table has room for all the fates of the message that was asked about.
        if (option == why && parsed.GetValue(format) == "table")
        {
            related = related.SkipLast(1).Concat(trace.Fates(id));
        }

        return related.Select(message => filter.Narrow(message, trace.Roster)).OfType<StoredMessage>();
    }

    /// <summary>What a count needs of a message or a frame. A broadcast frame has no one receiver.</summary>
    private readonly record struct Counted(string Type, DeviceId From, DeviceId? To, string Outcome, long Bits)
    {
        public static Counted Of(TraceRow row) => new(row.Type, row.From, row.To, row.Outcome, row.Bits);

        public static Counted Of(StoredFrame frame, Roster roster) => new(
            frame.Type,
            roster.IdOf(frame.Sender),
            frame.Receiver is { } to ? roster.IdOf(to) : null,
            frame.Outcome ?? "broadcast",
            CsmaSettings.BitsOnAir(frame.Bytes));
    }
}
