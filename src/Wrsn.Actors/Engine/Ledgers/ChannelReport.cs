using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>What a summary says about an IEEE 802.15.4 channel.</summary>
internal static class ChannelReport
{
    /// <summary>Unslotted CSMA/CA starts to drop a few percent of its messages at about this load.</summary>
    private const double CrowdedShare = 0.5;

    public static void Add(Findings findings, ChannelUse use, Time end)
    {
        var metrics = findings.Metrics;
        metrics.TryAdd("frames", use.Frames);
        metrics.TryAdd("frame_retries", use.Retries);
        metrics.TryAdd("ack_frames", use.Acks);
        metrics.TryAdd("collisions", use.Collisions);
        metrics.TryAdd("busy_channel_drops", use.BusyDrops);
        metrics.TryAdd("no_ack_drops", use.NoAckDrops);
        metrics.TryAdd("queue_full_drops", use.QueueDrops);
        metrics.TryAdd("airtime_s", use.Airtime.Value);
        metrics.TryAdd("control_airtime_s", use.ControlAirtime.Value);
        metrics.TryAdd("peak_channel_use", use.BusyShare(end));
        if (use.BusyShare(end) > CrowdedShare)
        {
            findings.Notices.Add(FormattableString.Invariant(
                $"The channel is crowded: one device found it busy for {100 * use.BusyShare(end):0} % of the run. ")
                + "devices.csv has each device's use of it.");
        }
    }
}
