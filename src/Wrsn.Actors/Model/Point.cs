namespace Wrsn.Actors.Model;

/// <summary>A position or an offset in the plane, in metres.</summary>
public readonly record struct Point(double X, double Y)
{
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(Point offset, double factor) => new(offset.X * factor, offset.Y * factor);

    public double DistanceTo(Point other) => Math.Sqrt(SquaredDistanceTo(other));

    public double SquaredDistanceTo(Point other) => ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y));

    /// <summary>Whether <paramref name="other"/> is at most that far, with the radio's allowance for rounding.</summary>
    public bool IsWithin(double metres, Point other) => SquaredDistanceTo(other) <= metres * metres * (1 + 1e-12);

    /// <summary>The point reached after that many metres on the way to <paramref name="goal"/>, and never past it.</summary>
    public Point Towards(Point goal, double metres)
    {
        var distance = DistanceTo(goal);
        return metres >= distance ? goal : this + ((goal - this) * (metres / distance));
    }

    public override string ToString() => FormattableString.Invariant($"({X:0.###}, {Y:0.###})");

    internal static double Dot(Point a, Point b) => (a.X * b.X) + (a.Y * b.Y);

    /// <summary>Positive if <paramref name="b"/> points to the left of <paramref name="a"/>.</summary>
    internal static double Cross(Point a, Point b) => (a.X * b.Y) - (a.Y * b.X);
}
