using Wrsn.Actors.Model;

namespace Wrsn.Actors.Planning.Tours;

/// <summary>The places from which a point counts as visited.</summary>
internal readonly record struct Disc(Point Centre, double Radius)
{
    /// <summary>The point of a straight leg that is nearest to the centre.</summary>
    public Point NearestOn(Point from, Point to)
    {
        var leg = to - from;
        var (along, squared) = (Point.Dot(Centre - from, leg), Point.Dot(leg, leg));
        return along <= 0 ? from : along >= squared ? to : from + (leg * (along / squared));
    }

    public bool Holds(Point point) => Centre.SquaredDistanceTo(point) <= Radius * Radius;

    /// <summary>The nearest point that is inside beyond doubt, however the distance is rounded.</summary>
    public Point Clamp(Point point)
    {
        var inside = point;
        for (var margin = 1e-14; Centre.DistanceTo(inside) > Radius * (1 - 1e-15); margin *= 10)
        {
            inside = margin < 1 ? Centre.Towards(point, Radius * (1 - margin)) : Centre;
        }

        return inside;
    }

    /// <summary>The point of the rim by which the way between two places is shortest, for a leg that misses the disc.</summary>
    public Point Touch(Point from, Point to)
    {
        if (Radius == 0)
        {
            return Centre;
        }

        // Newton's method on the angle, until the normal halves the angle between the two legs as at a mirror.
        var normal = Direction(NearestOn(from, to) - Centre);
        for (var step = 0; step < 4; step++)
        {
            var (rim, tangent) = (Centre + (normal * Radius), new Point(-normal.Y, normal.X));
            var (back, on) = (1 / (rim.DistanceTo(from) + 1e-300), 1 / (rim.DistanceTo(to) + 1e-300));
            var (toFrom, toTo) = ((from - rim) * back, (to - rim) * on);
            var (cosFrom, cosTo) = (Point.Dot(toFrom, normal), Point.Dot(toTo, normal));
            var curvature = (Radius * ((cosFrom * cosFrom * back) + (cosTo * cosTo * on))) + cosFrom + cosTo;
            var turn = curvature > 1e-9 ? Math.Clamp(Point.Dot(toFrom + toTo, tangent) / curvature, -0.5, 0.5) : 0;
            normal = Direction(normal + (tangent * turn));
            if (Math.Abs(turn) < 0.01)
            {
                break;
            }
        }

        return Centre + (normal * Radius);
    }

    /// <summary>Of the two points where the rims cross, the one on the side of <paramref name="near"/>.</summary>
    public Point? Corner(Disc other, Point near)
    {
        var axis = other.Centre - Centre;
        var squared = Point.Dot(axis, axis);
        var along = (squared + (Radius * Radius) - (other.Radius * other.Radius)) / (2 * squared);
        var (across, normal) = ((Radius * Radius / squared) - (along * along), new Point(-axis.Y, axis.X));
        return across >= 0 ? Centre + (axis * along) + (normal * Math.CopySign(Math.Sqrt(across), Point.Dot(near - Centre, normal))) : null;
    }

    private static Point Direction(Point offset) => offset * (1 / (Math.Sqrt(Point.Dot(offset, offset)) + 1e-300));
}
