using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Reflection;
using Wrsn.Actors.Devices;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>
/// Whether an observer's own code calls <see cref="Observer.EndRun"/>. It decides only how a run is scheduled:
/// if it is wrong, the run is slower or is replayed, and ends where it should.
/// </summary>
internal static class EndRunHint
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, bool> Known = new();

    public static bool IsCalledBy(Type? type) => type is not null && type != typeof(Observer)
        && Known.GetOrAdd(type, static type => IsCalledWithin(type) || IsCalledBy(type.BaseType));

    /// <summary>Lambdas live in nested types. Their bases are left out, since one may be the type that holds them.</summary>
    private static bool IsCalledWithin(Type type) =>
        type.GetMethods(Declared).Any(Calls) || type.GetNestedTypes(Declared).Any(IsCalledWithin);

    private static bool Calls(MethodInfo method)
    {
        const byte Call = 0x28, CallVirtual = 0x6F, DefinedMethod = 0x06, ReferencedMember = 0x0A;
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at + 4 < code.Length; at++)
        {
            if (code[at] is Call or CallVirtual && code[at + 4] is DefinedMethod or ReferencedMember
                && IsEndRun(method.Module, BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(at + 1))))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsEndRun(Module module, int token)
    {
        try
        {
            return module.ResolveMethod(token) is { Name: nameof(Observer.EndRun) };
        }
        catch (Exception error) when (error is ArgumentException or BadImageFormatException)
        {
            // The bytes were an operand that looks like a call, or the method needs type arguments.
            return false;
        }
    }
}
