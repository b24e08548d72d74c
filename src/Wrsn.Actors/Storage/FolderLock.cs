using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage;

/// <summary>Keeps two processes from running in one folder. The system frees the lock however its holder ends.</summary>
internal static class FolderLock
{
    public static IDisposable Take(RunFolder folder)
    {
        var path = folder.PathOf("run.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"another process is running in {folder.Path}");
        }
    }
}
