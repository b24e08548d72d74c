using Wrsn.Actors.Devices;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Networking;

/// <summary>A protocol whose devices all run the networking layers, and report whatever those hand up.</summary>
internal sealed class Stack : Protocol<ProtocolSettings>
{
    public override string Name => "stack";

    /// <summary>Gets what was handed up, or null at a start.</summary>
    public Action<Layers, Device, Message> Script { get; init; }

    public Recording Run(string yaml) => Lab.Record(Scenario.Parse(yaml, this));

    protected override Sensor<ProtocolSettings> NewSensor(ProtocolSettings settings) => new StackSensor(Script);

    protected override Vehicle<ProtocolSettings> NewVehicle(ProtocolSettings settings, int index) =>
        new StackVehicle(Script);

    protected override Sink<ProtocolSettings> NewSink(ProtocolSettings settings) => new StackSink(Script);

    private sealed class StackSensor(Action<Layers, Device, Message> script) : Sensor<ProtocolSettings>
    {
        [Transient]
        private readonly Action<Layers, Device, Message> script = script;
        private readonly Layers layers = new();

        protected override void OnStart() => script(layers, this, null);

        protected override void OnMessage(Message message) => layers.Handle(this, message, script);
    }

    private sealed class StackVehicle(Action<Layers, Device, Message> script) : Vehicle<ProtocolSettings>
    {
        [Transient]
        private readonly Action<Layers, Device, Message> script = script;
        private readonly Layers layers = new();

        protected override void OnStart() => script(layers, this, null);

        protected override void OnMessage(Message message) => layers.Handle(this, message, script);
    }

    private sealed class StackSink(Action<Layers, Device, Message> script) : Sink<ProtocolSettings>
    {
        [Transient]
        private readonly Action<Layers, Device, Message> script = script;
        private readonly Layers layers = new();

        protected override void OnStart() => script(layers, this, null);

        protected override void OnMessage(Message message) => layers.Handle(this, message, script);
    }
}

internal sealed class Layers
{
    public Tree Tree { get; } = new();

    public Flood Flood { get; } = new();

    public Link Link => Tree.Link;

    public void Handle(Device device, Message message, Action<Layers, Device, Message> script)
    {
        if (Tree.Handle(device, Flood.Handle(device, message)) is not { } handed)
        {
            return;
        }

        if (handed is not Wake)
        {
            device.Report(new HandedUp(handed, Tree.Origin));
        }

        script(this, device, handed);
    }
}

internal sealed record HandedUp(Message Content, DeviceId Origin) : Message;

/// <summary>Its sender and the time tell it from every other.</summary>
internal sealed record Note(DeviceId From, Time At) : Message;

internal sealed record Bulk(ImmutableArray<Reading> Readings) : DataMessage(Readings);

internal sealed record RouteHeld(Route? Route) : Message;

internal static class StackRecords
{
    public static (Observation Seen, T Content)[] HandedUp<T>(this Recording run) =>
    [
        .. from fact in run.Facts<HandedUp>()
           where fact.Fact.Content is T
           select (fact.Seen, (T)(object)fact.Fact.Content),
    ];

    /// <summary>Loss, copies, reordering, crashes, pauses, drift and one-way links, all over by the given second.</summary>
    public static string Storm(int seed, int sensors, int end)
    {
        var random = new RandomNumbers(seed, "storm");
        string Anyone() => random.Below(6) == 0 ? "sink-0" : $"sensor-{random.Below(sensors)}";
        string Span(double longest)
        {
            var at = Math.Round(random.Uniform(0, end - 1), 2);
            return $"at: {at}, until: {Math.Min(end, at + Math.Round(random.Uniform(0.02, longest), 2))}";
        }

        IEnumerable<string> Several(Func<string> fault) => Enumerable.Range(0, 8).Select(_ => fault());
        string[] faults =
        [
            $"loss: {random.Below(40)} %, until: {end}",
            $"duplicate: {random.Below(50)} %, jitter: 2 s, until: {end}",
            $"reorder: {random.Below(50)} %, jitter: 2 s, until: {end}",
            $"drift: sensors, share: 30 %, rate: 5 %, until: {end}",
            $"pause: {Anyone()}, {Span(10)}",
            .. Several(() => $"crash: {Anyone()}, {Span(0.5)}"),
            .. Several(() => $"crash: {Anyone()}, {Span(30)}"),
            .. Several(() => $"loss: 100 %, from: {Anyone()}, to: {Anyone()}, {Span(end)}"),
            $"partition: {Anyone()}, one_way: true, {Span(end)}",
        ];
        return string.Join(", ", faults.Select(fault => $"{{{fault}}}"));
    }
}
