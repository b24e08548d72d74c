using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Viewer;

/// <summary>The viewer as one file of HTML, which needs nothing from the network.</summary>
internal static class RunReport
{
    private const string Prefix = "page/";

    public static void Write(RunFolder folder, Scenario scenario, Summary summary)
    {
        using var trace = File.Exists(folder.TracePath) ? new TraceReader(folder.TracePath) : null;
        var overview = trace is null
            ? Overview.WithoutTrace(scenario, summary)
            : Overview.Of(trace, summary, Time.Zero, withRows: true);
        Disk.Write(folder.ReportPath,
            PageWith(overview with { Spending = Spending.OfAll(folder, scenario.World.Roster.Count) }));
    }

    /// <summary>A page without data asks the server that it came from.</summary>
    public static byte[] PageWith(Overview? data)
    {
        // An import map lets the scripts stay the modules they are, with no build step.
        var modules = typeof(RunReport).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(".js", StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)
            .Select(name => $"\"{name}\": \"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes($"{Read(name)}//# sourceURL={name}"))}\"");
        return Encoding.UTF8.GetBytes(new StringBuilder(Read("index.html"))
            .Replace("/*STYLE*/", Read("style.css"))
            .Replace("/*MODULES*/", string.Join(",\n", modules))
            .Replace("/*DATA*/", data is null ? "" : Pack(data)).ToString());
    }

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(RunReport).Assembly.GetManifestResourceStream(Prefix + name)!);
        return reader.ReadToEnd();
    }

    /// <summary>As gzip in base 64, which is small, and in which no label or payload can be taken for markup.</summary>
    private static string Pack(Overview data)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            JsonSerializer.Serialize(gzip, data, Json.Compact);
        }

        return Convert.ToBase64String(packed.ToArray());
    }
}
