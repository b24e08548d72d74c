using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Planning.Obstacles;

/// <summary>An obstacle of any shape. Its outline may be touched and driven along.</summary>
internal sealed class Polygon(ImmutableArray<Point> corners)
{
    /// <summary>Metres from the outline within which a point counts as on it.</summary>
    private const double Skin = 1e-6;

    private readonly Area bounds = Area.Around(corners);

    public ImmutableArray<Point> Corners => corners;

    private IEnumerable<(Point From, Point To)> Edges => corners.Select((corner, index) => (corner, corners[(index + 1) % corners.Length]));

    public bool Encloses(Point point) =>
        bounds.Contains(point)
        && Edges.Count(edge => (edge.From.Y > point.Y) != (edge.To.Y > point.Y)
            && (Point.Cross(edge.To - edge.From, point - edge.From) > 0) == (edge.To.Y > edge.From.Y)) % 2 == 1
        && !Edges.Any(edge => point.IsWithin(Skin, new Disc(point, 0).NearestOn(edge.From, edge.To)));

    /// <summary>Whether a straight leg passes through the inside.</summary>
    public bool Blocks(Point from, Point to)
    {
        if (Math.Max(from.X, to.X) <= bounds.X || Math.Min(from.X, to.X) >= bounds.X + bounds.Width
            || Math.Max(from.Y, to.Y) <= bounds.Y || Math.Min(from.Y, to.Y) >= bounds.Y + bounds.Height)
        {
            return false;
        }

        // Between two meetings with the outline, the leg is wholly inside or wholly outside. That also settles grazed corners.
        var leg = to - from;
        List<double> meetings = [0, 1];
        foreach (var (start, end) in Edges)
        {
            var skew = Point.Cross(leg, end - start);
            var (alongLeg, alongEdge) = (Point.Cross(start - from, end - start) / skew, Point.Cross(start - from, leg) / skew);
            if (alongLeg is > 0 and < 1 && alongEdge is > -1e-9 and < 1 + 1e-9)
            {
                meetings.Add(alongLeg);
            }
        }

        meetings.Sort();
        return Enumerable.Range(1, meetings.Count - 1).Any(piece => Encloses(from + (leg * ((meetings[piece - 1] + meetings[piece]) / 2))));
    }
}
