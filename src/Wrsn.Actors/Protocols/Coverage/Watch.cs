using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Planning.Covers;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Follows whether every target truly has a live sensor joined to the sink. Only the observer has one.</summary>
internal sealed class Watch
{
    private readonly SortedSet<int> down = [];

    /// <summary>Sensors that suffice to keep all targets watched. The loss of any other needs no new search.</summary>
    private readonly SortedSet<int> witnesses = [];

    /// <summary>A target that is not watched now, if any.</summary>
    public int? LostTarget { get; private set; }

    /// <summary>The links that truly work, and those for which a further test holds.</summary>
    public static Mesh TrueMesh(Observer observer, Func<int, int, bool>? also = null)
    {
        var (world, map) = (observer.World, observer.Map);
        bool Works(int sensor, int other) => other == Mesh.Root
            ? observer.Reaches(DeviceId.Sensor(sensor), map[sensor], DeviceId.Sink, world.SinkPosition)
            : observer.Reaches(DeviceId.Sensor(sensor), map[sensor], DeviceId.Sensor(other), map[other]);
        return new(map, world.SinkPosition, world.Radio.LinkRange(margin: -3), (a, b) =>
            Works(a, b) || also?.Invoke(a, b) == true);
    }

    public bool IsUp(int sensor) => !down.Contains(sensor);

    public void Set(int sensor, bool up, Observer observer)
    {
        _ = up ? down.Remove(sensor) : down.Add(sensor);
        if (up ? LostTarget is not null : LostTarget is null && witnesses.Contains(sensor))
        {
            Search(observer);
        }
    }

    public void Search(Observer observer)
    {
        LostTarget = null;
        witnesses.Clear();
        var mesh = TrueMesh(observer);
        var parents = mesh.Tree(IsUp);
        foreach (var (target, place) in observer.World.Targets.Index())
        {
            var sensor = mesh.Near(place, observer.World.SensingRange)
                .FirstOrDefault(near => parents[near] != Mesh.Unreached, Mesh.Unreached);
            if (sensor == Mesh.Unreached)
            {
                LostTarget = target;
                return;
            }

            while (sensor != Mesh.Root && witnesses.Add(sensor))
            {
                sensor = parents[sensor];
            }
        }
    }
}
