using System.Collections.Concurrent;
using System.Reflection;

namespace Wrsn.Actors.Model.PlainData;

/// <summary>The closed set of types that encoded data may name: the messages of this library and of loaded protocols.</summary>
internal static class MessageTypes
{
    private static readonly ConcurrentDictionary<int, Type> ByCode = new();
    private static readonly ConcurrentDictionary<Type, (int Code, FieldCodec Fields)> ByType = new();

    static MessageTypes() => Register(typeof(Message).Assembly);

    public static void Register(Assembly assembly)
    {
        foreach (var type in In(assembly))
        {
            var other = ByCode.GetOrAdd(CodeOf(type), type);
            if (other != type)
            {
                throw new InputException($"the message types {type.FullName} and {other.AssemblyQualifiedName} clash; rename one");
            }
        }
    }

    public static IEnumerable<Type> In(Assembly assembly) =>
        assembly.GetTypes().Where(type => type.IsAssignableTo(typeof(Message)) && !type.IsAbstract && !type.IsGenericType);

    /// <summary>Throws unless the message could cross processes, so that one process refuses what several would.</summary>
    public static void Check(Message message) => ByType.GetOrAdd(message.GetType(), static type => Describe(type));

    public static void Write(PlainWriter writer, Message? message)
    {
        if (message is null)
        {
            writer.WriteInt64(0);
            return;
        }

        var (code, fields) = ByType.GetOrAdd(message.GetType(), static type => Describe(type));
        writer.WriteInt64(code);
        fields.WriteFields(writer, message);
    }

    public static Message? Read(PlainReader reader)
    {
        var code = reader.ReadInt64();
        if (code == 0)
        {
            return null;
        }

        var type = ByCode.GetValueOrDefault((int)code) ?? throw new InvalidDataException("The data names no registered message type.");
        var fields = FieldCodec.For(type);
        return (Message)fields.ReadFields(reader, fields.CreateBlank());
    }

    // Every code takes five bytes, so that a message's length does not depend on its name.
    private static int CodeOf(Type type) => (int)(Keyed.Hash(type.FullName!) >> 34) | (1 << 30);

    private static (int, FieldCodec) Describe(Type type)
    {
        if (ByCode.GetValueOrDefault(CodeOf(type)) != type)
        {
            throw new NotSupportedException($"The message {PlainShape.NameOf(type)} must be declared in the protocol's assembly, and not be generic.");
        }

        var fields = FieldCodec.For(type);
        return PlainShape.IsImmutable(type)
            ? (CodeOf(type), fields)
            : throw new NotSupportedException($"The message {type.Name} can be changed after it is sent. "
                + string.Join(" ", MessageShape.Mistakes(type)));
    }
}

internal sealed class MessageCodec<T> : Codec<T?>
    where T : Message
{
    public override void Write(PlainWriter writer, T? value) => MessageTypes.Write(writer, value);

    public override T? Read(PlainReader reader) => MessageTypes.Read(reader) is not { } message
        ? null
        : message as T ?? throw new InvalidDataException($"Expected a {typeof(T).Name}, not a {message.GetType().Name}.");
}
