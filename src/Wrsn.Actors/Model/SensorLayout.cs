namespace Wrsn.Actors.Model;

/// <summary>The sensors' positions, and the columns of their file. A column that the file lacks is empty.</summary>
internal sealed record SensorLayout
{
    private readonly Func<int, Point> positionOf;
    private readonly Lazy<ImmutableArray<Point>> positions;

    public SensorLayout(ImmutableArray<Point> positions)
    {
        Count = positions.Length;
        positionOf = sensor => positions[sensor];
        this.positions = new(positions);
    }

    /// <summary>Positions that follow from the index take no memory until somebody asks for all of them.</summary>
    public SensorLayout(int count, Func<int, Point> positionOf)
    {
        Count = count;
        this.positionOf = positionOf;
        positions = new(() => [.. Enumerable.Range(0, count).Select(positionOf)]);
    }

    public int Count { get; }

    public ImmutableArray<Point> Positions => positions.Value;

    /// <summary>Which draw of a scattered layout this is. With it, a worker need not test the earlier ones.</summary>
    public int Draw { get; init; }

    public ImmutableArray<string> Labels { get; init; } = [];

    public ImmutableArray<double?> Energies { get; init; } = [];

    public ImmutableArray<double?> Batteries { get; init; } = [];

    public ImmutableArray<double?> Drains { get; init; } = [];

    public ImmutableArray<double?> DataRates { get; init; } = [];

    public ImmutableArray<double?> Weights { get; init; } = [];

    /// <summary>How near each point a tour must pass, in metres.</summary>
    public ImmutableArray<double?> Radii { get; init; } = [];

    /// <summary>The base station, if the file has one.</summary>
    public Point? Sink { get; init; }

    public ImmutableArray<Point> Targets { get; init; } = [];

    /// <summary>What the user should know about how the file was read.</summary>
    public ImmutableArray<string> Notices { get; init; } = [];

    public Point PositionOf(int sensor) => positionOf(sensor);

    public string LabelOf(int sensor) => Labels.IsEmpty ? DeviceId.Sensor(sensor).ToString() : Labels[sensor];
}
