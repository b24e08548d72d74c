using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>One device's closing accounts. Energies are in joules.</summary>
internal readonly record struct DeviceAccount(
    int Number,
    Point Position,
    double Initial,
    double Gained,
    double Spent,
    double Remaining,
    Meter Meter,
    double Driving,
    long GeneratedBits,
    Time? FirstDeath)
{
    /// <summary>Filled in from the data ledger, which only the seed node has.</summary>
    public long DeliveredBits { get; init; }

    /// <summary>Null on the ideal radio.</summary>
    public ChannelAccount? Channel { get; init; }

    /// <summary>A sensor's drain and loads, or a vehicle's charging: what is left when the other causes are taken off.</summary>
    public double Steady => Spent - Meter.Transmitting - Meter.Receiving - Meter.Sensing - Meter.Faults - Driving
        - (Channel?.IdleJoules ?? 0)
        is var rest && rest > 1e-9 * Spent ? rest : 0;

    public static DeviceAccount Of(Body body, World world, Time end) => new(
        body.Number,
        body.PositionAt(end),
        body.Battery.Initial,
        body.Battery.Harvested + body.Battery.Charged,
        body.Battery.Spent,
        body.Battery.Level,
        body.Meter,
        (body.Chassis?.MetresUntil(end) ?? 0) * world.Vehicles.MoveCost,
        body.SensedBits,
        body.Outages?.First)
    {
        Channel = body is Station station ? ChannelAccount.Of(station, end) : null,
    };
}

/// <summary>One device's use of a shared channel.</summary>
/// <param name="IdleJoules">What its radio drew while off, or listening with no frame for it on the air.</param>
internal sealed record ChannelAccount(ChannelUse Use, double BusyShare, double IdleJoules)
{
    public static ChannelAccount Of(Station station, Time end) => new(
        station.Use,
        station.Use.BusyShare(end),
        Math.Max(0, station.Draw.JoulesUntil(end) - station.Meter.Transmitting - station.Meter.Receiving));
}
