using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>Names one survey of one vehicle, and the plan made from it. It makes stale messages harmless.</summary>
internal readonly record struct PlanId(int Vehicle, int Number)
{
    public int Region => Fleet.RegionOf(Vehicle);
}

/// <summary>Vehicle 2r collects in region r, and vehicle 2r + 1 charges there.</summary>
internal static class Fleet
{
    public static int RegionOf(int vehicle) => vehicle / 2;

    public static int Regions(World world) => (world.Vehicles.Count + 1) / 2;

    public static bool IsCharger(int vehicle) => vehicle % 2 == 1;
}

// To all neighbours. A flood goes one hop at a time, since each sensor decides whether it is its region's to pass on.

internal readonly record struct Centre(int Region, Point At, int Hops);

/// <summary>The sender's hop counts to the nearest centre points.</summary>
internal sealed record Centres(ImmutableArray<Centre> Known) : Message;

/// <summary>A collector asks for every sensor's status. The flood builds the tree for answers and requests.</summary>
/// <param name="Id">The survey.</param>
/// <param name="Start">The region's starting point, once it is chosen.</param>
/// <param name="Lease">The time within which the next call will come.</param>
/// <param name="Adopted">Whether the sender has already waited in vain for its own region's call.</param>
internal sealed record Call(PlanId Id, Point? Start, Time Lease, bool Adopted = false) : Message;

/// <summary>A cycle's anchors in the order of the tour, and the constants of its rate problem.</summary>
internal sealed record Plan(PlanId Id, ImmutableArray<int> Anchors, Time Sojourn, int HopLimit) : Message
{
    /// <summary>γ, the size of the primal steps against the dual ones.</summary>
    public double Scale { get; init; }

    /// <summary>How long the cycle will last.</summary>
    public Time Length { get; init; }

    /// <summary>t₁ + t₂ of (17).</summary>
    public Time ChargeWait { get; init; }

    public Time Lease { get; init; }
}

internal readonly record struct LinkRate(int Stop, int Parent, float Rate);

/// <summary>A sensor's values after one round.</summary>
/// <param name="Id">The plan.</param>
/// <param name="Round">The sender's round.</param>
/// <param name="Unsettled">The last round in which, as far as the sender knows, any rate still moved.</param>
/// <param name="Prices">Each stop's ς, and then λ.</param>
/// <param name="Hops">The hops to each anchor. In most rounds this is empty, and so are the links.</param>
/// <param name="Links">
/// Link rates, which set the parents' copies right: all that are not zero, or on a shared channel any that fit a frame.
/// </param>
internal sealed record Multipliers(
    PlanId Id,
    int Round,
    int Unsettled,
    ImmutableArray<float> Prices,
    ImmutableArray<int> Hops,
    ImmutableArray<LinkRate> Links) : Message;

/// <summary>The rounds are over, because the rates have settled or because no more are allowed.</summary>
internal sealed record Halt(PlanId Id, bool Settled) : Message;

/// <summary>A vehicle at the starting point asks for the requests held there, and will again in the lease.</summary>
internal sealed record Poll(Time Lease) : Message;

// To one neighbour, over the link.

/// <summary>What a sensor tells its collector in each cycle.</summary>
/// <param name="Sensor">Its index.</param>
/// <param name="Energy">Joules above its cutoff.</param>
/// <param name="Weight">Its utility weight.</param>
/// <param name="Asked">Whether it has wanted charge since its last status.</param>
/// <param name="ChargerSeen">Whether it holds a running lease from the region's charger.</param>
/// <param name="Neighbours">Whom it heard pass the call on.</param>
internal readonly record struct Status(
    int Sensor, double Energy, double Weight, bool Asked, bool ChargerSeen, ImmutableArray<int> Neighbours)
{
    /// <summary>Whether it still wants charge.</summary>
    public bool Waits { get; init; }
}

internal sealed record Statuses(PlanId Id, ImmutableArray<Status> Of) : Message;

/// <summary>The bits a second that a child would send to a parent at one stop.</summary>
internal sealed record Demand(PlanId Id, int Stop, int Hops, double Load) : Message;

/// <summary>The share of a child's demand that its parent can carry.</summary>
internal sealed record Grant(PlanId Id, int Stop, double Share) : Message;

/// <summary>The collector stands at this stop's anchor for that long, which is at most the plan's sojourn.</summary>
internal sealed record Open(PlanId Id, int Stop, Time Stay) : Message;

internal sealed record Data(PlanId Id, int Stop, ImmutableArray<Reading> Readings) : DataMessage(Readings);

internal readonly record struct Request(int Sensor, Time AsOf);

internal sealed record Requests(ImmutableArray<Request> Of) : Message;

/// <summary>A vehicle has come to charge, and asks how much.</summary>
internal sealed record Offer : Message;

internal sealed record Deficit(double Joules) : Message;

internal sealed record Charged : Message;
