using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>A time in which some target was lost, and why.</summary>
internal readonly record struct Outage(Time From, Time To, string Cause);

/// <summary>
/// The network's life, for the observer. A target is lost while no live sensor joined to the sink watches it, and
/// while the sink is down or the target's data is overdue, if that lasts longer than the grace.
/// </summary>
internal sealed class Life
{
    private readonly List<Outage> past = [];
    private Outage? unwatched;
    private Outage? sinkDown;

    /// <summary>The targets that each sensor watches.</summary>
    private int[][] targetsOf = [];

    /// <summary>When each target's data last arrived: zero if it never has, and never if none of its sensors makes any.</summary>
    private Time[] heardAt = [];

    /// <summary>No target's data is older than this, which saves looking at them all for each fact.</summary>
    private Time oldestHeard;

    public Watch Watch { get; } = new();

    public void Start(Observer<CoverageSettings> observer)
    {
        var world = observer.World;
        var targets = new SpatialGrid(world.Targets, world.SensingRange);
        targetsOf = [.. observer.Map.Select(at => targets.Within(world.SensingRange, at).ToArray())];
        heardAt = [.. world.Targets.Select(_ => Time.Never)];
        var sending = targetsOf.Where((_, sensor) => world.DataRateOf(sensor) * observer.Settings.Interval.Seconds >= 1);
        foreach (var target in sending.SelectMany(watched => watched))
        {
            heardAt[target] = Time.Zero;
        }

        Watch.Search(observer);
        NoteWatch(Time.Zero, world);
    }

    public void Note(Observation seen, Observer<CoverageSettings> observer)
    {
        var now = seen.Time;
        switch (seen.Fact, seen.Device.Kind)
        {
            case (Died or Restarted, DeviceKind.Sensor):
                Watch.Set(seen.Device.Index, up: seen.Fact is Restarted, observer);
                NoteWatch(now, observer.World);
                break;
            case (Died, DeviceKind.Sink):
                sinkDown = new Outage(now, Time.Never, "the sink is down");
                break;
            case (Restarted, DeviceKind.Sink):
                past.AddRange(Lasting(sinkDown, now, observer.Settings));
                sinkDown = null;
                break;
            case (DataDelivered data, _):
                foreach (var target in data.Readings.SelectMany(reading => targetsOf[reading.Sensor]))
                {
                    past.AddRange(Overdue(target, now, observer));
                    heardAt[target] = now;
                }

                break;
        }
    }

    /// <summary>The outages that are certain by now. One that the end of the run cuts short needs no grace if nothing could end it.</summary>
    public IEnumerable<Outage> Outages(Time now, Observer<CoverageSettings> observer, bool isOver = false)
    {
        var settings = observer.Settings;
        IEnumerable<Outage> outages = [.. Lasting(unwatched, now, null), .. Lasting(sinkDown, now, isOver ? null : settings)];
        if (isOver || now - oldestHeard > settings.Interval * (settings.Grace + 1))
        {
            oldestHeard = heardAt.DefaultIfEmpty(Time.Never).Min();
            outages = outages.Concat(Enumerable.Range(0, heardAt.Length).SelectMany(target => Overdue(target, now, observer, isOver)));
        }

        return past.Concat(outages);
    }

    private static Outage[] Lasting(Outage? open, Time now, CoverageSettings? grace) =>
        open is { } outage && (grace is null || now - outage.From > grace.Interval * grace.Grace) ? [outage with { To = now }] : [];

    private Outage[] Overdue(int target, Time now, Observer<CoverageSettings> observer, bool isOver = false)
    {
        var settings = observer.Settings;
        var isUnheard = heardAt[target] == Time.Zero;
        var due = heardAt[target] + settings.Interval;
        if (now - due <= settings.Interval * (isOver && isUnheard ? 0 : settings.Grace))
        {
            return [];
        }

        return [new(isUnheard ? Time.Zero : due, now, $"no data of the target at {observer.World.Targets[target]} arrives")];
    }

    private void NoteWatch(Time now, World world)
    {
        if (Watch.LostTarget is { } target)
        {
            var cause = $"no live sensor joined to the sink watches the target at {world.Targets[target]}";
            unwatched ??= new Outage(now, Time.Never, cause);
        }
        else
        {
            past.AddRange(Lasting(unwatched, now, null));
            unwatched = null;
        }
    }
}
