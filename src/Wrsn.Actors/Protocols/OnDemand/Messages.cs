using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>What a sensor says of itself. A later number replaces an earlier one.</summary>
/// <param name="At">When it was true, by the sensor's clock.</param>
/// <param name="DataRate">The bits a second that it makes itself.</param>
/// <param name="Asks">Whether it is below the threshold, which makes up for a lost request.</param>
internal readonly record struct Status(
    int Sensor, long Number, Time At, double Joules, double Watts, double DataRate, DeviceId? Parent, bool Asks);

/// <summary>A charge that a vehicle has given, timed by its own clock.</summary>
internal readonly record struct Service(long Order, Point Point, int Sensor, Time From, Time To);

// Sensor to parent, once an interval.
internal sealed record Batch(ImmutableArray<Reading> Readings) : DataMessage(Readings);

internal sealed record Statuses(ImmutableArray<Status> Items) : Message;

// Sensor to sink, at once.
internal sealed record Request(Status Status) : Message;

/// <summary>Vehicle to sink.</summary>
/// <param name="Clock">The vehicle's clock on sending.</param>
/// <param name="Order">The number of the last order that it took.</param>
/// <param name="IsBusy">Whether it is still carrying that out.</param>
/// <param name="Served">Its last charge.</param>
internal sealed record ChargerStatus(
    long Number, Time Clock, Point Position, double Joules, long Order, bool IsBusy, Service? Served) : Message;

/// <summary>Sink to vehicle. It replaces any order with a lower number.</summary>
/// <param name="IsExclusive">Whether no other vehicle may have an exclusive order for that sensor.</param>
/// <param name="Until">When its lease ends, by the vehicle's clock.</param>
internal sealed record Order(
    long Number, Point Point, int? Sensor, double Seconds, bool Refills, bool IsExclusive, Time Until) : Message;

/// <summary>Sink to vehicle: it was heard, and there is nothing to do.</summary>
internal sealed record StandBy : Message;

// Facts for the observer.

/// <summary>A sensor that had asked is above the threshold again.</summary>
internal sealed record Satisfied : Message;

/// <summary>A sensor's mean drain since time zero, and the part of it that is spent in bursts.</summary>
internal sealed record Metered(double Watts, double BurstWatts) : Message;

/// <summary>A vehicle begins the charge of an exclusive order.</summary>
internal sealed record Serving(int Sensor) : Message;

/// <summary>The sink did not pass a scheduler's action on.</summary>
internal sealed record Refused(string Reason) : Message;

/// <summary>The sink needed the decision of that number from a record, or from another program.</summary>
internal sealed record Decided(long Number) : Message;

/// <summary>A replay has come to a decision that is not as recorded.</summary>
internal sealed record Strayed(string Where) : Message;
