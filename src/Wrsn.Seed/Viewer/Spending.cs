using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Wrsn.Actors.Storage;

namespace Wrsn.Seed.Viewer;

/// <summary>What a device spent over the whole run, in joules by cause, and when it first ran empty.</summary>
internal sealed record Spending(Dictionary<string, double> Joules, double? FirstDeath)
{
    private const string FileName = "devices.csv";

    /// <summary>The page of a larger run asks the server for one device at a time.</summary>
    private const int MostInAPage = 20_000;

    private static readonly string[] Causes =
        ["transmit", "receive", "sensing", "drain", "driving", "charging", "fault", "radio_idle"];

    /// <summary>Its use of a shared channel, by the table's columns. Null on the ideal radio.</summary>
    public Dictionary<string, double>? Channel { get; init; }

    /// <summary>
    /// Every device's, by number. Null if there are too many, or the run is unfinished or from an earlier version.
    /// </summary>
    public static Spending[]? OfAll(RunFolder folder, int devices) =>
        devices <= MostInAPage && Read(folder, 0, devices) is var all && all.Length == devices ? all : null;

    public static Spending? Of(RunFolder folder, int device) => Read(folder, device, 1).FirstOrDefault();

    private static Spending[] Read(RunFolder folder, int first, int count)
    {
        if (!folder.IsFinished || !File.Exists(folder.PathOf(FileName)))
        {
            return [];
        }

        var lenient = new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null };
        using var csv = new CsvParser(new StreamReader(folder.PathOf(FileName)), lenient);
        var columns = csv.Read() ? csv.Record! : [];
        double? Number(string column) => Array.IndexOf(columns, column) is >= 0 and var index && index < csv.Count
            && double.TryParse(csv[index], CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
                ? value
                : null;
        List<Spending> rows = [];
        for (var device = 0; rows.Count < count && csv.Read(); device++)
        {
            if (device >= first)
            {
                var joules = Causes.Select(cause => KeyValuePair.Create(cause, Number($"{cause}_j") ?? 0));
                rows.Add(new Spending(joules.Where(cause => cause.Value > 0).ToDictionary(), Number("first_death_s"))
                {
                    Channel = columns.Contains(DeviceTable.ChannelHeadings[0])
                        ? DeviceTable.ChannelHeadings.ToDictionary(column => column, column => Number(column) ?? 0)
                        : null,
                });
            }
        }

        return [.. rows];
    }
}
