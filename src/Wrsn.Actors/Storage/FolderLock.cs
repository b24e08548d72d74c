using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage;

/// <summary>Keeps two processes from running in one folder. The system frees the lock however its holder ends.</summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = "run.lock";

    private readonly FileStream file;

    private FolderLock(string folder)
    {
        Folder = folder;
        file = TryLock(Path.Combine(folder, FileName)) ?? throw new InputException($"another process is running in {folder}");
    }

    public string Folder { get; }

    public static FolderLock Take(RunFolder folder) => new(folder.Path);

    /// <summary>Makes the folder if need be, and locks it before anything is looked at or written.</summary>
    public static FolderLock TakeToCreate(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                throw new InputException($"{path} is neither empty nor a run's folder; choose a new or empty folder");
            }

            Directory.CreateDirectory(path);
            return new FolderLock(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"cannot make the run folder {path}: {error.Message}");
        }
    }

    /// <summary>A file that lasts while it is held. Null if another process holds it.</summary>
    public static FileStream? TryLock(string path)
    {
        // What flock gives on Linux and on macOS, and a sharing violation on Windows.
        static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    public void Dispose() => file.Dispose();
}
