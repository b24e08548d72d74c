using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;

namespace Wrsn.Actors.Engine.Checkpoints;

/// <summary>A piece of a snapshot is its length, and then its bytes compressed.</summary>
internal static class Pieces
{
    /// <summary>Before compression. A piece is larger only by its last device or event.</summary>
    public const int UsualBytes = 2 << 20;

    public static ImmutableArray<byte> Pack(ReadOnlySpan<byte> plain)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(sizeof(int) + BrotliEncoder.GetMaxCompressedLength(plain.Length));
        BinaryPrimitives.WriteInt32LittleEndian(buffer, plain.Length);
        ImmutableArray<byte> piece = BrotliEncoder.TryCompress(plain, buffer.AsSpan(sizeof(int)), out var length, 1, 18)
            ? [.. buffer.AsSpan(0, sizeof(int) + length)]
            : throw new InvalidOperationException("A piece of a checkpoint could not be compressed.");
        ArrayPool<byte>.Shared.Return(buffer);
        return piece;
    }

    public static void Unpack(ImmutableArray<byte> piece, ArrayBufferWriter<byte> plain)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(piece.AsSpan());
        plain.Advance(BrotliDecoder.TryDecompress(piece.AsSpan()[sizeof(int)..], plain.GetSpan(length), out var written)
            ? written
            : throw new InvalidDataException("A piece of a checkpoint is damaged."));
    }
}
