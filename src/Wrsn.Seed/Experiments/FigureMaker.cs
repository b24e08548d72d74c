using MathNet.Numerics;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Seed.Experiments;

/// <summary>Works out a study's figures from its runs.</summary>
internal sealed class FigureMaker(Sweep sweep, Study study)
{
    /// <summary>More points than this on a chart's line would not be told apart.</summary>
    private const int MostPoints = 400;

    /// <summary>Throws nothing: a figure that names what no run has is added to the mistakes and left out.</summary>
    public IEnumerable<Figure> Make(List<string> mistakes)
    {
        var anyFinished = sweep.Of(study).Any(outcome => outcome.Status != RunStatus.Failed);
        foreach (var (index, request) in (!anyFinished ? [] : study.Figures.IsEmpty ? DefaultFigures() : study.Figures).Index())
        {
            var name = $"{study.Name}-{index + 1}";
            var setups = study.Setups.Where(request.Shows).ToArray();
            if (Mistake(request.Settings) is { } mistake)
            {
                mistakes.Add(request.Place.Error("figures", mistake).Message);
            }
            else
            {
                yield return request.Settings.Chart is null ? OfMetrics(name, request, setups) : OfChart(name, request.Settings, setups);
            }
        }
    }

    /// <summary>A run's line as a function: straight between its points, and the mean where several share an x.</summary>
    internal static Func<double, double?> Follow(PlottedLine line, bool hold)
    {
        var points = line.X.Zip(line.Y, (x, y) => (X: x, Y: y)).Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .GroupBy(point => point.X, point => point.Y).OrderBy(same => same.Key).ToArray();
        double[] xs = [.. points.Select(same => same.Key)], ys = [.. points.Select(same => same.Average())];
        var between = xs.Length > 1 ? Interpolate.Linear(xs, ys) : null;
        return x => xs.Length == 0 || x < xs[0] || (x > xs[^1] && !hold) ? null : x >= xs[^1] ? ys[^1] : between!.Interpolate(x);
    }

    private static string? Unknown(string what, IEnumerable<string> wanted, IEnumerable<string> known) =>
        wanted.Except(known).Select(name => $"no run has the {what} '{name}'; {(known.Any() ? Keys.Suggest(name, known) : "they have none")}").FirstOrDefault();

    private static Estimate? Summarise(FigureSettings figure, IEnumerable<double?> samples) =>
        Estimate.Of(samples.Take(figure.Seeds ?? int.MaxValue).Select(value => value / figure.DivideBy), figure.Statistic);

    private static string Join(params string[] parts) => string.Join(", ", parts.Where(part => part.Length > 0));

    private static string YLabel(FigureSettings figure, string quantity) =>
        figure.YLabel ?? (figure.DivideBy == 1 ? quantity : FormattableString.Invariant($"{quantity} / {figure.DivideBy}"));

    /// <summary>Every metric of the protocol that is not the same in all runs.</summary>
    private ImmutableArray<FigureRequest> DefaultFigures() =>
    [
        .. sweep.MetricsOf(study).Where(metric => !metric.Contains('.') && sweep.Of(study).Select(outcome => outcome[metric]).Distinct().Count() > 1)
            .Select(metric => FigureReader.Read(new Scalar(new Place(study.Name, null, ""), metric), "figures", study.Axes)),
    ];

    private string? Mistake(FigureSettings figure) => figure.Chart is not { } chart
        ? Unknown("metric", figure.Metric, sweep.MetricsOf(study)) ?? NoShare(figure)
        : Unknown("chart", [chart], sweep.Of(study).SelectMany(outcome => outcome.Charts).Distinct())
            ?? Unknown("line", figure.Lines, sweep.Of(study).SelectMany(outcome => outcome.Lines).Where(line => line.Chart.Title == chart).Select(line => line.Chart.Line).Distinct());

    private string? NoShare(FigureSettings figure) => figure.Metric
        .Where(metric => figure.Statistic == Statistic.Share && sweep.Of(study).Any(outcome => outcome[metric] / figure.DivideBy is not (null or 0 or 1)))
        .Select(metric => $"a share counts the runs with a 1, but '{metric}' has other values than 0 and 1; take its mean").FirstOrDefault();

