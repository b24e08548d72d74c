using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Finds the header, if there is one, and the rows of sensors in a CSV, TSV or space-separated file.</summary>
internal sealed class PlainPositions
{
    private const int LongestPreamble = 100;

    private readonly DataFile file;
    private readonly ColumnSettings given;
    private readonly List<Row> rows;
    private readonly char separator;
    private readonly Numerals numerals;

    private PlainPositions(DataFile file, ColumnSettings given)
    {
        (this.file, this.given) = (file, given);
        (rows, separator) = Delimited.Read(file);
        numerals = new Numerals(file, rows, separator);
    }

    private bool CoordinatesAreNamed => Role.All.Any(role => role.IsCoordinate && ColumnSettings.IsNamed(role.Given(given)));

    public static PositionTable Read(DataFile file, ColumnSettings given)
    {
        var reader = new PlainPositions(file, given);
        return (reader.WithHeader() ?? reader.WithoutHeader()) with { Numerals = reader.numerals };
    }

    public static bool NamesCoordinates(Row row) => Role.AreNamedIn(HeadingsOf(row));

    private static Heading[] HeadingsOf(Row row) => [.. Delimited.Resplit(row.Uncommented()).Cells.Select(Heading.Of)];

    private static bool IsWhole(double value) => value == Math.Floor(value);

    private PositionTable? WithHeader()
    {
        var wanted = Role.All.Select(role => role.Given(given)).Where(name => ColumnSettings.IsNamed(name) && !int.TryParse(name, out _)).ToArray();
        bool IsHeader(Heading[] headings) => Role.AreNamedIn(headings) || (wanted.Length > 0 && wanted.All(name => Heading.Find(headings, name!, 0) is not null));

        // The last candidate above the data, because a title may speak of x and y too.
        var candidates = rows.Take(LongestPreamble).Index().SkipWhile(row => !IsHeader(HeadingsOf(row.Item)))
            .TakeWhile((row, place) => place == 0 || row.Item.IsComment || row.Item.Numbers < 2).Where(row => IsHeader(HeadingsOf(row.Item)));
        if (candidates.LastOrDefault() is not (var at, { } header))
        {
            return null;
        }

        var headings = HeadingsOf(header);
        var body = Body(rows.Skip(at + 1));
        if (header.IsComment && body is [var first, ..] && first.Width != Array.FindLastIndex(headings, heading => heading.Text.Length > 0) + 1)
        {
            return null;
        }

        if (body is [{ Numbers: 0 } units, ..] && Role.All.Where(role => role.IsCoordinate).All(role =>
            headings.Index().All(column => !role.IsMeantBy(column.Item) || role.FactorOf(units[column.Index].Trim('(', ')', '[', ']')) is not null)))
        {
            headings = [.. headings.Select((heading, column) => units[column].Length > 0 ? heading with { Unit = units[column].Trim('(', ')', '[', ']') } : heading)];
            body.RemoveAt(0);
        }

        // Only a separator can stand for an empty cell. With spaces, the cells after a missing one would shift.
        return body.Find(row => row.Width > headings.Length || (separator == Delimited.Spaces && row.Width < headings.Length)) is { } odd
            ? throw file.Error(odd.Line, $"this row has {DataFile.Count(odd.Width, "cell")}, but the header on line {header.Line} has {headings.Length}; "
                + "put quotes round text or numbers that hold the separator")
            : new PositionTable(headings, body);
    }

    private PositionTable WithoutHeader()
    {
        var body = Body(rows);
        var width = body.Where(row => row.Numbers > 0).CountBy(row => row.Cells.Length).OrderBy(kind => (kind.Value, kind.Key)).LastOrDefault().Key;
        var start = body.FindIndex(row => row.Numbers > 0 && (row.Cells.Length == width || (row.Numbers > 1 && row.Numbers == row.Width)));
        if (start < 0 || width < 2)
        {
            throw file.Error("there are no positions in it: expected rows with at least two numbers");
        }

        var header = start > 0 && HeadingsOf(body[start - 1]) is var above && above.Length == width ? above : null;
        if (header is null && start > 0)
        {
            file.Notice($"skipped {DataFile.Count(start, "line")} above the positions, from {body[0]}");
        }

        body.RemoveRange(0, start);
        if (!new PositionTable(Enumerable.Repeat("", width), body).HasTwoColumnsOfNumbers())
        {
            throw file.Error("there are no positions in it: it is in no format that is read, "
                + "and no two of its columns hold numbers");
        }

        var station = CoordinatesAreNamed && body is [{ Width: 2, Numbers: 2 } lone, { Width: > 2 }, ..] && lone.Cells.Length < width ? lone : null;
        body.RemoveRange(0, station is null ? 0 : 1);
        if (body.Find(row => row.Cells.Length != width && row.Width != body[^1].Width) is { } odd)
        {
            throw file.Error(odd.Line, $"this row has {DataFile.Count(odd.Width, "cell")}, but most have {width}" + (odd == body[0] && !CoordinatesAreNamed
                ? ", and there is no header; name the columns in sensors.columns, such as [x, y, drain, energy]. A first row of two numbers is then the base station"
                : ""));
        }

        if (header is not null)
        {
            return new PositionTable(header, body) { Sink = Station(station) };
        }

        return new PositionTable(CoordinatesAreNamed ? Enumerable.Repeat("", width) : Guess(body), body) { Sink = Station(station) };
    }

