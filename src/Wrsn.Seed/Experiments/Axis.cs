using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>One override of a scenario.</summary>
internal sealed record Change(string Key, Node Value)
{
    public static ImmutableArray<Change> In(Node? node, string key) => node switch
    {
        null => [],
        Mapping map => [.. map.Entries.Select(entry => Of(entry.Key, entry.Value))],
        _ => throw node.Place.Error(key, "expected keys and values, such as {sensors.count: 100}"),
    };

    public static Change Of(string key, Node value) =>
        key == "seed" ? throw value.Place.Error(key, "a study's seeds are given by its key seeds") : new Change(key, value);

    public Node Apply(Node tree) => Layers.Set(tree, Key, Value);
}

/// <summary>One value of an axis, or one variant.</summary>
internal sealed record Level(string Label, ImmutableArray<Change> Changes, Node? Scenario = null)
{
    public Amount? Amount { get; } = Values.AmountOf(Label);

    public bool IsCalled(string text) => Label == text || (Amount is not null && Amount.Si == Values.AmountOf(text)?.Si);
}

/// <summary>One direction in which a study's scenarios differ. The variants are an axis too.</summary>
internal sealed record Axis(string Name, ImmutableArray<Level> Levels)
{
    public const string Variant = "variant";

    public bool IsNumeric => Name != Variant && Levels.All(level => level.Amount is not null);

    public string Label => Symbol.Length == 0 ? Words.OfKey(Name) : $"{Words.OfKey(Name)} ({Symbol})";

    private bool OneUnit => Levels.All(level => level.Amount!.Symbol == Levels[0].Amount!.Symbol);

    private string Symbol => !IsNumeric ? "" : OneUnit ? Levels[0].Amount!.Symbol : Quantity.SymbolOf(Levels.Max(level => level.Amount!.Unit));

    public static Axis OfVariants(ImmutableArray<Node> compare) => compare.IsEmpty
        ? new Axis(Variant, [new Level("", [])])
        : Checked(new Axis(Variant, [.. compare.Select((node, index) => VariantOf(node, Keys.Join("compare", index)))]), compare[0].Place, "compare");

    public static IEnumerable<Axis> In(Node? vary) => vary switch
    {
        null => [],
        Mapping map => map.Entries.Select(entry => Read(entry.Key, entry.Value)),
        _ => throw vary.Place.Error("vary", "expected keys and their values, such as {sensors.count: [100, 200]}"),
    };

    /// <summary>Where the levels stand on a plot: at their numbers if they are numbers, else side by side.</summary>
    public double[] Positions()
    {
        var (numeric, asWritten) = (IsNumeric, IsNumeric && OneUnit);
        return [.. Levels.Select((level, index) => !numeric ? index : asWritten ? level.Amount!.Number : level.Amount!.Si)];
    }

    public string Describe(Level level) => Name == Variant ? level.Label : $"{Name} = {level.Label}";

    public string InWords(Level level) => Name == Variant ? level.Label : $"{Words.OfKey(Name)} = {level.Label}";

    private static Level VariantOf(Node node, string key)
    {
        if (node is Scalar { Text: { } name })
        {
            return new Level(name, [new Change("protocol.variant", node)]);
        }

        var variant = Values.Binder.Bind<VariantSettings>(node, key);
        var label = variant.Label ?? (variant.Scenario as Scalar)?.Text ?? throw node.Place.Error(key, "this variant needs a label");
        return new Level(label, Change.In(variant.Set, Keys.Join(key, "set")), variant.Scenario);
    }

    private static Axis Read(string name, Node node)
    {
        var key = Keys.Join("vary", name);
        var lists = node is Mapping together && !Values.IsRange(node)
            ? together.Entries.Select(entry => (entry.Key, Items: Values.Of(entry.Value, Keys.Join(key, entry.Key)))).ToArray()
            : [(Key: name, Items: Values.Of(node, key))];
        var varied = lists.Where(list => list.Key != "labels").ToArray();
        if (Tables.OwnColumns.Contains(name))
        {
            throw node.Place.Error(key, "the output has a column of this name already; variants go under compare, and seeds under seeds");
        }

        if (varied.Length == 0 || lists.Any(list => list.Items.Length != lists[0].Items.Length))
        {
            throw node.Place.Error(key, varied.Length == 0
                ? "this axis varies no key"
                : $"keys that move together need equally many values: {string.Join(", ", lists.Select(list => $"{list.Key} has {list.Items.Length}"))}");
        }

        var labels = lists.FirstOrDefault(list => list.Key == "labels", varied[0]).Items;
        var levels = labels.Select((label, index) => new Level(Values.TextOf(label), [.. varied.Select(list => Change.Of(list.Key, list.Items[index]))]));
        return Checked(new Axis(name, [.. levels]), node.Place, key);
    }

    private static Axis Checked(Axis axis, Place place, string key) =>
        axis.Levels.GroupBy(level => (object?)level.Amount?.Si ?? level.Label).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw place.Error(key, $"'{twice.Last().Label}' is there twice; each needs a value or label of its own")
            : axis;
}
