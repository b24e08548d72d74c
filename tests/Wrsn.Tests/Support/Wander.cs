using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Support;

/// <summary>
/// A protocol that does everything at random, so that any mistake about who can affect whom, and how soon, changes its
/// result. Rumours race across the field at a full reach a hop, and vehicles turn, charge and talk as they go.
/// </summary>
internal sealed class Wander : Protocol<WanderSettings>
{
    public override string Name => "wander";

    /// <summary>A field many hops wide, with fast or slow vehicles, either radio, faults, and one of the ways to end.</summary>
    public static Scenario Drawn(int number)
    {
        var random = new RandomNumbers(number, "wander");
        T Any<T>(params T[] choices) => choices[random.Below(choices.Length)];
        var faults = """
            [{loss: 5 %}, {duplicate: 10 %}, {reorder: 10 %}, {crash: vehicle-0, at: 3 s, restart: 5 s},
             {pause: vehicles, share: 50 %, at: 6 s, until: 8 s}, {breakdown: vehicle-0, at: 9 s, until: 10 s}, {drift: sensors, share: 30 %}]
            """;
        var scenario = Scenario.Parse(
            $$"""
            seed: {{number}}
            protocol: {name: wander, end_after: {{Any(0, 0, 150)}}}
            {{Any("", "", "duration: 12.345 s")}}
            field: {width: {{Any(150, 400, 900)}}, height: {{Any(20, 60, 150, 400)}}}
            sensors: {count: {{Any(8, 80, 200)}}, battery: 1 J, drain: [0, {{Any(0.001, 0.1)}}], initial: [20 %, 100 %]}
            vehicles: {count: {{Any(1, 5, 40)}}, speed: {{Any(5, 60, 400, 20_000)}}, move_cost: 0.01, charge_range: {{Any(8, 30)}}, charge_power: 1}
            radio: {range: 15, control_reach: {{Any(1, 2)}}, latency: {{Any("10 ms", "50 ms", "192 us")}}, model: {{Any("disc", "disc", "log-distance")}}, shadowing: 2 dB}
            faults: {{Any("[]", faults)}}
            """,
            new Wander());

        // Half have the options of the charging model, with sensors that die while they are being charged.
        return number % 2 == 0 ? scenario : scenario.With(
            $"vehicles.charge_all={Any(true, true, false)}",
            $"vehicles.charge_falloff={Any("null", "5 m")}",
            $"vehicles.charge_power={Any(1, 0.05)}",
            $"vehicles.refill_time={Any("0 s", "2 d")}",
            $"sensors.revives={Any(true, false, false)}",
            $"sensors.drain=[0, {Any(0.1, 0.3)}]",
            "sensors.battery_share=[50 %, 100 %]");
    }

    /// <summary>The same on an IEEE 802.15.4 channel, with short queues, small frames and either way to count energy.</summary>
    public static Scenario DrawnOnCsma(int number)
    {
        var random = new RandomNumbers(number, "csma");
        T Any<T>(params T[] choices) => choices[random.Below(choices.Length)];
        return Drawn(number).With(
            "radio.mac=csma",
            "protocol.naps=true",
            $"radio.control_energy={Any("free", "charged")}",
            $"radio.states={Any("null", "cc2420")}",
            $"radio.csma={{queue: {Any(2, 64)}, frame_bytes: {Any(60, 127, 127)}, cutoff: {Any(-108, -120)}}}");
    }

    protected override Sensor<WanderSettings> NewSensor(WanderSettings settings) => new WanderSensor();

    protected override Vehicle<WanderSettings> NewVehicle(WanderSettings settings, int index) => new WanderVehicle();

    protected override Observer<WanderSettings> NewObserver(WanderSettings settings) => new WanderObserver();
}

internal sealed record WanderSettings : ProtocolSettings
{
    [Setting("Facts after which the observer ends the run; zero for never.")]
    public int EndAfter { get; init; }

    [Setting("Whether sensors switch their radios off now and then.")]
    public bool Naps { get; init; }
}

internal sealed record Rumour(int Number, int HopsLeft) : Message;

internal sealed class WanderSensor : Sensor<WanderSettings>
{
    private readonly SortedSet<int> known = [];
    private TimerHandle timer;

    protected override void OnStart()
    {
        if (Restarts < 3)
        {
            timer = After(Time.FromSeconds(Random.Uniform(0, 20)), new Wake());
            WhenEnergyFallsTo(Energy / 2, new Ping());
        }
    }

    protected override void OnMessage(Message message)
    {
        if (Settings.Naps)
        {
            SetRadio(on: Random.Below(12) > 0);
        }

        switch (message)
        {
            case Wake when Random.Below(8) == 0:
                Broadcast(new Rumour(Id.Index, 25));
                break;
            case Wake or Ping when Sender == Id:
                Send(DeviceId.Vehicle(Random.Below(World.Vehicles.Count)), new Parcel(Sense(Random.Below(5000))));
                Send(DeviceId.Sensor((Id.Index + 1 + Random.Below(World.SensorCount - 1)) % World.SensorCount), new Ping());
                Report(new Noted(Energy));
                break;
            case Rumour rumour when known.Add(rumour.Number) && rumour.HopsLeft > 0:
                Broadcast(rumour with { HopsLeft = rumour.HopsLeft - 1 });
                break;
            case Ping when Sender.Kind == DeviceKind.Vehicle:
                Cancel(Random.Below(10) == 0 ? timer : default);
                Send(Sender, new Parcel(Sense(1 + Random.Below(20_000))));
                break;
        }
    }
}

internal sealed class WanderVehicle : Vehicle<WanderSettings>
{
    [Durable]
    private int moves;
    private int parcels;

    protected override void OnStart() => Move();

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case Wake:
                Broadcast(new Ping());
                Move();
                break;
            case Ping when Sender == Id:
                Broadcast(new Ping());
                break;
            case Parcel when ++parcels % 7 == 0 && moves++ < 25:
                Report(new Noted(parcels));
                Charge(Sender, Random.Uniform(0, 0.3) * World.Vehicles.ChargePower, new Wake());
                break;
            case Rumour rumour when Random.Below(20) == 0:
                Move();
                After(Time.FromSeconds(Random.Uniform()), new Ping(rumour.Number));
                break;
        }
    }

    private void Move()
    {
        if (moves++ < 25)
        {
            if (Position.IsWithin(1, World.SinkPosition))
            {
                Refill();
            }

            var goal = Random.Below(5) == 0 ? World.SinkPosition : World.Field.At(Random.Uniform(), Random.Uniform());
            DriveTo(Position.Towards(goal, World.Vehicles.Speed), new Wake());
            After(Time.FromSeconds(Random.Uniform(0, 0.5)), new Ping());
        }
    }
}

internal sealed class WanderObserver : Observer<WanderSettings>
{
    private int facts;
    private ulong hash;

    protected override void OnFact(Observation seen)
    {
        hash = Keyed.Mix(hash, seen.Time.Nanoseconds, seen.Device.Index);
        if (++facts == Settings.EndAfter)
        {
            EndRun();
        }
    }

    protected override void OnFinish(Totals totals)
    {
        Metric("facts", facts);
        Metric("order", hash >> 12);
        Metric("settled", totals.Settled ? 1 : 0);
    }
}
