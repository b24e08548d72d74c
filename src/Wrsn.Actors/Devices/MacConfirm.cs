using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>
/// Asks a MAC to say how a message went. A long one that failed part of the way can go on from there.
/// </summary>
/// <param name="Number">The sender's own name for the message.</param>
/// <param name="FirstTry">The id of the message as which its first frames went.</param>
/// <param name="Frames">How many of them were acknowledged.</param>
internal sealed record MacTicket(long Number, long FirstTry = 0, long Frames = 0);

internal enum MacStatus
{
    Acknowledged,
    NoAck,

    /// <summary>The channel stayed busy or the queue was full, which says nothing about the receiver.</summary>
    Congested,
}

/// <summary>The MAC has finished with a message that was sent with a ticket.</summary>
/// <param name="Ticket">The one for another try.</param>
/// <param name="Advanced">Whether this try got any frame across.</param>
/// <param name="Joules">What its frames and their acknowledgements cost this device.</param>
/// <param name="RepeatedBits">The payload that was sent again.</param>
internal sealed record MacConfirm(
    DeviceId To, MacTicket Ticket, MacStatus Status, bool Advanced, double Joules, long RepeatedBits) : Message;
