using System.Xml.Linq;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>
/// Reads the waypoints of a GPX file or, if it has none, the points of its routes or else its tracks.
/// </summary>
internal static class Gpx
{
    private static readonly (string Element, string Noun)[] Kinds =
        [("wpt", "waypoint"), ("rtept", "route point"), ("trkpt", "track point")];

    public static PositionTable Read(DataFile file, XElement root)
    {
        var found = Kinds.Select(kind => (kind.Noun, Points: root.Below(kind.Element).ToList()))
            .Where(kind => kind.Points.Count > 0).ToArray();
        if (found is not [var (noun, points), .. var others])
        {
            throw file.Error("there are no positions in it: this GPX has no waypoints, routes or tracks");
        }

        if (noun != Kinds[0].Noun)
        {
            file.Notice($"it has no waypoints, so each {noun} is a sensor");
        }

        foreach (var other in others)
        {
            file.Notice($"left out {DataFile.Count(other.Points.Count, other.Noun)}");
        }

        return Features.ToTable(file, points.ConvertAll(point => new Feature(
            point.Line(),
            [(point.AttributeText("lon"), point.AttributeText("lat"))],
            [("name", point.ChildText("name"))])));
    }
}
