using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Wrsn.Seed.Experiments;

/// <summary>Draws a figure.</summary>
internal static class Plotter
{
    private const int Width = 800;
    private const int Height = 480;
    private const int LetterWidth = 8;
    private const int MostInLegend = 20;
    private const int MostTicks = 12;
    private const int MostCovers = 2;

    private static readonly string[] PreferredFonts = ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans", "Noto Sans"];

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart. Markers differ too, for print.</summary>
    private static readonly Color[] Palette = Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]);

    private static readonly MarkerShape[] Markers =
        [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond, MarkerShape.OpenCircle, MarkerShape.OpenSquare];

    /// <summary>For more curves than that. Dashes would serve, but the SVG writer cannot draw them in a legend.</summary>
    private static readonly ScottPlot.Palettes.Category20 LargePalette = new();

    /// <summary>A common font if there is one, else any with letters and digits. Null if the machine has none.</summary>
    public static string? Font { get; } = ChooseFont();

    public static (string Svg, byte[] Png) Draw(Figure figure)
    {
        using var plot = new Plot();
        var height = figure.Settings.Log ? (Func<double, double>)Math.Log10 : value => value;
        var curves = figure.Curves
            .Select(curve => curve with { Points = [.. curve.Points.Where(point => double.IsFinite(height(point.Estimate.Value)))] })
            .Where(curve => !curve.Points.IsEmpty).ToArray();
        if (figure.Kind == FigureKind.Bars)
        {
            DrawBars(plot, curves, height, figure.Settings.Log);
        }
        else
        {
            DrawLines(plot, figure, curves, height);
        }

        plot.Axes.Left.TickGenerator = figure.Settings.Log
            ? new NumericAutomatic { IntegerTicksOnly = true, MinorTickGenerator = new LogMinorTickGenerator(), LabelFormatter = power => Tick(Math.Pow(10, power)) }
            : new NumericAutomatic { LabelFormatter = Tick };
        plot.Axes.AutoScale();
        if (figure.Settings.Log && curves.Length > 0)
        {
            var data = plot.Axes.GetDataLimits();

            // Whole powers of ten, and a little more so that the outermost keep their labels.
            plot.Axes.SetLimitsY(Math.Floor(data.Bottom) - 0.02, Math.Floor(data.Top) + 1.02);
        }
        else if (figure.Kind == FigureKind.Bars && curves.Length > 0 && plot.Axes.GetDataLimits().Bottom == 0)
        {
            plot.Axes.SetLimitsY(0, plot.Axes.Left.Max);
        }

        plot.Title($"{figure.Title}\n({figure.Caption})", 15);
        plot.XLabel(figure.XLabel, 15);
        plot.YLabel(figure.YLabel, 15);
        plot.Axes.Left.TickLabelStyle.FontSize = plot.Axes.Bottom.TickLabelStyle.FontSize = 13;
        (plot.Axes.Left.MinimumSize, plot.Axes.Right.MinimumSize) = (80, 30);
        plot.HideLegend();
        var fullHeight = Height;
        if (curves.Length <= MostInLegend && curves.Any(curve => curve.Label.Length > 0))
        {
            var columns = Math.Max(1, Width / (50 + (LetterWidth * curves.Max(curve => curve.Label.Length))));
            fullHeight += 20 * (2 + (curves.Length / columns));
            plot.Legend.FontSize = 13;
            plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
            plot.ShowLegend(Edge.Bottom);
        }

        plot.Font.Set(Font!);

        // The SVG may be opened on a machine without this font.
        var svg = plot.GetSvgXml(Width, fullHeight).Replace($"font-family=\"{Font}", $"font-family=\"{Font}, Arial, sans-serif", StringComparison.Ordinal);
        return (svg, plot.GetImageBytes(Width, fullHeight, ImageFormat.Png));
    }

    private static string? ChooseFont()
    {
        var installed = SKFontManager.Default.FontFamilies.Where(name => !string.IsNullOrEmpty(name)).Order(StringComparer.Ordinal).ToArray();
        var font = PreferredFonts.Intersect(installed).Concat(installed).FirstOrDefault(name => SKTypeface.FromFamilyName(name)?.ContainsGlyphs("Az09") ?? false);
        return font is null ? null : Fonts.Default = font;
    }

    private static Color ColourOf(int curve, int curves) => curves <= Palette.Length ? Palette[curve] : LargePalette.GetColor(curve);

    private static string Tick(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e9 ? "#,0.########" : "0.#####e0", CultureInfo.InvariantCulture);

    private static void DrawLines(Plot plot, Figure figure, Curve[] curves, Func<double, double> height)
    {
        var covers = CoversOver(curves, height);
        foreach (var (index, curve) in curves.Index())
        {
            var colour = ColourOf(index, curves.Length);
            var spans = curve.Points.Select(point => (point.X, Span: SpanOf(point.Estimate, height))).ToArray();
            if (figure.Kind == FigureKind.Chart && spans.Length > 1)
            {
                var band = plot.Add.FillY([.. spans.Select(point => point.X)], [.. spans.Select(point => point.Span.Low)], [.. spans.Select(point => point.Span.High)]);
                (band.FillColor, band.LineWidth, band.MarkerSize) = (colour.WithAlpha(0.15), 0, 0);
            }
            else
            {
                Array.ForEach(spans, point => DrawInterval(plot, point.X, point.Span, colour));
            }

            var line = plot.Add.Scatter(curve.Points.Select(point => new Coordinates(point.X, height(point.Estimate.Value))).ToArray(), colour);
            (line.LegendText, line.LineWidth) = (curve.Label, 2 + (3 * covers[index]));
            (line.MarkerShape, line.MarkerSize) = (Markers[index % Markers.Length], curve.Points.Length > 40 ? 0 : 8 + (6 * covers[index]));
        }

        double[] xs = [.. curves.SelectMany(curve => curve.Points).Select(point => point.X).Distinct().Order()];
        var roomy = xs.Length <= MostTicks && xs.Zip(xs.Skip(1), (left, right) => right - left).All(gap => gap > (xs[^1] - xs[0]) / 25);
        plot.Axes.Bottom.TickGenerator = roomy ? new NumericManual(xs, [.. xs.Select(Tick)]) : new NumericAutomatic { LabelFormatter = Tick };
    }

    /// <summary>How many later curves lie on top of each. It is drawn that much wider, or it would seem to be missing.</summary>
    private static int[] CoversOver(Curve[] curves, Func<double, double> height)
    {
        var lines = Array.ConvertAll(curves, curve => curve.Points.Select(point => (point.X, Y: height(point.Estimate.Value))).ToArray());
        double[] ys = [.. lines.SelectMany(line => line).Select(point => point.Y).DefaultIfEmpty()];
        var hair = (ys.Max() - ys.Min()) / 200;
        return [.. lines.Select((under, index) => Math.Min(MostCovers, lines.Skip(index + 1)
            .Count(over => over.Length == under.Length && under.Zip(over).All(pair => pair.First.X == pair.Second.X && Math.Abs(pair.First.Y - pair.Second.Y) <= hair))))];
    }

    private static void DrawBars(Plot plot, Curve[] curves, Func<double, double> height, bool log)
    {
        var groups = curves.SelectMany(curve => curve.Points).DistinctBy(point => point.X).OrderBy(point => point.X).ToList();
        var floor = log && groups.Count > 0 ? Math.Ceiling(curves.SelectMany(curve => curve.Points).Min(point => SpanOf(point.Estimate, height).Low)) - 1 : 0;
        var width = 0.8 / curves.Length;
        foreach (var (index, curve) in curves.Index())
        {
            double Middle(CurvePoint point) => groups.FindIndex(group => group.X == point.X) - 0.4 + ((index + 0.5) * width);

            var colour = ColourOf(index, curves.Length);
            var bars = curve.Points.Select(point => new Bar { Position = Middle(point), Value = height(point.Estimate.Value), ValueBase = floor, Size = width, FillColor = colour, LineWidth = 0 });
            plot.Add.Bars(bars.ToArray()).LegendText = curve.Label;
            foreach (var point in curve.Points)
            {
                DrawInterval(plot, Middle(point), SpanOf(point.Estimate, height), Colors.Black);
            }
        }

        var letters = Math.Max(4, Width / LetterWidth / Math.Max(1, groups.Count));
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. groups.Select((_, index) => (double)index)], [.. groups.Select(group => Wrap(group.Label, letters))]);
    }

    private static string Wrap(string text, int letters)
    {
        var cut = text.Length <= letters ? 0 : text.LastIndexOfAny([' ', '-'], letters - 1) + 1;
        return cut == 0 ? text : $"{text[..cut].TrimEnd()}\n{Wrap(text[cut..], letters)}";
    }

    /// <summary>An interval that reaches zero has no lower end on a logarithmic scale, so only its upper half is drawn.</summary>
    private static (double Low, double High) SpanOf(Estimate estimate, Func<double, double> height) =>
        (height(estimate.Low ?? estimate.Value) is var low && double.IsFinite(low) ? low : height(estimate.Value), height(estimate.High ?? estimate.Value));

    private static void DrawInterval(Plot plot, double x, (double Low, double High) span, Color colour)
    {
        if (span.High > span.Low)
        {
            var bar = plot.Add.Line(x, span.Low, x, span.High);
            (bar.Color, bar.LineWidth, bar.MarkerShape, bar.MarkerSize, bar.MarkerLineWidth) = (colour, 1.2f, MarkerShape.HorizontalBar, 8, 1.2f);
            bar.MarkerLineColor = colour;
        }
    }
}
