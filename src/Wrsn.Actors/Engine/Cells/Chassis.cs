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

/// <summary>The part of a body that only vehicles have.</summary>
internal sealed class Chassis(Point start)
{
    public Leg Leg { get; set; } = Leg.Standing(start);

    /// <summary>Where it was told to go. A breakdown halts the drive but keeps the order.</summary>
    public Point? Destination { get; set; }

    public bool Moving { get; set; }

    public (DeviceId Sensor, bool InRange, Time Since)? Charging { get; set; }

    /// <summary>The order of the event that ends the drive or charge; zero if there is none.</summary>
    public long TaskOrder { get; set; }

    public Message? WhenDone { get; set; }

    /// <summary>That message, if the task ended during a pause. A new order takes it back.</summary>
    public TimerHandle HeldDone { get; set; }

    public int Breakdowns { get; set; }

    public double TravelledMetres { get; set; }

    public double MetresUntil(Time end) => TravelledMetres + Leg.From.DistanceTo(Leg.PositionAt(end));
}
