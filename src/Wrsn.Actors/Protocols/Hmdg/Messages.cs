using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Hmdg;

// Rounds count from 1. A trip numbers the fleet's passes over the whole run, which makes stale messages harmless.

/// <summary>The sink asks which vehicles are at the station.</summary>
internal sealed record RollCall(int Trip) : Message;

internal sealed record Ready(int Trip) : Message;

/// <summary>A vehicle's tour for one pass.</summary>
internal sealed record Plan(int Trip, int Round, ImmutableArray<Meeting> Meetings) : Message
{
    public int Size => 8 + Meetings.Sum(meeting => Beacon.SizeFor(meeting.Calls.Length));

    protected override int? Bytes => Size;
}

/// <summary>A vehicle stands at a meeting point. The sensors it calls answer in turn. A repeat calls only those not yet heard.</summary>
internal sealed record Beacon(int Number, int Round, int Attempt, Point At, ImmutableArray<Call> Calls) : Message
{
    protected override int? Bytes => SizeFor(Calls.Length);

    public static int SizeFor(int calls) => 16 + (8 * calls);
}

/// <summary>Every packet of a sensor that the sink is not known to have, oldest first.</summary>
internal sealed record Upload(ImmutableArray<Packet> Packets) : Message;

/// <summary>A vehicle is back from a trip.</summary>
/// <param name="Trip">Which one.</param>
/// <param name="Packets">What it collected.</param>
/// <param name="Silent">The sensors that it called in vain.</param>
/// <param name="Faint">The sensors that answered only when it drove up to them.</param>
internal sealed record Handover(
    int Trip, ImmutableArray<Packet> Packets, ImmutableArray<int> Silent, ImmutableArray<Faint> Faint) : Message;

/// <summary>A sensor that was not heard from that far.</summary>
internal readonly record struct Faint(int Sensor, double Metres);

/// <summary>A meeting point, and its sensors in rising order.</summary>
internal sealed record Meeting(Point At, ImmutableArray<Call> Calls);

/// <summary>A sensor to hear, and the last round of which the sink has its packet.</summary>
internal readonly record struct Call(int Sensor, int Delivered);

internal readonly record struct Packet(int Round, Reading Data);

// Facts for the observer.
internal sealed record RoundStarted(int Round) : Message;

/// <summary>A pass was planned. The sensors left out are too far for a vehicle's battery.</summary>
internal sealed record Planned(
    int Pass, int Trip, ImmutableArray<Assignment> Assignments, ImmutableArray<int> LeftOut) : Message;

internal sealed record Assignment(DeviceId Vehicle, Plan Plan);

internal sealed record Overdue(DeviceId Vehicle) : Message;

internal sealed record RoundEnded(int Round) : Message;

internal sealed record Departed(int Trip) : Message;

internal sealed record Parked : Message;

internal sealed record Visited(int Round, ImmutableArray<int> Sensors) : Message;

/// <summary>A vehicle cannot afford to drive up to a sensor that is silent.</summary>
internal sealed record OutOfReach(int Sensor) : Message;

internal sealed record Uploaded(int Round) : Message;
