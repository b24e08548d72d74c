using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>One variant at one value of each axis: a scenario that lacks only its seed.</summary>
/// <param name="Levels">The index of its level on each axis of its study.</param>
/// <param name="Source">What the scenario is built from.</param>
/// <param name="Key">A hash of the scenario with every default filled in, and of the files that it names.</param>
internal sealed record Setup(ImmutableArray<int> Levels, ScenarioSource Source, string Key)
{
    public static Scenario Build(ScenarioSource source, long seed) => ScenarioBuilder.Build(source.With([$"seed={seed}"]));
}

/// <summary>A figure as its file asks for it. <paramref name="Shows"/> says whether a setup is in it.</summary>
internal sealed record FigureRequest(FigureSettings Settings, Place Place, int XAxis, Func<Setup, bool> Shows);

/// <summary>A validated study. The first of its axes is the variants, which change fastest in its setups.</summary>
internal sealed record Study(
    string Name, string Title, ImmutableArray<Axis> Axes, ImmutableArray<Setup> Setups, ImmutableArray<long> Seeds, ImmutableArray<FigureRequest> Figures)
{
    /// <summary>The title of the file that it came from.</summary>
    public required string Heading { get; init; }

    /// <summary>The shared keys in which its variants differ, with their values where they first do.</summary>
    public ImmutableArray<DifferingKey> DifferingKeys { get; init; } = [];

    /// <summary>Each setup, and the first variant at the same values unless it is that one.</summary>
    public IEnumerable<(Setup Setup, Setup? Baseline)> Pairs =>
        Setups.Select((setup, index) => (setup, setup.Levels[0] == 0 ? null : Setups[index - setup.Levels[0]]));

    public static string Describe(ImmutableArray<Axis> axes, ImmutableArray<int> levels) =>
        string.Join(", ", axes.Zip(levels, (axis, level) => axis.Describe(axis.Levels[level])).Where(text => text.Length > 0));

    public Level LevelOf(Setup setup, int axis) => Axes[axis].Levels[setup.Levels[axis]];
}
