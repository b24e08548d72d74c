using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Finds what each column of a table holds, and reads and checks its values.</summary>
/// <param name="file">The file.</param>
/// <param name="table">Its rows.</param>
/// <param name="given">The columns that the scenario names.</param>
/// <param name="unit">The metres in one unit of x and y, if the scenario gives them.</param>
internal sealed class LayoutReader(DataFile file, PositionTable table, ColumnSettings given, double? unit)
{
    private const double WidestFlatField = 1e6;

    /// <summary>What made metres of the degrees that were read; null if they were no degrees.</summary>
    public Projection? Projection { get; private set; }

    public SensorLayout Read()
    {
        var (across, up) = Coordinates();
        bool HasNoPosition(Row row) => Numerals.IsMissing(row[across.Index]) && Numerals.IsMissing(row[up.Index]);
        var rows = table.Rows.FindAll(row => !HasNoPosition(row));
        if (rows.Count == 0 || rows.Count > Limits.Sensors)
        {
            throw file.Error(rows.Count == 0 ? "there are no positions in it" : $"it has more than the limit of {Limits.Sensors} sensors");
        }

        if (table.Rows.Find(HasNoPosition) is { } first)
        {
            file.Notice($"left out {DataFile.Count(table.Rows.Count - rows.Count, "row")} with no position, from {Where(first)}");
        }

        var points = rows.ConvertAll(row => new Point(Required(row, across), Required(row, up)));
        if (across.Role.IsAngle)
        {
            (rows, points) = WithoutUnsetDegrees(rows, points);
        }
        else if (given.X is null && unit is null
            && across.Role.Interpret(table.Headings[across.Index]).Unit.Length == 0)
        {
            DoubtMetres(points, across, up);
        }

        var place = across.Role.IsAngle ? Project(points) : point => point;
        ImmutableArray<Point> positions = [.. points.Select(place)];
        if (Outliers.Among(positions) is [var stray, .. var more])
        {
            var row = rows[stray];
            file.Notice($"{Where(row)}, at {DataFile.Quote($"{row[across.Index]}, {row[up.Index]}")}, "
                + "lies far from all others"
                + (more.Length > 0 ? $", with {more.Length} more" : "")
                + "; correct or remove it if that is a mistake");
        }

        return new SensorLayout(positions)
        {
            Labels = Labels(rows),
            Energies = Optional(rows, Role.Energy),
            Batteries = ColumnSettings.IsNamed(given.Battery) ? Optional(rows, Role.Battery) : [],
            Drains = Optional(rows, Role.Drain),
            DataRates = Optional(rows, Role.DataRate),
            Weights = Optional(rows, Role.Weight),
            Radii = Optional(rows, Role.Radius),
            Sink = table.Sink is { } sink ? place(new Point(sink.X * across.Factor, sink.Y * up.Factor)) : null,
            Targets = [.. table.Targets.Select(target => place(target * (unit ?? 1)))],
        };
    }

    private (Column Across, Column Up) Coordinates()
    {
        var (flat, round) = (ColumnSettings.IsNamed(given.X) || ColumnSettings.IsNamed(given.Y), ColumnSettings.IsNamed(given.Lat) || ColumnSettings.IsNamed(given.Lon));
        if (flat && round)
        {
            throw file.Error("sensors.columns must name either x and y, or lat and lon");
        }

        // Degrees come first: x and y beside them are often a map grid in feet, or a plotting position.
        if (!flat && Find(Role.Lon) is { } lon && Find(Role.Lat) is { } lat)
        {
            return (WithHemispheres(lon, "EW"), WithHemispheres(lat, "NS"));
        }

        return !round && Find(Role.X) is { } x && Find(Role.Y) is { } y
            ? (x, y)
            : throw file.Error("found neither x and y nor lat and lon among its columns "
                + DataFile.List(table.Headings.Select(heading => heading.Text)) + (table.HasTwoColumnsOfNumbers()
                    ? "; name them in sensors.columns, such as [id, x, y] or {x: HEADING, y: HEADING}"
                    : "; each coordinate needs a column of numbers to itself"));
    }

