using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Scenarios;

/// <summary>
/// Finds an author's mistakes that the types alone show. They are notices, as a run may never use those types.
/// </summary>
internal static class ProtocolReview
{
    private const BindingFlags Statics =
        BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<(Type, bool), ImmutableArray<string>> Known = new();

    /// <param name="protocol">The protocol.</param>
    /// <param name="settings">Its settings, which may name a user's part of a built-in protocol.</param>
    /// <param name="hasOwnAssembly">If not, it is part of a larger program, of which only the protocol's own types
    /// count.</param>
    public static ImmutableArray<string> Of(Protocol protocol, ProtocolSettings settings, bool hasOwnAssembly) =>
        protocol.GetType().Assembly != typeof(Protocol).Assembly
            ? Known.GetOrAdd((protocol.GetType(), hasOwnAssembly), Review)
            : settings.UserType is { } type ? Known.GetOrAdd((type, false), Review) : [];

    private static ImmutableArray<string> Review((Type Protocol, bool HasOwnAssembly) key)
    {
        var types = key.Protocol.Assembly.GetTypes()
            .Where(type => !IsGenerated(type) && (key.HasOwnAssembly || IsPartOf(key.Protocol, type)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal).ToArray();
        var messages = types.Where(type =>
            type.IsAssignableTo(typeof(Message)) && !type.IsAbstract && !type.IsGenericType);
        return
        [
            .. types.SelectMany(type => type.GetFields(Statics)).Where(CanChange).Select(Describe),
            .. messages.SelectMany(MessageShape.Mistakes),
        ];
    }

    /// <summary>Compilers and coverage tools keep caches and counters in static fields.</summary>
    private static bool IsGenerated(Type? type) => type is not null && (type.Name.StartsWith('<')
        || type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false)
        || type.IsDefined(typeof(System.CodeDom.Compiler.GeneratedCodeAttribute), inherit: false)
        || type.Namespace?.StartsWith("Coverlet.", StringComparison.Ordinal) == true
        || IsGenerated(type.DeclaringType));

    private static bool IsPartOf(Type protocol, Type type) => type == protocol || (type.Namespace == protocol.Namespace
        && (type.DeclaringType == protocol || type.DeclaringType == protocol.DeclaringType)
        && new[] { typeof(Device), typeof(Observer), typeof(Message) }.Any(type.IsAssignableTo));

    private static bool CanChange(FieldInfo field) =>
        !field.IsLiteral && (!field.IsInitOnly || HoldsState(field.FieldType, []));

    private static bool HoldsState(Type type, HashSet<Type> visited)
    {
        if (type.IsPrimitive || type.IsEnum || !visited.Add(type))
        {
            return false;
        }

        if (type.Namespace?.Split('.')[0] != "System" && !type.IsArray)
        {
            return PlainShape.FieldsOf(type)
                .Any(field => (!field.IsInitOnly && !type.IsValueType) || HoldsState(field.FieldType, visited));
        }

        var isMutableCollection = type.Namespace is "System.Collections"
            or "System.Collections.Generic" or "System.Collections.Concurrent"
            && type.IsAssignableTo(typeof(System.Collections.IEnumerable))
            && !type.Name.StartsWith("IReadOnly", StringComparison.Ordinal)
            && !type.Name.StartsWith("IEnumerable", StringComparison.Ordinal);
        return type.IsArray || isMutableCollection
            || type.Name is "Random" or "StringBuilder" or "Stopwatch" or "ThreadLocal`1" or "AsyncLocal`1"
            || (!type.IsAssignableTo(typeof(Delegate))
                && type.GenericTypeArguments.Any(item => HoldsState(item, visited)));
    }

    private static string Describe(FieldInfo field) =>
        $"{PlainShape.NameOf(field.DeclaringType!)}.{MessageShape.NameOf(field)} is static and can change. "
        + "All devices and runs of a process share it and no checkpoint keeps it, "
        + "so one seed may give different results. "
        + "Make it a field of a device or of the observer, "
        + $"or {(field.IsInitOnly ? "immutable, such as an ImmutableArray" : "const or readonly")}.";
}