    /// <summary>Leaves out comments, and the notes or totals below the data.</summary>
    private List<Row> Body(IEnumerable<Row> below)
    {
        var body = below.Where(row => !row.IsComment).ToList();
        var end = body.FindLastIndex(row => !row.IsSummary && (row.Numbers > 0 || (row.Width > 1 && separator != Delimited.Spaces))) + 1;
        if (end > 0 && end < body.Count)
        {
            file.Notice($"skipped {DataFile.Count(body.Count - end, "line")} below the positions, from {body[end]}");
            body.RemoveRange(end, body.Count - end);
        }

        return body;
    }

    private Point? Station(Row? row)
    {
        if (row is null)
        {
            return null;
        }

        file.Notice($"took the first row, {row}, as the base station");
        return ColumnSettings.IsNamed(given.Lat) && string.CompareOrdinal(given.Lat, given.Lon) < 0 ? PointOf(row, 1, 0) : PointOf(row, 0, 1);
    }

    /// <summary>Only <c>x y</c> and <c>id x y</c> need no header, and only where nothing else is as likely.</summary>
    private string[] Guess(List<Row> body)
    {
        var width = body.Max(row => row.Width);
        var first = body[0].Line;
        InputException Ambiguous(string cause, string examples) =>
            file.Error(
                first, $"there is no header, and {cause}; name the columns in sensors.columns, such as {examples}");
        if (width is not (2 or 3))
        {
            throw Ambiguous($"{width} columns could be many things", "[id, x, y, skip] or [x, y, drain, energy]");
        }

        var id = width == 3 ? "id, " : "";
        body = body.FindAll(row => !Numerals.IsMissing(row[width - 2]) || !Numerals.IsMissing(row[width - 1]));
        if (body.Find(row => Angles.LooksLikeOne(row[width - 1])) is { } angles)
        {
            string[] order = Angles.HemisphereOf(angles[width - 1]) switch
            {
                'E' or 'W' => ["lat", "lon"],
                'N' or 'S' => ["lon", "lat"],
                _ => throw Ambiguous("either angle could be the latitude", $"[{id}lat, lon] or [{id}lon, lat]"),
            };
            return width == 3 ? ["id", .. order] : order;
        }

        var points = body.ConvertAll(row => PointOf(row, width - 2, width - 1));
        if (Projection.LookLikeDegrees(points))
        {
            throw Ambiguous("the numbers could be degrees or metres", $"[{id}lat, lon], [{id}lon, lat] or [{id}x, y]");
        }

        if (width == 3 && !AreIds(body, points))
        {
            throw Ambiguous("the first of three columns could be ids or x", "[id, x, y] or [x, y, skip]");
        }

        file.Notice($"it has no header, so its columns were read as {id}x, y in metres; sensors.columns names others");
        return width == 3 ? ["id", "x", "y"] : ["x", "y"];
    }

    /// <summary>Ids are text, or whole numbers that either count the rows or stand beside fractions.</summary>
    private static bool AreIds(List<Row> body, List<Point> points)
    {
        if (body.Exists(row => !Numerals.LooksLikeOne(row[0])))
        {
            return true;
        }

        var ids = body.ConvertAll(row => Numerals.Plain(row[0]) ?? double.NaN);
        return ids.Count > 0 && ids.TrueForAll(id => IsWhole(id) && id >= 0)
            && (ids.Max() - ids.Min() < 2 * ids.Count || points.Exists(point => !IsWhole(point.X)));
    }

    private Point PointOf(Row row, int across, int up)
    {
        double Read(int column) => numerals.Read(row[column]) is { } value && Math.Abs(value) <= Limits.Metres
            ? value
            : throw new FormatException($"{DataFile.Quote(row[column])} is not a finite number within {Limits.Metres:0} of zero");
        try
        {
            return new Point(Read(across), Read(up));
        }
        catch (FormatException error)
        {
            throw file.Error(row.Line, error.Message);
        }
    }
}
