namespace Wrsn.Actors.Model;

/// <summary>The fleet. Every vehicle starts full, at the sink's position.</summary>
public sealed record VehicleSettings
{
    [Setting("How many vehicles.", Max = Limits.Vehicles)]
    public int Count { get; init; }

    [Setting("Driving speed.", Unit.MetresPerSecond, Min = 1e-6, Max = 1e6)]
    public double Speed { get; init; } = 1;

    [Setting("Battery capacity.", Unit.Joules, Positive = true, Max = Limits.Joules)]
    public double Battery { get; init; } = 2e6;

    [Setting("Energy to drive.", Unit.JoulesPerMetre, Max = 1e9)]
    public double MoveCost { get; init; } = 50;

    [Setting("Power that reaches a sensor being charged.", Unit.Watts, Min = 1e-9, Max = 1e9)]
    public double ChargePower { get; init; } = 20;

    [Setting("The share of the energy a vehicle spends on charging that reaches the sensor.", Unit.Share, Min = 1e-6)]
    public double ChargeEfficiency { get; init; } = 1;

    [Setting("How near a sensor must be to be charged. The radio range unless set.", Unit.Metres)]
    public double? ChargeRange { get; init; }

    [Setting("Makes the power at d metres alpha / (d + beta)^2. This is beta, and alpha is charge_power x beta^2.",
        Unit.Metres, Positive = true, Max = Limits.Metres)]
    public double? ChargeFalloff { get; init; }

    [Setting("Whether a charge reaches every sensor in range at once. The vehicle pays for each.")]
    public bool ChargeAll { get; init; }

    [Setting("How long refilling an empty battery keeps a vehicle at the sink. A part takes its share of that.")]
    public Time RefillTime { get; init; }
}
