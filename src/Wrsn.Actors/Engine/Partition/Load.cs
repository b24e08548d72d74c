using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>The devices round a point, and the work that they make.</summary>
internal readonly record struct Load(Point At, double Devices, double Work)
{
    private const int MostSamples = 50_000;

    /// <summary>Before a run has measured any: a sensor's work grows with the neighbours that it hears.</summary>
    public static Load[] Estimate(World world)
    {
        var count = Math.Min(world.SensorCount, MostSamples);
        var random = new RandomNumbers(0, "load");
        var points = new Point[count];
        for (var sample = 0; sample < count; sample++)
        {
            points[sample] = world.Layout.PositionOf(count == world.SensorCount ? sample : random.Below(world.SensorCount));
        }

        // A wider circle makes up for the sensors that the sample leaves out.
        var each = (double)world.SensorCount / count;
        var radius = world.Radio.Range * Math.Sqrt(each);
        var grid = new SpatialGrid(points, radius);
        List<int> neighbours = [];
        return Array.ConvertAll(points, point =>
        {
            neighbours.Clear();
            grid.Collect(radius, point, neighbours);
            return new Load(point, each, each * neighbours.Count);
        });
    }
}