    /// <summary>A GPS logger writes the hemisphere in a column of its own, after the angle.</summary>
    private Column WithHemispheres(Column column, string letters)
    {
        var beside = table.Rows.Select(row => row[column.Index + 1]).Where(cell => !Numerals.IsMissing(cell));
        var holdsLetters = beside.Any()
            && beside.All(cell => cell is [var letter] && letters.Contains(char.ToUpperInvariant(letter)));
        return column with { HemisphereFollows = holdsLetters };
    }

    /// <summary>A receiver without a fix, and many a database, writes 0, 0, which lies in the open sea.</summary>
    private (List<Row>, List<Point>) WithoutUnsetDegrees(List<Row> rows, List<Point> degrees)
    {
        var first = degrees.IndexOf(default);
        var others = first < 0 ? [] : degrees.FindAll(point => point != default);
        if (others.Count == 0 || others.Exists(point => point.DistanceTo(default) <= 1))
        {
            return (rows, degrees);
        }

        file.Notice($"left out {DataFile.Count(rows.Count - others.Count, "row")} at 0, 0, far from all others, "
            + $"as having no position: {(rows.Count - others.Count > 1 ? "from " : "")}{Where(rows[first])}, "
            + $"{rows[first]}");
        return ([.. rows.Where((_, index) => degrees[index] != default)], others);
    }

    private void DoubtMetres(List<Point> points, Column across, Column up)
    {
        var box = Area.Around(points);
        var span = Math.Max(box.Width, box.Height);
        if (span >= 1 || !Positions.Projection.LookLikeDegrees(points))
        {
            return;
        }

        // A real field of under a metre lies near its own origin.
        if (span > 0 && (span < 0.1 || box.Centre.DistanceTo(default) > 5))
        {
            var (first, second) = (across.Index + 1, up.Index + 1);
            var (lon, lat) = Math.Abs(box.Centre.Y) > 90 ? (second, first) : (first, second);
            throw file.Error(
                $"{across.Name} and {up.Name} look like degrees, and as metres would span only {span * 1000:0.#} mm; "
                + $"set sensors.columns to {{lon: {lon}, lat: {lat}}}, "
                + $"or to {{x: {first}, y: {second}}} if they are metres");
        }

        file.Notice($"read {across.Name} and {up.Name} as metres, though they look like degrees; if they are, "
            + "set sensors.columns.lon and .lat");
    }

    private Func<Point, Point> Project(List<Point> degrees)
    {
        var projection = Projection = new Projection(degrees);
        var extent = Math.Max(projection.Extent.Width, projection.Extent.Height);
        file.Notice($"projected latitude and longitude to metres, over {projection.Extent.Width:0} m by {projection.Extent.Height:0} m"
            + (extent > WidestFlatField ? "; that is too wide to be flat, so distances are distorted" : ""));
        return projection.ToMetres;
    }

    private Column? Find(Role role)
    {
        if ((role.Given(given) is { } wanted ? Named(role, wanted) : Recognised(role)) is not { } index)
        {
            return null;
        }

        var written = table.Headings.ElementAtOrDefault(index) ?? Heading.Of("");
        var (heading, name) = (role.Interpret(written), written.Text.Length > 0 ? DataFile.Quote(written.Text) : role.Key);
        var factor = role == Role.Id
            ? 1
            : (role == Role.X || role == Role.Y ? unit : null) ?? role.FactorOf(heading.Unit);
        return new Column(role, index, name, factor ?? throw file.Error(
            $"column {name} is in {DataFile.Quote(heading.Unit)}, which is no unit of {role.Key}; correct the heading, or set sensors.columns.{role.Key} to another column or none"));
    }

