namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>The message ledger. The first five count a broadcast once for each device in range; the rest count it once.</summary>
internal record struct MessageCounts(
    long Sent, long Duplicated, long Delivered, long Dropped, long InFlight, long DataMessages, long ControlMessages, long ControlBytes)
{
    /// <summary>The part of the fingerprint for unicasts whose receiver was out of range.</summary>
    public ulong MissHash { get; set; }

    public readonly bool Balances => Sent + Duplicated == Delivered + Dropped + InFlight;

    public static MessageCounts operator +(MessageCounts a, MessageCounts b) => new(
        a.Sent + b.Sent,
        a.Duplicated + b.Duplicated,
        a.Delivered + b.Delivered,
        a.Dropped + b.Dropped,
        a.InFlight + b.InFlight,
        a.DataMessages + b.DataMessages,
        a.ControlMessages + b.ControlMessages,
        a.ControlBytes + b.ControlBytes)
    {
        MissHash = a.MissHash + b.MissHash,
    };

    public void CountTransmission(bool isData, long bits)
    {
        if (isData)
        {
            DataMessages++;
        }
        else
        {
            ControlMessages++;
            ControlBytes += bits / 8;
        }
    }
}
