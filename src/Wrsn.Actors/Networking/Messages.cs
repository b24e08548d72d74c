using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>
/// Derive from this to have large data split. Each part is a copy of your message with some of the readings, and
/// arrives or fails by itself.
/// </summary>
public abstract record DataMessage(ImmutableArray<Reading> Readings) : Message
{
    /// <summary>Cuts off the first bits. There is no rest if that was all.</summary>
    internal (DataMessage Head, DataMessage? Remainder) Split(long bits)
    {
        for (var index = 0; index < Readings.Length; index++)
        {
            if (Readings[index].Bits > bits)
            {
                var (head, tail) = Readings[index].Split(bits);
                var first = bits > 0 ? Readings[..index].Add(head) : Readings[..index];
                return (this with { Readings = first }, this with { Readings = [tail, .. Readings[(index + 1)..]] });
            }

            bits -= Readings[index].Bits;
        }

        return (this, null);
    }
}

/// <summary>
/// A message that this device sent over its <see cref="Link"/> has arrived. On a shared channel that is the MAC's word,
/// which a stranger's acknowledgement with the same sequence number can, rarely, make wrong.
/// </summary>
public sealed record Acknowledged(DeviceId To, Message Content) : Message;

/// <summary>A message was given up on. It may still have arrived, with only the acknowledgements lost.</summary>
public sealed record Undelivered(DeviceId To, Message Content, SendFailure Reason) : Message;

/// <summary>Why a message was given up on.</summary>
public enum SendFailure
{
    /// <summary>The neighbour did not acknowledge it, or an earlier message.</summary>
    NoAnswer,

    /// <summary>Another try would have arrived after the deadline.</summary>
    Deadline,

    /// <summary>Another try would have cost more than the link may spend.</summary>
    Energy,

    /// <summary>Too many messages were waiting.</summary>
    QueueFull,

    /// <summary>No route to the root was found, or the root has heard nothing from that device.</summary>
    NoRoute,
}

/// <summary>A fact for the observer: a device of a <see cref="Tree"/> took another parent, or has none left.</summary>
public sealed record Routed(DeviceId? Parent) : Message;

/// <summary>A header round a message. Traces and faults see the message inside.</summary>
internal abstract record Envelope(Message Content) : Message
{
    internal sealed override Message Innermost => Content.Innermost;

    /// <summary>A sequence number and a kind.</summary>
    internal virtual int HeaderBytes => 3;

    protected sealed override int? Bytes => (int)(Length.Of(this).Bits / 8);
}

// Neighbours.
internal sealed record NumberedHello(long Number, Message Content) : Envelope(Content);

internal sealed record Hello : Chatter
{
    protected override int? Bytes => 0;
}

// Link. The sender has finished with all its frames to this receiver before the oldest.
internal sealed record Frame(long Number, long Oldest, Message Content) : Envelope(Content);

internal abstract record AboutFrame(long Number) : Chatter
{
    public const int Size = 3;

    protected sealed override int? Bytes => Size;
}

internal sealed record Ack(long Number) : AboutFrame(Number);

/// <summary>Asks whether a long frame arrived, which is far cheaper than sending it again.</summary>
internal sealed record Query(long Number) : AboutFrame(Number);

internal sealed record Nack(long Number) : AboutFrame(Number);

// Tree.

/// <summary>How good a route is: a later round of route building wins, then a lower cost.</summary>
internal readonly record struct Rank(int Round, double Cost)
{
    public bool Beats(Rank other) => Round > other.Round || (Round == other.Round && Cost < other.Cost);
}

internal sealed record Advert(Rank Rank, int Hops, Point At) : Chatter;

/// <summary>The sender has no route, and asks for adverts that beat this rank. A repeat has found none.</summary>
internal sealed record Solicit(Rank Bound, bool IsRepeat) : Chatter;

/// <summary>Its acknowledgement shows that a link works both ways.</summary>
internal sealed record LinkTest : Chatter;

/// <summary>Asks the root for a round after this one, in which any route may be taken again.</summary>
internal sealed record RouteRequest(int Round) : Chatter;

internal sealed record ToParent(Message Content) : Envelope(Content)
{
    internal override int HeaderBytes => 0;
}

/// <summary>On its way to the root. The path starts at the origin, and each relay adds itself.</summary>
internal sealed record Upward(long Number, ImmutableArray<DeviceId> Path, Message Content) : Envelope(Content)
{
    internal override int HeaderBytes => base.HeaderBytes + (2 * Path.Length);
}

/// <summary>On its way from the root, back along a path. The receiver is the last on it.</summary>
internal sealed record Downward(ImmutableArray<DeviceId> Path, Message Content) : Envelope(Content)
{
    internal override int HeaderBytes => 2 * Path.Length;
}

// Flood.
internal sealed record Flooded(DeviceId Origin, long Number, int Hops, int HopLimit, Message Content)
    : Envelope(Content)
{
    internal override int HeaderBytes => base.HeaderBytes + 4;
}
