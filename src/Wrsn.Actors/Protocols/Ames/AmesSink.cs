using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Ames;

/// <summary>Takes the vehicles' data, drops what it already has, and issues receipts.</summary>
internal sealed class AmesSink : Sink<AmesSettings>
{
    private readonly Link link = new();

    /// <summary>A sensor always uploads all it has no receipt for, so one number for each says what has arrived.</summary>
    [Durable]
    private long[]? upTo;

    protected override void OnMessage(Message message)
    {
        if (link.Handle(this, message) is not Handover handover)
        {
            return;
        }

        upTo ??= new long[World.SensorCount];
        List<Reading> fresh = [];
        foreach (var packet in handover.Packets.OrderBy(packet => packet.Offset).Where(packet => packet.End > upTo[packet.Sensor]))
        {
            fresh.Add(packet);
            upTo[packet.Sensor] = packet.End;
        }

        Deliver(fresh);
        if (handover.WantsReceipts)
        {
            link.Send(this, Sender, new Receipt([.. upTo]));
        }
    }
}
