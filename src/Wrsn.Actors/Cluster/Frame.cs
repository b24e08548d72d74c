using Akka.Actor;
using Akka.Serialization;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Cluster;

/// <summary>The one message that processes tell each other: a piece of a message, small enough for Akka's frames.</summary>
/// <param name="From">The sender's address.</param>
/// <param name="Number">Counts the frames between this pair. An empty one is a sign of life, and is not counted.</param>
/// <param name="IsLast">Whether it completes a message.</param>
/// <param name="Bytes">The piece.</param>
internal sealed record Frame(string From, long Number, bool IsLast, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>Akka copies a frame several times, and the runtime frees arrays of 85 kB or more only seldom.</summary>
    public const int MostBytes = 80_000;

    /// <summary>Tells the sender from other processes that have had its address.</summary>
    public long Sender { get; init; }

    /// <summary>The same for the receiver; zero until the sender has heard it.</summary>
    public long Receiver { get; init; }

    /// <summary>How many of the receiver's frames the sender has.</summary>
    public long Acknowledged { get; init; }
}

/// <summary>
/// The first four fields and the bytes at the end keep their places in every release, so that different builds can
/// still tell each other that they differ.
/// </summary>
internal sealed class FrameSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override int Identifier => 0x7772736E;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj)
    {
        var (frame, header) = ((Frame)obj, new PlainWriter());
        header.WriteString(frame.From);
        header.WriteInt64(frame.Number);
        header.WriteInt64(frame.IsLast ? 1 : 0);
        header.WriteInt64(frame.Bytes.Length);
        header.WriteInt64(frame.Sender);
        header.WriteInt64(frame.Receiver);
        header.WriteInt64(frame.Acknowledged);
        return [.. header.Written, .. frame.Bytes.Span];
    }

    public override object FromBinary(byte[] bytes, Type type)
    {
        var reader = new PlainReader(bytes);
        var frame = new Frame(
            reader.ReadString() ?? "", reader.ReadInt64(), reader.ReadInt64() == 1, bytes.AsMemory(^Math.Max(0, reader.ReadCount())));
        return reader.Remaining == frame.Bytes.Length
            ? frame
            : frame with { Sender = reader.ReadInt64(), Receiver = reader.ReadInt64(), Acknowledged = reader.ReadInt64() };
    }
}
