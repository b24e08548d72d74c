using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Takes in data, starts the rounds of route building, and plans the vehicles' trips. It has a map of sensors and targets.</summary>
internal class CoverageSink : Sink<CoverageSettings>
{
    /// <summary>A lease outlasts the planned trip by this factor and an interval, since sensors may need more than was thought.</summary>
    private const double LeaseMargin = 1.25;

    private readonly Tree tree = new() { Metric = RouteMetric.Energy };
    private readonly SortedDictionary<int, int> waiting = [];

    [Durable]
    private readonly SortedDictionary<int, (Plan Plan, Time Until)> trips = [];

    [Durable]
    private readonly Receipts receipts = new();

    [Durable]
    private Census? census;

    private Census Census => census ??= new Census(World.SensorCount);

    protected override void OnStart()
    {
        tree.Refresh = Settings.Interval * Settings.Refresh;
        tree.Start(this);
        AwaitRollCall();
    }

    protected override void OnMessage(Message message)
    {
        switch (tree.Handle(this, message))
        {
            case Statuses statuses:
                foreach (var status in statuses.Items)
                {
                    Census.Hear(status, Now);
                }

                break;
            case Batch batch:
                Deliver(batch.Readings.SelectMany(receipts.Admit));
                break;
            case RollCall:
                if (Census.CallRoll())
                {
                    tree.Rebuild(this);
                }

                AwaitRollCall();
                break;
            case Returned returned:
                Debrief(returned.Trip, returned.Visits);
                break;
            case Ready ready:
                Debrief(ready.Trip - 1, ready.Visits);
                OnReady(ready);
                break;
            case Gathered:
                Dispatch();
                break;
        }
    }

    private void AwaitRollCall() => At(Settings.EndOf(Settings.IntervalAfter(Now)), new RollCall());

    /// <summary>The sending vehicle has finished all its trips up to that one.</summary>
    private void Debrief(int finished, ImmutableArray<Visit> visits)
    {
        foreach (var visit in visits)
        {
            Census.Hear(visit, Now);
        }

        if (trips.TryGetValue(Sender.Index, out var trip) && trip.Plan.Trip <= finished)
        {
            trips[Sender.Index] = trip with { Until = Time.Zero };
        }
    }

    private void OnReady(Ready ready)
    {
        // Vehicles that ask together share the work.
        if (waiting.Count == 0)
        {
            var asking = World.Radio.Window(World.Vehicles.Count + World.Crowd(), CoverageSettings.ControlBits);
            After(CoverageSettings.ControlDelay(World) + asking, new Gathered());
        }

        waiting[Sender.Index] = ready.Trip;
    }

    private void Dispatch()
    {
        var sectors = Sectors(FreeSensors(), waiting.Count);
        foreach (var (sector, (vehicle, number)) in waiting.Index())
        {
            var planner = new TripPlanner(World, Settings);
            var energyCase = planner.Plan(sectors[sector]);
            var plan = new Plan(number, planner.Trip.Calls, (planner.Trip.Duration * LeaseMargin) + Settings.Interval);
            trips[vehicle] = (plan, Now + plan.Lease);
            tree.Link.Send(this, DeviceId.Vehicle(vehicle), plan);
            if (!plan.Calls.IsEmpty)
            {
                Report(new Dispatched(DeviceId.Vehicle(vehicle), energyCase, plan.Calls));
            }
        }

        waiting.Clear();
    }

    /// <summary>The sensors that a vehicle may be sent to; none if none of them asks for charge.</summary>
    private Estimate[] FreeSensors()
    {
        var sensors = Census.Estimates(World, Settings, Map, Now);
        var leased = trips.Values.Where(trip => trip.Until > Now).SelectMany(trip => trip.Plan.Calls, (_, call) => call.Sensor).ToHashSet();
        var free = Array.FindAll(sensors, sensor => !sensor.Broken && !leased.Contains(sensor.Sensor));
        if (!free.Any(Asks))
        {
            return [];
        }

        if (!Settings.UsesCore)
        {
            return free;
        }

        var core = Core.Choose(World, Settings, sensors, Census.Links(World, Map), Random);
        HashSet<int> members = [.. core.Cover, .. core.Relays];
        Report(core with { Unheard = [.. members.Where(sensor => !Census.KnowsLinksOf(sensor)).Order()] });
        return Array.ConvertAll(free, sensor => sensor with { InCore = members.Contains(sensor.Sensor) });
    }

    private bool Asks(Estimate sensor) => Settings.NeedsCharge(World.Sensors, sensor.Joules, sensor.Watts);

    /// <summary>Cuts the field round the sink so that each vehicle gets as many requests, in the core and out of it, as any other.</summary>
    private ILookup<int, Estimate> Sectors(Estimate[] sensors, int count) => sensors
        .OrderBy(sensor => Math.Atan2(sensor.At.Y - Position.Y, sensor.At.X - Position.X))
        .GroupBy(sensor => (sensor.InCore, Asks(sensor)), (_, alike) => alike.ToArray())
        .SelectMany(alike => alike.Select((sensor, place) => (Sensor: sensor, Sector: (int)((long)place * count / alike.Length))))
        .ToLookup(placed => placed.Sector, placed => placed.Sensor);

    private sealed record RollCall : Message;

    private sealed record Gathered : Message;
}
