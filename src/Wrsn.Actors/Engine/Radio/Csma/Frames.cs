using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>
/// A frame's header. It goes as the content of a <see cref="Transmission"/> that starts at its first bit.
/// </summary>
/// <param name="To">
/// The addressee's number, or everyone. An acknowledgement has one only for the ledger and trace.
/// </param>
/// <param name="Sequence">The number on the air, by which alone an acknowledgement is matched.</param>
/// <param name="MessageId">The message that it carries a part of, or answers.</param>
internal abstract record MacFrame(int To, byte Sequence, long MessageId) : Message;

/// <summary>One of a message's frames.</summary>
/// <param name="Packet">The whole message, which is handed up when its last frame has arrived.</param>
/// <param name="Index">Which of its frames this is, from zero.</param>
/// <param name="IsLast">Whether none follows.</param>
/// <param name="Retry">How often this frame was sent before.</param>
/// <param name="FirstTry">The id under which the frames are put together.</param>
/// <param name="IsLinked">Whether its sender's link waits to hear how it went.</param>
internal sealed record DataFrame(
    int To, byte Sequence, Transmission Packet, long Index, bool IsLast, int Retry, long FirstTry, bool IsLinked)
    : MacFrame(To, Sequence, Packet.Id)
{
    internal override Message Innermost => Packet.Content.Innermost;
}

/// <param name="Completes">Whether the message is now whole. Only the ledger reads it, heard or not.</param>
internal sealed record AckFrame(int To, byte Sequence, long MessageId, bool Completes)
    : MacFrame(To, Sequence, MessageId)
{
    private static readonly Ack Named = new();

    internal override Message Innermost => Named;
}

/// <summary>Has the name of the link's acknowledgement, so that a fault on that type strikes on either radio.</summary>
internal sealed record Ack : Chatter;

/// <summary>What a <see cref="Cells.EventKind.Radio"/> event is for.</summary>
internal enum RadioStep
{
    /// <summary>A clear-channel assessment ends.</summary>
    Assessed,
    AckOverdue,

    /// <summary>The last bit of the frame that the device follows.</summary>
    FrameEnd,

    /// <summary>It starts or stops sending, which changes what it draws.</summary>
    StateChange,
}
