using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Obstacles;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>A closed tour from home. The legs are the metres to each centre from the one before, and last the metres home.</summary>
internal sealed record Route(ImmutableArray<Centre> Centres, ImmutableArray<double> Legs)
{
    public static Route None { get; } = new([], [0]);

    public double Metres => Legs.Sum();

    public IEnumerable<int> AggregationNodes => Centres.SelectMany(centre => centre.Members);
}

/// <summary>Section IV-B: as many of the richest sensors as a tour within the bound can come in range of.</summary>
/// <param name="discs">From where each sensor can upload. In Wang's method they are points.</param>
/// <param name="home">Where tours start and end.</param>
/// <param name="terrain">The obstacles.</param>
internal sealed class TrajectoryPlanner(ImmutableArray<Disc> discs, Point home, Terrain terrain)
{
    private const int MostReorderings = 4;
    private const int MostSweeps = 30;

    private readonly bool mayAdjust = discs.Any(disc => disc.Radius > 0);

    /// <summary>Binary search for the longest head of the ranking that fits. Length need not grow with it, so only a tour that was seen to fit is kept.</summary>
    public Route Longest(IEnumerable<int> ranking, Func<Route, bool> fits)
    {
        // One sensor that is out of reach even alone must not shut out all that rank below it.
        List<(int Sensor, Point Access)> nodes = [.. ranking
            .Select(sensor => (Sensor: sensor, Access: AccessTo(discs[sensor])))
            .Where(node => node.Access is not null)
            .Select(node => (node.Sensor, node.Access!.Value))
            .Where(node => fits(Shorten([new Centre(node.Value, [node.Sensor])])))];
        var best = Route.None;
        for (var (fitting, tooMany) = (0, nodes.Count + 1); tooMany - fitting > 1;)
        {
            var count = (fitting + tooMany) / 2;
            var route = Shorten(CollectionCentres.Cover(discs, nodes[..count], CanReach));
            (best, fitting, tooMany) = fits(route) ? (route, count, tooMany) : (best, fitting, count);
        }

        return best;
    }

    private bool CanReach(Point place) => terrain.IsFree(place) && double.IsFinite(terrain.Distance(home, place));

    private Point? AccessTo(Disc disc) =>
        CentreAdjustment.Rim(disc).Prepend(disc.Centre).Where(CanReach).Cast<Point?>().FirstOrDefault();

    /// <summary>Orders the centres and adjusts them in turn, for as long as that shortens the tour.</summary>
    private Route Shorten(List<Centre> centres)
    {
        var best = Adjust(Order(centres));
        for (var pass = 1; pass < MostReorderings && mayAdjust && centres.Count > 2; pass++)
        {
            var other = Adjust(Order(best.Centres));
            if (other.Metres > best.Metres * (1 - 1e-4))
            {
                break;
            }

            best = other;
        }

        return best;
    }

    private Centre[] Order(IReadOnlyList<Centre> centres)
    {
        Point[] points = [home, .. centres.Select(centre => centre.At)];
        return centres.Count < 3 ? [.. centres] : [.. terrain.Untangle(points, TourPlanner.Through(points).Order).Skip(1).Select(point => centres[point - 1])];
    }

    private Route Adjust(Centre[] centres)
    {
        Point At(int place) => place < 0 || place == centres.Length ? home : centres[place].At;
        Route Measure() => new([.. centres], [.. Enumerable.Range(0, centres.Length + 1).Select(place => terrain.Distance(At(place - 1), At(place)))]);

        var route = Measure();
        var before = double.MaxValue;
        for (var sweep = 0; sweep < MostSweeps && mayAdjust && route.Metres < before * (1 - 1e-5); sweep++)
        {
            for (var place = 0; place < centres.Length; place++)
            {
                Disc[] members = [.. centres[place].Members.Select(member => discs[member])];
                var best = CentreAdjustment.Best(terrain, At(place - 1), At(place), At(place + 1), members);
                centres[place] = centres[place] with { At = best };
            }

            (before, route) = (route.Metres, Measure());
        }

        return route;
    }
}
