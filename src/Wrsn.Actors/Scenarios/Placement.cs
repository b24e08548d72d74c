using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Files;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios;

/// <summary>Places a scenario's sensors and targets. The draws are keyed by the seed alone, so no protocol moves them.</summary>
/// <param name="settings">The scenario.</param>
/// <param name="tree">Its YAML, for the places of errors.</param>
/// <param name="written">The same without the preset. A position file outranks the preset, but not the user.</param>
/// <param name="notices">Takes what the user should know.</param>
/// <param name="knownDraw">The draw of a scattered layout that another process has already found to be connected.</param>
internal sealed class Placement(ScenarioSettings settings, Node tree, Node written, List<string> notices, int? knownDraw)
{
    private const int DefaultCount = 100;
    private const int MostRedraws = 20_000;
    private const long MostPointsDrawn = 20_000_000;

    public (SensorLayout Layout, Area Field) Sensors()
    {
        var sensors = settings.Sensors;
        if (new object?[] { sensors.Count, sensors.File, sensors.Grid }.Count(choice => choice is not null) > 1)
        {
            throw tree.Error(sensors.File is null ? "sensors.grid" : "sensors.file", "give only one of count, file and grid");
        }

        var layout = sensors.File is { } file ? PositionFile.Read(file, sensors) : sensors.Grid is { } grid ? OnGrid(grid) : null;
        notices.AddRange(layout?.Notices ?? []);
        return layout is null ? (Scatter(sensors.Count ?? DefaultCount), settings.Field)
            : sensors.File is null ? (layout, Area.Around([layout.PositionOf(0), layout.PositionOf(layout.Count - 1)]))
            : (layout, Area.Around(layout.Positions));
    }

    /// <summary>A preset's sink belongs to the preset's field, so it says nothing about a file whose positions lie elsewhere.</summary>
    public Point Sink(SensorLayout layout, Area field) =>
        (settings.Sensors.File is null || IsWritten("sink.at") ? settings.Sink.At : layout.Sink)
        ?? (settings.Sink.At is { } preset && layout.Positions.All(settings.Field.Contains) ? (Point?)preset : null)
        ?? field.Centre;

    public ImmutableArray<Point> Targets(SensorLayout layout, Area field)
    {
        var targets = settings.Targets;
        if (!layout.Targets.IsEmpty && !IsWritten("targets.at") && !IsWritten("targets.count"))
        {
            return layout.Targets;
        }

        if (!targets.At.IsEmpty || targets.Count == 0)
        {
            return targets.At;
        }

        var sensors = new SpatialGrid(layout.Positions, targets.Range);
        return [.. Enumerable.Range(0, targets.Count).Select(target =>
        {
            var random = new RandomNumbers(settings.Seed, "target", target);
            return Enumerable.Range(0, MostRedraws).Select(_ => (Point?)field.At(random.Uniform(), random.Uniform()))
                .FirstOrDefault(point => sensors.Within(targets.Range, point!.Value).Count > 0)
                ?? throw tree.Error("targets.range", $"no sensor watches target {target} in any of {MostRedraws} places; raise the range or add sensors");
        })];
    }

    private static SensorLayout OnGrid(GridSettings grid) =>
        new(grid.Side * grid.Side, index => new Point(index % grid.Side, index / grid.Side) * grid.Spacing);

    private static bool IsConnected(ImmutableArray<Point> positions, double range)
    {
        var grid = new SpatialGrid(positions, range);
        var reached = new bool[positions.Length];
        List<int> found = [0];
        reached[0] = true;
        for (var next = 0; next < found.Count; next++)
        {
            foreach (var neighbour in grid.Within(range, positions[found[next]]).Where(neighbour => !reached[neighbour]))
            {
                reached[neighbour] = true;
                found.Add(neighbour);
            }
        }

        return found.Count == positions.Length;
    }

    private bool IsWritten(string key) => written.Find(key) is { IsNull: false };

    private SensorLayout Scatter(int count)
    {
        var mostDraws = Math.Clamp(MostPointsDrawn / count, 1, MostRedraws);
        for (var draw = knownDraw ?? 0; draw < mostDraws; draw++)
        {
            var key = Keyed.Mix(Keyed.Of(settings.Seed, "layout"), draw);
            var field = settings.Field;
            double Uniform(long drawn) => Keyed.Uniform(Keyed.Mix(key, drawn));
            var layout = new SensorLayout(count, index => field.At(Uniform(2L * index), Uniform((2L * index) + 1)));
            if (!settings.Sensors.Connected || knownDraw is not null || IsConnected(layout.Positions, settings.Radio.Range))
            {
                notices.AddRange(draw == 0 ? [] : [$"The layout was drawn {draw + 1} times before radio links joined all sensors."]);
                return layout with { Draw = draw };
            }
        }

        throw tree.Error("sensors.connected", $"none of {mostDraws} layouts of {count} sensors was connected; "
            + "raise radio.range, shrink the field, or set sensors.connected to false");
    }
}
