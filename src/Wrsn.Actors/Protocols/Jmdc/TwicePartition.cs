using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>Algorithm 1. Vehicles make the first partition from the map; each sensor makes the second for itself.</summary>
internal static class TwicePartition
{
    /// <summary>A sensor weighs only this many centres, those the fewest hops away, so its state does not grow with the fleet.</summary>
    private const int MostCentres = 8;

    /// <summary>The middle of one of that many rectangles of equal area, laid out in rows to be nearly square.</summary>
    public static Point MiddleOf(Area field, int part, int parts)
    {
        var rows = field.Width > 0 ? (int)Math.Clamp(Math.Round(Math.Sqrt(parts * field.Height / field.Width)), 1, parts) : parts;
        var before = 0;
        for (var row = 0; ; row++)
        {
            var columns = (parts / rows) + (row < parts % rows ? 1 : 0);
            if (part < before + columns)
            {
                return field.At((part - before + 0.5) / columns, (before + (columns / 2.0)) / parts);
            }

            before += columns;
        }
    }

    /// <summary>A sensor's table after it hears a neighbour's, in the order of the regions.</summary>
    public static ImmutableArray<Centre> Merge(ImmutableArray<Centre> own, ImmutableArray<Centre> heard) =>
        !OffersBetter(own, heard)
            ? own
            : [.. own.Concat(heard.Select(centre => centre with { Hops = centre.Hops + 1 }))
                .OrderBy(centre => (centre.Hops, centre.Region))
                .DistinctBy(centre => centre.Region)
                .Take(MostCentres)
                .OrderBy(centre => centre.Region)];

    /// <summary>The region that a sensor belongs to; null if no centre can be reached.</summary>
    public static int? RegionOf(Point sensor, ImmutableArray<Centre> centres, double alpha) => centres.IsEmpty
        ? null
        : centres[Ranks.Best(centres.Select(to => to.At.DistanceTo(sensor)), centres.Select(to => (double)to.Hops), alpha)].Region;

    /// <summary>Nearly every table that is heard brings nothing new, so this must be quick.</summary>
    private static bool OffersBetter(ImmutableArray<Centre> own, ImmutableArray<Centre> heard)
    {
        foreach (var offered in heard)
        {
            var nearer = 0;
            foreach (var known in own)
            {
                if (known.Hops <= offered.Hops || (known.Hops == offered.Hops + 1 && known.Region <= offered.Region))
                {
                    nearer += known.Region == offered.Region ? MostCentres : 1;
                }
            }

            if (nearer < MostCentres)
            {
                return true;
            }
        }

        return false;
    }
}
