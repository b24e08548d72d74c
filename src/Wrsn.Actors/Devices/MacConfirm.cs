using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

internal enum MacStatus
{
    Acknowledged,
    NoAck,

    /// <summary>The channel stayed busy or the queue was full, which says nothing about the receiver.</summary>
    Congested,
}

/// <summary>The MAC has finished with a message that was sent with a ticket.</summary>
/// <param name="Joules">What its frames and their acknowledgements cost this device.</param>
/// <param name="RepeatedBits">The payload that was sent again.</param>
internal sealed record MacConfirm(DeviceId To, long Ticket, MacStatus Status, double Joules, long RepeatedBits) : Message;
