using System.IO.Compression;
using System.Text;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Tests.Scenarios.Files;

/// <summary>Loads a scenario whose one data file is held in memory.</summary>
internal static class Given
{
    public static Scenario Positions(string text, params string[] overrides) => Positions(Encoding.UTF8.GetBytes(text), overrides);

    public static Scenario Positions(byte[] bytes, params string[] overrides) => Load(bytes, ["sensors.file=data/motes.txt", .. overrides]);

    public static Scenario Sunlight(string text, params string[] overrides) => Sunlight(Encoding.UTF8.GetBytes(text), overrides);

    public static Scenario Sunlight(byte[] bytes, params string[] overrides) => Load(bytes, ["harvest.file=data/sun.txt", "duration=1 s", .. overrides]);

    public static string SamplePath(string name) =>
        Repository.PathOf($"tests/Wrsn.Tests/Scenarios/Files/Samples/{name}");

    public static byte[] Sample(string name) => File.ReadAllBytes(SamplePath(name));

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var content = zip.CreateEntry(name).Open();
                content.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var content = new GZipStream(packed, CompressionLevel.Fastest))
        {
            content.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The sample workbook, with a change to the XML of its sheet of sensors.</summary>
    public static byte[] WorkbookWith(Func<string, string> change)
    {
        using var zip = ZipFile.OpenRead(SamplePath("survey.xlsx"));
        return Zip([.. zip.Entries.Select(entry =>
        {
            using var reader = new StreamReader(entry.Open());
            return (entry.FullName, entry.Name == "sheet2.xml" ? change(reader.ReadToEnd()) : reader.ReadToEnd());
        })]);
    }

    public static string Refusal(Func<Scenario> load) => Assert.Throws<InputException>(load).Message;

    public static double LightAt(this Scenario scenario, double hours) => scenario.World.Sunlight.Irradiance.At(Time.FromSeconds(hours * 3600)).WattsPerSquareMetre;

    public static IrradianceOrigin Origin(this Scenario scenario) => scenario.World.Sunlight.Irradiance.Origin;

    public static string Said(this Scenario scenario) => string.Join("\n", scenario.Notices);

    private static Scenario Load(byte[] bytes, string[] overrides) => ScenarioBuilder.Build(
        new ScenarioSource(YamlReader.Read("protocol: beacon", new Place("scenario", 1, "")), path => new InputFile(path, [.. bytes])).With(overrides));
}
