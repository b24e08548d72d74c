using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Running.Stressing;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors;

/// <summary>A schedule that breaks an invariant, shrunk so that no fault in it can be left out.</summary>
/// <param name="Run">Which schedule it came from, counting from one.</param>
/// <param name="Violation">What the shrunk schedule breaks. A handler that throws breaks <c>no-exception</c>.</param>
/// <param name="Faults">The shrunk schedule, a line of YAML for each fault.</param>
/// <param name="Scenario">The scenario with that schedule, which replays the failure.</param>
public sealed record StressFailure(int Run, Violation Violation, ImmutableArray<string> Faults, Scenario Scenario)
{
    public override string ToString() => $"{Violation.Invariant} at {Violation.Time}: {Violation.Detail}; faults: [{string.Join(", ", Faults)}]";
}

/// <summary>The mean of each metric over the runs that had this many faults added.</summary>
public sealed record Degradation(int Faults, int Runs, IReadOnlyDictionary<string, double?> Metrics);

public sealed record StressReport(int Runs, ImmutableArray<StressFailure> Failures, ImmutableArray<Degradation> Degradation);

/// <summary>Searches for a fault schedule that breaks an invariant.</summary>
public static class Stress
{
    /// <summary>The shadowed schedules take turns on this many deviations, evenly spaced up to the greatest.</summary>
    private const int Deviations = 4;

    /// <summary>Runs a scenario under that many random schedules, on all cores. Its seed decides them.</summary>
    public static StressReport Search(Scenario scenario, int runs, CancellationToken cancellation = default) =>
        Search(scenario, runs, shadowing: 0, progress: null, cancellation);

    /// <summary>With shadowing, half of the schedules run on the log-distance radio, at up to that many dB.</summary>
    internal static StressReport Search(
        Scenario scenario, int runs, double shadowing, Action<int>? progress, CancellationToken cancellation)
    {
        var options = new RunOptions { Threads = 1, Cancellation = cancellation };
        var own = Prepare(scenario, options);
        var undisturbed = own.Undisturbed;
        Target[] shadowed = [.. Enumerable.Range(1, shadowing > 0 ? Deviations : 0)
            .Select(step => FormattableString.Invariant($"radio.shadowing={shadowing * step / Deviations} dB"))
            .Select(deviation => Shadow(own, deviation, options))];

        // The radio changes once each number of faults has had its turn.
        Target TargetOf(int run) => run / ScheduleGenerator.MostFaults is var turn && turn % 2 == 1 && shadowing > 0
            ? shadowed[^(1 + (turn / 2 % Deviations))]
            : own;

        var results = new (int Faults, Summary? Summary, StressFailure? Failure)[runs];
        var done = 0;
        try
        {
            var oneByOne = Partitioner.Create(Enumerable.Range(0, runs), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, run =>
            {
                var (target, _, generator) = TargetOf(run);
                var added = generator.Draw(run);
                ImmutableArray<FaultSettings> schedule = [.. target.Settings.Faults, .. added];
                var (summary, violations) = Try(WithFaults(target, schedule), options);
                var failure = violations is [var first, ..]
                    ? Shrink(target, schedule, run + 1, first.Invariant, options)
                    : null;
                results[run] = (added.Length, summary, failure);
                progress?.Invoke(Interlocked.Increment(ref done));
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        var finished = results.Prepend((Faults: 0, Summary: undisturbed, Failure: null)).Where(result => result.Summary is not null);
        return new StressReport(
            runs,
            [.. results.Select(result => result.Failure).OfType<StressFailure>()],
            [.. finished.GroupBy(result => result.Faults, result => result.Summary!).OrderBy(group => group.Key).Select(group => Average(group, undisturbed))]);
    }

    private static Target Prepare(Scenario scenario, RunOptions options)
    {
        var activity = new Activity();
        var undisturbed = Runner.Run(scenario, options with { Recorder = activity });
        var generator = new ScheduleGenerator(scenario.World, Time.FromSeconds(undisturbed.EndS), activity);
        return new Target(scenario, undisturbed, generator);
    }

    /// <summary>If shadowing alone makes a handler throw, the schedules are left to report that.</summary>
    private static Target Shadow(Target own, string deviation, RunOptions options)
    {
        var scenario = own.Scenario.With("radio.model=log-distance", deviation);
        try
        {
            return Prepare(scenario, options);
        }
        catch (RunException)
        {
            return own with { Scenario = scenario };
        }
    }

    private static Scenario WithFaults(Scenario scenario, ImmutableArray<FaultSettings> faults) =>
        scenario.With($"faults=[{string.Join(", ", faults.Select(FaultSchedule.Describe))}]");

    private static (Summary? Summary, ImmutableArray<Violation> Violations) Try(Scenario scenario, RunOptions options)
    {
        try
        {
            var summary = Runner.Run(scenario, options);
            return (summary, summary.Violations);
        }
        catch (RunException error)
        {
            return (null, [new Violation("no-exception", error.Culprit?.At ?? Time.Zero, error.Culprit is var (device, _) ? [device] : [], error.Message, null)]);
        }
    }

    private static StressFailure Shrink(Scenario scenario, ImmutableArray<FaultSettings> schedule, int run, string invariant, RunOptions options)
    {
        Violation? Breach(ImmutableArray<FaultSettings> faults) =>
            Try(WithFaults(scenario, faults), options).Violations.FirstOrDefault(violation => violation.Invariant == invariant);

        var smallest = Shrinker.Shrink(schedule, faults => Breach(faults) is not null);
        var violation = Breach(smallest) ?? throw new RunException($"schedule {run} broke {invariant} once but not again: the protocol does not repeat itself");
        return new StressFailure(run, violation, [.. smallest.Select(FaultSchedule.Describe)], WithFaults(scenario, smallest));
    }

    private static Degradation Average(IGrouping<int, Summary> runs, Summary undisturbed) => new(
        runs.Key,
        runs.Count(),
        new OrderedDictionary<string, double?>(undisturbed.Metrics.Keys.Select(name =>
            KeyValuePair.Create(name, runs.Average(summary => summary.Metrics.GetValueOrDefault(name))))));

    /// <summary>A scenario on one radio, with the schedules that are aimed at its undisturbed run.</summary>
    private sealed record Target(Scenario Scenario, Summary Undisturbed, ScheduleGenerator Generator);
}
