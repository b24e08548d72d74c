using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Planning.Covers;

namespace Wrsn.Actors.Protocols.Coverage;

// The invariants.
internal sealed partial class CoverageObserver
{
    /// <summary>An advert crosses a link within this many control delays, the link's test included.</summary>
    private const int DelaysPerHop = 16;

    private readonly SortedDictionary<DeviceId, Observation> requests = [];
    private readonly SortedDictionary<DeviceId, int> crashes = [];
    private readonly Casualties casualties = new();
    private DeviceId?[] parents = [];
    private Time lastComingOrGoing;

    /// <summary>Whether some vehicle, and the sink that plans for it, still work.</summary>
    private bool FleetWorks => casualties.VehiclesDown < World.Vehicles.Count && !IsCrashed(DeviceId.Sink);

    private bool IsCrashed(DeviceId device) => crashes.GetValueOrDefault(device) > 0;

    private void Check(Observation seen)
    {
        var device = seen.Device;
        casualties.Note(seen, this);
        switch (seen.Fact)
        {
            case Routed routed when device.Kind == DeviceKind.Sensor:
                parents[device.Index] = routed.Parent;
                CheckNoLoop(device);
                break;
            case CoreChosen core:
                CheckCore(core, seen.Time);
                break;
            case NeedChanged { NeedsCharge: true }:
                requests.TryAdd(device, seen);
                break;
            case NeedChanged:
                CloseRequest(device, seen.Time);
                break;
            case ChargeEnded charge:
                CloseRequest(charge.Sensor, seen.Time);
                break;
            case FaultStarted { Fault: "crash" } or FaultEnded { Fault: "crash" }:
                crashes[device] = crashes.GetValueOrDefault(device) + (seen.Fact is FaultStarted ? 1 : -1);
                break;
            case Died died when device.Kind == DeviceKind.Sensor:
                (parents[device.Index], lastComingOrGoing) = (null, seen.Time);
                _ = died.Empty && requests.TryAdd(device, seen);
                break;
            case Restarted when device.Kind != DeviceKind.Vehicle:
                lastComingOrGoing = seen.Time;
                break;
        }
    }

    /// <summary>Where a sensor's parents lead: to the sink, to nobody, or to a sensor on a loop.</summary>
    private DeviceId? EndOfRoute(DeviceId sensor)
    {
        var hop = parents[sensor.Index];
        for (var steps = 0; hop is { Kind: DeviceKind.Sensor } next && next != sensor && steps < parents.Length; steps++)
        {
            hop = parents[next.Index];
        }

        return hop;
    }

    private void CheckNoLoop(DeviceId sensor)
    {
        if (EndOfRoute(sensor) == sensor && parents[sensor.Index] is { } parent)
        {
            Violate("loop-free", $"{sensor} sends to {parent}, whose route leads back to it", sensor, parent);
        }
    }

    /// <summary>The sink knows only links that were reported, so it is held to the targets that it hears.</summary>
    private void CheckCore(CoreChosen core, Time now)
    {
        if (FaultsEnd > Time.Zero && now < FaultsEnd + (Settings.Interval * (Settings.Refresh + 2)))
        {
            return;
        }

        var range = World.Radio.LinkRange();
        bool IsGuessed(int sensor, int other) => (core.Unheard.Contains(sensor) || core.Unheard.Contains(other))
            && Map[sensor].IsWithin(range, other == Mesh.Root ? World.SinkPosition : Map[other]);
        bool IsHeard(int sensor) => heard.Contains(sensor) && EndOfRoute(DeviceId.Sensor(sensor)) == DeviceId.Sink;

        var mesh = Watch.TrueMesh(this, IsGuessed);
        var byCore = mesh.Tree(core.Cover.Concat(core.Relays).ToHashSet().Contains);
        foreach (var target in World.Targets)
        {
            var watchers = mesh.Near(target, World.SensingRange);
            if (watchers.TrueForAll(sensor => byCore[sensor] == Mesh.Unreached) && watchers.Exists(IsHeard))
            {
                var detail = $"the core does not join the target at {target} to the sink, though other sensors do";
                Violate("core-covers", detail, DeviceId.Sink);
                return;
            }
        }
    }

    private void CloseRequest(DeviceId sensor, Time now)
    {
        if (requests.Remove(sensor, out var request) && Settings.ServeWithin is { } limit && Settings.Variant != CoverageVariant.None
            && FleetWorks && !IsCrashed(sensor) && now - Time.Max(request.Time, FaultsEnd) > limit)
        {
            Violate(request, "request-served", $"{sensor} waited for charge for over {limit} without faults", sensor);
        }
    }

    private void CheckProgress(Time end)
    {
        foreach (var sensor in requests.Keys.ToArray())
        {
            CloseRequest(sensor, end);
        }

        var spreading = CoverageSettings.ControlDelay(World) * DelaysPerHop * World.SensorCount;
        var settling = (Settings.Interval * (Settings.Refresh + 2)) + spreading;
        if (IsCrashed(DeviceId.Sink) || end - Time.Max(lastComingOrGoing, FaultsEnd) < settling)
        {
            return;
        }

        var joined = Watch.TrueMesh(this).Tree(life.Watch.IsUp).Index().Where(sensor => sensor.Item != Mesh.Unreached);
        foreach (var sensor in joined.Select(sensor => DeviceId.Sensor(sensor.Index)).Where(sensor => EndOfRoute(sensor) != DeviceId.Sink))
        {
            Violate("route-repaired", $"live sensors join {sensor} to the sink, but it has no route long after the last change", sensor);
        }
    }
}
