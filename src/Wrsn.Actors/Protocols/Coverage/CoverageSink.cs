using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Covers;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Takes in data, starts the rounds of route building, and plans the vehicles' trips. It has a map of sensors and targets.</summary>
internal class CoverageSink : Sink<CoverageSettings>
{
    /// <summary>A lease outlasts the planned trip by this factor and an interval, since sensors may need more than was thought.</summary>
    private const double LeaseMargin = 1.25;

    private readonly Inbox inbox = new();
    private readonly SortedDictionary<int, int> waiting = [];

    [Durable]
    private readonly SortedDictionary<int, (Plan Plan, Time Until)> trips = [];

    [Durable]
    private readonly Receipts receipts = new();

    [Durable]
    private Census census = new(0);

    [Durable]
    private int round;

    private int quietIntervals;

    private Advert Advert => new(new Rank(round, 0), 0, Position);

    protected override void OnStart()
    {
        if (round == 0)
        {
            census = new Census(World.SensorCount);
        }

        RebuildRoutes();
        AwaitRollCall();
    }

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case Statuses or Batch or Query when !inbox.Accept(this, message):
                break;
            case Statuses statuses:
                foreach (var status in statuses.Items)
                {
                    census.Hear(status, Now);
                }

                break;
            case Batch batch:
                Deliver(batch.Readings.SelectMany(receipts.Admit));
                break;
            case Solicit:
                Send(Sender, Advert);
                break;
            case RollCall:
                if (census.CallRoll() || ++quietIntervals >= Settings.Refresh)
                {
                    RebuildRoutes();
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

    private void RebuildRoutes()
    {
        (round, quietIntervals) = (round + 1, 0);
        Broadcast(Advert, World.Radio.LinkRange());
    }

    /// <summary>The sending vehicle has finished all its trips up to that one.</summary>
    private void Debrief(int finished, ImmutableArray<Visit> visits)
    {
        foreach (var visit in visits)
        {
            census.Hear(visit, Now);
        }

        if (trips.TryGetValue(Sender.Index, out var trip) && trip.Plan.Trip <= finished)
        {
            trips[Sender.Index] = trip with { Until = Time.Zero };
        }
    }

    private void OnReady(Ready ready)
    {
        if (trips.TryGetValue(Sender.Index, out var trip) && trip.Plan.Trip >= ready.Trip)
        {
            Send(Sender, trip.Plan);
            return;
        }

        // Vehicles that ask together share the work.
        if (waiting.Count == 0)
        {
            After(World.Radio.ControlDelay(), new Gathered());
        }

        waiting[Sender.Index] = Math.Max(ready.Trip, waiting.GetValueOrDefault(Sender.Index));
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
            Send(DeviceId.Vehicle(vehicle), plan);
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
        var sensors = census.Estimates(World, Settings, Map, Now);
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

        var core = Core.Choose(World, sensors, new Swarm(Settings.Particles, Settings.Iterations), Random);
        Report(core);
        HashSet<int> members = [.. core.Cover, .. core.Relays];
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
