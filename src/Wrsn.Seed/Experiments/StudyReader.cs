using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>What the command line changes in every study.</summary>
internal sealed record SweepOptions
{
    public int? Seeds { get; init; }

    public ImmutableArray<string> Set { get; init; } = [];

    /// <summary>Only the studies of these names, if any are given.</summary>
    public ImmutableArray<string> Studies { get; init; } = [];

    public bool Tiny { get; init; }
}

/// <summary>Turns experiment files into studies. Every scenario is built once here, so that a mistake shows before anything runs.</summary>
internal sealed partial class StudyReader(SweepOptions options)
{
    private const int DefaultSeeds = 20;
    private const int MostRuns = 1_000_000;

    /// <summary>Each file is read once, so that editing it during a sweep cannot put a result under the wrong key.</summary>
    private readonly ConcurrentDictionary<string, InputFile> files = [];

    private readonly Dictionary<string, ScenarioSource> scenarios = [];

    /// <summary>What the user should know about how the input was read.</summary>
    public SortedSet<string> Notices { get; } = new(StringComparer.Ordinal);

    public ImmutableArray<Study> Read(IEnumerable<string> paths)
    {
        var drafts = paths.SelectMany(Drafts).ToArray();
        foreach (var twice in drafts.GroupBy(draft => draft.Name, StringComparer.OrdinalIgnoreCase).Where(same => same.Count() > 1))
        {
            throw twice.Last().Place.Error("name", $"the study at {twice.First().Place} is also called {twice.Key}");
        }

        var names = drafts.Select(draft => draft.Name).ToArray();
        foreach (var name in options.Studies.Except(names))
        {
            throw new InputException($"--study: there is no study '{name}'; {Keys.Suggest(name, names)}");
        }

        return [.. drafts.Where(draft => options.Studies.IsEmpty || options.Studies.Contains(draft.Name)).Select(Build)];
    }

    private static IEnumerable<Draft> Drafts(string path)
    {
        var root = YamlReader.Read(TextFile.Decode(InputFile.Read(path)), new Place(path, 1, Path.GetDirectoryName(path) ?? ""));
        var top = Values.Binder.Bind<ExperimentSettings>(root);
        var name = top.Name ?? Path.GetFileNameWithoutExtension(path);
        return top.Studies.IsEmpty
            ? [new Draft(SafeName(name), root.Place, top, new StudySettings())]
            : top.Studies.Select((node, index) =>
            {
                var own = Values.Binder.Bind<StudySettings>(node, Keys.Join("studies", index));
                return new Draft(SafeName(own.Name ?? $"{name}-{index + 1}"), node.Place, top, own);
            });
    }

    /// <summary>A study's name becomes part of its plots' file names.</summary>
    private static string SafeName(string name) => NotInName().Replace(name[..Math.Min(name.Length, 100)], "-");

    [GeneratedRegex(@"[^\p{L}\p{Nd}_-]+")]
    private static partial Regex NotInName();

    private static ImmutableArray<long> SeedsOf(Node? node)
    {
        long Whole(Node item) => long.TryParse(Values.TextOf(item), CultureInfo.InvariantCulture, out var number)
            ? number
            : throw item.Place.Error("seeds", $"'{Values.TextOf(item)}' is not a whole number");

        ImmutableArray<long> seeds = node switch
        {
            null => FirstSeeds(DefaultSeeds),
            Scalar => Whole(node) is >= 1 and <= Values.Most and var count ? FirstSeeds((int)count) : throw node.Place.Error("seeds", $"must be from 1 to {Values.Most}"),
            _ => [.. Values.Of(node, "seeds").Select(Whole)],
        };
        return seeds.Distinct().Count() == seeds.Length ? seeds : throw node!.Place.Error("seeds", "a seed is there twice");
    }

    private static ImmutableArray<long> FirstSeeds(int count) => [.. Enumerable.Range(1, count).Select(seed => (long)seed)];

    /// <summary>Every choice of one level from each axis, with the variants changing fastest.</summary>
    private static IEnumerable<ImmutableArray<int>> Combinations(ImmutableArray<Axis> axes) =>
        axes.Skip(1).Append(axes[0])
            .Aggregate<Axis, IEnumerable<ImmutableArray<int>>>([[]], (heads, axis) => heads.SelectMany(head => Enumerable.Range(0, axis.Levels.Length).Select(head.Add)))
            .Select(levels => levels[..^1].Insert(0, levels[^1]));

    /// <summary>The protocol's small scenario as overrides, less what would undo the choice of a variant.</summary>
    private static ImmutableArray<Change> SmallScenario(Scenario scenario)
    {
        var name = $"{scenario.Protocol.Name}-small.yaml";
        using var reader = new StreamReader(scenario.Protocol.GetType().Assembly.GetManifestResourceStream(name) ?? Stream.Null);
        if (YamlReader.Read(reader.ReadToEnd(), new Place(name, 1, "")) is not Mapping small)
        {
            return [];
        }

        (small.Find("protocol") as Mapping)?.Entries.Remove("variant");
        return [.. small.Entries.Select(entry => new Change(entry.Key, entry.Value))];
    }

