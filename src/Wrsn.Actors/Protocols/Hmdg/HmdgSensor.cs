using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>Sleeps until a beacon calls it, then sends straight to the vehicle with just enough power.</summary>
internal sealed class HmdgSensor : Sensor<HmdgSettings>
{
    private static readonly Comparer<Call> BySensor = Comparer<Call>.Create((a, b) => a.Sensor.CompareTo(b.Sensor));

    /// <summary>A packet stays until a beacon says that the sink has it, because its vehicle may never get home.</summary>
    [Durable]
    private readonly List<Packet> packets = [];

    [Durable]
    private int round;
    private (DeviceId Vehicle, int Number) lastBeacon;

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case Beacon beacon when beacon.Calls.BinarySearch(new Call(Id.Index, 0), BySensor) is >= 0 and var turn:
                OnCalled(beacon, turn);
                break;
            case TurnCame turn:
                UploadPackets(turn);
                break;
            case Uploaded:
                Report(message);
                break;
        }
    }

    private void OnCalled(Beacon beacon, int turn)
    {
        if (lastBeacon == (Sender, beacon.Number))
        {
            return;
        }

        lastBeacon = (Sender, beacon.Number);
        packets.RemoveAll(packet => packet.Round <= beacon.Calls[turn].Delivered);

        // The distance may understate a shadowed link: hence the margin, and full power for a repeat.
        var margin = World.Radio.LinkRange() / Settings.PlannedRange(World);
        var reach = beacon.Attempt == 0 ? margin * Position.DistanceTo(beacon.At) : World.Radio.Range;
        After(new Allowances(Settings, World).Slot * turn, new TurnCame(Sender, beacon.Round, reach));
    }

    private void UploadPackets(TurnCame turn)
    {
        if (turn.Round > round && Sense(Settings.Packet) is { Bits: > 0 } reading)
        {
            round = turn.Round;
            packets.Add(new Packet(round, reading));
        }

        if (packets.Count > 0)
        {
            Send(turn.Vehicle, new Upload([.. packets]), turn.Reach);
            if (World.Radio.SharesChannel)
            {
                // The observer reads the cost off the battery, so the frames must have gone.
                After(World.Radio.Window(1, packets.Sum(packet => packet.Data.Bits)), new Uploaded(round));
            }
            else
            {
                Report(new Uploaded(round));
            }
        }
    }

    private sealed record TurnCame(DeviceId Vehicle, int Round, double Reach) : Message;
}
