using System.Net;
using System.Text;

namespace Wrsn.Seed.Experiments;

/// <summary>The one page that gathers a sweep's plots and tables. It needs no server and runs no script.</summary>
internal static class Page
{
    private const int ProblemsShown = 50;

    private const string Head = """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="script-src 'none'">
        <style>
        body { font: 15px/1.45 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 1500px; margin: 2em auto; padding: 0 1em }
        h2 { border-top: 1px solid #ccd; padding-top: .8em }
        figure { display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: center; margin: 0 0 2em }
        img { width: 640px; max-width: 100% }
        figcaption { flex: 1 1 420px; overflow-x: auto }
        table { border-collapse: collapse; margin-bottom: 1em; font-size: 13px; font-variant-numeric: tabular-nums }
        caption { text-align: left; color: #556 }
        th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #e2e4ea }
        td { white-space: nowrap }
        .problem { color: #a11 }
        </style>
        """;

    public static string Of(Sweep sweep, IReadOnlyList<Figure> figures, IEnumerable<string> remarks, bool withPlots)
    {
        var title = Safe(sweep.Studies.DistinctBy(study => study.Heading).ToArray() is [var only] ? only.Heading : $"{sweep.Studies.Length} studies");
        var page = new StringBuilder(Head);
        void Add(string html) => page.Append('\n').Append(html);

        Add($"<title>{title}</title></head><body><h1>{title}</h1>");
        Add($"<p>Data: {string.Join(", ", Report.CsvFiles.Select(name => Link(name, name)))}</p>");
        Add(sweep.Studies.Length > 1 ? $"<ul>{string.Concat(sweep.Studies.Select(study => $"<li>{Link($"#{study.Name}", study.Title)}</li>"))}</ul>" : "");
        Add(string.Concat(remarks.Select(Problem)));
        foreach (var study in sweep.Studies)
        {
            var troubled = sweep.Runs.Where(run => ReferenceEquals(run.Study, study) && run.Outcome.Status != RunStatus.Ok).ToArray();
            Add(sweep.Studies.Length > 1 ? $"<h2 id=\"{Safe(study.Name)}\">{Safe(study.Title)}</h2>" : "");
            Add($"<p>{study.Setups.Length} scenarios × {study.Seeds.Length} seeds.</p>");
            Add(study.DifferingKeys.IsEmpty
                ? ""
                : Show(SharedKeys.Tabulate(study), "The variants differ in these shared keys"));
            Add(troubled.Length > 0 ? Problem($"{troubled.Length} runs failed, and are left out, or broke an invariant, and are counted:") : "");
            Add(string.Concat(troubled.Take(ProblemsShown).Select(run => Problem($"{run.Name}: {run.Outcome.Problem}"))));
            Add(string.Join('\n', figures.Where(figure => ReferenceEquals(figure.Study, study)).Select(figure => Show(figure, withPlots))));
        }

        Add("</body></html>\n");
        return page.ToString();
    }

    private static string Safe(string text) => WebUtility.HtmlEncode(text);

    private static string Link(string target, string text) => $"<a href=\"{Safe(target)}\">{Safe(text)}</a>";

    private static string Problem(string text) => $"<p class=\"problem\">{Safe(text)}</p>";

    private static string Show(Figure figure, bool withPlot)
    {
        var path = $"plots/{figure.Name}";
        var means = figure.Kind == FigureKind.Chart ? "" : Show(figure.Tabulate(figure.Curves), $"{figure.YLabel}: {figure.Caption}");
        var differences = figure.Differences.IsEmpty ? "" : Show(figure.Tabulate(figure.Differences), $"Less {figure.Study.Axes[0].Levels[0].Label}, seed by seed");
        var (image, links) = withPlot
            ? ($"<img src=\"{Safe(path)}.svg\" alt=\"{Safe($"{figure.YLabel} against {figure.XLabel}")}\">", $"{Link($"{path}.svg", "SVG")} {Link($"{path}.png", "PNG")}")
            : ("", "");
        return $"<figure>{image}<figcaption>{means}{differences}{links}</figcaption></figure>";
    }

    private static string Show(TextTable table, string caption)
    {
        static string Row(string[] cells, string tag) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Safe(cell)}</{tag}>"))}</tr>";

        return $"<table><caption>{Safe(caption)}</caption>{Row(table.Headings, "th")}{string.Concat(table.Rows.Select(row => Row(row, "td")))}</table>";
    }
}
