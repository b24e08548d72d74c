using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>What the engine counted over a whole run.</summary>
public sealed record Totals
{
    internal Totals()
    {
    }

    public Time End { get; internal init; }

    /// <summary>Whether the run ended with no timer, message, drive or charge pending, rather than being cut off.</summary>
    public bool Settled { get; internal init; }

    public double TravelMetres { get; internal init; }

    /// <summary>Joules that sensors' batteries took in from vehicles.</summary>
    public double SensorsCharged { get; internal init; }

    public double SensorsHarvested { get; internal init; }

    public double SensorsSpent { get; internal init; }

    /// <summary>The part of that which went on sensing, sending and receiving data.</summary>
    public double SensorsSpentOnData { get; internal init; }

    /// <summary>Joules that vehicles spent on driving, charging and their radios.</summary>
    public double VehiclesSpent { get; internal init; }

    public long GeneratedBits { get; internal init; }

    public long DeliveredBits { get; internal init; }

    /// <summary>Frames sent on a shared channel, with retries but without acknowledgements.</summary>
    public long Frames { get; internal init; }

    /// <summary>Messages that a MAC gave up on because the channel stayed busy.</summary>
    public long AccessFailures { get; internal init; }
}
