using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>What one device, or many together, did on the channel.</summary>
internal struct ChannelUse
{
    /// <summary>Frames sent, retries among them, but no acknowledgements.</summary>
    public long Frames;
    public long Retries;
    public long Acks;

    /// <summary>Frames for this device that it would have received, but for other frames or its own.</summary>
    public long Collisions;

    // Messages that the MAC gave up on. One of them may have arrived all the same.
    public long BusyDrops;
    public long NoAckDrops;
    public long QueueDrops;

    // Seconds on the air. A million devices' nanoseconds would overflow.
    public ExactSum Airtime;
    public ExactSum ControlAirtime;

    /// <summary>
    /// The nanoseconds for which it was sending or found the channel busy. Of many devices, the most.
    /// </summary>
    public long Busy;

    public static ChannelUse operator +(ChannelUse a, ChannelUse b) => new()
    {
        Frames = a.Frames + b.Frames,
        Retries = a.Retries + b.Retries,
        Acks = a.Acks + b.Acks,
        Collisions = a.Collisions + b.Collisions,
        BusyDrops = a.BusyDrops + b.BusyDrops,
        NoAckDrops = a.NoAckDrops + b.NoAckDrops,
        QueueDrops = a.QueueDrops + b.QueueDrops,
        Airtime = a.Airtime + b.Airtime,
        ControlAirtime = a.ControlAirtime + b.ControlAirtime,
        Busy = Math.Max(a.Busy, b.Busy),
    };

    public readonly double BusyShare(Time end) => end > Time.Zero ? new Time(Busy) / end : 0;
}
