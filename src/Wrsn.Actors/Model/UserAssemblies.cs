using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Reflection;

namespace Wrsn.Actors.Model;

/// <summary>The assemblies that scenarios name, each loaded once.</summary>
internal static class UserAssemblies
{
    private static readonly ConcurrentDictionary<UInt128, Lazy<Assembly>> Loaded = new();

    public static Assembly Load(InputFile file) =>
        Loaded.GetOrAdd(XxHash128.HashToUInt128(file.Bytes.AsSpan()), _ => new Lazy<Assembly>(() => Read(file))).Value;

    public static bool Contains(Assembly assembly) =>
        Loaded.Values.Any(loaded => loaded.IsValueCreated && loaded.Value == assembly);

    /// <summary>
    /// If this very build is already in the process, as in a user's test, its types are the ones to use.
    /// </summary>
    private static Assembly Read(InputFile file)
    {
        // Symbols only give errors their lines, and the runtime passes over those of another build.
        var path = Path.ChangeExtension(file.Path, ".pdb");
        byte[]? symbols = File.Exists(path) ? [.. InputFile.Read(path).Bytes] : null;
        var build = Assembly.Load([.. file.Bytes], symbols).ManifestModule.ModuleVersionId;
        return AppDomain.CurrentDomain.GetAssemblies()
            .First(other => !other.IsDynamic && other.ManifestModule.ModuleVersionId == build);
    }
}
