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

    /// <summary>When each target's data last arrived: zero if it has not yet, never if there is none.</summary>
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
        var sending = targetsOf.Where((_, sensor) =>
            world.DataRateOf(sensor) * observer.Settings.Interval.Seconds >= 1);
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
                past.AddRange(Lasting(sinkDown, now, observer.Settings.GraceTime));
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

    /// <summary>The outages that are certain by now. At the end of the run, one that goes on needs no grace.</summary>
    public IEnumerable<Outage> Outages(Time now, Observer<CoverageSettings> observer, bool isOver = false)
    {
        var settings = observer.Settings;
        List<Outage> outages =
            [.. Lasting(unwatched, now), .. Lasting(sinkDown, now, isOver ? null : settings.GraceTime)];
        if (isOver || now - oldestHeard > settings.Interval + settings.GraceTime)
        {
            oldestHeard = heardAt.DefaultIfEmpty(Time.Never).Min();
            outages.AddRange(heardAt.SelectMany((_, target) => Overdue(target, now, observer, isOver)));
        }

        return past.Concat(outages);
    }

    private static Outage[] Lasting(Outage? open, Time now, Time? grace = null) =>
        open is { } outage && (grace is null || now - outage.From > grace) ? [outage with { To = now }] : [];

    private Outage[] Overdue(int target, Time now, Observer<CoverageSettings> observer, bool isOver = false)
    {
        var settings = observer.Settings;
        var isUnheard = heardAt[target] == Time.Zero;
        var due = heardAt[target] + settings.Interval;

        // One lost batch is not yet an outage, even if it was the last.
        if (now - due <= settings.Interval * (!isOver ? settings.Grace : isUnheard ? 0 : 1))
        {
            return [];
        }

        var cause = $"no data of the target at {observer.World.Targets[target]} arrives";
        return [new Outage(isUnheard ? Time.Zero : due, now, cause)];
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
            past.AddRange(Lasting(unwatched, now));
            unwatched = null;
        }
    }
}
