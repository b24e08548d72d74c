using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>What a sensor tells the sink, which sees from it whether the sensor asks for charge.</summary>
/// <param name="Sensor">Its index.</param>
/// <param name="Number">A higher number is newer.</param>
/// <param name="Joules">What its battery holds.</param>
/// <param name="Watts">What it consumes.</param>
/// <param name="Parent">Its next hop.</param>
/// <param name="Neighbours">Whom it has heard; empty if that is no news.</param>
internal readonly record struct Status(
    int Sensor, int Number, double Joules, double Watts, DeviceId? Parent, ImmutableArray<DeviceId> Neighbours);

/// <summary>A sensor to charge, and the most to give it. Without an amount it is filled.</summary>
internal readonly record struct Call(int Sensor, double? Joules);

/// <summary>How a vehicle left a sensor, and how long ago. There is no status if the sensor never answered.</summary>
internal readonly record struct Visit(int Sensor, Status? Status, Time Ago);

// One hop towards the sink.
internal sealed record Statuses(ImmutableArray<Status> Items) : Message;

internal sealed record Batch(ImmutableArray<Reading> Readings) : DataMessage(Readings);

// Trips. A vehicle numbers each time it asks for work, which makes stale messages harmless.
internal sealed record Ready(int Trip, ImmutableArray<Visit> Visits) : Message;

/// <summary>The sensors to call on, which no other vehicle is sent to for as long as the lease lasts.</summary>
internal sealed record Plan(int Trip, ImmutableArray<Call> Calls, Time Lease) : Message;

internal sealed record Hail(int Trip) : Message;

internal sealed record Answer(int Trip, Status Status) : Message;

internal sealed record Returned(int Trip, ImmutableArray<Visit> Visits) : Message;

// Facts for the observer.
internal sealed record NeedChanged(bool NeedsCharge) : Message;

/// <summary>A sensor dropped data that it could not pass on in time.</summary>
internal sealed record Discarded : Message;

/// <summary>Vminreq: a least cover, and the relays that join it to the sink.</summary>
internal sealed record CoreChosen(ImmutableArray<int> Cover, ImmutableArray<int> Relays) : Message
{
    /// <summary>The members whose links the sink had to guess from the map.</summary>
    public ImmutableArray<int> Unheard { get; init; } = [];
}

/// <summary>A vehicle was given a trip. The baselines have no case.</summary>
internal sealed record Dispatched(DeviceId Vehicle, EnergyCase? Case, ImmutableArray<Call> Calls) : Message;

/// <summary>A vehicle set out on the trip it was last given.</summary>
internal sealed record Departed : Message;
