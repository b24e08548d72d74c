using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>The vehicles that a cell holds, by number and by place.</summary>
internal sealed class Fleet(Cell cell)
{
    /// <summary>So few vehicles are quicker to go through than to index.</summary>
    private const int Few = 16;

    private readonly Dictionary<int, Body> byNumber = [];
    private readonly List<Body> bodies = [];
    private readonly List<int> nearby = [];
    private SpatialGrid? index;
    private Time indexedAt;

    public IReadOnlyList<Body> Bodies => bodies;

    public Body? Find(int number) => byNumber.GetValueOrDefault(number);

    public void Add(Body body)
    {
        byNumber.Add(body.Number, body);
        bodies.Add(body);
        index = null;
    }

    public void Remove(Body body)
    {
        byNumber.Remove(body.Number);
        bodies.Remove(body);
        index = null;
    }

    /// <summary>Replaces a list's content with every vehicle that may be within a radius now.</summary>
    public void Find(double radius, Point centre, List<Body> found)
    {
        found.Clear();
        if (bodies.Count <= Few)
        {
            foreach (var body in bodies)
            {
                found.Add(body);
            }

            return;
        }

        var range = cell.World.Radio.Range;
        if (index is null || DrivenIn(Math.Abs((cell.Now - indexedAt).Nanoseconds)) > range)
        {
            indexedAt = cell.Now;
            index = new SpatialGrid([.. bodies.Select(body => body.PositionAt(cell.Now))], 2 * range);
        }

        // A cell runs deep events ahead of those at its border, so a leg may be that much older or newer than the index.
        var stray = range + DrivenIn(2 * Lookahead.MostHops * cell.Host.Lookahead.Latency) + 1e-3;
        nearby.Clear();
        index.Collect(radius + stray, centre, nearby);
        foreach (var slot in nearby)
        {
            found.Add(bodies[slot]);
        }
    }

    private double DrivenIn(long nanoseconds) => cell.Host.Lookahead.TopSpeed * nanoseconds / 1e9;
}
