using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>A line through a territory. A side is the index of a further split, or the complement of a cell's.</summary>
internal readonly record struct Split(bool OnX, double At, int Low, int High);

internal readonly record struct CellPlan(int Host, Territory Territory);

/// <summary>
/// The plane divided into a rectangle for each host, and each of those into cells. A device belongs to the cell that
/// it is in, so the cut's size does not grow with the network. No result depends on it.
/// </summary>
internal sealed record Cut(ImmutableArray<Split> Splits, ImmutableArray<CellPlan> Cells, ImmutableArray<Territory> Hosts)
{
    private int Root => Splits.IsEmpty ? ~0 : Splits.Length - 1;

    public int CellAt(Point point)
    {
        var node = Root;
        while (node >= 0)
        {
            var split = Splits[node];
            node = (split.OnX ? point.X : point.Y) < split.At ? split.Low : split.High;
        }

        return ~node;
    }

    /// <summary>Replaces a list's content with the cells that come within a distance of a point along both axes.</summary>
    public void FindCells(Point centre, double distance, List<int> found)
    {
        found.Clear();
        Collect(Root, centre, distance, found);
    }

    private void Collect(int node, Point centre, double distance, List<int> found)
    {
        if (node < 0)
        {
            found.Add(~node);
            return;
        }

        var split = Splits[node];
        var beyond = (split.OnX ? centre.X : centre.Y) - split.At;
        if (beyond <= distance)
        {
            Collect(split.Low, centre, distance, found);
        }

        if (beyond >= -distance)
        {
            Collect(split.High, centre, distance, found);
        }
    }
}