    private static ScenarioSource With(ScenarioSource source, IEnumerable<Change> changes) =>
        source with { Overrides = [.. source.Overrides, .. changes.Select(change => new Func<Node, Node>(change.Apply))] };

    private Study Build(Draft draft)
    {
        var (name, place, top, own) = draft;
        ImmutableArray<Axis> axes = [Axis.OfVariants(own.Compare.IsEmpty ? top.Compare : own.Compare), .. Axis.In(own.Vary ?? top.Vary)];
        var seeds = SeedsOf(own.Seeds ?? top.Seeds);
        seeds = options.Seeds is { } count ? FirstSeeds(count) : options.Tiny ? seeds[..1] : seeds;
        if (axes.Aggregate((double)seeds.Length, (runs, axis) => runs * axis.Levels.Length) > MostRuns)
        {
            throw place.Error("", $"the study {name} has more than the limit of {MostRuns} runs");
        }

        var figures = (own.Figures.IsEmpty ? top.Figures : own.Figures).Select((node, index) => FigureReader.Read(node, Keys.Join("figures", index), axes)).ToImmutableArray();
        var varied = axes.SelectMany(axis => axis.Levels).SelectMany(level => level.Changes).Select(change => change.Key).Append("seed");
        Notices.UnionWith(options.Set.Select(assignment => assignment.Split('=')[0].Trim()).Intersect(varied)
            .Select(key => $"--set {key} gives way to the values that {name} has for it"));

        List<Setup> setups = [];
        List<OrderedDictionary<string, string>> variants = [];
        var differing = new OrderedDictionary<string, DifferingKey>();
        foreach (var levels in Combinations(axes))
        {
            try
            {
                var chosen = axes.Select((axis, index) => axis.Levels[levels[index]]).ToArray();
                var origin = chosen[0].Scenario ?? own.Scenario ?? top.Scenario ?? throw place.Error("scenario", "a study needs a scenario: a protocol's name or a file");
                var source = With(SourceOf(origin), [.. Change.In(top.Set, "set"), .. Change.In(own.Set, "set")]).With(options.Set);
                source = With(source, chosen.SelectMany(level => level.Changes));
                var scenario = Setup.Build(source, seeds[0]);
                variants.Add(SharedKeys.Of(scenario));
                if (variants.Count == axes[0].Levels.Length)
                {
                    SharedKeys.Differing(variants).ToList().ForEach(key => differing.TryAdd(key.Key, key));
                    variants.Clear();
                }

                if (options.Tiny && levels[1..].Any(level => level > 0))
                {
                    continue;
                }

                if (options.Tiny)
                {
                    source = With(source, [.. SmallScenario(scenario), .. Change.In(top.Tiny, "tiny"), .. Change.In(own.Tiny, "tiny")]);
                    scenario = Setup.Build(source, seeds[0]);
                }

                Notices.UnionWith(scenario.Notices.Select(notice => $"with seed {seeds[0]}: {notice}"));
                setups.Add(new Setup(levels, source, SweepFolder.KeyOf(scenario)));
            }
            catch (InputException error) when (Study.Describe(axes, levels) is { Length: > 0 } where)
            {
                throw new InputException($"{error.Message} (in {name}: {where})");
            }
        }

        if (differing.Count > 0)
        {
            Notices.Add($"the variants of {name} differ in {string.Join(", ", differing.Keys)}; "
                + "give those keys under set to compare like with like");
        }

        // A tiny study has only the first values, so a figure of other values shows those instead.
        figures = options.Tiny ? [.. figures.Select(figure => figure with { Shows = _ => true })] : figures;
        return new Study(name, own.Title ?? (top.Studies.IsEmpty ? top.Title : null) ?? name, axes, [.. setups], seeds, figures)
        {
            Heading = top.Title ?? Path.GetFileNameWithoutExtension(place.Source),
            DifferingKeys = [.. differing.Values],
        };
    }

    private ScenarioSource SourceOf(Node node)
    {
        InputFile ReadOnce(string path) => files.GetOrAdd(path, InputFile.Read);
        if (node is not Scalar { Text: { } text })
        {
            return new ScenarioSource(node, ReadOnce);
        }

        var beside = Path.Combine(node.Place.Folder, text);
        var path = File.Exists(beside) || text.AsSpan().ContainsAny(@"./\") ? beside : text;
        try
        {
            return scenarios[path] = scenarios.GetValueOrDefault(path) ?? Scenario.SourceOf(path) with { ReadFile = ReadOnce };
        }
        catch (InputException error)
        {
            throw node.Place.Error("scenario", error.Message);
        }
    }

    /// <summary>A study's own keys, and those at the top of its file.</summary>
    private sealed record Draft(string Name, Place Place, ExperimentSettings Top, StudySettings Own);
}
