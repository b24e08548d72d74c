using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>
/// A body with an IEEE 802.15.4 radio. All the channel's state is in these and in pending events, so it goes with a
/// vehicle to another cell and into a checkpoint. Times are in nanoseconds.
/// </summary>
internal sealed class Station(int number, DeviceId id, Point position, Device device)
    : Body(number, id, position, device)
{
    public Receiver Receiver = new();

    /// <summary>It hears nothing from deciding on a frame until a turnaround after that frame's end.</summary>
    public long DeafUntil;

    /// <summary>Its latest frame's time on the air.</summary>
    public (long From, long Until) Sending;

    /// <summary>The message being sent, which is no longer in the queue.</summary>
    public Outgoing? Current;
    public Queue<Outgoing>? Queue;

    /// <summary>The order of the event that the MAC waits for; zero if none. Any other was called off.</summary>
    public long StepOrder;

    /// <summary>When the gap after its last frame is over.</summary>
    public long ReadyAt;

    /// <summary>How far each sender's latest message has come, and apart from that its link's latest.</summary>
    public OrderedDictionary<(DeviceId From, bool IsLinked), Incoming>? Incoming;
    public ChannelUse Use;
    public Draw Draw;

    public override double RadioWatts => Draw.Watts;

    public bool AwaitsAck => Current is { IsOnAir: true };

    /// <summary>A radio that was switched off still wakes to send.</summary>
    public bool IsAwakeAt(long now) => IsUp && (!RadioOff || Current is not null || now < Sending.Until);
}

/// <summary>A message in the hands of the MAC.</summary>
/// <param name="packet">The message.</param>
/// <param name="to">The receiver's number, or everyone.</param>
/// <param name="ticket">Set if the sender wants to be told how it went.</param>
internal sealed class Outgoing(Transmission packet, int to, MacTicket? ticket)
{
    public readonly Transmission Packet = packet;
    public readonly int To = to;
    public readonly MacTicket? Ticket = ticket;

    /// <summary>The id under which the receiver puts its frames together.</summary>
    public readonly long FirstTry = ticket is { Frames: > 0 } ? ticket.FirstTry : packet.Id;

    /// <summary>The frame in hand.</summary>
    public long Index = ticket?.Frames ?? 0;
    public byte Sequence;
    public int Retries;
    public int Backoffs;
    public bool IsOnAir;

    /// <summary>Its sender went down while a frame was on the air, whose fate the ledger still waits for.</summary>
    public bool IsAbandoned;

    /// <summary>Whether the receiver has all of it. Only the ledger knows.</summary>
    public bool HasArrived;
    public long RepeatedBits;
    public double Joules;
}

/// <summary>How many frames of a message have come in a row, and when the last whole one is handed up.</summary>
internal readonly record struct Incoming(long FirstTry, long Frames, Time HandedUpAt);

/// <summary>What a radio draws by its state, and what it had drawn by the time that began.</summary>
internal readonly record struct Draw(double Watts, Time Since, double Joules)
{
    public double JoulesUntil(Time time) => Joules + (Watts * (time - Since).Seconds);
}
