using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Actors;
using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>Makes a cell and its devices as they are at time zero.</summary>
internal static class CellBuilder
{
    /// <summary>The numbers of the sensors and sinks in each of a host's cells.</summary>
    public static Dictionary<int, List<int>> FindStanding(World world, Cut cut, int host)
    {
        var found = Enumerable.Range(0, cut.Cells.Length).Where(cell => cut.Cells[cell].Host == host)
            .ToDictionary(cell => cell, _ => new List<int>());
        var territory = cut.Hosts[host];
        for (var number = 0; number < world.Roster.Count; number++)
        {
            var id = world.Roster.IdOf(number);
            var position = world.StartOf(id);
            if (id.Kind != DeviceKind.Vehicle && territory.DepthOf(position) >= 0)
            {
                found.GetValueOrDefault(cut.CellAt(position))?.Add(number);
            }
        }

        return found;
    }

    public static Cell Create(
        HostContext host, int index, Span<int> numbers, DeviceActors actors, LevelSampler? sampler, CancellationToken cancellation)
    {
        // Neighbours are made one after another, so that a broadcast's hearers lie close in memory.
        var world = host.Scenario.World;
        ZOrder.Sort(numbers, number => world.StartOf(world.Roster.IdOf(number)));
        var standing = new Body[numbers.Length];
        for (var slot = 0; slot < numbers.Length; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            standing[slot] = NewBody(host, actors, numbers[slot]);
            host.Standing.Add(standing[slot]);
        }

        return new Cell(host, index, standing, actors, sampler);
    }

    public static Body AddVehicle(Cell cell, int number)
    {
        var body = NewBody(cell.Host, cell.Actors, number);
        cell.Attach(body);
        cell.Fleet.Add(body);
        return body;
    }

    public static void Start(Cell cell)
    {
        var world = cell.World;
        for (var vehicle = 0; vehicle < world.Roster.Vehicles && cell.Host.Cut.CellAt(world.SinkPosition) == cell.Index; vehicle++)
        {
            AddVehicle(cell, world.Roster.NumberOf(DeviceId.Vehicle(vehicle)));
        }

        foreach (var body in cell.Bodies)
        {
            // Faults come first, so that a device that crashes at time zero never starts.
            DeviceFaults.Schedule(cell, body);
            cell.Schedule(new Event(0, body.NextOrder(), EventKind.Start, body.Number));
        }
    }

    private static Body NewBody(HostContext host, DeviceActors actors, int number)
    {
        var world = host.Scenario.World;
        var id = world.Roster.IdOf(number);
        var (position, device) = (world.StartOf(id), NewDevice(host, id));
        var body = world.Radio.SharesChannel
            ? new Station(number, id, position, device)
            : new Body(number, id, position, device);
        body.Battery = Power.NewBattery(world, id);
        body.Chassis = id.Kind == DeviceKind.Vehicle ? new Chassis(world.SinkPosition) : null;
        body.Actor = actors.Create(body.Id, body.Device);
        return body;
    }

    private static Device NewDevice(HostContext host, DeviceId id)
    {
        var device = host.Scenario.CreateDevice(id);

        // State that is not plain data is refused now, and not at the first checkpoint or the end.
        FieldCodec.For(device.GetType());
        return device;
    }
}
