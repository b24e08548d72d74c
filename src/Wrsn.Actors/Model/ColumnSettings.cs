namespace Wrsn.Actors.Model;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Which column of a position file holds what: each a heading, a number from 1, or <c>none</c>.</summary>
internal sealed record ColumnSettings
{
    public const string None = "none";

    [Setting("The column of labels.")]
    public string? Id { get; init; }

    [Setting("The column of metres east.")]
    public string? X { get; init; }

    [Setting("The column of metres north.")]
    public string? Y { get; init; }

    [Setting("The column of latitudes, in degrees.")]
    public string? Lat { get; init; }

    [Setting("The column of longitudes, in degrees.")]
    public string? Lon { get; init; }

    [Setting("The column of joules at the start, in place of sensors.initial.")]
    public string? Energy { get; init; }

    [Setting("The column of capacities in joules, in place of sensors.battery_share. It is read only if named here.")]
    public string? Battery { get; init; }

    [Setting("The column of watts, in place of sensors.drain.")]
    public string? Drain { get; init; }

    [Setting("The column of bits a second, in place of sensors.data_rate.")]
    public string? DataRate { get; init; }

    [Setting("The column of weights, in place of sensors.weight.")]
    public string? Weight { get; init; }

    [Setting("The column of metres within which a tour must pass.")]
    public string? Radius { get; init; }

    public static bool IsNamed(string? column) => column is not (null or None);
}
