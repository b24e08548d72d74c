using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Traffic;

internal sealed class TrafficObserver : Observer<TrafficSettings>
{
    /// <summary>A bit for each packet of each sensor, which is set once any device has received it.</summary>
    private ulong[] arrived = [];
    private long handedOver;
    private long receptions;
    private long delivered;
    private double delaySeconds;

    private long MostEach => (long)Settings.PacketsEach + 1;

    protected override void OnStart() => arrived = new ulong[(World.SensorCount * MostEach / 64) + 1];

    protected override void OnFact(Observation seen)
    {
        handedOver += seen.Fact is HandedOver ? 1 : 0;
        if (seen.Fact is not Received packet)
        {
            return;
        }

        receptions++;
        var (word, bit) = Math.DivRem((packet.Sensor * MostEach) + packet.Number, 64);
        if ((arrived[word] & (1UL << (int)bit)) == 0)
        {
            arrived[word] |= 1UL << (int)bit;
            delivered++;
            delaySeconds += (seen.Time - packet.HandedOverAt).Seconds;
        }
    }

    protected override void OnFinish(Totals totals)
    {
        double packets = handedOver;
        Metric("packets", packets);
        Metric("delivery_ratio", delivered / packets);
        Metric("access_failure_ratio", totals.AccessFailures / packets);
        Metric("mean_delay_s", delaySeconds / delivered);
        Metric("frames_per_packet", World.Radio.SharesChannel ? totals.Frames / packets : null);
        Metric("receptions_per_packet", receptions / packets);
    }
}
