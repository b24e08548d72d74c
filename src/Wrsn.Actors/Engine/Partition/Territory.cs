using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>A rectangle whose sides may lie at infinity.</summary>
internal readonly record struct Territory(double Left, double Right, double Bottom, double Top)
{
    private const double Infinity = double.PositiveInfinity;

    public static Territory Plane => new(-Infinity, Infinity, -Infinity, Infinity);

    public static Territory Nowhere => new(Infinity, -Infinity, Infinity, -Infinity);

    /// <summary>The distance to the nearest side; negative outside.</summary>
    public double DepthOf(Point point) => double.MinNative(
        double.MinNative(point.X - Left, Right - point.X),
        double.MinNative(point.Y - Bottom, Top - point.Y));

    public Territory Including(Point point) =>
        new(Math.Min(Left, point.X), Math.Max(Right, point.X), Math.Min(Bottom, point.Y), Math.Max(Top, point.Y));

    public Territory Grown(double margin) => new(Left - margin, Right + margin, Bottom - margin, Top + margin);

    public bool Touches(Territory other) =>
        Left <= other.Right && other.Left <= Right && Bottom <= other.Top && other.Bottom <= Top;

    /// <summary>The share of a straight way at which it first is outside: zero if it starts there, above one if never.</summary>
    public double ShareUntilExit(Point from, Point to)
    {
        static double Along(double start, double end, double least, double most) =>
            end > most ? (most - start) / (end - start)
            : end < least ? (least - start) / (end - start)
            : Infinity;

        return DepthOf(from) < 0 ? 0 : Math.Min(Along(from.X, to.X, Left, Right), Along(from.Y, to.Y, Bottom, Top));
    }
}
