using Wrsn.Actors.Storage;

namespace Wrsn.Seed.Experiments;

/// <summary>What a finished sweep leaves for people and scripts.</summary>
/// <param name="Figures">Those that could be made.</param>
/// <param name="Mistakes">Why the others could not.</param>
/// <param name="Notices">Why there are no plots, if there are none.</param>
internal sealed record Report(ImmutableArray<Figure> Figures, ImmutableArray<string> Mistakes, ImmutableArray<string> Notices)
{
    public const string PageName = "index.html";

    public static ImmutableArray<string> CsvFiles { get; } = ["runs.csv", "means.csv", "differences.csv", "figures.csv"];

    public static Report Write(Sweep sweep, SweepFolder folder)
    {
        List<string> mistakes = [];
        ImmutableArray<Figure> figures = [.. sweep.Studies.SelectMany(study => new FigureMaker(sweep, study).Make(mistakes))];
        var tables = new Tables(sweep);
        foreach (var (name, text) in CsvFiles.Zip([tables.Runs(), tables.Means(), tables.Differences(), Tables.Figures(figures)]))
        {
            folder.Write(name, text);
        }

        ImmutableArray<string> notices = DrawPlots(figures, folder) is { } why ? [$"there are no plots, because {why}; the runs are kept, so the same command then only draws"] : [];
        folder.Write(PageName, Page.Of(sweep, figures, [.. mistakes.Distinct(), .. notices], withPlots: notices.IsEmpty));
        return new Report(figures, [.. mistakes.Distinct()], notices);
    }

    /// <summary>Replaces the plots of an earlier sweep, which would pass for this one's. Returns the reason if it cannot draw.</summary>
    private static string? DrawPlots(ImmutableArray<Figure> figures, SweepFolder folder)
    {
        foreach (var old in Directory.CreateDirectory(folder.PathOf("plots")).GetFiles().Where(file => file.Extension is ".svg" or ".png"))
        {
            old.Delete();
        }

        try
        {
            if (!figures.IsEmpty && Plotter.Font is null)
            {
                return "this machine has no font for their text. Install one, such as Debian's fonts-dejavu-core";
            }
        }
        catch (TypeInitializationException error)
        {
            return $"the drawing library does not load here ({error.GetBaseException().Message.Split('\n')[0]}). Copy the folder to a machine where it does";
        }

        foreach (var figure in figures)
        {
            var (svg, png) = Plotter.Draw(figure);
            folder.Write($"plots/{figure.Name}.svg", svg);
            Disk.Write(folder.PathOf($"plots/{figure.Name}.png"), png);
        }

        return null;
    }
}
