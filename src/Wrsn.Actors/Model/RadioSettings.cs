namespace Wrsn.Actors.Model;

internal enum ControlEnergy
{
    Free,
    Charged,
}

internal enum RadioModel
{
    Disc,
    LogDistance,
}

/// <summary>The radio that every device has, with the first-order energy model.</summary>
public sealed record RadioSettings
{
    [Setting("How far a data message carries.", Unit.Metres, Positive = true, Max = Limits.Metres)]
    public double Range { get; init; } = 40;

    [Setting("How far a control message carries, as a multiple of the range.", Positive = true, Max = 1000)]
    public double ControlReach { get; init; } = 1;

    [Setting("Delay of every message on top of its time on air. Processes synchronise at this interval.", Min = 1e-6, Max = 3600)]
    public Time Latency { get; init; } = Time.FromSeconds(0.01);

    [Setting("Bit rate, which gives a message's time on air.", Unit.BitsPerSecond, Min = 1)]
    public double BitRate { get; init; } = 250_000;

    [Setting("Energy of the sender's electronics.", Unit.JoulesPerBit, Max = 1e3)]
    public double Transmit { get; init; } = 50e-9;

    [Setting("Energy of the receiver's electronics.", Unit.JoulesPerBit, Max = 1e3)]
    public double Receive { get; init; } = 50e-9;

    [Setting("Energy of the sender's amplifier, which grows with the square of the distance.", Unit.JoulesPerBitPerSquareMetre, Max = 1)]
    public double Amplifier { get; init; } = 10e-12;

    /// <summary>How far a control message carries, in metres.</summary>
    public double ControlRange => Range * ControlReach;

    [Setting("Whether control messages drain batteries. Their count, bytes and cost are reported either way.")]
    internal ControlEnergy ControlEnergy { get; init; }

    [Setting("With log-distance, each link's range is scaled by its own fixed shadowing.")]
    internal RadioModel Model { get; init; }

    [Setting("Path loss exponent of the log-distance model, and of csma.", Min = 1, Max = 10)]
    internal double PathLoss { get; init; } = 3;

    [Setting("Standard deviation of the log-distance model's shadowing, cut off at three deviations.", Unit.Decibels, Max = 20)]
    internal double Shadowing { get; init; } = 4;

    [Setting("With csma, devices share an IEEE 802.15.4 channel, on which frames queue and collide.")]
    internal MacKind Mac { get; init; }

    [Setting("Transmit power with csma. Unless set, it is what carries the range.",
        Unit.DecibelMilliwatts, Min = -100, Max = 100)]
    internal double? Power { get; init; }

    [Setting("The constants of the IEEE 802.15.4 channel.")]
    internal CsmaSettings Csma { get; init; } = new();

    [Setting("With csma, counts energy by the radio's state instead of by the bit. `cc2420` stands for the defaults.")]
    internal RadioStates? States { get; init; }

    /// <summary>Whether devices contend for one channel, so that messages take turns and can collide.</summary>
    public bool SharesChannel => Mac == MacKind.Csma;

    /// <summary>The least time in which one device can affect another.</summary>
    internal Time Lookahead => SharesChannel ? Time.Min(Latency, Csma.Turnaround) : Latency;

    /// <summary>Joules to send that many bits that far.</summary>
    public double TransmitCost(double bits, double metres) => bits * (Transmit + (Amplifier * metres * metres));

    /// <summary>Joules to receive that many bits.</summary>
    public double ReceiveCost(double bits) => bits * Receive;

    /// <summary>
    /// The radio as protocols plan with it. On a shared channel the bit rate and the costs are those of a bit of
    /// payload in a full frame, with its share of the header, the acknowledgement and the wait for a quiet channel.
    /// </summary>
    internal RadioSettings ForPayload()
    {
        if (!SharesChannel)
        {
            return this;
        }

        var frame = CsmaSettings.BitsOnAir(Csma.FrameBytes) / (8.0 * Csma.PayloadBytes);
        var ack = CsmaSettings.BitsOnAir(CsmaSettings.AckBytes) / (8.0 * Csma.PayloadBytes);
        var (atNoPower, atFullPower) = (SendingJoules(1, 0), SendingJoules(1, new LinkBudget(this).DataReach));
        var receiving = ReceivingJoules(1);
        return this with
        {
            BitRate = Csma.Goodput,
            Transmit = (frame * atNoPower) + (ack * receiving),
            Receive = (frame * receiving) + (ack * atFullPower),
            Amplifier = frame * (atFullPower - atNoPower) / (Range * Range),
        };
    }

    /// <summary>What bits on a shared channel cost their sender, by the bit or by the radio's state.</summary>
    internal double SendingJoules(long bits, double reach) =>
        States is null ? TransmitCost(bits, reach) : States.Sending * bits / Csma.BitRate;

    internal double ReceivingJoules(long bits) =>
        States is null ? ReceiveCost(bits) : States.Listening * bits / Csma.BitRate;

    /// <summary>The time from sending that many bits to their arrival.</summary>
    public Time Delay(double bits) => Latency + Time.FromSeconds(bits / BitRate);
}
