namespace Wrsn.Actors.Model;

/// <summary>The fixed parameters of a run, which every device is configured with.</summary>
public sealed class World
{
    private SpatialGrid? sensorGrid;

    internal World()
    {
    }

    public long Seed { get; internal init; }

    /// <summary>When the run is cut off; <see cref="Time.Never"/> if it goes on until the protocol has finished.</summary>
    public Time Duration { get; internal init; }

    public Area Field { get; internal init; } = new();

    /// <summary>Where the sink stands, and where vehicles start and refill.</summary>
    public Point SinkPosition { get; internal init; }

    public RadioSettings Radio { get; internal init; } = new();

    public SensorSettings Sensors { get; internal init; } = new();

    public VehicleSettings Vehicles { get; internal init; } = new();

    public int SensorCount => Layout.Count;

    /// <summary>Points to be watched.</summary>
    public ImmutableArray<Point> Targets { get; internal init; } = [];

    /// <summary>How near a sensor must be to watch a target, in metres.</summary>
    public double SensingRange { get; internal init; }

    /// <summary>How near a vehicle must be to charge a sensor, in metres.</summary>
    public double ChargeRange => Vehicles.ChargeRange ?? Radio.Range;

    internal SensorLayout Layout { get; init; } = new([]);

    internal Roster Roster { get; init; }

    internal Sunlight? Sunlight { get; init; }

    /// <summary>The watts that a vehicle's charge offers a sensor at that point: none beyond the range.</summary>
    public double ChargePowerAt(Point vehicle, Point sensor)
    {
        var share = Vehicles.ChargeFalloff is { } beta ? beta / (vehicle.DistanceTo(sensor) + beta) : 1;
        return vehicle.IsWithin(ChargeRange, sensor) ? Vehicles.ChargePower * share * share : 0;
    }

    /// <summary>The capacity in joules of the sensor with that index. None is above <c>Sensors.Battery</c>.</summary>
    public double BatteryOf(int sensor) => Own(Layout.Batteries, sensor)
        ?? Sensors.Battery * (Sensors.BatteryShare.Least == 1 ? 1 : Draw(Sensors.BatteryShare, "battery"u8, sensor));

    /// <summary>In rising order. Only a run that asks pays for the index of all positions.</summary>
    internal List<int> SensorsInChargeRange(Point vehicle) => LazyInitializer
        .EnsureInitialized(ref sensorGrid, () => new SpatialGrid(Layout.Positions, ChargeRange))
        .Within(ChargeRange, vehicle);

    /// <summary>The sum of the sensors' configured data rates, in bits a second.</summary>
    public double TotalDataRate() => Enumerable.Range(0, SensorCount).Sum(DataRateOf);

    /// <summary>The joules that all the sensors' panels yield between two times.</summary>
    public double TotalHarvest(Time from, Time to) => Sunlight is { } sun
        ? Enumerable.Range(0, SensorCount).Sum(PanelOf) * sun.Irradiance.JoulesPerSquareMetre(from, to)
        : 0;

    internal Point StartOf(DeviceId device) => device.Kind == DeviceKind.Sensor ? Layout.PositionOf(device.Index) : SinkPosition;

    internal double InitialEnergyOf(int sensor) =>
        Own(Layout.Energies, sensor) ?? BatteryOf(sensor) * Draw(Sensors.Initial, "initial energy"u8, sensor);

    internal double DrainOf(int sensor) => Own(Layout.Drains, sensor) ?? Draw(Sensors.Drain, "drain"u8, sensor);

    internal double DataRateOf(int sensor) => Own(Layout.DataRates, sensor) ?? Draw(Sensors.DataRate, "data rate"u8, sensor);

    internal double WeightOf(int sensor) => Own(Layout.Weights, sensor) ?? Draw(Sensors.Weight, "weight"u8, sensor);

    internal double PanelOf(int sensor) =>
        Sunlight is { } sun ? sun.EffectiveArea * Draw(sun.Shading, "shading"u8, sensor) : 0;

    private static double? Own(ImmutableArray<double?> column, int sensor) => column.IsEmpty ? null : column[sensor];

    private double Draw(Spread spread, ReadOnlySpan<byte> purpose, int sensor) =>
        spread.Draw(Keyed.Mix(System.IO.Hashing.XxHash3.HashToUInt64(purpose), Seed, sensor));
}

/// <summary>What falls on the sensors' panels.</summary>
/// <param name="Irradiance">The light on an unshaded square metre.</param>
/// <param name="EffectiveArea">A panel's area times its efficiency.</param>
/// <param name="Shading">The share of the light that reaches a sensor.</param>
internal sealed record Sunlight(Irradiance Irradiance, double EffectiveArea, Spread Shading);
