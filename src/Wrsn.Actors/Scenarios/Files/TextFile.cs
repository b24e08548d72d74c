using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>The one place where the bytes of a user's file become text, with plain line ends, spaces and minus signs.</summary>
internal static partial class TextFile
{
    private static readonly Encoding Utf32BigEndian = new UTF32Encoding(bigEndian: true, byteOrderMark: true);

    /// <summary>A byte-order mark decides, then the named encoding. Otherwise whatever is not UTF-8 is taken as Windows-1252.</summary>
    public static string Decode(InputFile file, Encoding? named = null)
    {
        var bytes = file.Bytes.AsSpan();
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0x1F, 0x8B, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException($"{file.Path}: this is a workbook or an archive, not text");
        }

        var encoding = Marked(bytes) ?? named ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null);
        return Plain(encoding?.GetString(bytes) ?? Mixed(bytes));
    }

    public static string Plain(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
        .Replace("\uFEFF", "", StringComparison.Ordinal).Replace("\0", "", StringComparison.Ordinal).TrimEnd('\u001A')
        .Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\u2212', '-');

    /// <summary>
    /// The code page that XML names. An editor that saves it as Unicode leaves that name, so Unicode wins.
    /// </summary>
    public static Encoding? DeclaredInXml(InputFile file)
    {
        var declaration = XmlDeclaration()
            .Match(Encoding.Latin1.GetString(file.Bytes.AsSpan()[..Math.Min(file.Bytes.Length, 200)]));
        return declaration.Success && IsLegacy(file) ? EncodingNamed(declaration.Groups[1].Value) : null;
    }

    /// <summary>Whether letters outside ASCII rest on the assumption of Windows-1252.</summary>
    public static bool IsLegacy(InputFile file) => Marked(file.Bytes.AsSpan()) is null && !Utf8.IsValid(file.Bytes.AsSpan());

    public static Encoding? EncodingNamed(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? (name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) && ushort.TryParse(name[2..], out var page) ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null)
        ?? Encoding.GetEncodings().FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.GetEncoding();

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => Utf32BigEndian,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => null,
    };

    /// <summary>Byte by byte, since a UTF-8 file that was edited on Windows can hold both.</summary>
    private static string Mixed(ReadOnlySpan<byte> bytes)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var text = new char[bytes.Length];
        var length = 0;
        while (Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false) is var status)
        {
            length += written;
            if (status == OperationStatus.Done)
            {
                break;
            }

            length += western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }

        return new string(text, 0, length);
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex XmlDeclaration();
}
