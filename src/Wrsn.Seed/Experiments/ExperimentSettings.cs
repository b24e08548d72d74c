using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>The keys of one study.</summary>
internal record StudySettings
{
    [Setting("The study's name in the output.")]
    public string? Name { get; init; }

    [Setting("Its heading on the page and over its plots.")]
    public string? Title { get; init; }

    [Setting("A protocol's name for its preset, a scenario file, or a scenario written in place.")]
    public Node? Scenario { get; init; }

    [Setting("Overrides of the scenario, by dotted key.")]
    public Node? Set { get; init; }

    [Setting("The axes. Every combination of their values is run.")]
    public Node? Vary { get; init; }

    [Setting("The variants. The first is the one that the others are compared with.")]
    public ImmutableArray<Node> Compare { get; init; } = [];

    [Setting("How many seeds, counting from 1; or a list or range of them.")]
    public Node? Seeds { get; init; }

    [Setting("What to plot.")]
    public ImmutableArray<Node> Figures { get; init; } = [];

    [Setting("The last overrides, for --tiny only.")]
    public Node? Tiny { get; init; }
}

/// <summary>The keys of an experiment file: one study, or what several have in common.</summary>
internal sealed record ExperimentSettings : StudySettings
{
    [Setting("Several studies. Each takes the keys that it lacks from the top of the file.")]
    public ImmutableArray<Node> Studies { get; init; } = [];
}

internal sealed record VariantSettings
{
    [Setting("What tables and legends call it.")]
    public string? Label { get; init; }

    [Setting("A scenario in place of the study's.")]
    public Node? Scenario { get; init; }

    [Setting("Its overrides, by dotted key.")]
    public Node? Set { get; init; }
}

internal sealed record RangeSettings
{
    [Setting("The first value.")]
    public string? From { get; init; }

    [Setting("No value is greater.")]
    public string? To { get; init; }

    [Setting("What to add each time.")]
    public string? Step { get; init; }

    [Setting("What to multiply by each time, in place of step.", Min = 1.001, Max = 1e6)]
    public double? Times { get; init; }
}

internal enum Statistic
{
    Mean,
    Median,
    Share,
}

internal sealed record FigureSettings
{
    [Setting("The metrics to plot against an axis.")]
    public ImmutableArray<string> Metric { get; init; } = [];

    [Setting("The title of a chart that the protocol plots within each run, in place of metric.")]
    public string? Chart { get; init; }

    [Setting("Only these lines of the chart.")]
    public ImmutableArray<string> Lines { get; init; } = [];

    [Setting("Whether a run's line keeps its last value after it ends. Otherwise the run drops out there.")]
    public bool Hold { get; init; }

    [Setting("The axis along the bottom; the first unless set.")]
    public string? X { get; init; }

    [Setting("Only these values, by axis.")]
    public Node? Only { get; init; }

    [Setting("Only this many seeds, from the first.", Min = 1)]
    public int? Seeds { get; init; }

    [Setting("How to sum up the seeds.")]
    public Statistic Statistic { get; init; }

    [Setting("Values are divided by this, to change their unit.", Positive = true)]
    public double DivideBy { get; init; } = 1;

    [Setting("Whether the vertical scale is logarithmic.")]
    public bool Log { get; init; }

    [Setting("The heading.")]
    public string? Title { get; init; }

    [Setting("The text along the bottom.")]
    public string? XLabel { get; init; }

    [Setting("The text up the side.")]
    public string? YLabel { get; init; }
}
