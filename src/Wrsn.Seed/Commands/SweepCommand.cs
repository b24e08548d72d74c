using System.CommandLine;
using System.Text.Json;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Seed.Experiments;

namespace Wrsn.Seed.Commands;

internal sealed class SweepCommand : WrsnCommand
{
    private const int ProblemsShown = 10;

    private readonly Argument<string[]> files = new("EXPERIMENT") { Description = "One or more experiment files", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> output = new("--out") { Description = "The sweep's folder; runs/EXPERIMENT-sweep unless given", HelpName = "DIR" };
    private readonly Option<int?> seeds = new("--seeds") { Description = "Use seeds 1 to N in every study", HelpName = "N" };
    private readonly Option<string[]> set = new("--set") { Description = "Override a scenario key in every study; may be repeated", HelpName = "KEY=VALUE" };
    private readonly Option<string[]> study = new("--study") { Description = "Only the study of this name; may be repeated", HelpName = "NAME" };
    private readonly Option<bool> tiny = new("--tiny") { Description = "Try the files out: check every scenario, and run each variant once on a small network" };
    private readonly Option<bool> json = ScenarioOptions.NewJsonOption();
    private readonly ClusterOptions clusterOptions;

    public SweepCommand()
        : base("sweep", "Run a parameter study over many seeds, and plot it.")
    {
        Add(files);
        Array.ForEach<Option>([output, seeds, set, study, tiny, json], Add);
        clusterOptions = new ClusterOptions(this);
    }

    protected override bool StopsGracefully => true;

    protected override ExitStatus Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetRequiredValue(files);
        var reader = new StudyReader(new SweepOptions
        {
            Seeds = parsed.GetValue(seeds) is < 1 or > Values.Most ? throw new InputException($"--seeds: must be from 1 to {Values.Most}") : parsed.GetValue(seeds),
            Set = [.. parsed.GetValue(set) ?? []],
            Studies = [.. parsed.GetValue(study) ?? []],
            Tiny = parsed.GetValue(tiny),
        });
        var studies = reader.Read(paths);
        SummaryPrinter.PrintNotices(reader.Notices);

        Logging.Start(null);
        using var cluster = clusterOptions.Prepare(parsed);
        var name = $"{Path.GetFileNameWithoutExtension(paths[0])}-{(parsed.GetValue(tiny) ? "tiny" : "sweep")}";
        using var folder = SweepFolder.Open(parsed.GetValue(output) ?? Path.Combine("runs", name));
        var sweep = new Sweep(studies, folder);
        Console.Error.WriteLine($"{sweep.Missing} runs to do, {sweep.Reused} kept from before");
        var (workers, processesHere) = (cluster?.StartPool(cancellation) ?? [], cluster?.HostsOnThisMachine ?? 1);
        var runners = sweep.LocalRunners(Math.Max(1, Environment.ProcessorCount / processesHere), cancellation).Concat(workers).ToArray();
        var report = Terminal.WithProgress(show =>
        {
            sweep.Run(runners, done => show?.Invoke($"{done} of {sweep.Missing}", (double)done / sweep.Missing), cancellation);
            show?.Invoke("drawing", null);
            return Report.Write(sweep, folder);
        });
        return Present(sweep, report, folder, parsed.GetValue(json));
    }

    private static ExitStatus Present(Sweep sweep, Report report, SweepFolder folder, bool asJson)
    {
        var runs = sweep.Runs.ToLookup(run => run.Outcome.Status);
        var (failed, violated, page) = (runs[RunStatus.Failed].Count(), runs[RunStatus.Violated].Count(), Path.GetFullPath(folder.PathOf(Report.PageName)));
        if (asJson)
        {
            var result = new { SweepFolder.Format, Runs = sweep.Runs.Count(), New = sweep.Missing, sweep.Reused, Failed = failed, Violated = violated, Page = page };
            Console.Out.WriteLine(JsonSerializer.Serialize(result, Json.Indented));
        }
        else
        {
            foreach (var figure in report.Figures.Where(figure => figure.Kind != FigureKind.Chart))
            {
                var table = figure.Tabulate(figure.Curves);
                Console.Out.WriteLine(Terminal.Plain($"{figure.Name}: {figure.YLabel} ({figure.Caption})"));
                Terminal.Table(table.Headings, table.Rows);
            }

            foreach (var study in sweep.Studies.Where(study => !study.DifferingKeys.IsEmpty))
            {
                var table = SharedKeys.Tabulate(study);
                Console.Out.WriteLine(Terminal.Plain($"{study.Name}: the variants differ in these shared keys"));
                Terminal.Table(table.Headings, table.Rows);
            }

            Console.Out.WriteLine(Terminal.Plain($"{sweep.Runs.Count()} runs: {failed} failed, {violated} broke an invariant. Plots and tables: {page}"));
        }

        SummaryPrinter.PrintNotices(report.Notices);
        foreach (var run in runs[RunStatus.Failed].Take(ProblemsShown).Concat(runs[RunStatus.Violated].Take(ProblemsShown)))
        {
            var replay = $"wrsn run {folder.PathOf(SweepFolder.ScenarioOf(run.Setup.Key))} --seed {run.Seed}";
            Console.Error.WriteLine(Terminal.Plain($"{Names.Value(run.Outcome.Status)}: {run.Name}: {run.Outcome.Problem}\n  Replay: {replay}"));
        }

        return !report.Mistakes.IsEmpty ? Fail(ExitStatus.BadInput, string.Join('\n', report.Mistakes))
            : failed > 0 ? ExitStatus.Unfinished
            : violated > 0 ? ExitStatus.Violated
            : ExitStatus.Fine;
    }
}
