using System.IO.Compression;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Takes a data file out of a ZIP or gzip archive, in memory and within the limit on a file's size.</summary>
internal static class Archive
{
    private const int MostEntries = 10_000;

    public static bool IsZip(InputFile file) => file.Bytes is [0x50, 0x4B, 3, 4, ..];

    public static MemoryStream Open(InputFile file) =>
        new(System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsArray(file.Bytes)!, writable: false);

    /// <summary>
    /// The one file within, or the one named. A workbook, like a file that is no archive, stays whole.
    /// </summary>
    public static InputFile Unpack(InputFile file, string section, string? part)
    {
        try
        {
            if (file.Bytes is [0x1F, 0x8B, ..])
            {
                using var packed = new GZipStream(Open(file), CompressionMode.Decompress);
                return file with { Bytes = Content(file, packed) };
            }

            if (!IsZip(file))
            {
                return file;
            }

            using var zip = new ZipArchive(Open(file));
            if (zip.Entries.Count > MostEntries)
            {
                throw new InputException($"{file.Path}: it holds more than the limit of {MostEntries} files");
            }

            if (HoldsWorkbook(zip))
            {
                return file;
            }

            using var entry = Choose(file, zip, section, part).Open();
            return file with { Bytes = Content(file, entry) };
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException($"{file.Path}: this archive is damaged or encrypted: {error.Message}");
        }
    }

    /// <summary>
    /// Unpacks a workbook to nowhere before a library does, as the sizes that it declares may be false.
    /// </summary>
    public static void CheckWorkbook(InputFile file)
    {
        using var zip = new ZipArchive(Open(file));
        if (!HoldsWorkbook(zip))
        {
            throw new InputException($"{file.Path}: this is an archive within an archive; unpack it");
        }

        long left = Limits.FileBytes;
        foreach (var entry in zip.Entries)
        {
            using var packed = entry.Open();
            left -= Copy(file, packed, Stream.Null, left);
        }
    }

    private static bool HoldsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase));

    private static ZipArchiveEntry Choose(InputFile file, ZipArchive zip, string section, string? part)
    {
        var entries = zip.Entries
            .Where(entry => entry.Name is [not '.', ..]
                && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))
            .ToList();
        var names = entries.ConvertAll(entry => entry.FullName);
        if (part is not null && entries.Find(entry => entry.FullName == part || entry.Name == part) is { } named)
        {
            return named;
        }

        UnreadFormats.RefuseArchive(file, names);

        // A KMZ holds its icons beside the document.
        var documents = entries.FindAll(entry => entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase));
        return (documents.Count > 0 ? documents : entries) switch
        {
            [var only] => only,
            [] => throw new InputException($"{file.Path}: this archive is empty"),
            _ => throw new InputException(
                $"{file.Path}: this archive holds several files; set {section}.part to one of {DataFile.List(names)}"),
        };
    }

    private static ImmutableArray<byte> Content(InputFile file, Stream packed)
    {
        using var content = new MemoryStream();
        Copy(file, packed, content, Limits.FileBytes);
        return [.. content.GetBuffer().AsSpan(0, (int)content.Length)];
    }

    private static long Copy(InputFile file, Stream from, Stream to, long most)
    {
        var piece = new byte[1 << 16];
        long total = 0;
        for (int read; (read = from.Read(piece)) > 0;)
        {
            total += read;
            if (total > most)
            {
                throw new InputException(
                    $"{file.Path}: it unpacks to more than the limit of {Limits.FileBytes >> 20} MB");
            }

            to.Write(piece, 0, read);
        }

        return total;
    }
}
