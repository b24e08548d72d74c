using System.Reflection;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Model;

/// <summary>Explains to an author why a message type could not be sent.</summary>
internal static class MessageShape
{
    /// <summary>
    /// A sentence for each member, however deep, that could be changed after sending or is no plain data.
    /// </summary>
    public static IEnumerable<string> Mistakes(Type message) =>
        MistakesIn(message, PlainShape.NameOf(message), [message]);

    /// <summary>The compiler names a property's field <c>&lt;Name&gt;k__BackingField</c>.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name.StartsWith('<') ? field.Name[1..].Split('>')[0] : field.Name;

    private static IEnumerable<string> MistakesIn(Type type, string path, HashSet<Type> enclosing) =>
        PlainShape.FieldsOf(type).SelectMany(field => MistakesOf(field.FieldType, $"{path}.{NameOf(field)}", enclosing)
            .Concat(field.IsInitOnly || type.IsValueType
                ? []
                : [$"{path}.{NameOf(field)} can be set after the message is sent; make it init-only or readonly."]));

    private static IEnumerable<string> MistakesOf(Type type, string path, HashSet<Type> enclosing)
    {
        if (type.IsPrimitive || type.IsEnum || type == typeof(string)
            || type.IsAssignableTo(typeof(Message)) || enclosing.Contains(type))
        {
            return [];
        }

        if (type.IsValueType && PlainShape.CollectionCodecOf(type) is not null)
        {
            return MistakesOf(type.GenericTypeArguments[0], path, enclosing);
        }

        if (type.IsAssignableTo(typeof(System.Collections.IEnumerable))
            && (type.IsArray || type.Namespace?.Split('.')[0] == "System"))
        {
            var kind = type.IsArray ? "an array" : $"of type {PlainShape.NameOf(type)}";
            var fix = type.GenericTypeArguments.Length == 2 ? "an ImmutableArray of pairs" : "an ImmutableArray";
            return [$"{path} is {kind}, which a message cannot hold; make it {fix}, and fill that with [.. items]."];
        }

        var isOpaque = type.IsAbstract || type.IsAssignableTo(typeof(Delegate))
            || type == typeof(World) || enclosing.Count > Limits.Depth
            || (type.Namespace?.Split('.')[0] == "System"
                && !type.IsAssignableTo(typeof(System.Runtime.CompilerServices.ITuple))
                && PlainShape.NameOf(type) is not ("KeyValuePair" or "Decimal" or "Int128" or "UInt128"));
        return isOpaque
            ? [$"{path} is of type {PlainShape.NameOf(type)}, which is not plain data; use numbers, strings, tuples, "
                + "your own records or ImmutableArray."]
            : MistakesIn(type, path, [.. enclosing, type]);
    }
}
