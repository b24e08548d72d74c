using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Covers;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Algorithm 1: the fewest sensors that keep every target watched and joined to the sink.</summary>
internal static class Core
{
    public static CoreChosen Choose(
        World world, CoverageSettings settings, IReadOnlyList<Estimate> sensors, Mesh mesh, RandomNumbers random)
    {
        // Live sensors are always preferred to empty ones, which are needed only to win a lost target back, and those to broken ones.
        int Grade(int sensor) => sensors[sensor].Broken ? 2 : sensors[sensor].Joules <= world.Sensors.Cutoff ? 1 : 0;
        double Deficit(int sensor) => 1 - (sensors[sensor].Joules / world.Sensors.Battery);
        var trees = Enumerable.Range(0, 3).Select(worst => new Lazy<int[]>(() => mesh.Tree(sensor => Grade(sensor) <= worst))).ToArray();

        // (1).
        IEnumerable<int> WatchersOf(Point target) => trees
            .Select(tree => mesh.Near(target, world.SensingRange).FindAll(sensor => tree.Value[sensor] != Mesh.Unreached))
            .FirstOrDefault(joined => joined.Count > 0) ?? [];

        var watchers = world.Targets.Index()
            .SelectMany(target => WatchersOf(target.Item), (target, sensor) => (Target: target.Index, Sensor: sensor))
            .GroupBy(pair => pair.Sensor, pair => pair.Target)
            .Select(targets => new Watcher(targets.Key, [.. targets], Deficit(targets.Key)));
        var cover = SetCover.Minimum([.. watchers], new Swarm(settings.Particles, settings.Iterations), random);

        SortedSet<int> members = [.. cover];
        foreach (var sensor in settings.Relays == CoreRelays.InUse ? cover : [])
        {
            var hop = sensors[sensor].Parent;
            while (hop is { Kind: DeviceKind.Sensor, Index: var relay } && Grade(relay) == 0 && members.Add(relay))
            {
                hop = sensors[relay].Parent;
            }
        }

        double Cost(int sensor) => Math.Pow(2.0 * sensors.Count, Grade(sensor)) + Deficit(sensor);
        members.UnionWith(mesh.Relays([.. cover, .. members.Except(cover)], Cost));
        return new CoreChosen(cover, [.. members.Except(cover)]);
    }
}
