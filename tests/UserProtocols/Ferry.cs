// A user's protocol, written for commit 8a10283. It must compile and give ferry.json unchanged, so never edit either.
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Released;

public sealed record FerrySettings : ProtocolSettings
{
    [Setting("Time between readings.", Min = 1)]
    public Time Period { get; init; } = Time.FromSeconds(60);

    public override IEnumerable<(string Key, string Problem)> Check(World world) =>
        world.Vehicles.Count == 1 ? [] : [("vehicles.count", "must be 1")];
}

public sealed class FerryProtocol : Protocol<FerrySettings>
{
    public override string Name => "ferry";

    public override string Preset => """
        duration: 1 h
        sensors: {count: 12, battery: 100 J, initial: [30 %, 90 %], drain: 10 mW}
        vehicles: {count: 1, speed: 2 m/s}
        faults: [{loss: 10 %}, {crash: sensor-3, at: 10 min, restart: 20 min}]
        """;

    protected override Sensor<FerrySettings> NewSensor(FerrySettings settings) => new FerrySensor();

    protected override Vehicle<FerrySettings> NewVehicle(FerrySettings settings, int index) => new FerryVehicle();

    protected override Sink<FerrySettings> NewSink(FerrySettings settings) => new FerrySink();

    protected override Observer<FerrySettings> NewObserver(FerrySettings settings) => new FerryObserver();
}

public sealed record Due : Message;

public sealed record Low : Message;

public sealed record Arrived : Message;

public sealed record Poll : Message
{
    protected override int? Bytes => 12;
}

public sealed record Upload(ImmutableArray<Reading> Data, double Missing) : Message;

public sealed class FerrySensor : Sensor<FerrySettings>
{
    [Durable]
    private readonly List<Reading> held = [];
    private TimerHandle next;

    protected override void OnStart()
    {
        SetLoad(Drain * Weight);
        WhenEnergyFallsTo(World.Sensors.Battery / 4, new Low());
        next = At(Now + (Settings.Period * Random.Uniform()), new Due());
    }

    protected override void OnMessage(Message message)
    {
        if (message is Low)
        {
            Report(message);
        }
        else if (message is Poll)
        {
            Send(Sender, new Upload([.. held], World.Sensors.Battery - Energy));
            held.Clear();
        }
        else if (message is Due)
        {
            held.Add(Sense((long)DataRate + Restarts));
            Cancel(next);
            next = After(Settings.Period, message);
        }
    }
}

public sealed class FerryVehicle : Vehicle<FerrySettings>
{
    private readonly List<Reading> cargo = [];
    private int stop;

    protected override void OnStart() => DriveTo(Map[stop], new Arrived());

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case Arrived when stop == Map.Length:
                Refill();
                Send(DeviceId.Sink, new Upload([.. cargo], 0));
                cargo.Clear();
                stop = 0;
                OnStart();
                break;
            case Arrived:
                Broadcast(new Poll(), reach: 1);
                After(Time.FromSeconds(10), new Due());
                break;
            case Upload upload:
                cargo.AddRange(upload.Data);
                Charge(Sender, upload.Missing);
                break;
            case Due:
                Stop();
                DriveTo(++stop < Map.Length ? Map[stop] : World.SinkPosition, new Arrived());
                break;
        }
    }
}

public sealed class FerrySink : Sink<FerrySettings>
{
    protected override void OnMessage(Message message) => Deliver((message as Upload)?.Data ?? []);
}

public sealed class FerryObserver : Observer<FerrySettings>
{
    private int lows;
    private double charged;

    protected override void OnFact(Observation seen)
    {
        lows += seen.Fact is Low ? 1 : 0;
        charged += (seen.Fact as ChargeEnded)?.Joules ?? 0;
        if (seen.Fact is Refilled && seen.Time > Time.FromSeconds(3000))
        {
            Plot(new Chart("Charged", "time (s)", "energy (J)"), seen.Time.Seconds, charged);
            EndRun();
        }
    }

    protected override void OnFinish(Totals totals)
    {
        Metric("lows", lows);
        Metric("offered_j", charged);
        Metric("delivery_ratio", 100.0 * totals.DeliveredBits / totals.GeneratedBits);
    }
}
