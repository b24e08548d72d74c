using System.Diagnostics;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>Says where in a protocol's own code an exception came from.</summary>
internal static class AuthorErrors
{
    public static string Explain(Exception error, Protocol protocol)
    {
        var assembly = protocol.GetType().Assembly;
        var frame = new StackTrace(error, fNeedFileInfo: true).GetFrames().FirstOrDefault(frame =>
            frame.GetMethod()?.DeclaringType is { } type && !IsMachinery(type)
            && (type.Assembly == assembly || UserAssemblies.Contains(type.Assembly)));
        if (frame?.GetMethod() is not { } method)
        {
            return error.Message;
        }

        var name = $"{method.DeclaringType!.Name}{(method.IsConstructor ? "'s constructor" : "." + method.Name)}";
        return frame.GetFileName() is { } file
            ? $"{error.Message} ({error.GetType().Name} in {name}, {Path.GetFileName(file)}:{frame.GetFileLineNumber()})"
            : $"{error.Message} ({error.GetType().Name} in {name}; <DebugType>embedded</DebugType> in its project gives the line)";
    }

    /// <summary>A built-in protocol shares its assembly with the engine.</summary>
    private static bool IsMachinery(Type type) =>
        type.Assembly == typeof(Device).Assembly && type.Namespace?.Contains(".Protocols", StringComparison.Ordinal) != true;
}
