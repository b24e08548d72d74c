using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Ames;

// An epoch numbers a sensor's leases, and a stop numbers a vehicle's meeting points. Both make stale messages harmless.

/// <summary>A free sensor wants a visit. It tells its neighbours when the need arises, and a vehicle that probes.</summary>
internal sealed record Request(int Epoch, Point At, Need Need, double NeighboursWorth) : Message;

/// <summary>A sensor tells its neighbours that it is no longer free.</summary>
internal sealed record Withdraw : Message;

internal sealed record Probe : Message;

internal sealed record Bid(int Epoch, int Stop, double Payoff, Time Hold) : Message;

/// <summary>A sensor chose a vehicle. Its free neighbours overhear this and lease themselves to the winner too.</summary>
internal sealed record Award(DeviceId Winner, int Stop, Point At, Time Hold) : Message;

internal sealed record Reject(int Stop) : Message;

/// <summary>A vehicle stands at a meeting point. It renews its leases, and invites requesters it does not know yet.</summary>
internal sealed record Renew(int Stop, Point At, Time Hold, ImmutableArray<int> Known) : Message;

/// <summary>A sensor asks for a turn, and says how many bits it has to upload.</summary>
internal sealed record Join(int Epoch, int Stop, double Energy, long Bits = 0) : Message;

/// <summary>It is a sensor's turn. The receipt says up to which bit the sink has its data.</summary>
internal sealed record Poll(int Epoch, int Stop, Time Hold, long Receipt) : Message;

internal sealed record Upload(int Epoch, int Stop, double Deficit, ImmutableArray<Reading> Packets) : Message;

internal sealed record Refuse(int Stop) : Message;

/// <summary>A sensor's packets are on board and its battery is full.</summary>
internal sealed record Finish(int Epoch) : Message;

/// <summary>A vehicle leaves a meeting point, and frees whoever it did not serve.</summary>
internal sealed record Release(int Stop) : Message;

internal sealed record Handover(bool WantsReceipts, ImmutableArray<Reading> Packets) : Message;

/// <summary>For each sensor, the sink has all data before the given bit.</summary>
internal sealed record Receipt(ImmutableArray<long> UpTo) : Message;

// Facts for the observer.
internal sealed record Requested : Message;

internal sealed record Leased(DeviceId Holder) : Message;

internal sealed record Freed(bool Served) : Message;

internal sealed record Visited(DeviceId Sensor) : Message;

/// <summary>A vehicle went for a request that another vehicle got.</summary>
internal sealed record Conflicted(DeviceId Sensor) : Message;

/// <summary>Why a vehicle chose its next meeting point.</summary>
internal sealed record Chose(DeviceId Sensor, double Payoff, int Candidates) : Message;

internal sealed record TurnedBack(ReturnReason Reason) : Message;

internal enum ReturnReason
{
    NoRequests,
    LowEnergy,
    TourLimit,
    Restarted,
}
