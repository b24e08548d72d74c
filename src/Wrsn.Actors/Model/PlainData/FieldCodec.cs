using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Wrsn.Actors.Model.PlainData;

/// <summary>Reads and writes all fields of a class, through code emitted once for it.</summary>
internal sealed class FieldCodec
{
    private static readonly ConcurrentDictionary<Type, FieldCodec> Known = new();
    private readonly Type type;
    private Action<PlainWriter, object>? write;
    private Action<PlainReader, object>? read;

    private FieldCodec(Type type)
    {
        PlainShape.CheckFields(type);
        this.type = type;
    }

    public static FieldCodec For(Type type) => Known.GetOrAdd(type, static type => new FieldCodec(type));

    /// <summary>Emits a method that takes a writer or a reader, and an object or a reference to a struct.</summary>
    public static TDelegate Emit<TDelegate>(Type type, bool writing)
        where TDelegate : Delegate
    {
        var stream = writing ? typeof(PlainWriter) : typeof(PlainReader);
        var owner = type.IsValueType ? type.MakeByRefType() : typeof(object);
        var method = new DynamicMethod(type.Name, null, [stream, owner], typeof(FieldCodec).Module, skipVisibility: true);
        var il = method.GetILGenerator();
        EmitFields(il, type, [], writing);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<TDelegate>();
    }

    public void WriteFields(PlainWriter writer, object value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        (write ??= Emit<Action<PlainWriter, object>>(type, writing: true))(writer, value);
    }

    public object ReadFields(PlainReader reader, object target)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        (read ??= Emit<Action<PlainReader, object>>(type, writing: false))(reader, target);
        return target;
    }

    public object CreateBlank() => RuntimeHelpers.GetUninitializedObject(type);

    /// <summary>Numbers and nested structs are handled in line, since a call through a codec costs more than they do.</summary>
    private static void EmitFields(ILGenerator il, Type type, FieldInfo[] path, bool writing)
    {
        foreach (var field in PlainShape.FieldsOf(type))
        {
            if (Codecs.IsPlainStruct(field.FieldType) && PlainShape.FieldsOf(field.FieldType).Length > 0)
            {
                EmitFields(il, field.FieldType, [.. path, field], writing);
                continue;
            }

            var narrowing = NarrowingOf(field.FieldType);
            var carried = narrowing is null ? field.FieldType : typeof(long);
            if (writing)
            {
                il.Emit(OpCodes.Ldarg_0);
                EmitOwner(il, path);
                il.Emit(OpCodes.Ldfld, field);
                Array.ForEach(narrowing is { } narrow ? [narrow, OpCodes.Conv_I8] : Array.Empty<OpCode>(), il.Emit);
                il.Emit(OpCodes.Call, MethodFor(typeof(PlainWriter), "Write", carried));
            }
            else
            {
                EmitOwner(il, path);
                il.Emit(OpCodes.Ldarg_0);
                il.Emit(OpCodes.Call, MethodFor(typeof(PlainReader), "Read", carried));
                il.Emit(narrowing ?? OpCodes.Nop);
                il.Emit(OpCodes.Stfld, field);
            }
        }
    }

    private static void EmitOwner(ILGenerator il, FieldInfo[] path)
    {
        il.Emit(OpCodes.Ldarg_1);
        Array.ForEach(path, outer => il.Emit(OpCodes.Ldflda, outer));
    }

    /// <summary>A whole number is written as the signed one of its size, as <see cref="WholeCodec{T}"/> does.</summary>
    private static OpCode? NarrowingOf(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.Boolean or TypeCode.Byte or TypeCode.SByte => OpCodes.Conv_I1,
        TypeCode.Char or TypeCode.Int16 or TypeCode.UInt16 => OpCodes.Conv_I2,
        TypeCode.Int32 or TypeCode.UInt32 => OpCodes.Conv_I4,
        TypeCode.Int64 or TypeCode.UInt64 => OpCodes.Conv_I8,
        _ => null,
    };

    private static MethodInfo MethodFor(Type stream, string verb, Type field) => field == typeof(long) || field == typeof(double)
        ? stream.GetMethod(verb + field.Name)!
        : stream.GetMethod(verb)!.MakeGenericMethod(field);
}

internal sealed class StructCodec<T> : Codec<T>
    where T : struct
{
    private readonly bool isEmpty = PlainShape.FieldsOf(typeof(T)).Length == 0;
    private Step<PlainWriter>? write;
    private Step<PlainReader>? read;

    private delegate void Step<in TStream>(TStream stream, ref T value);

    public override void Write(PlainWriter writer, T value)
    {
        // Every value takes a byte at least, which lets a reader check counts.
        if (isEmpty)
        {
            writer.WriteInt64(0);
        }

        (write ??= FieldCodec.Emit<Step<PlainWriter>>(typeof(T), writing: true))(writer, ref value);
    }

    public override T Read(PlainReader reader)
    {
        if (isEmpty)
        {
            reader.ReadInt64();
        }

        var value = default(T);
        (read ??= FieldCodec.Emit<Step<PlainReader>>(typeof(T), writing: false))(reader, ref value);
        return value;
    }
}

internal sealed class ClassCodec<T> : Codec<T?>
    where T : class
{
    private readonly FieldCodec fields = FieldCodec.For(typeof(T));

    // Whether two immutable values are one object depends on whether they crossed processes, so it is not recorded.
    private readonly bool isValue = PlainShape.IsImmutable(typeof(T));

    public override void Write(PlainWriter writer, T? value)
    {
        if (value is not null && value.GetType() != typeof(T))
        {
            throw new NotSupportedException($"A {value.GetType().Name} is kept in a field of type {typeof(T).Name}. Only messages may be subclassed.");
        }

        if (isValue)
        {
            writer.WriteInt64(value is null ? 0 : 1);
        }

        if (isValue ? value is not null : writer.Begin(value))
        {
            fields.WriteFields(writer, value!);
        }
    }

    public override T? Read(PlainReader reader)
    {
        if (!reader.Begin(out T? known))
        {
            return known;
        }

        var blank = fields.CreateBlank();
        return (T)fields.ReadFields(reader, isValue ? blank : reader.Remember(blank));
    }
}
