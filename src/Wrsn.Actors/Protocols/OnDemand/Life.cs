using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// For the observer: when the network's life ended, by the scenario's rule and the links that truly work.
/// </summary>
internal sealed class Life
{
    private readonly SortedSet<DeviceId> down = [];
    private readonly SortedSet<int> empty = [];

    /// <summary>Null while it lives.</summary>
    public Time? End { get; private set; }

    public int EmptySensors => empty.Count;

    public void Start(Observer<OnDemandSettings> observer)
    {
        var joined = Joined(observer);
        if (joined.Count(reaches => !reaches) is > 0 and var apart)
        {
            observer.Notice(
                $"{apart} of {joined.Length} sensors have no way to the sink, so their requests cannot arrive.");
        }

        if (LostTarget(observer) is { } target)
        {
            End = Time.Zero;
            observer.Notice($"No sensor with a way to the sink covers the target at {target}, so life ends at once.");
        }
    }

    public void Note(Observation seen, Observer<OnDemandSettings> observer)
    {
        switch (seen.Fact)
        {
            case Restarted:
                down.Remove(seen.Device);
                empty.Remove(seen.Device.Kind == DeviceKind.Sensor ? seen.Device.Index : -1);
                break;
            case Died died when seen.Device.Kind != DeviceKind.Vehicle:
                down.Add(seen.Device);
                if (died.Empty)
                {
                    empty.Add(seen.Device.Index);
                }

                var fatal = observer.Settings.FatalDeaths(observer.World);
                if (End is null && (empty.Count >= fatal || LostTarget(observer) is not null))
                {
                    End = seen.Time;
                }

                break;
        }
    }

    private Point? LostTarget(Observer<OnDemandSettings> observer)
    {
        if (observer.Settings.Life != LifeEnd.LostTarget)
        {
            return null;
        }

        var (world, joined) = (observer.World, Joined(observer));
        var watchers = new SpatialGrid([.. observer.Map.Where((_, sensor) => joined[sensor])], world.SensingRange);
        return world.Targets.Cast<Point?>()
            .FirstOrDefault(target => watchers.Within(world.SensingRange, target!.Value).Count == 0);
    }

    /// <summary>Whether each sensor is up, and joined to a running sink by sensors that are.</summary>
    private bool[] Joined(Observer<OnDemandSettings> observer)
    {
        var (map, furthest) = (observer.Map, observer.World.Radio.LinkRange(margin: -3));
        var grid = new SpatialGrid(map, furthest);
        var joined = new bool[map.Length];
        Queue<(DeviceId Id, Point At)> reached = new(
            down.Contains(DeviceId.Sink) ? [] : [(DeviceId.Sink, observer.World.SinkPosition)]);
        while (reached.TryDequeue(out var from))
        {
            foreach (var sensor in grid.Within(furthest, from.At))
            {
                var id = DeviceId.Sensor(sensor);
                if (!joined[sensor] && !down.Contains(id) && observer.Reaches(from.Id, from.At, id, map[sensor]))
                {
                    joined[sensor] = true;
                    reached.Enqueue((id, map[sensor]));
                }
            }
        }

        return joined;
    }
}
