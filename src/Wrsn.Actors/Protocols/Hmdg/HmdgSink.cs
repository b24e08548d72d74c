using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>The station. It plans each pass for the vehicles that answer its roll call, and sends them out again for what is missing.</summary>
internal class HmdgSink : Sink<HmdgSettings>
{
    /// <summary>A sensor that was not heard from some distance gets its stops within this share of it.</summary>
    private const double Retreat = 2.0 / 3;

    /// <summary>A sensor that is silent in this many passes of a round waits for the next.</summary>
    private const int MostSilences = 2;

    private readonly Link link = new() { Tries = Allowances.StationAttempts, Backoff = 1 };

    /// <summary>The range of each sensor that has failed at the usual one.</summary>
    [Durable]
    private readonly SortedDictionary<int, double> ranges = [];

    /// <summary>The vehicles that are out on the present pass.</summary>
    [Durable]
    private readonly SortedSet<DeviceId> away = [];

    /// <summary>For how many passes a sensor has been called in vain. One is carried into the next round.</summary>
    [Durable]
    private readonly SortedDictionary<int, int> silences = [];
    private readonly SortedSet<DeviceId> ready = [];

    /// <summary>The last round of which each sensor's packet has arrived. All its earlier packets have then arrived too.</summary>
    [Durable]
    private int[] delivered = [];

    [Durable]
    private Phase phase;

    [Durable]
    private int round;

    [Durable]
    private int pass;

    [Durable]
    private int trip;

    [Durable]
    private Time roundStart;

    [Durable]
    private Time deadline;

    /// <summary>The tours of the last first pass. They hold until a range or the number of vehicles changes.</summary>
    private ImmutableArray<ImmutableArray<Stop>> usualTours = [];
    private TimerHandle phaseTimer;

    private enum Phase
    {
        BetweenRounds,
        CallingRoll,
        Collecting,
    }

    private Allowances Allowed => new(Settings, World);

    protected override void OnStart()
    {
        delivered = delivered.Length > 0 ? delivered : new int[World.SensorCount];
        switch (phase)
        {
            case Phase.BetweenRounds:
                AwaitRound();
                break;
            case Phase.CallingRoll:
                CallRoll(0);
                break;
            case Phase.Collecting:
                phaseTimer = At(deadline, new PassOver());
                break;
        }
    }

    protected override void OnMessage(Message message)
    {
        switch (link.Handle(this, message))
        {
            case RoundDue:
                (round, pass, roundStart) = (round + 1, 0, Now);
                silences.Keys.ToList().ForEach(sensor => silences[sensor] = MostSilences - 1);
                Report(new RoundStarted(round));
                StartPass();
                break;
            case RollCallDue due:
                CallRoll(due.Attempt);
                break;
            case Ready answer when phase == Phase.CallingRoll && answer.Trip == trip && ready.Add(Sender) && ready.Count == World.Vehicles.Count:
                Dispatch();
                break;
            case Handover handover:
                OnHandover(handover);
                break;
            case PassOver:
                EndPass();
                break;
        }
    }

    protected virtual ImmutableArray<ImmutableArray<Stop>> PlanTours(int vehicles)
    {
        var range = Settings.PlannedRange(World);
        var planner = new FleetPlanner(Settings, World, Map, sensor => ranges.GetValueOrDefault(sensor, range));
        if (pass == 1)
        {
            return usualTours = usualTours.Length == vehicles ? usualTours : planner.Tours([.. Missing()], [], vehicles);
        }

        var bySilence = Missing().ToLookup(silences.ContainsKey);
        return planner.Tours([.. bySilence[false]], [.. bySilence[true]], vehicles);
    }

    /// <summary>The sensors still worth a trip in this round.</summary>
    private IEnumerable<int> Missing() =>
        Enumerable.Range(0, delivered.Length)
            .Where(sensor => delivered[sensor] < round && silences.GetValueOrDefault(sensor) < MostSilences);

    private void AwaitRound()
    {
        phase = Phase.BetweenRounds;
        if (round < Settings.Rounds)
        {
            At(round == 0 ? Now : roundStart + Settings.RoundLength, new RoundDue());
        }
    }

    private void StartPass()
    {
        (phase, pass, trip) = (Phase.CallingRoll, pass + 1, trip + 1);
        ready.Clear();
        CallRoll(0);
    }

    private void CallRoll(int attempt)
    {
        if (attempt == Allowances.StationAttempts)
        {
            Dispatch();
            return;
        }

        // Parked vehicles stand at the sink's own position, so the least power will do and wakes no sensor.
        Broadcast(new RollCall(trip), reach: 0);
        phaseTimer = After(Allowed.Answer() + Allowed.RollCall, new RollCallDue(attempt + 1));
    }

    private void Dispatch()
    {
        var leftOut = new List<int>();
        Plan[] plans = [.. PlanTours(ready.Count > 0 ? ready.Count : World.Vehicles.Count).Select(tour => PlanFor(tour, leftOut))];
        ImmutableArray<Assignment> assignments = [.. ready.Zip(plans, (vehicle, plan) => new Assignment(vehicle, plan)).Where(one => !one.Plan.Meetings.IsEmpty)];
        leftOut.ForEach(sensor => silences[sensor] = MostSilences);
        Report(new Planned(pass, trip, assignments, [.. leftOut]));
        foreach (var (vehicle, plan) in assignments)
        {
            away.Add(vehicle);
            link.Send(this, vehicle, plan);
        }

        // If no vehicle answered, this is also how long they get to turn up.
        (phase, deadline) = (Phase.Collecting, Now + plans.Max(plan => Allowed.Trip(plan, Map)));
        Cancel(phaseTimer);
        phaseTimer = At(deadline, new PassOver());
    }

    private Plan PlanFor(ImmutableArray<Stop> tour, List<int> leftOut)
    {
        var affordable = tour
            .Select(stop => new Meeting(stop.At, [.. stop.Sensors.Select(sensor => new Call(sensor, delivered[sensor]))]))
            .ToLookup(meeting => Allowed.Affords(World.Vehicles.Battery, World.SinkPosition, meeting, round));
        leftOut.AddRange(affordable[false].SelectMany(meeting => meeting.Calls).Select(call => call.Sensor));
        return new Plan(trip, round, [.. affordable[true]]);
    }

    private void OnHandover(Handover handover)
    {
        var fresh = new List<Reading>();
        foreach (var packet in handover.Packets.Where(packet => packet.Round > delivered[packet.Data.Sensor]))
        {
            delivered[packet.Data.Sensor] = packet.Round;
            silences.Remove(packet.Data.Sensor);
            fresh.Add(packet.Data);
        }

        Deliver(fresh);
        foreach (var (sensor, metres) in handover.Faint)
        {
            ranges[sensor] = Retreat * metres;
            usualTours = [];
        }

        if (handover.Trip != trip || !away.Remove(Sender))
        {
            return;
        }

        foreach (var sensor in handover.Silent)
        {
            silences[sensor] = silences.GetValueOrDefault(sensor) + 1;
        }

        if (away.Count == 0)
        {
            EndPass();
        }
    }

    private void EndPass()
    {
        Cancel(phaseTimer);
        foreach (var vehicle in away)
        {
            link.Cancel(this, vehicle);
            Report(new Overdue(vehicle));
        }

        away.Clear();
        if (pass < Settings.Passes && Missing().Any())
        {
            StartPass();
            return;
        }

        Report(new RoundEnded(round));
        AwaitRound();
    }

    private sealed record RoundDue : Message;

    private sealed record RollCallDue(int Attempt) : Message;

    private sealed record PassOver : Message;
}
