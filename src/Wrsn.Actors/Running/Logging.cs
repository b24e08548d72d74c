using System.Globalization;
using Serilog;
using Serilog.Events;

namespace Wrsn.Actors.Running;

/// <summary>Serilog's set-up for the seed and the workers. Akka's own messages go only to the file.</summary>
internal static class Logging
{
    public static void Start(string? file, bool onlyWarnings = false)
    {
        var configuration = new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Logger(console => console
            .Filter.ByExcluding(entry => entry.Properties.ContainsKey("LogSource"))
            .WriteTo.Console(
                onlyWarnings ? LogEventLevel.Warning : LogEventLevel.Information,
                "{Message:l}{NewLine}", CultureInfo.InvariantCulture, standardErrorFromLevel: LogEventLevel.Verbose,
                theme: Serilog.Sinks.SystemConsole.Themes.ConsoleTheme.None));
        Log.Logger = (file is null ? configuration : configuration.WriteTo.File(file, formatProvider: CultureInfo.InvariantCulture)).CreateLogger();
    }
}
