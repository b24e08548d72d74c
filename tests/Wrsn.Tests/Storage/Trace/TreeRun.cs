using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Storage.Trace;

/// <summary>
/// Four sensors in a line from the sink, each in range of the next. At 60 s the last sends Ping 1, 2 and 3 up a tree.
/// </summary>
internal sealed class TreeRun : Protocol<ProtocolSettings>
{
    public override string Name => "tree-run";

    public static TracedRun In(Scratch scratch, params string[] settings)
    {
        var line = scratch.Write("tree.csv", "x,y\n10,0\n20,0\n30,0\n40,0\n");
        var yaml = $"{{duration: 600 s, sensors: {{file: '{line}'}}, sink: {{at: [0, 0]}}, radio: {{range: 12 m}}}}";
        return new TracedRun(Scenario.Parse(yaml, new TreeRun()).With(settings));
    }

    protected override Sensor<ProtocolSettings> NewSensor(ProtocolSettings settings) => new Node();

    protected override Sink<ProtocolSettings> NewSink(ProtocolSettings settings) => new Root();

    private sealed class Node : Sensor<ProtocolSettings>
    {
        private readonly Tree tree = new();

        protected override void OnStart()
        {
            tree.Start(this);
            At(Time.FromSeconds(60), new Wake());
        }

        protected override void OnMessage(Message message)
        {
            if (tree.Handle(this, message) is Wake && Id.Index == 3)
            {
                Array.ForEach([1, 2, 3], number => tree.SendUp(this, new Ping(number)));
            }
        }
    }

    private sealed class Root : Sink<ProtocolSettings>
    {
        private readonly Tree tree = new();

        protected override void OnStart() => tree.Start(this);

        protected override void OnMessage(Message message) => tree.Handle(this, message);
    }
}
