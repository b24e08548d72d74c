namespace Wrsn.Actors.Model;

/// <summary>The SI unit that a number in a scenario is converted to.</summary>
public enum Unit
{
    None,
    Share,
    Seconds,
    PerSecond,
    Metres,
    SquareMetres,
    MetresPerSecond,
    Joules,
    Watts,
    JoulesPerMetre,
    JoulesPerBit,
    JoulesPerBitPerSquareMetre,
    WattsPerSquareMetre,
    Bits,
    BitsPerSecond,
    Decibels,
    DecibelMilliwatts,
}

/// <summary>Makes a property a scenario key, under its name in snake case. Its initial value is the default.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string description, Unit unit = Unit.None) : Attribute
{
    public string Description { get; } = description;

    public Unit Unit { get; } = unit;

    /// <summary>The least value allowed; zero unless set.</summary>
    public double Min { get; set; }

    /// <summary>The greatest value allowed; one for a share.</summary>
    public double Max { get; set; } = unit == Unit.Share ? 1 : 1e18;

    /// <summary>Whether zero is refused.</summary>
    public bool Positive { get; set; }
}
