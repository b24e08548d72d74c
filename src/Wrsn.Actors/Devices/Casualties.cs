using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>For an observer: which devices are down. It checks <c>not-stranded</c>, since it knows why a vehicle went down.</summary>
public sealed class Casualties
{
    private readonly SortedSet<DeviceId> down = [];
    private readonly SortedSet<DeviceId> drained = [];

    public int VehiclesDown { get; private set; }

    public bool IsDown(DeviceId device) => down.Contains(device);

    /// <summary>Call it in <c>OnFact</c>.</summary>
    public void Note(Observation seen, Observer observer)
    {
        var (device, isVehicle) = (seen.Device, seen.Device.Kind == DeviceKind.Vehicle);
        switch (seen.Fact)
        {
            case FaultStarted { Fault: "drain" } when isVehicle:
                drained.Add(device);
                break;
            case Refilled:
                drained.Remove(device);
                break;
            case Died died:
                VehiclesDown += down.Add(device) && isVehicle ? 1 : 0;
                if (isVehicle && died.Empty && !drained.Contains(device))
                {
                    observer.Violate("not-stranded", $"{device} ran empty at {seen.Position} by its own plan", device);
                }

                break;
            case Restarted:
                VehiclesDown -= down.Remove(device) && isVehicle ? 1 : 0;
                break;
        }
    }
}
