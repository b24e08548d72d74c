using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>A message on the air. All its receivers share this one object.</summary>
/// <param name="Id">Unique in the run, and the same on any cut.</param>
/// <param name="Cause">The id of the message that led to it.</param>
/// <param name="From">The sender.</param>
/// <param name="Origin">Where the sender was.</param>
/// <param name="SentAt">When it was sent.</param>
/// <param name="Reach">How far it carries, in metres.</param>
/// <param name="Bits">Its length on air.</param>
/// <param name="IsData">Whether it carries readings.</param>
/// <param name="Hash">Covers its id and content, for the fingerprint.</param>
/// <param name="Content">What the protocol sent.</param>
internal sealed record Transmission(
    long Id, long Cause, DeviceId From, Point Origin, Time SentAt, double Reach, long Bits, bool IsData, ulong Hash,
    Message Content) : Message
{
    /// <summary>A message's length on air. The encoder is left holding it, for its hash.</summary>
    public static (long Bits, bool IsData) Measure(Message content, PlainWriter encoder)
    {
        encoder.Reset();
        MessageTypes.Write(encoder, content);
        var isData = encoder.DataBits > 0;
        return (isData ? encoder.DataBits : 8L * Math.Max(0, content.DeclaredBytes ?? encoder.Length), isData);
    }
}

/// <summary>What became of a message at one receiver.</summary>
internal enum Outcome : byte
{
    Delivered,
    InFlight,
    OutOfRange,
    ReceiverEmpty,
    ReceiverCrashed,
    Loss,
    BurstLoss,
    Partition,
    Jam,
    RadioOff,

    // At a receiver on a shared channel.
    Collision,
    Noise,

    /// <summary>An earlier frame of the message was missed.</summary>
    Incomplete,

    // At a sender on a shared channel.
    BusyChannel,
    NoAck,

    /// <summary>It did not arrive, but its sender took another frame's acknowledgement for its own.</summary>
    FalseAck,
    QueueFull,
    SenderDown,

    /// <summary>No fate: a frame has been decided on.</summary>
    OnAir,
}

/// <summary>A message's fate at one receiver, for the trace.</summary>
/// <param name="At">When that was decided, in nanoseconds.</param>
/// <param name="Order">The order of the event that decided it.</param>
/// <param name="Receiver">The receiver's number.</param>
/// <param name="Outcome">The fate.</param>
/// <param name="Detour">The fault that delayed or copied it on the way.</param>
/// <param name="Transmission">The message.</param>
internal readonly record struct Reception(long At, long Order, int Receiver, Outcome Outcome, FaultKind? Detour, Transmission Transmission)
    : IComparable<Reception>
{
    /// <summary>
    /// Takes back the row that the cell of a transmission's origin wrote for a vehicle that it does not hold.
    /// Neither row reaches a recorder.
    /// </summary>
    public bool IsRetraction { get; init; }

    /// <summary>Whether it tells of a single frame, which is no entry in the message ledger.</summary>
    public bool IsFrame => Transmission.Content is Csma.MacFrame;

    public int CompareTo(Reception other) =>
        At != other.At ? At.CompareTo(other.At)
        : Order != other.Order ? Order.CompareTo(other.Order)
        : Receiver != other.Receiver ? Receiver.CompareTo(other.Receiver)
        : (Outcome, Detour).CompareTo((other.Outcome, other.Detour));
}
