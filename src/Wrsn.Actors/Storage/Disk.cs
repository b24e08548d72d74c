using System.Text;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage;

/// <summary>What all stored things have in common. A file appears whole or not at all.</summary>
internal static class Disk
{
    /// <summary>Whether writing a folder there would meet something that is there already.</summary>
    public static bool IsOccupied(string path) => File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any());

    /// <summary>Makes the first of <c>STEM</c>, <c>STEM-2</c> and so on that does not exist. No two processes get the same.</summary>
    public static string CreateFreshFolder(string stem)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(stem))!);
        for (var count = 1; ; count++)
        {
            var path = count == 1 ? stem : $"{stem}-{count}";

            // Making a folder does not say whether it was there, but locking a file does.
            using var claim = Path.Exists(path) ? null : FolderLock.TryLock($"{path}.lock");
            if (claim is not null && !Path.Exists(path))
            {
                Directory.CreateDirectory(path);
                return path;
            }
        }
    }

    public static InputException TooNew(string what, long format, long newest) =>
        new($"{what} has format {format}, from a newer wrsn; this one reads up to {newest}");

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlyMemory<byte> content) => Write(path, file => file.Write(content.Span));

    public static void Write(string path, Action<Stream> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var file = File.Create(path + ".part"))
        {
            write(file);
            file.Flush(flushToDisk: true);
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    /// <summary>Writes a scenario file, and beside it the files that it names.</summary>
    public static void Write(string path, ScenarioBundle bundle)
    {
        foreach (var file in bundle.Files)
        {
            Write(Path.Combine(Path.GetDirectoryName(path) ?? "", file.Path), file.Bytes.AsMemory());
        }

        Write(path, bundle.Yaml);
    }
}
