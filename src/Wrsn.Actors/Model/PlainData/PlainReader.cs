using System.Buffers.Binary;
using System.Text;

namespace Wrsn.Actors.Model.PlainData;

/// <summary>Decodes what <see cref="PlainWriter"/> wrote. The bytes can name no type but a registered message.</summary>
internal sealed class PlainReader(ReadOnlyMemory<byte> bytes)
{
    private readonly List<object> seen = [];
    private int position;

    public bool AtEnd => position == bytes.Length;

    public int Remaining => bytes.Length - position;

    public static T Decode<T>(ReadOnlyMemory<byte> bytes) => new PlainReader(bytes).Read<T>();

    public T Read<T>() => Codec<T>.Instance.Read(this);

    public void ReadFields(object target)
    {
        seen.Clear();
        FieldCodec.For(target.GetType()).ReadFields(this, target);
        seen.Clear();
    }

    public long ReadInt64()
    {
        ulong value = 0;
        var all = bytes.Span;
        for (var shift = 0; shift < 70; shift += 7)
        {
            var next = position < all.Length ? all[position++] : throw new InvalidDataException("The data ends too early.");
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (long)(value >> 1) ^ -(long)(value & 1);
            }
        }

        throw new InvalidDataException("A number is too long.");
    }

    /// <summary>A count of items, or -1. It is checked against what is left, so a damaged one allocates little.</summary>
    public int ReadCount() => ReadInt64() is var count && count >= -1 && count <= bytes.Length - position
        ? (int)count
        : throw new InvalidDataException("A length points past the end of the data.");

    public double ReadDouble() => BinaryPrimitives.ReadDoubleLittleEndian(ReadBytes(8));

    public string? ReadString() => ReadCount() is >= 0 and var length ? Encoding.UTF8.GetString(ReadBytes(length)) : null;

    public ReadOnlySpan<byte> ReadBytes(int count)
    {
        if (count > bytes.Length - position)
        {
            throw new InvalidDataException("The data ends too early.");
        }

        position += count;
        return bytes.Span.Slice(position - count, count);
    }

    /// <summary>The other half of <see cref="PlainWriter.Begin"/>. On true, create the object and <see cref="Remember"/> it.</summary>
    public bool Begin<T>(out T? known)
        where T : class
    {
        var mark = ReadInt64();
        known = mark is 0 or 1 ? null
            : seen.ElementAtOrDefault((int)(mark - 2)) as T ?? throw new InvalidDataException("A reference points nowhere.");
        return mark == 1;
    }

    public T Remember<T>(T value)
        where T : class
    {
        seen.Add(value);
        return value;
    }
}
