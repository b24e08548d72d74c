using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;

namespace Wrsn.Actors.Model.PlainData;

/// <summary>
/// Encodes plain data field by field, private fields included. Equal values give equal bytes in every process,
/// so one encoding serves the wire, checkpoints, message sizes and the fingerprint.
/// </summary>
internal sealed class PlainWriter
{
    private const int MostBytesKept = 64 << 10;

    [ThreadStatic]
    private static PlainWriter? spare;

    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private byte[] buffer = new byte[256];

    public int Length { get; private set; }

    /// <summary>The bits of all readings written since the last reset.</summary>
    public long DataBits { get; private set; }

    /// <summary>If set, gathers every reading written.</summary>
    public List<Reading>? Readings { get; init; }

    public ReadOnlySpan<byte> Written => buffer.AsSpan(0, Length);

    public ulong Hash => XxHash3.HashToUInt64(Written);

    public static byte[] Encode<T>(T value)
    {
        var writer = spare ?? new PlainWriter();
        spare = null;
        writer.Write(value);
        var bytes = writer.Written.ToArray();
        writer.Reset();
        spare = writer.buffer.Length <= MostBytesKept ? writer : null;
        return bytes;
    }

    public void Reset()
    {
        (Length, DataBits) = (0, 0);
        seen.Clear();
    }

    public void Write<T>(T value) => Codec<T>.Instance.Write(this, value);

    /// <summary>Writes an object of a type that the reader will know, sharing no reference with what came before.</summary>
    public void WriteFields(object value)
    {
        seen.Clear();
        FieldCodec.For(value.GetType()).WriteFields(this, value);
        seen.Clear();
    }

    public void WriteInt64(long value)
    {
        var space = Reserve(10);
        var rest = (ulong)((value << 1) ^ (value >> 63));
        var used = 0;
        for (; rest >= 0x80; rest >>= 7)
        {
            space[used++] = (byte)(rest | 0x80);
        }

        space[used] = (byte)rest;
        Length += used + 1;
    }

    public void WriteDouble(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(Reserve(8), value);
        Length += 8;
    }

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        Length += bytes.Length;
    }

    public void WriteString(string? value)
    {
        var bytes = Encoding.UTF8.GetBytes(value ?? "");
        WriteInt64(value is null ? -1 : bytes.Length);
        WriteBytes(bytes);
    }

    public void Note(Reading reading)
    {
        DataBits += reading.Bits;
        Readings?.Add(reading);
    }

    /// <summary>Starts a mutable object. Returns false if it is null or was written before, so that aliases stay aliases.</summary>
    public bool Begin(object? value)
    {
        if (value is null)
        {
            WriteInt64(0);
            return false;
        }

        var isNew = seen.TryAdd(value, seen.Count);
        WriteInt64(isNew ? 1 : 2 + seen[value]);
        return isNew;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int bytes)
    {
        if (buffer.Length - Length < bytes)
        {
            Grow(bytes);
        }

        return buffer.AsSpan(Length, bytes);
    }

    private void Grow(int bytes) =>
        Array.Resize(ref buffer, (int)Math.Min(Array.MaxLength, Math.Max(2L * buffer.Length, (long)Length + bytes)));
}
