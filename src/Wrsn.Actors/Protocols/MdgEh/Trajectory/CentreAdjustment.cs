using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Obstacles;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>Moves one collection centre, within range of its members, to where the way between its neighbours is shortest (Figs. 4 and 5).</summary>
internal static class CentreAdjustment
{
    private const int RimSamples = 36;

    /// <summary>The best place in open country. <paramref name="now"/> must be in range of all members.</summary>
    public static Point Best(Point before, Point now, Point after, IReadOnlyList<Disc> members)
    {
        // Only the few discs that bound the common area matter, so they are taken in one by one.
        List<Disc> binding = [];
        var best = before + ((after - before) * 0.5);
        double Outside(Disc disc) => disc.Centre.DistanceTo(best) - disc.Radius;

        while (members.MaxBy(Outside) is var furthest && Outside(furthest) > 1e-7 * furthest.Radius)
        {
            if (furthest.Radius == 0 || binding.Contains(furthest))
            {
                return now;
            }

            binding.Add(furthest);
            if ((OnTheWay(before, after, binding) ?? OnTheRim(before, after, binding)) is not { } better)
            {
                return now;
            }

            best = better;
        }

        return best;
    }

    /// <summary>Among obstacles: aims at the nearest bends of the detours, and also tries the arcs that an obstacle leaves free.</summary>
    public static Point Best(Terrain terrain, Point before, Point now, Point after, IReadOnlyList<Disc> members)
    {
        var from = terrain.Bends(before, now).LastOrDefault(before);
        var aimed = Best(from, now, terrain.Bends(now, after).FirstOrDefault(after), members);
        double Way(Point via) => terrain.Distance(before, via) + terrain.Distance(via, after);
        if (terrain.IsFree(aimed) && Way(aimed) <= Way(now))
        {
            return aimed;
        }

        return members.SelectMany(Rim)
            .Where(point => members.All(member => member.Holds(point)) && terrain.IsFree(point))
            .Prepend(now)
            .MinBy(Way);
    }

    /// <summary>Evenly spaced points just inside a circle.</summary>
    public static IEnumerable<Point> Rim(Disc disc) => Enumerable.Range(0, RimSamples)
        .Select(step => Math.SinCos(2 * Math.PI * step / RimSamples))
        .Select(direction => disc.Centre + (new Point(direction.Cos, direction.Sin) * (disc.Radius * (1 - 1e-7))));

    /// <summary>The stretch of a leg inside a disc, in metres from its start; empty if From is not below To.</summary>
    public static (double From, double To) Chord(Point start, Point end, Disc disc)
    {
        var (length, offset, leg) = (start.DistanceTo(end), disc.Centre - start, end - start);
        var (along, across) = (Point.Dot(offset, leg) / length, Point.Cross(offset, leg) / length);
        var halfSquared = (disc.Radius * disc.Radius) - (across * across);
        return halfSquared > 0 ? (Math.Max(0, along - Math.Sqrt(halfSquared)), Math.Min(length, along + Math.Sqrt(halfSquared))) : (0, 0);
    }

    /// <summary>Case 3: the straight way crosses the common area. Any point of the crossing will do; this is its middle.</summary>
    private static Point? OnTheWay(Point before, Point after, List<Disc> discs)
    {
        var chords = discs.ConvertAll(disc => Chord(before, after, disc));
        var (from, to) = (chords.Max(chord => chord.From), chords.Min(chord => chord.To));
        return from < to ? before.Towards(after, (from + to) / 2) : null;
    }

    /// <summary>Case 1: where an ellipse round the neighbours touches the disc. Case 2: such a point of one arc, or a corner between two.</summary>
    private static Point? OnTheRim(Point before, Point after, List<Disc> discs)
    {
        var touches = discs.Where(disc => !disc.Holds(disc.NearestOn(before, after))).Select(disc => (Point?)disc.Touch(before, after));
        var corners = discs.SelectMany(disc => discs.Select(other =>
            disc.Corner(other, disc.Centre + new Point(disc.Centre.Y - other.Centre.Y, other.Centre.X - disc.Centre.X))));
        return touches.Concat(corners)
            .Where(point => point is { } at && discs.All(disc => disc.Centre.IsWithin(disc.Radius * (1 + 1e-8), at)))
            .MinBy(point => before.DistanceTo(point!.Value) + after.DistanceTo(point.Value));
    }
}
