using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.MdgEh.Trajectory;

/// <summary>A stop at a collection centre.</summary>
/// <param name="Shares">Its aggregation nodes, and the part of the stop time (21) that each brings.</param>
/// <param name="Gathering">How long the data of an island briefed here may take to reach its aggregation nodes.</param>
/// <param name="Briefing">The time set aside for briefing that island, the gathering included.</param>
internal sealed record Visit(ImmutableArray<(int Sensor, double Seconds)> Shares, Time Gathering, Time Briefing)
{
    public double Seconds => Shares.Sum(share => share.Seconds);
}

/// <summary>A point to drive to: a stop, the start of a segment, or only a bend.</summary>
internal sealed record Waypoint(Point At, Visit? Visit = null, Segment? Segment = null);

/// <summary>A period's tour, ready to drive. It ends at home.</summary>
/// <param name="Gathering">How long data may take to reach the aggregation nodes among the sensors briefed at home.</param>
/// <param name="Waypoints">In order.</param>
internal sealed record Itinerary(Time Gathering, ImmutableArray<Waypoint> Waypoints);
