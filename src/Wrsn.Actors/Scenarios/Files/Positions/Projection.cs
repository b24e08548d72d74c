using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>
/// Maps longitude and latitude on WGS 84 to metres east and north: azimuthal and equidistant about the points' centre,
/// with the origin at the south-west corner of the field.
/// </summary>
internal sealed class Projection
{
    public const double EquatorialRadius = 6_378_137;

    private const double MeanRadius = 6_371_008.8;
    private const double EccentricitySquared = 6.69437999014e-3;

    private readonly Vector centre;
    private readonly Vector east;
    private readonly Vector north;
    private readonly Vector up;

    /// <summary>Each point is a longitude and a latitude, in degrees.</summary>
    public Projection(IReadOnlyList<Point> degrees)
    {
        // A mean of vectors, unlike one of angles, is right across the date line.
        var sum = degrees.Select(InSpace).Aggregate((a, b) => new Vector(a.X + b.X, a.Y + b.Y, a.Z + b.Z));
        var (lon, lat) = (Math.Atan2(sum.Y, sum.X), Math.Atan2(sum.Z, (1 - EccentricitySquared) * double.Hypot(sum.X, sum.Y)));
        centre = InSpace(new Point(double.RadiansToDegrees(lon), double.RadiansToDegrees(lat)));
        east = new Vector(-Math.Sin(lon), Math.Cos(lon), 0);
        north = new Vector(-Math.Sin(lat) * Math.Cos(lon), -Math.Sin(lat) * Math.Sin(lon), Math.Cos(lat));
        up = new Vector(Math.Cos(lat) * Math.Cos(lon), Math.Cos(lat) * Math.Sin(lon), Math.Sin(lat));
        Extent = Area.Around(degrees.Select(FromCentre));
    }

    public Area Extent { get; }

    /// <summary>Degrees of a deployment have several decimals, and lie farther from zero than from each other. Metres seldom do.</summary>
    public static bool LookLikeDegrees(IReadOnlyList<Point> points)
    {
        var box = Area.Around(points);
        var (x, y) = (Math.Max(-box.X, box.X + box.Width), Math.Max(-box.Y, box.Y + box.Height));
        var nearest = new Point(Math.Clamp(0, box.X, box.X + box.Width), Math.Clamp(0, box.Y, box.Y + box.Height));
        return Math.Min(x, y) <= 90 && Math.Max(x, y) <= 180 && nearest.DistanceTo(default) > Math.Max(box.Width, box.Height)
            && points.Any(point => Math.Round(point.X, 2) != point.X || Math.Round(point.Y, 2) != point.Y);
    }

    /// <summary>Rounded to millimetres, which hides the last digits in which sines differ between machines.</summary>
    public Point ToMetres(Point degrees)
    {
        var point = FromCentre(degrees);
        return new Point(Math.Round(point.X - Extent.X, 3), Math.Round(point.Y - Extent.Y, 3));
    }

    /// <summary>The longitude and latitude of a point of the field, to about a millimetre.</summary>
    public Point ToDegrees(Point metres)
    {
        var flat = new Point(metres.X + Extent.X, metres.Y + Extent.Y);
        var distance = flat.DistanceTo(default);
        var angle = distance / MeanRadius;
        var aside = distance == 0 ? flat : flat * (Math.Sin(angle) / distance);

        // The point is where a ray from the centre of the projection's sphere leaves the ellipsoid.
        var start = centre.Plus(up, -MeanRadius);
        var ray = default(Vector).Plus(east, aside.X).Plus(north, aside.Y).Plus(up, Math.Cos(angle));
        static double Dot(Vector a, Vector b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z / (1 - EccentricitySquared));
        var half = Dot(start, ray) / Dot(ray, ray);
        var constant = (Dot(start, start) - (EquatorialRadius * EquatorialRadius)) / Dot(ray, ray);
        var degrees = DegreesOf(start.Plus(ray, Math.Sqrt((half * half) - constant) - half));
        return new Point(Math.Round(degrees.X, 8) + 0.0, Math.Round(degrees.Y, 8) + 0.0);
    }

    private static Point DegreesOf(Vector at) => new(
        double.RadiansToDegrees(Math.Atan2(at.Y, at.X)),
        double.RadiansToDegrees(Math.Atan2(at.Z, (1 - EccentricitySquared) * double.Hypot(at.X, at.Y))));

    private static Vector InSpace(Point degrees)
    {
        var (lon, lat) = (double.DegreesToRadians(degrees.X), double.DegreesToRadians(degrees.Y));
        var normal = EquatorialRadius / Math.Sqrt(1 - (EccentricitySquared * Math.Sin(lat) * Math.Sin(lat)));
        return new Vector(normal * Math.Cos(lat) * Math.Cos(lon), normal * Math.Cos(lat) * Math.Sin(lon), normal * (1 - EccentricitySquared) * Math.Sin(lat));
    }

    private Point FromCentre(Point degrees)
    {
        var at = InSpace(degrees);
        var offset = new Vector(at.X - centre.X, at.Y - centre.Y, at.Z - centre.Z);
        var flat = new Point(offset.Dot(east), offset.Dot(north));
        var chord = flat.DistanceTo(default);
        return chord == 0 ? flat : flat * (MeanRadius * Math.Atan2(chord, MeanRadius + offset.Dot(up)) / chord);
    }

    private readonly record struct Vector(double X, double Y, double Z)
    {
        public double Dot(Vector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

        public Vector Plus(Vector other, double times) =>
            new(X + (other.X * times), Y + (other.Y * times), Z + (other.Z * times));
    }
}
