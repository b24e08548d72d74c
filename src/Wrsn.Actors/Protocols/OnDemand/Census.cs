using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>What the sink knows of the sensors: each one's last status, and the charges reported since.</summary>
internal sealed class Census
{
    /// <summary>A sensor is taken for dead after missing this many statuses.</summary>
    private const int MostMissed = 4;

    private Entry?[] entries = [];
    private long requests;

    public void Start(World world) => Array.Resize(ref entries, world.SensorCount);

    public bool IsAsking(int sensor) => entries[sensor]?.Request is not null;

    /// <summary>Returns whether the status opens a request.</summary>
    public bool Note(Status status, Sink<OnDemandSettings> sink)
    {
        var now = sink.Now;
        var entry = entries[status.Sensor] ??= new Entry();
        if (status.Number <= entry.Status.Number)
        {
            return false;
        }

        // The sensor's clock may be off, but a status seldom takes longer than an interval.
        var at = Time.Min(now, Time.Max(status.At, now - sink.Settings.Interval));
        entry.Status = status;
        entry.HeardAt = now;
        if (at < entry.ChargedUntil)
        {
            return false;
        }

        var opens = status.Asks && entry.Request is null;
        entry.Level = new Level(at, status.Joules);
        entry.Request = opens ? (requests++, now) : status.Asks ? entry.Request : null;
        return opens;
    }

    /// <summary>Books a charge that is over, timed by the sink's clock.</summary>
    public void Book(Service service, Sink<OnDemandSettings> sink)
    {
        foreach (var sensor in sink.World.Vehicles.ChargeAll ? Enumerable.Range(0, entries.Length) : [service.Sensor])
        {
            if (entries[sensor] is not { } entry || Charged(entry, entry.Level, service, sink) is not { } level)
            {
                continue;
            }

            entry.Level = level;
            entry.ChargedUntil = service.To;
            entry.Request = level.Joules > sink.Settings.AskingLevel(sink.World, sensor) ? null : entry.Request;
        }
    }

    /// <param name="underWay">The charges that should have begun, up to now.</param>
    /// <param name="taken">The sensors that other chargers hold.</param>
    public ImmutableArray<SensorView> Views(List<Service> underWay, SortedSet<int> taken, Sink<OnDemandSettings> sink)
    {
        var (world, now) = (sink.World, sink.Now);
        var longestSilence = sink.Settings.Interval * (MostMissed * sink.Settings.StatusEvery);
        var views = ImmutableArray.CreateBuilder<SensorView>(entries.Length);
        foreach (var (sensor, entry) in entries.Index())
        {
            var view = new SensorView
            {
                Index = sensor,
                Position = sink.Map[sensor],
                Capacity = world.BatteryOf(sensor),
                IsTaken = taken.Contains(sensor),
            };
            if (entry is null)
            {
                views.Add(view);
                continue;
            }

            var level = entry.Level;
            foreach (var service in underWay)
            {
                level = Charged(entry, level, service, sink) ?? level;
            }

            var watts = entry.Status.Watts;
            var joules = Math.Max(level.After(now, watts), world.Sensors.Cutoff);
            var isEmpty = IsSurelyEmpty(level, watts, now, sink);
            views.Add(view with
            {
                Energy = joules,
                Drain = watts,
                TimeLeft = joules > world.Sensors.Cutoff ? (joules - world.Sensors.Cutoff) / watts : 0,
                IsAlive = !isEmpty && now - entry.HeardAt <= longestSilence,
                RequestedAt = isEmpty && !world.Sensors.Revives ? null : entry.Request?.At.Seconds,
                DataRate = entry.Status.DataRate,
                Parent = entry.Status.Parent,
            });
        }

        return views.MoveToImmutable();
    }

    /// <summary>Orders requests that came in one message too.</summary>
    public long PlaceInQueue(int sensor) => entries[sensor]!.Request!.Value.Place;

    /// <summary>A sensor that outlived its status would have sent another within these intervals.</summary>
    private static bool IsSurelyEmpty(Level level, double watts, Time at, Sink<OnDemandSettings> sink) =>
        level.After(Time.Max(level.At, at - (sink.Settings.Interval * 2)), watts) <= sink.World.Sensors.Cutoff
        && at - level.At > sink.Settings.Interval * 2;

    /// <summary>The level at the end of a charge; null if the charge does not change it.</summary>
    private static Level? Charged(Entry entry, Level level, Service service, Sink<OnDemandSettings> sink)
    {
        var (world, sensor, drain) = (sink.World, entry.Status.Sensor, entry.Status.Watts);
        var watts = world.Vehicles.ChargeAll || sensor == service.Sensor
            ? world.ChargePowerAt(service.Point, sink.Map[sensor])
            : 0;

        // A status has all that came before it, but another vehicle's charge may have overlapped with this one.
        var from = Time.Max(service.From, Time.Min(level.At, entry.Status.At));
        if (watts == 0 || service.To <= from || (!world.Sensors.Revives && IsSurelyEmpty(level, drain, from, sink)))
        {
            return null;
        }

        var end = Time.Max(service.To, level.At);
        var before = Math.Max(level.After(from, drain), world.Sensors.Cutoff);
        var joules = before + (watts * (service.To - from).Seconds) - (drain * (end - from).Seconds);
        return new Level(end, Math.Min(joules, world.BatteryOf(sensor)));
    }

    private readonly record struct Level(Time At, double Joules)
    {
        public double After(Time time, double watts) => Joules - (watts * (time - At).Seconds);
    }

    private sealed class Entry
    {
        public Status Status { get; set; }

        public Time HeardAt { get; set; }

        public Level Level { get; set; }

        /// <summary>A status from before the end of the last charge is out of date.</summary>
        public Time ChargedUntil { get; set; }

        public (long Place, Time At)? Request { get; set; }
    }
}
