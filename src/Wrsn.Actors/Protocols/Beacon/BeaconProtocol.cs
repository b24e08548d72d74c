using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Beacon;

internal sealed class BeaconProtocol : Protocol<BeaconSettings>
{
    public override string Name => "beacon";

    protected override Sensor<BeaconSettings> NewSensor(BeaconSettings settings) => new BeaconSensor();
}

internal sealed record BeaconSettings : ProtocolSettings
{
    [Setting("How many times each sensor broadcasts.", Max = 1e9)]
    public int Rounds { get; init; } = 10;
}

internal sealed record Tick : Message;

internal sealed record Beacon : Message
{
    protected override int? Bytes => 32;
}

/// <summary>Broadcasts once a second from a random phase, and counts what it hears.</summary>
internal sealed class BeaconSensor : Sensor<BeaconSettings>
{
    private static readonly Tick NextTick = new();

    [Durable]
    private int sent;
    private long heard;

    protected override void OnStart() => After(Time.FromSeconds(Random.Uniform()), NextTick);

    protected override void OnMessage(Message message)
    {
        if (message is Beacon)
        {
            heard++;
        }
        else if (sent < Settings.Rounds)
        {
            Broadcast(new Beacon());
            if (++sent < Settings.Rounds)
            {
                After(Time.FromSeconds(1), message);
            }
        }
    }
}
