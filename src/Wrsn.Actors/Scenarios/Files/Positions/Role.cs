using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Something that a column can hold.</summary>
/// <param name="Key">Its key under <c>sensors.columns</c>.</param>
/// <param name="Given">Reads that key.</param>
/// <param name="Unit">The unit of its numbers.</param>
/// <param name="Least">The least value allowed.</param>
/// <param name="Most">The greatest value allowed.</param>
/// <param name="Headings">The headings that mean it, simplified, best first.</param>
internal sealed record Role(string Key, Func<ColumnSettings, string?> Given, Unit Unit, double Least, double Most, string[] Headings)
{
    private static readonly string[] AxisWords = ["pos", "position", "coord", "coordinate", "loc", "location", "utm", "point"];
    private static readonly string[] AnglePrefixes = ["", "gps", "decimal", "site", "station", "sensor", "node", "location"];

    private static readonly string[] AngleUnits =
    [
        "", "º", "deg", "degree", "degrees", "decimaldegrees", "dd", "dms", "ddm", "wgs84", "n", "e", "degn", "dege",
        "degreesnorth", "degreeseast",
    ];

    /// <summary>Headings of ids that people may give twice without a mistake.</summary>
    public static readonly string[] Names =
        ["name", "nodename", "sensorname", "stationname", "sitename", "codigo", "código", "nombre", "nom", "nome"];

    public static readonly Role Id = new("id", given => given.Id, Unit.None, 0, 0,
    [
        "id", "nodeid", "sensorid", "moteid", "deviceid", "stationid", "siteid", "uid", "label", "mac", "node", "sensor", "mote", "device",
        "station", "sitecode", "stationcode", .. Names,
    ]);

    public static readonly Role X = new("x", given => given.X, Unit.Metres, -Limits.Metres, Limits.Metres, [.. Axis("x"), "easting", "east"]);

    public static readonly Role Y = new("y", given => given.Y, Unit.Metres, -Limits.Metres, Limits.Metres, [.. Axis("y"), "northing", "north"]);

    public static readonly Role Lat = new("lat", given => given.Lat, Unit.None, -90, 90, Angle(
        "latitude", "lat", "latitud", "latitudine", "breitengrad", "breite", "geobreite", "широта", "纬度", "緯度"));

    public static readonly Role Lon = new("lon", given => given.Lon, Unit.None, -180, 360, Angle(
        "longitude", "lon", "lng", "long", "longitud", "longitudine", "längengrad", "laengengrad", "länge", "laenge",
        "geolaenge", "долгота", "经度", "経度"));

    public static readonly Role Energy =
        new("energy", given => given.Energy, Unit.Joules, 0, Limits.Joules, ["energy", "initialenergy", "residualenergy", "remainingenergy"]);

    /// <summary>Never looked for in a header, where such a column often holds volts or a level.</summary>
    public static readonly Role Battery =
        new("battery", given => given.Battery, Unit.Joules, 1e-12, Limits.Joules, ["battery", "capacity"]);

    public static readonly Role Drain =
        new("drain", given => given.Drain, Unit.Watts, 0, 1e6, ["drain", "drainrate", "consumption", "consumptionrate", "powerconsumption"]);

    public static readonly Role DataRate = new("data_rate", given => given.DataRate, Unit.BitsPerSecond, 0, 1e10, ["datarate"]);

    public static readonly Role Weight = new("weight", given => given.Weight, Unit.None, 1e-9, 1e9, ["weight"]);

    public static readonly Role Radius = new("radius", given => given.Radius, Unit.Metres, 0, Limits.Metres, ["radius", "r"]);

    public static readonly Role[] All = [Id, X, Y, Lat, Lon, Energy, Battery, Drain, DataRate, Weight, Radius];

    public bool IsCoordinate => this == X || this == Y || IsAngle;

    public bool IsAngle => this == Lat || this == Lon;

    /// <summary>Whether a row names both coordinates, and so is a header.</summary>
    public static bool AreNamedIn(Heading[] headings) =>
        (headings.Any(X.IsMeantBy) && headings.Any(Y.IsMeantBy)) || (headings.Any(Lat.IsMeantBy) && headings.Any(Lon.IsMeantBy));

    public bool IsMeantBy(Heading heading) => Headings.Contains(Interpret(heading).Name);

    /// <summary>Takes the last word of a heading as its unit, if it is one of this role's.</summary>
    public Heading Interpret(Heading heading) =>
        this != Id && heading.WithSuffixAsUnit() is var split && split != heading && FactorOf(split.Unit) is not null ? split : heading;

    public double? FactorOf(string unit) => IsAngle
        ? AngleUnits.Contains(Heading.Simplify(unit)) ? 1 : null
        : unit is "" or "-" ? 1 : Heading.Factor(unit, Unit);

    private static string[] Axis(string axis) =>
        [axis, .. AxisWords.SelectMany(word => new[] { word + axis, axis + word })];

    private static string[] Angle(params string[] names) =>
        [.. AnglePrefixes.SelectMany(prefix => names.Select(name => prefix + name))];
}
