using System.Globalization;
using System.Text;
using ExcelDataReader;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>
/// Turns a sheet of an Excel workbook into tab-separated text, a line for each row, to be read as any table.
/// </summary>
internal static class Workbook
{
    private const int LongestPreamble = 200;

    // The library asks for Windows-1252 by its number.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognises(InputFile file) => Archive.IsZip(file) || file.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet that is named, else the first with a header, else the first with anything in it.</summary>
    public static (string Text, string? Notice) Read(
        InputFile file, string section, string? part, Func<Row, bool> isHeader)
    {
        var sheets = Sheets(file, isHeader);
        var shown = sheets.FindAll(sheet => sheet.IsVisible && !string.IsNullOrWhiteSpace(sheet.Text));

        // The part may have named this workbook within an archive.
        if (part is not null && !Path.GetExtension(part).StartsWith(".xls", StringComparison.OrdinalIgnoreCase))
        {
            var named = sheets.Find(sheet => sheet.Name.Equals(part, StringComparison.OrdinalIgnoreCase));
            return named is not null ? (named.Text, null) : throw new InputException(
                $"{file.Path}: {section}.part: there is no sheet {DataFile.Quote(part)}; choose from {Names(sheets)}");
        }

        var chosen = shown.Find(sheet => sheet.HasHeader) ?? shown.FirstOrDefault();
        shown.Remove(chosen!);
        return chosen is null || shown.Count == 0
            ? (chosen?.Text ?? "", null)
            : (chosen.Text,
                $"took the sheet {DataFile.Quote(chosen.Name)}, not {Names(shown)}; {section}.part chooses another");
    }

    private static string Names(List<Sheet> sheets) => DataFile.List(sheets.Select(sheet => sheet.Name));

    private static List<Sheet> Sheets(InputFile file, Func<Row, bool> isHeader)
    {
        try
        {
            if (Archive.IsZip(file))
            {
                Archive.CheckWorkbook(file);
            }

            using var reader = ExcelReaderFactory.CreateReader(Archive.Open(file));
            List<Sheet> sheets = [];
            var budget = new Budget(file.Path);
            do
            {
                sheets.Add(ReadSheet(reader, isHeader, budget));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook makes the library throw exceptions of many kinds.
            throw new InputException($"{file.Path}: this is no Excel workbook that can be read: {error.Message}");
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader, Func<Row, bool> isHeader, Budget budget)
    {
        var text = new StringBuilder();
        var hasHeader = false;
        for (var line = 1; reader.Read(); line++)
        {
            var row = new Row(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader, column))]);
            budget.Spend(row);
            hasHeader |= line <= LongestPreamble && row.Width > 1 && isHeader(row);
            text.AppendJoin('\t', row.Cells.Take(Limits.TableColumns + 1).Select(Quoted)).Append('\n');
        }

        return new Sheet(reader.Name ?? "", text.ToString(), reader.VisibleState is null or "visible", hasHeader);
    }

    private static string Quoted(string cell) => cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        DateTime at => Written(at.AddMilliseconds(500)),
        TimeSpan span => Written(span + TimeSpan.FromMilliseconds(500)),
        var other =>
            Convert.ToString(other, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' ').Trim(),
    };

    /// <summary>A time of day is stored on day zero, in 1899 or 1904, and 24:00 on the day after.</summary>
    private static string Written(DateTime at) => at switch
    {
        { Year: 1899 } or { Year: 1904, DayOfYear: 1 } => Written(at.TimeOfDay),
        { Year: 1900, DayOfYear: 1, Hour: 0, Minute: 0 } => "24:00:00",
        { Hour: 0, Minute: 0, Second: 0 } => at.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => at.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
    };

    private static string Written(TimeSpan span) => $"{(int)span.TotalHours:00}:{span.Minutes:00}:{span.Seconds:00}";

    private sealed record Sheet(string Name, string Text, bool IsVisible, bool HasHeader);

    /// <summary>A small workbook can hold a cell far from the others, or one long text in many cells.</summary>
    private sealed class Budget(string path)
    {
        private long cells;
        private long letters;

        public void Spend(Row row)
        {
            cells += row.Cells.Length + 1;
            letters += row.Cells.Sum(cell => (long)cell.Length);
            if (cells > Limits.TableCells || letters > Limits.FileBytes)
            {
                throw new InputException($"{path}: it has more than the limit of {Limits.TableCells} cells or "
                    + $"{Limits.FileBytes >> 20} MB of text; leave out sheets, columns or rows");
            }
        }
    }
}
