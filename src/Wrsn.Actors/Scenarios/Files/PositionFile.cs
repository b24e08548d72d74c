using System.Text;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Files.Positions;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Reads positions in any format of docs/files.md. The content tells the format, so a file may have any name.</summary>
internal static class PositionFile
{
    /// <summary>
    /// The settings' columns, unit, part, decimal mark and encoding settle what the file leaves open.
    /// </summary>
    public static SensorLayout Read(InputFile input, SensorSettings? settings = null) =>
        ReadMap(input, settings).Layout;

    /// <summary>The same, with the projection that made metres of degrees, if the file has degrees.</summary>
    public static (SensorLayout Layout, Projection? Projection) ReadMap(InputFile input, SensorSettings? settings)
    {
        settings ??= new SensorSettings();
        var file = Open(input, settings);
        var columns = settings.Columns ?? new ColumnSettings();
        var reader = new LayoutReader(file, TableOf(file, settings), columns, settings.FileUnit);
        var layout = reader.Read();
        if (file.IsLegacy && layout.Labels.FirstOrDefault(label => !Ascii.IsValid(label)) is { } foreign)
        {
            file.Notice($"it is not UTF-8, so ids such as {DataFile.Quote(foreign)} were read as Windows-1252; "
                + "sensors.encoding names another code page");
        }

        return (layout with { Notices = [.. file.Notices] }, reader.Projection);
    }

    public static DataFile Open(InputFile input, SensorSettings settings)
    {
        var encoding = settings.Encoding is { } name
            ? TextFile.EncodingNamed(name) ?? throw new InputException(
                $"{input.Path}: sensors.encoding: unknown encoding '{name}'; try a name such as windows-1251, "
                    + "gbk or shift_jis")
            : null;
        return new DataFile(
            input, "sensors", settings.Decimal, settings.Part, PlainPositions.NamesCoordinates, encoding);
    }

    private static PositionTable TableOf(DataFile file, SensorSettings settings) =>
        file.Text.AsSpan().TrimStart() switch
        {
            [] => throw file.Error("the file is empty"),
            _ when file.IsSheet => PlainPositions.Read(file, settings.Columns ?? new ColumnSettings()),
            ['<', ..] => FromXml(file),
            _ when GeoJson.Recognises(file) => GeoJson.Read(file, unitIsGiven: settings.FileUnit is not null),
            _ when Tsplib.Recognises(file) => Tsplib.Read(file),
            _ when CloseEnough.Recognises(file) => CloseEnough.Read(file),
            _ when NetworkYaml.Recognises(file) => NetworkYaml.Read(file, settings.Figures),
            _ when Ns2.Recognises(file) => Ns2.Read(file),
            _ when OmnetIni.Recognises(file) => OmnetIni.Read(file, settings.Part),
            _ => PlainPositions.Read(file, settings.Columns ?? new ColumnSettings()),
        };

    private static PositionTable FromXml(DataFile file) => XmlFile.Parse(file) switch
    {
        var root when root.Is("gpx") => Gpx.Read(file, root),
        var root when root.Is("kml") || root.Is("Placemark") || root.Below("Placemark").Any() => Kml.Read(file, root),
        var root when root.DescendantsAndSelf("simulation").FirstOrDefault() is { } simulation =>
            Cooja.Read(file, simulation),
        var root => throw UnreadFormats.OfXml(file, root.Name.LocalName),
    };
}
