using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A straight drive at an even speed, or a stand.</summary>
internal readonly record struct Leg(Point From, Point To, Time Start, Time End)
{
    public static Leg Standing(Point at) => new(at, at, Time.Zero, Time.Zero);

    public Point PositionAt(Time time) =>
        time >= End ? To : time <= Start ? From : From + ((To - From) * ((time - Start) / (End - Start)));
}

/// <summary>A charge in progress.</summary>
/// <param name="Sensor">The sensor that it was ordered for.</param>
/// <param name="Since">When it began.</param>
/// <param name="Watts">The power offered to that sensor.</param>
/// <param name="WastedWatts">The same if that sensor is out of range, and otherwise zero.</param>
/// <param name="Fed">The sensors that it reaches.</param>
internal sealed record Charging(
    DeviceId Sensor, Time Since, double Watts, double WastedWatts, ImmutableArray<(int Sensor, double Watts)> Fed)
{
    public double TotalWatts => WastedWatts + Fed.Sum(fed => fed.Watts);
}

/// <summary>The part of a body that only vehicles have.</summary>
internal sealed class Chassis(Point start)
{
    public Leg Leg { get; set; } = Leg.Standing(start);

    /// <summary>Where it was told to go. A breakdown halts the drive but keeps the order.</summary>
    public Point? Destination { get; set; }

    public bool Moving { get; set; }

    public Charging? Charging { get; set; }

    /// <summary>A refill keeps it at the sink until then.</summary>
    public Time HeldUntil { get; set; }

    /// <summary>A charge that was ordered during a refill.</summary>
    public (DeviceId Sensor, double Joules)? WaitingCharge { get; set; }

    /// <summary>The order of the event that ends the drive or charge; zero if there is none.</summary>
    public long TaskOrder { get; set; }

    public Message? WhenDone { get; set; }

    /// <summary>That message, if the task ended during a pause. A new order takes it back.</summary>
    public TimerHandle HeldDone { get; set; }

    public int Breakdowns { get; set; }

    public double TravelledMetres { get; set; }

    public double MetresUntil(Time end) => TravelledMetres + Leg.From.DistanceTo(Leg.PositionAt(end));
}
