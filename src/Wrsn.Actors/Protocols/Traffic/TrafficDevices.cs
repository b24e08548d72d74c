using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Traffic;

internal sealed class TrafficSensor : Sensor<TrafficSettings>
{
    [Durable]
    private int? packets;

    [Durable]
    private int sent;

    protected override void OnStart()
    {
        // A fraction of a packet is a chance of one more.
        packets ??= (int)(Settings.PacketsEach + Random.Uniform());
        if (Restarts == 0 || Now < Settings.Span)
        {
            AwaitNext();
        }
    }

    protected override void OnMessage(Message message)
    {
        if (message is Packet heard)
        {
            Report(new Received(Sender, heard));
            return;
        }

        var packet = new Packet(sent++, Now, Settings.Payload);
        Report(new HandedOver());
        if (Settings.Variant == TrafficVariant.Sink)
        {
            Send(DeviceId.Sink, packet);
        }
        else
        {
            Broadcast(packet);
        }

        AwaitNext();
    }

    /// <summary>Draws the earliest of the uniform times that are left, so that none need be stored.</summary>
    private void AwaitNext()
    {
        if (packets - sent is > 0 and var left)
        {
            After((Settings.Span - Now) * (1 - Math.Pow(1 - Random.Uniform(), 1.0 / left)), new PacketDue());
        }
    }
}

internal sealed class TrafficSink : Sink<TrafficSettings>
{
    protected override void OnMessage(Message message) => Report(new Received(Sender, (Packet)message));
}
