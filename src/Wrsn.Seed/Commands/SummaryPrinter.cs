using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Commands;

/// <summary>Tells a person, or a script, how a run went.</summary>
internal static class SummaryPrinter
{
    private const int CausesShown = 8;
    private const int PayloadShown = 200;

    public static ExitStatus Print(Summary summary, RunFolder folder, bool asJson, IEnumerable<string>? printed = null)
    {
        PrintNotices([.. summary.Notices.Except(printed ?? []), .. summary.Execution.Warnings]);
        if (asJson)
        {
            Console.Out.WriteLine(summary.ToJson());
        }
        else
        {
            PrintTable(summary, folder);
        }

        foreach (var violation in summary.Violations.DistinctBy(violation => violation.Invariant))
        {
            PrintViolation(violation, folder);
        }

        return summary.Violations.IsEmpty ? ExitStatus.Fine : ExitStatus.Violated;
    }

    public static void PrintNotices(IEnumerable<string> notices)
    {
        foreach (var notice in notices)
        {
            Console.Error.WriteLine($"notice: {Terminal.Plain(notice)}");
        }
    }

    private static void PrintTable(Summary summary, RunFolder folder)
    {
        var (devices, messages) = (summary.Devices, summary.Messages);
        var name = summary.Variant is { } variant ? $"{summary.Protocol} ({variant})" : summary.Protocol;
        Console.Out.WriteLine(Terminal.Plain(
            $"{name}, seed {summary.Seed}: {devices.Sensors} sensors and {devices.Vehicles} vehicles for {Terminal.Number(summary.EndS)} s"));
        Terminal.Table(
            ["Result", "Value"],
            [
                .. summary.Metrics.Select(metric => new[] { metric.Key, Terminal.Number(metric.Value) }),
                ["messages delivered", Terminal.Number(messages.Delivered)],
                ["messages dropped", Terminal.Number(messages.Dropped)],
                ["violations", Terminal.Number(summary.Violations.Length)],
            ]);
        Console.Out.WriteLine($"Fingerprint {summary.Fingerprint}. Results are in {Terminal.Plain(folder.Path)}");
        if (File.Exists(folder.ReportPath))
        {
            Console.Out.WriteLine(Terminal.Plain($"To see the run, open {folder.ReportPath} or use 'wrsn view {folder.Path}'"));
        }
    }

    private static void PrintViolation(Violation violation, RunFolder folder)
    {
        Console.Error.WriteLine(Terminal.Plain(
            $"violation of {violation.Invariant} at {violation.Time} ({string.Join(", ", violation.Devices)}): {violation.Detail}"));
        if (violation.Cause is not { } cause)
        {
            return;
        }

        if (!File.Exists(folder.TracePath))
        {
            Console.Error.WriteLine($"  It followed message {cause}. Run again with a trace to see what led to it.");
            return;
        }

        using var trace = new TraceReader(folder.TracePath);
        var chain = trace.CausesBackwards(cause, violation.Devices).Take(CausesShown).Reverse().SelectMany(trace.RowsOf).ToArray();
        if (chain.Length == 0)
        {
            Console.Error.WriteLine($"  It followed message {cause}, which was not recorded. Run again with --trace full to see what led to it.");
            return;
        }

        foreach (var row in chain)
        {
            var payload = row.Payload.Length > PayloadShown ? row.Payload[..PayloadShown] + "..." : row.Payload;
            Console.Error.WriteLine(Terminal.Plain($"  {row.SentS,12:F3} s  {row.From} -> {row.To}  {row.Type} {payload}"));
        }

        Console.Error.WriteLine($"  The whole chain: wrsn trace {Terminal.Plain(folder.Path)} --why {cause}");
    }
}
