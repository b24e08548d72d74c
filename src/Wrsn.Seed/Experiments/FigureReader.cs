using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>Checks an item of <c>figures</c> against its study's axes. Metrics and charts can be checked only once something has run.</summary>
internal static class FigureReader
{
    public static FigureRequest Read(Node node, string key, ImmutableArray<Axis> axes)
    {
        var figure = node is Scalar { Text: { } metric } ? new FigureSettings { Metric = [metric] } : Values.Binder.Bind<FigureSettings>(node, key);
        var problem = figure.Metric.IsEmpty == figure.Chart is null ? "a figure has either a metric or a chart"
            : figure.Chart is null && (figure.Hold || !figure.Lines.IsEmpty) ? "lines and hold go with a chart, not a metric"
            : figure.Chart is not null && figure.X is not null ? "a chart has its own x"
            : figure.Chart is not null && figure.Statistic == Statistic.Share ? "a share goes with a metric, not a chart"
            : figure.Only is not (null or Mapping) ? "only takes axes and their values, such as {variant: [a, b]}"
            : null;
        if (problem is not null)
        {
            throw node.Place.Error(key, problem);
        }

        int AxisCalled(string name, Place place, string at) => axes.Select(axis => axis.Name).ToList().IndexOf(name) is >= 0 and var index
            ? index
            : throw place.Error(at, $"the study has no axis '{name}'; {Keys.Suggest(name, axes.Select(axis => axis.Name))}");

        List<(int Axis, int[] Levels)> filters = [];
        foreach (var (name, wanted) in (figure.Only as Mapping)?.Entries ?? [])
        {
            var at = $"{key}.only.{name}";
            var axis = AxisCalled(name, wanted.Place, at);
            filters.Add((axis, [.. (wanted is Scalar ? [wanted] : Values.Of(wanted, at)).Select(value => LevelCalled(axes[axis], value, at))]));
        }

        return new FigureRequest(
            figure,
            node.Place,
            figure.X is null ? Math.Min(1, axes.Length - 1) : AxisCalled(figure.X, node.PlaceOf("x"), $"{key}.x"),
            setup => filters.All(filter => filter.Levels.Contains(setup.Levels[filter.Axis])));
    }

    private static int LevelCalled(Axis axis, Node value, string key)
    {
        var text = Values.TextOf(value);
        return axis.Levels.ToList().FindIndex(level => level.IsCalled(text)) is >= 0 and var index
            ? index
            : throw value.Place.Error(key, $"the axis has no value '{text}'; choose from {string.Join(", ", axis.Levels.Select(level => level.Label))}");
    }
}
