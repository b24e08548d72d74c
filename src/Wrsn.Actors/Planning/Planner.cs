using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Clustering;
using Wrsn.Actors.Planning.Covers;
using Wrsn.Actors.Planning.Obstacles;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Planning;

/// <summary>
/// Planners for a protocol's author. They take no virtual time, and the same input always gives the same plan.
/// </summary>
public static class Planner
{
    private static readonly Swarm CoverSearch = new(Particles: 30, Iterations: 200);

    /// <summary>A short closed tour from the first point through all others.</summary>
    public static Tour TourThrough(IReadOnlyList<Point> points) => TourPlanner.Through(Finite(points));

    /// <summary>A short closed tour that comes within each centre's radius. Give a depot a radius of zero.</summary>
    public static Tour TourNear(IReadOnlyList<Point> centres, IReadOnlyList<double> radii)
    {
        ArgumentNullException.ThrowIfNull(radii);
        return radii.All(double.IsFinite)
            ? TourPlanner.Near(Finite(centres), radii)
            : throw new ArgumentException("Every radius must be finite.", nameof(radii));
    }

    /// <summary>The items in the order of a short closed tour from <paramref name="start"/>.</summary>
    public static ImmutableArray<T> InTourOrder<T>(Point start, IEnumerable<T> items, Func<T, Point> positionOf)
    {
        T[] all = [.. items];
        return [.. TourThrough([start, .. all.Select(positionOf)]).Order.Skip(1).Select(point => all[point - 1])];
    }

    /// <summary>
    /// Each point's cluster by k-means, from 0 to <paramref name="count"/> - 1. A cluster may be empty.
    /// </summary>
    public static ImmutableArray<int> Clusters(IReadOnlyList<Point> points, int count, RandomNumbers random)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return [.. KMeans.Assign(Finite(points), count, random)];
    }

    /// <summary>
    /// The indices, in rising order, of few sensors that together watch every target within <paramref name="range"/>
    /// metres of any sensor. None of them can be spared, but a smaller cover may exist.
    /// </summary>
    public static ImmutableArray<int> Cover(
        IReadOnlyList<Point> sensors, IReadOnlyList<Point> targets, double range, RandomNumbers random)
    {
        if (!double.IsFinite(range) || range <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(range), range, "The range must be finite and above zero.");
        }

        var grid = new SpatialGrid([.. Finite(targets)], range);
        Watcher[] watchers = [.. Finite(sensors)
            .Select((at, sensor) => new Watcher(sensor, [.. grid.Within(range, at)], Cost: 1))];
        return SetCover.Minimum(watchers, CoverSearch, random);
    }

    /// <summary>
    /// The points to drive to, ending with <paramref name="to"/>, on the shortest path that enters no obstacle.
    /// Empty if there is none. An obstacle is the corners of a polygon, and the time grows as the cube of all corners.
    /// </summary>
    public static ImmutableArray<Point> PathAround(Point from, Point to, IEnumerable<ImmutableArray<Point>> obstacles)
    {
        Finite([from, to]);
        var terrain = new Terrain(obstacles.Select(corners => Finite(corners).Count >= 3
            ? corners
            : throw new ArgumentException("An obstacle needs at least three corners.", nameof(obstacles))));
        return terrain.IsFree(from) && terrain.IsFree(to) && double.IsFinite(terrain.Distance(from, to))
            ? [.. terrain.Bends(from, to), to]
            : [];
    }

    private static IReadOnlyList<Point> Finite(IReadOnlyList<Point> points) =>
        points.All(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            ? points
            : throw new ArgumentException("Every coordinate must be finite.", nameof(points));
}
