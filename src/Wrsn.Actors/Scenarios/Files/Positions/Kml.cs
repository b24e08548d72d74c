using System.Xml.Linq;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads the points of KML placemarks. A placemark's name and extended data are its columns.</summary>
internal static class Kml
{
    public static PositionTable Read(DataFile file, XElement root)
    {
        List<Feature> features =
            [.. root.DescendantsAndSelf().Where(mark => mark.Is("Placemark")).Select(mark => FeatureOf(file, mark))];
        if (root.Below("NetworkLink").Any())
        {
            if (features.Count == 0)
            {
                throw file.Error("this KML only links to another file, which is not fetched; "
                    + "export the placemarks themselves");
            }

            file.Notice("its links to other files were not followed");
        }

        return Features.ToTable(file, features);
    }

    private static Feature FeatureOf(DataFile file, XElement mark) => new(
        mark.Line(),
        [.. mark.Below("Point").Where(point => point.ChildText("coordinates").Length > 0)
            .Select(point => PointOf(file, point))],
        [
            ("name", mark.ChildText("name")),
            .. mark.Below("Data").Select(data => (data.AttributeText("name"), data.ChildText("value"))),
            .. mark.Below("SimpleData").Select(data => (data.AttributeText("name"), data.Value.Trim())),
        ],
        IsShape: mark.Descendants()
            .Any(part => part.Is("LineString") || part.Is("LinearRing") || part.Is("Track") || part.Is("Model")));

    private static (string, string) PointOf(DataFile file, XElement point)
    {
        var text = point.ChildText("coordinates");
        return text.Split(',', StringSplitOptions.TrimEntries) is [var lon, var lat, ..] and { Length: <= 3 }
            ? (lon, lat)
            : throw file.Error(point.Line(),
                $"expected longitude,latitude with decimal points, not {DataFile.Quote(text)}");
    }
}
