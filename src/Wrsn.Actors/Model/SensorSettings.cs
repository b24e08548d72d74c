namespace Wrsn.Actors.Model;

internal enum FileFigures
{
    Ignored,
    Applied,
    Copied,
}

/// <summary>Where the sensors stand and what they are made of.</summary>
public sealed record SensorSettings
{
    [Setting("How many sensors to scatter uniformly over the field.", Min = 1, Max = Limits.Sensors)]
    internal int? Count { get; init; }

    [Setting("A file of positions, in place of count.")]
    internal InputFile? File { get; init; }

    [Setting("What the file's columns hold, where its header does not say: a list in their order, such as [id, lat, lon] or [x, y, skip, energy], "
        + "or keys that each give a heading, a number from 1, or none.")]
    internal ColumnSettings? Columns { get; init; }

    [Setting("The length of one unit of the file's x and y, such as 1 ft, in place of what the file says.",
        Unit.Metres, Positive = true, Max = 1e6)]
    internal double? FileUnit { get; init; }

    [Setting("The sheet of a workbook, the file within an archive, or the OMNeT++ configuration, "
        + "where there are several.")]
    internal string? Part { get; init; }

    [Setting("The file's decimal mark, where its numbers do not show it. The other mark then separates thousands.")]
    internal DecimalMark? Decimal { get; init; }

    [Setting("The file's code page, such as windows-1251, if it is neither Unicode nor Windows-1252.")]
    internal string? Encoding { get; init; }

    [Setting("What becomes of the battery, ranges, packet and radio costs under a file's node_phy_spe. If applied, "
        + "they replace the scenario's, though not those of --set. A run folder's scenario has them copied in.")]
    internal FileFigures Figures { get; init; }

    [Setting("A square grid of sensors, in place of count.")]
    internal GridSettings? Grid { get; init; }

    [Setting("Redraw a scattered layout until radio links join all sensors.")]
    internal bool Connected { get; init; }

    [Setting("Battery capacity, as an energy or such as 2500 mAh at 3 V.",
        Unit.Joules, Positive = true, Max = Limits.Joules)]
    public double Battery { get; init; } = 1080;

    [Setting("Each sensor's own capacity, as a share of battery.", Unit.Share, Positive = true)]
    internal Spread BatteryShare { get; init; } = new(1, 1);

    [Setting("Charge at the start, as a share of the capacity.", Unit.Share)]
    public Spread Initial { get; init; } = new(1, 1);

    [Setting("The level at which a sensor is empty and shuts down.", Unit.Joules)]
    public double Cutoff { get; init; }

    [Setting("An empty sensor starts again once it has this share of its usable capacity.", Unit.Share, Min = 1e-6)]
    public double Restart { get; init; } = 0.01;

    [Setting("Whether an empty sensor can start again. If not, it is dead for good and takes in no more energy.")]
    public bool Revives { get; init; } = true;

    [Setting("Steady drain of a running sensor.", Unit.Watts, Max = 1e6)]
    public Spread Drain { get; init; }

    [Setting("Energy to sense data.", Unit.JoulesPerBit, Max = 1e3)]
    public double Sensing { get; init; }

    [Setting("Rate at which a sensor makes data, for protocols that do not choose it.", Unit.BitsPerSecond, Max = 1e10)]
    public Spread DataRate { get; init; } = new(1000, 1000);

    [Setting("A sensor's weight in a protocol's utility.", Positive = true, Max = 1e9)]
    public Spread Weight { get; init; } = new(1, 1);
}

internal sealed record GridSettings
{
    [Setting("Sensors along each side.", Min = 1, Max = Limits.GridSide)]
    public int Side { get; init; } = 10;

    [Setting("Distance between neighbours.", Unit.Metres, Positive = true, Max = 1e5)]
    public double Spacing { get; init; } = 10;
}
