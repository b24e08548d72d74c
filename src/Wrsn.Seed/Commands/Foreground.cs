using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Seed.Viewer;

namespace Wrsn.Seed.Commands;

/// <summary>Carries out a run or a resume that has a folder, with a progress bar, and presents its result.</summary>
internal static class Foreground
{
    public static ExitStatus Run(Scenario scenario, RunOptions options, bool asJson)
    {
        var folder = options.Folder!;
        Logging.Start(folder.LogPath);

        // Now, as they may explain a run that fails.
        SummaryPrinter.PrintNotices(scenario.Notices);
        var summary = Terminal.WithProgress(show => Runner.Run(scenario, options with
        {
            Progress = options.Progress + (show is null ? null : now => show($"{now.Seconds:N0} s", ShareDone(scenario, now))),
        }));
        RunReport.Write(folder, scenario, summary);
        return SummaryPrinter.Print(summary, folder, asJson, printed: scenario.Notices);
    }

    private static double? ShareDone(Scenario scenario, Time now) => scenario.Settings.Duration is { } duration ? now / duration : null;
}
