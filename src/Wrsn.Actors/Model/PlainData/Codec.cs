using System.Runtime.CompilerServices;

namespace Wrsn.Actors.Model.PlainData;

/// <summary>How one type is encoded. Each is made when first needed.</summary>
internal abstract class Codec<T>
{
    public static Codec<T> Instance => field ??= (Codec<T>)Activator.CreateInstance(Codecs.Choose(typeof(T)))!;

    public abstract void Write(PlainWriter writer, T value);

    public abstract T Read(PlainReader reader);
}

internal static class Codecs
{
    /// <summary>Whether a type's encoding is just that of its fields, one after another.</summary>
    public static bool IsPlainStruct(Type type) =>
        type.IsValueType && Choose(type) is { IsGenericType: true } codec && codec.GetGenericTypeDefinition() == typeof(StructCodec<>);

    public static Type Choose(Type type)
    {
        PlainShape.Check(type);
        return type switch
        {
            _ when type == typeof(double) => typeof(DoubleCodec),
            _ when type == typeof(string) => typeof(StringCodec),
            _ when type == typeof(Reading) => typeof(ReadingCodec),
            _ when type == typeof(ImmutableArray<byte>) => typeof(BlobCodec),
            _ when type.IsPrimitive || type.IsEnum => typeof(WholeCodec<>).MakeGenericType(type),
            _ when type.IsSZArray => typeof(ArrayCodec<>).MakeGenericType(type.GetElementType()!),
            _ when type.IsAssignableTo(typeof(Message)) => typeof(MessageCodec<>).MakeGenericType(type),
            _ when PlainShape.CollectionCodecOf(type) is { } collection => collection.MakeGenericType(type.GenericTypeArguments),
            _ when type.IsValueType => typeof(StructCodec<>).MakeGenericType(type),
            _ => typeof(ClassCodec<>).MakeGenericType(type),
        };
    }
}

internal sealed class DoubleCodec : Codec<double>
{
    public override void Write(PlainWriter writer, double value) => writer.WriteDouble(value);

    public override double Read(PlainReader reader) => reader.ReadDouble();
}

internal sealed class StringCodec : Codec<string?>
{
    public override void Write(PlainWriter writer, string? value) => writer.WriteString(value);

    public override string? Read(PlainReader reader) => reader.ReadString();
}

/// <summary>Any primitive or enum, by its bits.</summary>
internal sealed class WholeCodec<T> : Codec<T>
    where T : struct
{
    public override void Write(PlainWriter writer, T value) => writer.WriteInt64(Unsafe.SizeOf<T>() switch
    {
        1 => Unsafe.As<T, sbyte>(ref value),
        2 => Unsafe.As<T, short>(ref value),
        4 => Unsafe.As<T, int>(ref value),
        _ => Unsafe.As<T, long>(ref value),
    });

    public override T Read(PlainReader reader)
    {
        // .NET runs on little-endian processors, where the narrower value is the start of the wider.
        var wide = reader.ReadInt64();
        return Unsafe.As<long, T>(ref wide);
    }
}

internal sealed class ReadingCodec : Codec<Reading>
{
    public override void Write(PlainWriter writer, Reading value)
    {
        writer.Note(value);
        writer.WriteInt64(value.Sensor);
        writer.WriteInt64(value.Offset);
        writer.WriteInt64(value.Bits);
        writer.WriteInt64(value.SensedAt.Nanoseconds);
    }

    public override Reading Read(PlainReader reader) =>
        new((int)reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), new Time(reader.ReadInt64()));
}

internal sealed class NullableCodec<T> : Codec<T?>
    where T : struct
{
    public override void Write(PlainWriter writer, T? value)
    {
        writer.WriteInt64(value.HasValue ? 1 : 0);
        if (value is { } present)
        {
            writer.Write(present);
        }
    }

    public override T? Read(PlainReader reader) => reader.ReadInt64() == 0 ? null : reader.Read<T>();
}