    private int? Named(Role role, string wanted)
    {
        var width = Math.Max(table.Headings.Length, table.Rows.FirstOrDefault()?.Cells.Length ?? 0);
        var choices = table.Headings.Any(heading => heading.Text.Length > 0) ? $": {DataFile.List(table.Headings.Select(heading => heading.Text))}" : "";
        return !ColumnSettings.IsNamed(wanted) ? null
            : Heading.Find(table.Headings, wanted, width) ?? throw file.Error($"sensors.columns.{role.Key}: there is no column {DataFile.Quote(wanted)} among its {width}{choices}");
    }

    private int? Recognised(Role role)
    {
        var taken = Role.All.Select(other => other.Given(given) is { } wanted ? Named(other, wanted) : null).ToArray();
        var best = table.Headings.Index().Where(column => role.IsMeantBy(column.Item) && !taken.Contains(column.Index))
            .GroupBy(column => Array.IndexOf(role.Headings, role.Interpret(column.Item).Name), column => column.Index).MinBy(rank => rank.Key)?.ToArray();
        return best is [var first, var second, ..] && role != Role.Id
            ? throw file.Error($"columns {first + 1} and {second + 1} both hold {role.Key}; set sensors.columns.{role.Key} to the number of one")
            : best?[0];
    }

    private ImmutableArray<string> Labels(List<Row> rows)
    {
        if (Find(Role.Id) is not { } column)
        {
            return [];
        }

        var seen = new Dictionary<string, Row>(rows.Count);
        if (rows.Find(row => row[column.Index].Length > 0 && !seen.TryAdd(row[column.Index], row)) is not { } twice)
        {
            return [.. rows.Select((row, sensor) => row[column.Index] is { Length: > 0 } label ? label : DeviceId.Sensor(sensor).ToString())];
        }

        if (given.Id is null && Role.Names.Contains(table.Headings[column.Index].Name))
        {
            file.Notice($"the names under {column.Name} repeat, so they are not used as labels");
            return [];
        }

        throw Error(twice, $"the id {DataFile.Quote(twice[column.Index])} is given twice; it is also at {Where(seen[twice[column.Index]])}. "
            + "If that column holds no ids, set sensors.columns");
    }

    private ImmutableArray<double?> Optional(List<Row> rows, Role role) =>
        Find(role) is { } column
            ? [.. rows.Select(row => Numerals.IsMissing(row[column.Index]) ? (double?)null : Required(row, column))]
            : [];

    private double Required(Row row, Column column)
    {
        var (text, role) = (row[column.Index], column.Role);
        try
        {
            text += column.HemisphereFollows ? row[column.Index + 1] : "";
            var value = (table.Numerals is { } numerals ? numerals.Read(text) : Numerals.Plain(text)) * column.Factor
                ?? (role.IsAngle ? Angles.Read(text, isLatitude: role == Role.Lat) : null)
                ?? throw new FormatException(text.Length == 0 ? "a value is missing"
                    : role.IsCoordinate && Angles.LooksLikeOne(text)
                        ? $"{DataFile.Quote(text)} is an angle; set sensors.columns.lat and .lon"
                    : $"{DataFile.Quote(text)} is not a finite number");
            return value >= role.Least && value <= role.Most
                ? value
                : throw new FormatException($"{role.Key} must be from {PositionTable.Cell(role.Least)} to {PositionTable.Cell(role.Most)}, not {DataFile.Quote(text)}");
        }
        catch (FormatException error)
        {
            throw Error(row, $"column {column.Name}: {error.Message}");
        }
    }

    private string Where(Row row) => $"{table.Item ?? "line"} {row.Line}";

    private InputException Error(Row row, string problem) => table.Item is null ? file.Error(row.Line, problem) : file.Error($"{Where(row)}: {problem}");

    private sealed record Column(Role Role, int Index, string Name, double Factor, bool HemisphereFollows = false);
}
