using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Traffic;

/// <summary>Packets at random times, straight onto the radio: a load by which to measure the channel.</summary>
internal sealed class TrafficProtocol : Protocol<TrafficSettings>
{
    public override string Name => "traffic";

    protected override Sensor<TrafficSettings> NewSensor(TrafficSettings settings) => new TrafficSensor();

    protected override Sink<TrafficSettings>? NewSink(TrafficSettings settings) =>
        settings.Variant == TrafficVariant.Sink ? new TrafficSink() : null;

    protected override Observer<TrafficSettings> NewObserver(TrafficSettings settings) => new TrafficObserver();
}

internal enum TrafficVariant
{
    Sink,
    Broadcast,
}

internal sealed record TrafficSettings : ProtocolSettings
{
    [Setting("Packets go straight to the sink and are acknowledged, or are broadcast in a network without one.")]
    public TrafficVariant Variant { get; init; }

    [Setting("Packets that each sensor hands to its radio, on average.", Unit.PerSecond, Max = 1e6)]
    public double Rate { get; init; } = 10;

    [Setting("Packets are handed over at uniformly random times within this. The run goes on until they are gone.")]
    public Time Span { get; init; } = Time.FromSeconds(10);

    [Setting("Bytes of MAC payload in each packet. Over 116 take several frames.", Max = 1e6)]
    public int Payload { get; init; } = 50;

    /// <summary>Rounded, so that a product such as 0.1 x 30 is whole.</summary>
    public double PacketsEach => Math.Round(Rate * Span.Seconds, 9);

    public override IEnumerable<(string Key, string Problem)> Check(World world) =>
        PacketsEach * world.SensorCount > 2e9
            ? [("protocol.rate", "with this span, the sensors would send over 2e9 packets in all")]
            : [];
}

internal sealed record PacketDue : Message;

internal sealed record Packet(int Number, Time HandedOverAt, int Payload) : Message
{
    protected override int? Bytes => Payload;
}

internal sealed record HandedOver : Message;

internal sealed record Received(int Sensor, int Number, Time HandedOverAt) : Message
{
    public Received(DeviceId sender, Packet packet)
        : this(sender.Index, packet.Number, packet.HandedOverAt)
    {
    }
}
