using System.Collections.Concurrent;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Seed.Experiments;

/// <summary>One row of <c>runs.csv</c>.</summary>
internal sealed record StudyRun(Study Study, Setup Setup, long Seed, Outcome Outcome)
{
    public string Name => string.Join(", ", new[] { Study.Name, Study.Describe(Study.Axes, Setup.Levels), $"seed {Seed}" }.Where(part => part.Length > 0));
}

/// <summary>The runs of some studies. A scenario and seed that several of them share is run once.</summary>
internal sealed class Sweep
{
    private readonly ConcurrentDictionary<(string Key, long Seed), Outcome> outcomes = [];
    private readonly List<(Setup Setup, long Seed)> missing = [];
    private readonly HashSet<string> charts;
    private readonly SweepFolder folder;

    /// <summary>Takes from the folder what it has kept.</summary>
    public Sweep(ImmutableArray<Study> studies, SweepFolder folder)
    {
        (Studies, this.folder) = (studies, folder);
        charts = [.. studies.SelectMany(study => study.Figures).Select(figure => figure.Settings.Chart).OfType<string>()];

        // Seed by seed, so that an interrupted sweep leaves whole curves for a smaller --seeds.
        var runs = studies.SelectMany(study => study.Seeds.SelectMany((seed, turn) => study.Setups.Select(setup => (Setup: setup, Seed: seed, Turn: turn))));
        foreach (var (setup, seed, turn) in runs.OrderBy(run => run.Turn).DistinctBy(run => (run.Setup.Key, run.Seed)))
        {
            if (turn == 0)
            {
                folder.KeepScenario(setup, seed);
            }

            if (folder.Find(setup.Key, seed) is { } kept)
            {
                outcomes[(setup.Key, seed)] = Outcome.Of(kept, charts);
            }
            else
            {
                missing.Add((setup, seed));
            }
        }

        Reused = outcomes.Count;
    }

    public ImmutableArray<Study> Studies { get; }

    public int Reused { get; }

    public int Missing => missing.Count;

    public IEnumerable<StudyRun> Runs =>
        from study in Studies from setup in study.Setups from seed in study.Seeds select new StudyRun(study, setup, seed, outcomes[(setup.Key, seed)]);

    /// <summary>A runner in this process for each core. With fewer runs than cores, each run gets several.</summary>
    public IEnumerable<Func<Scenario, RunResult>> LocalRunners(int cores, CancellationToken cancellation)
    {
        var count = Math.Clamp(Missing, 1, cores);
        var options = new RunOptions { Threads = cores / count, Cancellation = cancellation };
        return Enumerable.Repeat<Func<Scenario, RunResult>>(scenario => Runner.RunWithSeries(scenario, options), count);
    }

    /// <summary>Carries out the missing runs. One that fails is noted and not kept, so the next sweep tries it again.</summary>
    public void Run(IReadOnlyList<Func<Scenario, RunResult>> runners, Action<int>? progress, CancellationToken cancellation)
    {
        var done = 0;
        RunQueue.Drain(
            missing,
            runners,
            (job, runner) =>
            {
                outcomes[(job.Setup.Key, job.Seed)] = Attempt(job.Setup, job.Seed, runner);
                progress?.Invoke(Interlocked.Increment(ref done));
            },
            cancellation);
    }

    /// <summary>A setup's outcomes in the order of the study's seeds.</summary>
    public IEnumerable<Outcome> Of(Study study, Setup setup) => study.Seeds.Select(seed => outcomes[(setup.Key, seed)]);

    public IEnumerable<Outcome> Of(Study study) => study.Setups.SelectMany(setup => Of(study, setup));

    public IEnumerable<string> MetricsOf(Study study) => Of(study).SelectMany(outcome => outcome.Metrics.Keys).Distinct();

    public IEnumerable<double?> Samples(Study study, Setup setup, string metric) => Of(study, setup).Select(outcome => outcome[metric]);

    /// <summary>Seed by seed, a setup's value less its baseline's; undefined where either is.</summary>
    public IEnumerable<double?> Differences(Study study, Setup setup, Setup baseline, string metric) =>
        Samples(study, setup, metric).Zip(Samples(study, baseline, metric), (own, other) => own - other);

    private Outcome Attempt(Setup setup, long seed, Func<Scenario, RunResult> runner)
    {
        RunResult result;
        try
        {
            result = runner(Setup.Build(setup.Source, seed));
        }
        catch (Exception error) when (error is not (HostLostException or OperationCanceledException))
        {
            return Outcome.Failure(error is RunException or InputException ? error.Message : $"{error.GetType().Name}: {error.Message}");
        }

        return Outcome.Of(folder.Keep(setup.Key, result), charts);
    }
}
