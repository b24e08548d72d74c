using System.Text;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage;

/// <summary>What all stored things have in common. A file appears whole or not at all.</summary>
internal static class Disk
{
    /// <summary>Whether writing a folder there would meet something that is there already.</summary>
    public static bool IsOccupied(string path) => File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any());

    public static InputException TooNew(string what, long format, long newest) =>
        new($"{what} has format {format}, from a newer wrsn; this one reads up to {newest}");

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var file = File.Create(path + ".part"))
        {
            file.Write(content);
            file.Flush(flushToDisk: true);
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    /// <summary>Writes a scenario file, and beside it the files that it names.</summary>
    public static void Write(string path, ScenarioBundle bundle)
    {
        foreach (var file in bundle.Files)
        {
            Write(Path.Combine(Path.GetDirectoryName(path) ?? "", file.Path), file.Bytes.AsSpan());
        }

        Write(path, bundle.Yaml);
    }
}
