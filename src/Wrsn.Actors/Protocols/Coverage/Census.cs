using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Planning.Covers;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>A sensor as the sink believes it to be when it plans.</summary>
/// <param name="Sensor">Its index.</param>
/// <param name="At">Where it stands.</param>
/// <param name="Joules">What its battery holds.</param>
/// <param name="Watts">What it consumes: never zero.</param>
/// <param name="Broken">Whether it lately failed to answer a vehicle, even when given energy.</param>
internal sealed record Estimate(int Sensor, Point At, double Joules, double Watts, bool Broken = false)
{
    public bool InCore { get; init; }

    /// <summary>Its next hop, when it last told.</summary>
    public DeviceId? Parent { get; init; }
}

/// <summary>What the sink has heard of each sensor, and what it concludes about those it has not heard from.</summary>
internal sealed class Census(int sensors)
{
    private const int SilentIntervals = 3;
    private const int TurnaroundsLeftAlone = 3;
    private const double LeastWatts = 1e-12;

    private readonly Entry[] entries = new Entry[sensors];

    public void Hear(Status status, Time now)
    {
        ref var entry = ref entries[status.Sensor];
        entry.Present = true;
        if (!status.Neighbours.IsEmpty)
        {
            (entry.Links ??= []).UnionWith(status.Neighbours.Select(id => id == DeviceId.Sink ? Mesh.Root : id.Index));
        }

        Note(status, now, byVehicle: false);
    }

    public void Hear(Visit visit, Time now)
    {
        if (visit.Status is { } status)
        {
            Note(status, now - visit.Ago, byVehicle: true);
        }
        else if (entries[visit.Sensor].HeardAt <= now - visit.Ago)
        {
            entries[visit.Sensor].FailedAt = now - visit.Ago;
        }
    }

    /// <summary>Closes an interval, and returns whether other sensors were heard in it than in the one before.</summary>
    public bool CallRoll()
    {
        var changed = false;
        foreach (ref var entry in entries.AsSpan())
        {
            changed |= entry.Present != entry.WasPresent;
            (entry.WasPresent, entry.Present) = (entry.Present, false);
        }

        return changed;
    }

    public bool KnowsLinksOf(int sensor) => sensor == Mesh.Root || entries[sensor].Links is not null;

    /// <summary>The links that sensors have heard. Those of one that never told are guessed from the map.</summary>
    public Mesh Links(World world, ImmutableArray<Point> map)
    {
        var range = world.Radio.LinkRange();
        bool Heard(int sensor, int other) => sensor != Mesh.Root && entries[sensor].Links?.Contains(other) == true;
        bool IsLinked(int sensor, int other) => Heard(sensor, other) || Heard(other, sensor)
            || (!(KnowsLinksOf(sensor) && KnowsLinksOf(other))
                && map[sensor].IsWithin(range, other == Mesh.Root ? world.SinkPosition : map[other]));
        return new Mesh(map, world.SinkPosition, world.Radio.LinkRange(margin: -3), IsLinked);
    }

    public Estimate[] Estimates(World world, CoverageSettings settings, ImmutableArray<Point> map, Time now)
    {
        var battery = world.Sensors;
        var usualWatts = entries.Where(entry => entry.Status.Number > 0).Select(entry => entry.Status.Watts).DefaultIfEmpty().Average();
        var leftAlone = TurnaroundsLeftAlone * Time.Max(settings.Turnaround, settings.Interval);
        Mesh? mesh = null;
        return [.. entries.Select((entry, sensor) =>
        {
            var (joules, watts) = entry.Status.Number > 0 ? (entry.Status.Joules, entry.Status.Watts) : (battery.Battery, usualWatts);
            var silence = now - entry.HeardAt;
            var broken = entry.FailedAt is { } failed && now - failed < leftAlone;
            var down = entry.FailedAt is not null
                || (silence > SilentIntervals * settings.Interval && !entry.ByVehicle && (entry.Status.Number == 0 || CouldBeHeard(sensor)));
            joules = down ? battery.Cutoff : Math.Max(battery.Cutoff, joules - (watts * silence.Seconds));
            watts = Math.Max(watts, LeastWatts);
            return new Estimate(sensor, map[sensor], joules, watts, broken) { Parent = entry.Status.Parent };
        })];

        // A silent sensor may be merely cut off. Beside the sink or a sensor that is heard, it must be down.
        bool CouldBeHeard(int sensor) =>
            (mesh ??= Links(world, map)).Adjoins(sensor, other => entries[other].WasPresent);
    }

    private void Note(Status status, Time at, bool byVehicle)
    {
        ref var entry = ref entries[status.Sensor];
        if (status.Number > entry.Status.Number)
        {
            (entry.Status, entry.HeardAt, entry.ByVehicle, entry.FailedAt) = (status, at, byVehicle, null);
        }
    }

    private struct Entry
    {
        public Status Status;
        public SortedSet<int>? Links;
        public Time HeardAt;
        public Time? FailedAt;
        public bool ByVehicle;
        public bool Present;
        public bool WasPresent;
    }
}
