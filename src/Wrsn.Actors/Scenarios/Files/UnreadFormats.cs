using System.Text;
using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Knows formats that are not read, so that a refusal can name one and give advice that works.</summary>
internal static partial class UnreadFormats
{
    private const string AsCsv = "export its data as CSV";
    private const string AsGeoJson = "export its points as GeoJSON or CSV";
    private const string Unpack = "unpack it first";
    private const string NoData = "it holds no table that could be read";
    private const string AsEpw = "download the same site as EPW, or export it as CSV";
    private const int Head = 4096;

    /// <summary>Each signature's characters stand for the file's first bytes.</summary>
    private static readonly (string Signature, string Name, string Advice)[] Binary =
    [
        ("\0\0'\n", "a shapefile", AsGeoJson),
        ("SQLite format 3", "a GeoPackage or another SQLite database", AsCsv),
        ("fgb\u0003", "FlatGeobuf", AsGeoJson),
        ("CDF\u0001", "NetCDF", AsCsv),
        ("CDF\u0002", "NetCDF", AsCsv),
        ("CDF\u0005", "NetCDF", AsCsv),
        ("\u0089HDF", "HDF5 or NetCDF-4", AsCsv),
        ("GRIB", "GRIB", AsCsv),
        ("PAR1", "Parquet", AsCsv),
        ("ARROW1", "an Arrow or Feather file", AsCsv),
        ("MATLAB 5.0 MAT", "a MATLAB file", AsCsv),
        ("MATLAB 7.3 MAT", "a MATLAB file", AsCsv),
        ("\u0093NUMPY", "a NumPy array", AsCsv),
        ("\u0080\u0004\u0095", "a Python pickle", AsCsv),
        ("\u0080\u0005\u0095", "a Python pickle", AsCsv),
        ("%PDF-", "a PDF document", NoData),
        ("\u0089PNG", "a PNG image", NoData),
        ("\u00FF\u00D8\u00FF", "a JPEG image", NoData),
        ("II*\0", "a TIFF image", NoData),
        ("MM\0*", "a TIFF image", NoData),
        ("7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        ("Rar!\u001A", "a RAR archive", Unpack),
        ("BZh91AY", "a bzip2 archive", Unpack),
        ("\u00FD7zXZ", "an xz archive", Unpack),
        ("(\u00B5/\u00FD", "a Zstandard archive", Unpack),
        ("\u001F\u008B", "an archive within an archive", Unpack),
    ];

    private static readonly (string Ending, string Name, string Advice)[] Packed =
    [
        (".shp", "a zipped shapefile", AsGeoJson),
        (".gdbtable", "a zipped geodatabase", AsGeoJson),
        (".npy", "a NumPy archive", AsCsv),
        ("META-INF/manifest.xml", "an OpenDocument file", "save it as .xlsx or CSV"),
        ("word/document.xml", "a Word document", "save its table as CSV"),
        (".iwa", "a Numbers document", "export it as .xlsx or CSV"),
    ];

    private static readonly (Func<Regex> Pattern, string Name, string Advice)[] Texts =
    [
        (Html, "a web page", "download the data file itself, such as by the page's link to the raw file"),
        (LargeFilePointer, "a Git LFS pointer", "fetch the file itself with git lfs pull"),
        (Dxf, "a DXF drawing", AsGeoJson),
        (TopoJson, "TopoJSON", AsGeoJson),
        (EsriJson, "Esri JSON", "ask the service for f=geojson"),
        (Ned, "an OMNeT++ NED file", "give the .ini file that sets initialX and initialY, or a table of x and y"),
        (Nmea, "an NMEA log", "convert it to GPX"),
        (Tmy2, "TMY2", AsEpw),
        (Bsrn, "a BSRN station-to-archive file", AsCsv),
        (Srml, "a University of Oregon SRML file", "make a table of its doy, time and ghi, with those headings"),
        (PowerByMonth, "a NASA POWER table of months", "download hourly or daily values"),
    ];

    public static void RefuseBinary(InputFile file)
    {
        var head = Encoding.Latin1.GetString(file.Bytes.AsSpan()[..Math.Min(file.Bytes.Length, Head)]);
        if (Array.Find(Binary, format => head.StartsWith(format.Signature, StringComparison.Ordinal)) is
            (not null, var name, var advice))
        {
            throw Refusal(file.Path, name, advice);
        }

        if (head.Length > 262 && head.AsSpan(257).StartsWith("ustar"))
        {
            throw Refusal(file.Path, "a tar archive", Unpack);
        }
    }

    public static void RefuseArchive(InputFile file, List<string> entries)
    {
        foreach (var (ending, name, advice) in Packed)
        {
            if (entries.Exists(entry => entry.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            {
                throw Refusal(file.Path, name, advice);
            }
        }
    }

    public static void RefuseText(DataFile file)
    {
        var head = file.Text[..Math.Min(file.Text.Length, Head)];
        if (Array.Find(Texts, format => format.Pattern().IsMatch(head)) is (not null, var name, var advice))
        {
            throw Refusal(file.Path, name, advice);
        }

        if (head.Count(letter => letter is < '\t' or (> '\r' and < '\u001A')) > 2 + (head.Length / 100))
        {
            throw Refusal(file.Path, "a binary file of an unknown format", AsCsv);
        }
    }

    /// <summary>For XML whose root element no reader knows.</summary>
    public static InputException OfXml(DataFile file, string root) => root.ToLowerInvariant() switch
    {
        "osm" => Refusal(file.Path, "OpenStreetMap XML", AsGeoJson),
        "featurecollection" => Refusal(file.Path, "GML", AsGeoJson),
        "qgis" => Refusal(file.Path, "a QGIS project", AsGeoJson),
        "graphml" => Refusal(file.Path, "GraphML", AsCsv),
        "workbook" => Refusal(file.Path, "an Excel 2003 XML spreadsheet", "save it as .xlsx or CSV"),
        "svg" => Refusal(file.Path, "an SVG image", NoData),
        _ => Refusal(file.Path, $"XML with the root element {DataFile.Quote(root)}", "KML, GPX and Cooja are"),
    };

    private static InputException Refusal(string path, string name, string advice) =>
        new($"{path}: this is {name}, which is not read; {advice}");

    [GeneratedRegex(@"\A\s*<(!doctype html|html)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Html();

    [GeneratedRegex(@"\Aversion https://git-lfs")]
    private static partial Regex LargeFilePointer();

    [GeneratedRegex(@"\A\s*(999\n.*\n\s*)?0\nSECTION\n")]
    private static partial Regex Dxf();

    [GeneratedRegex("""\A\s*\{\s*"type"\s*:\s*"Topology["]""")]
    private static partial Regex TopoJson();

    [GeneratedRegex("""\A\s*\{[\s\S]*"geometryType"\s*:\s*"esriGeometry""")]
    private static partial Regex EsriJson();

    [GeneratedRegex(@"^network \w+( extends [\w.]+)?\s*\{", RegexOptions.Multiline)]
    private static partial Regex Ned();

    [GeneratedRegex(@"^\$G[PN](GGA|RMC),", RegexOptions.Multiline)]
    private static partial Regex Nmea();

    [GeneratedRegex(@"\A.* [NS] +[0-9]+ +[0-9]+ [EW] +[0-9]+ +[0-9]+ +-?[0-9]+ *\n ?[0-9]{20}")]
    private static partial Regex Tmy2();

    [GeneratedRegex(@"\A\*[UC]0001\s")]
    private static partial Regex Bsrn();

    [GeneratedRegex(@"\A9[0-9]{4}\t(19|20)[0-9]{2}(\t[0-9]{4}\t0)+\s*\n")]
    private static partial Regex Srml();

    [GeneratedRegex(@"^PARAMETER\W(YEAR\W)?(LAT\WLON\W)?JAN\WFEB", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex PowerByMonth();
}