    /// <summary>Names a setup by what sets it apart from the others in a figure, bar the axis along the bottom.</summary>
    private Func<Setup, string> Labeller(Setup[] setups, int? xAxis)
    {
        var telling = Enumerable.Range(0, study.Axes.Length).Where(axis => axis != xAxis && setups.Any(setup => setup.Levels[axis] != setups[0].Levels[axis])).ToArray();
        return setup => Join([.. telling.Select(axis => study.Axes[axis].InWords(study.LevelOf(setup, axis)))]);
    }

    private Figure OfMetrics(string name, FigureRequest request, Setup[] setups)
    {
        var (figure, axis) = (request.Settings, study.Axes[request.XAxis]);
        var (positions, labelOf) = (axis.Positions(), Labeller(setups, request.XAxis));

        ImmutableArray<Curve> Curves(FigureSettings how, Func<Setup, Setup?, string, IEnumerable<double?>> samples) =>
        [
            .. from metric in figure.Metric
               from pair in study.Pairs
               where request.Shows(pair.Setup)
               let estimate = Summarise(how, samples(pair.Setup, pair.Baseline, metric))
               where estimate is not null
               let level = pair.Setup.Levels[request.XAxis]
               group new CurvePoint(positions[level], axis.Levels[level].Label, estimate) by (Setup: labelOf(pair.Setup), Metric: metric) into curve
               select new Curve(Join(curve.Key.Setup, figure.Metric.Length > 1 ? Words.OfMetric(curve.Key.Metric) : ""), [.. curve.OrderBy(point => point.X)]),
        ];

        // A difference of two outcomes can be -1, so it is no share.
        var paired = figure.Statistic == Statistic.Share ? figure with { Statistic = Statistic.Mean } : figure;
        return new Figure(
            name, study, axis.IsNumeric ? FigureKind.Lines : FigureKind.Bars, figure.Title ?? study.Title, figure.XLabel ?? axis.Label,
            YLabel(figure, string.Join(", ", figure.Metric.Select(Words.WithUnit))), Curves(figure, (setup, _, metric) => sweep.Samples(study, setup, metric)))
        {
            Settings = figure,
            Differences = Curves(paired, (setup, baseline, metric) => baseline is null ? [] : sweep.Differences(study, setup, baseline, metric)),
        };
    }

    private Figure OfChart(string name, FigureSettings figure, Setup[] setups)
    {
        var labelOf = Labeller(setups, null);
        var curves =
            from setup in setups
            from outcome in sweep.Of(study, setup).Take(figure.Seeds ?? int.MaxValue)
            from line in outcome.Lines
            where line.Chart.Title == figure.Chart && (figure.Lines.IsEmpty || figure.Lines.Contains(line.Chart.Line))
            group line by Join(labelOf(setup), figure.Lines.Length == 1 ? "" : line.Chart.Line) into runs
            select new Curve(runs.Key, [.. Average(figure, [.. runs])]);
        var chart = sweep.Of(study).SelectMany(outcome => outcome.Lines).First(line => line.Chart.Title == figure.Chart).Chart;
        return new Figure(name, study, FigureKind.Chart, figure.Title ?? chart.Title, figure.XLabel ?? chart.XLabel, YLabel(figure, chart.YLabel), [.. curves])
        {
            Settings = figure,
        };
    }

    private static IEnumerable<CurvePoint> Average(FigureSettings figure, PlottedLine[] runs)
    {
        var lines = runs.Select(line => Follow(line, figure.Hold)).ToArray();
        double[] xs = [.. runs.SelectMany(line => line.X).Where(double.IsFinite).Distinct().Order()];
        return from x in xs.Length <= MostPoints ? xs : Generate.LinearSpaced(MostPoints, xs[0], xs[^1])
               let estimate = Summarise(figure, lines.Select(line => line(x)))
               where estimate is not null && estimate.Count * 2 >= runs.Length
               select new CurvePoint(x, "", estimate);
    }
}
