namespace Wrsn.Actors.Model;

internal enum MacKind
{
    None,
    Csma,
}

/// <summary>IEEE 802.15.4 at 2.4 GHz, with unslotted CSMA/CA, short addresses and one PAN.</summary>
internal sealed record CsmaSettings
{
    /// <summary>Preamble, start-of-frame delimiter and length.</summary>
    public const int PhyHeaderBytes = 6;

    /// <summary>A data frame's header and checksum.</summary>
    public const int MacOverheadBytes = 11;

    public const int AckBytes = 5;

    /// <summary>The standard's aMaxSIFSFrameSize.</summary>
    private const int ShortFrameBytes = 18;

    [Setting("Bit rate on the air.", Unit.BitsPerSecond, Min = 100, Max = 1e9)]
    public double BitRate { get; init; } = 250_000;

    [Setting("Noise at a receiver: by default kT over 5 MHz.", Unit.DecibelMilliwatts, Min = -200, Max = 0)]
    public double Noise { get; init; } = -106.987;

    [Setting("Path loss over the first metre.", Unit.Decibels, Max = 200)]
    public double ReferenceLoss { get; init; } = 46.6777;

    [Setting("A weaker signal neither arrives nor interferes.", Unit.DecibelMilliwatts, Min = -250, Max = 0)]
    public double Cutoff { get; init; } = -120;

    [Setting("A listening radio locks on a frame that starts with a higher SINR.", Unit.Decibels, Min = -30, Max = 0)]
    public double LockThreshold { get; init; } = -5;

    [Setting("Signals that add up to this make the channel busy.", Unit.DecibelMilliwatts, Min = -200, Max = 100)]
    public double CcaThreshold { get; init; } = -96.58;

    [Setting("How long a clear-channel assessment takes.", Min = 1e-6, Max = 1)]
    public Time Cca { get; init; } = new(128_000);

    [Setting("The deaf time between listening and sending. It is the processes' lookahead.", Min = 1e-6, Max = 1)]
    public Time Turnaround { get; init; } = new(192_000);

    [Setting("The unit of backoff.", Max = 1)]
    public Time Slot { get; init; } = new(320_000);

    [Setting("The first backoff is under 2 to this power of slots (macMinBE).", Max = 16)]
    public int MinExponent { get; init; } = 3;

    [Setting("Each busy assessment raises the exponent by one, up to this (macMaxBE).", Max = 16)]
    public int MaxExponent { get; init; } = 5;

    [Setting("Further backoffs before a busy channel drops the message (macMaxCSMABackoffs).", Max = 1000)]
    public int Backoffs { get; init; } = 4;

    [Setting("How often an unacknowledged frame is sent again (macMaxFrameRetries).", Max = 1000)]
    public int Retries { get; init; } = 3;

    [Setting("How long after its frame a sender waits for the acknowledgement.", Positive = true, Max = 10)]
    public Time AckWait { get; init; } = new(864_000);

    [Setting("The pause after a frame of over 18 bytes has been sent successfully (LIFS).", Max = 1)]
    public Time LongGap { get; init; } = new(640_000);

    [Setting("The pause after a shorter frame (SIFS).", Max = 1)]
    public Time ShortGap { get; init; } = new(192_000);

    [Setting("Bytes of the longest frame, of which 11 are header and checksum.", Min = 32, Max = 127)]
    public int FrameBytes { get; init; } = 127;

    [Setting("How many messages a device's MAC holds. It drops any more.", Min = 1, Max = 1e7)]
    public int Queue { get; init; } = 64;

    public int PayloadBytes => FrameBytes - MacOverheadBytes;

    /// <summary>The bits a second of payload that one sender gets across a quiet channel, in full frames.</summary>
    public double Goodput => 8 * PayloadBytes / (MeanAccess + Exchange(FrameBytes) + LongGap).Seconds;

    /// <summary>From the start of a backoff to the first bit, on a quiet channel.</summary>
    private Time MeanAccess => (Slot * (((1 << MinExponent) - 1) / 2.0)) + Cca + Turnaround;

    public static int BitsOnAir(int frameBytes) => 8 * (PhyHeaderBytes + frameBytes);

    public Time TimeOnAir(long bits) => Time.FromSeconds(bits / BitRate);

    public Time GapAfter(int frameBytes) => frameBytes > ShortFrameBytes ? LongGap : ShortGap;

    /// <summary>How many frames a message takes. An empty one takes a frame too.</summary>
    public long FramesOf(long bits) => 1 + (Math.Max(0, bits - 1) / (8 * PayloadBytes));

    /// <summary>The length of one of a message's frames. All but the last are full.</summary>
    public int BytesOfFrame(long bits, long index) =>
        MacOverheadBytes + (int)Math.Min(PayloadBytes, ((bits + 7) / 8) - (index * PayloadBytes));

    /// <summary>From a frame's first bit to the last of its acknowledgement.</summary>
    public Time Exchange(int frameBytes) =>
        TimeOnAir(BitsOnAir(frameBytes)) + Turnaround + TimeOnAir(BitsOnAir(AckBytes));
}

/// <summary>What a radio draws in each state. The defaults are a CC2420's at 3 V and 0 dBm.</summary>
internal sealed record RadioStates
{
    [Setting("While a frame is on the air, at any transmit power.", Unit.Watts, Max = 1e3)]
    public double Sending { get; init; } = 0.0522;

    [Setting("While it is on and not sending, whether or not it receives.", Unit.Watts, Max = 1e3)]
    public double Listening { get; init; } = 0.0564;

    [Setting("While the device has switched it off.", Unit.Watts, Max = 1e3)]
    public double Off { get; init; } = 0.00006;
}
