using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Wrsn.Actors;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage;

namespace Wrsn.Seed.Commands;

internal sealed class StressCommand : WrsnCommand
{
    private const int MostRuns = 10_000_000;
    private const int MostShadowing = 20;
    private const int FailuresShown = 5;

    private readonly ScenarioOptions scenarioOptions;
    private readonly Option<int> runs = new("--runs") { Description = "How many random fault schedules to try", HelpName = "N", DefaultValueFactory = _ => 100 };
    private readonly Option<double> shadowing = new("--shadowing")
    {
        Description = "Run half of the schedules on the log-distance radio, with up to this much shadowing in dB",
        HelpName = "DB",
        CustomParser = result => double.TryParse(
            result.Tokens[0].Value.Replace("dB", "", StringComparison.OrdinalIgnoreCase),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var decibels) ? decibels : double.NaN,
    };

    private readonly Option<string> output = new("--out") { Description = "A new or empty folder for the report and the failing scenarios", HelpName = "DIR" };
    private readonly Option<bool> json = ScenarioOptions.NewJsonOption();

    public StressCommand()
        : base("stress", "Search for a fault schedule that breaks an invariant, and shrink it.")
    {
        scenarioOptions = new ScenarioOptions(this);
        Add(runs);
        Add(shadowing);
        Add(output);
        Add(json);
    }

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var scenario = scenarioOptions.Load(parsed);
        var count = parsed.GetValue(runs) is >= 1 and <= MostRuns and var given ? given : throw new InputException($"--runs: must be from 1 to {MostRuns}");
        var decibels = parsed.GetValue(shadowing) is >= 0 and <= MostShadowing and var deviation
            ? deviation
            : throw new InputException($"--shadowing: must be from 0 to {MostShadowing} dB");
        var folder = parsed.GetValue(output) ?? RunCommand.FreshFolder($"{scenario.Protocol.Name}-stress");
        if (Disk.IsOccupied(folder))
        {
            throw new InputException($"--out: {folder} is not empty; choose a new or empty folder");
        }

        Directory.CreateDirectory(folder);
        SummaryPrinter.PrintNotices(scenario.Notices);
        var report = Terminal.WithProgress(show => Stress.Search(
            scenario, count, decibels, done => show?.Invoke($"{done} of {count}", (double)done / count), cancellation));
        var failures = report.Failures.Select(failure => new
        {
            failure.Violation.Invariant,
            Scenario = Save(failure, folder),
            failure.Run,
            failure.Violation.Detail,
            failure.Faults,
        }).ToArray();
        var document = JsonSerializer.Serialize(new { Format = 1, report.Runs, Failures = failures, report.Degradation }, Json.Indented);
        Disk.Write(Path.Combine(folder, "stress.json"), document + "\n");
        if (parsed.GetValue(json))
        {
            Console.Out.WriteLine(document);
        }
        else
        {
            Print(report, folder);
        }

        return report.Failures.IsEmpty ? ExitStatus.Fine : ExitStatus.Violated;
    }

    private static string PathOf(StressFailure failure, string folder) => Path.GetFullPath(Path.Combine(folder, $"failure-{failure.Run}.yaml"));

    private static string Save(StressFailure failure, string folder)
    {
        Disk.Write(PathOf(failure, folder), failure.Scenario.Pack());
        return PathOf(failure, folder);
    }

    private static void Print(StressReport report, string folder)
    {
        Terminal.Table(
            ["Mean, by faults added", .. report.Degradation.Select(level => Terminal.Number(level.Faults))],
            report.Degradation[0].Metrics.Keys.Select(name => report.Degradation.Select(level => Terminal.Number(level.Metrics[name])).Prepend(name)));
        foreach (var kind in report.Failures.GroupBy(failure => failure.Violation.Invariant))
        {
            foreach (var failure in kind.OrderBy(failure => failure.Faults.Length).Take(FailuresShown))
            {
                Console.Out.WriteLine(Terminal.Plain($"{failure}\n  Replay: wrsn run {PathOf(failure, folder)}"));
            }
        }

        Console.Out.WriteLine(Terminal.Plain($"{report.Failures.Length} of {report.Runs} schedules broke an invariant. The report is in {folder}"));
    }
}
