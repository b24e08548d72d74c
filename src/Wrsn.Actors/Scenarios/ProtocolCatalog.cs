using System.Reflection;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios;

/// <summary>Finds protocols by name: the built-in ones, and those in a user's assembly.</summary>
internal static class ProtocolCatalog
{
    public static ImmutableArray<Protocol> BuiltIn { get; } = In(typeof(Protocol).Assembly);

    /// <summary>Throws a <see cref="FormatException"/> if the file is no assembly of protocols.</summary>
    public static ImmutableArray<Protocol> In(InputFile file)
    {
        try
        {
            return In(UserAssemblies.Load(file));
        }
        catch (Exception error) when (error is BadImageFormatException or ReflectionTypeLoadException or TargetInvocationException or IOException)
        {
            throw new FormatException($"cannot load protocols from {file.Path}: {(error.InnerException ?? error).Message}");
        }
    }

    private static ImmutableArray<Protocol> In(Assembly assembly) =>
    [
        .. assembly.GetTypes()
            .Where(type => type.IsAssignableTo(typeof(Protocol)) && !type.IsAbstract && !type.IsGenericType && type.GetConstructor([]) is not null)
            .Select(type => (Protocol)Activator.CreateInstance(type)!)
            .OrderBy(protocol => protocol.Name, StringComparer.Ordinal),
    ];
}
