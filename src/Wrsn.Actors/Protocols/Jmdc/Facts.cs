using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

internal sealed record StartChosen(int Sensor, double MetresFromCentre) : Message;

internal sealed record Planned(Plan Plan, ImmutableArray<Point> Tour) : Message;

/// <summary>The time for planning is over, and the collector begins its tour.</summary>
internal sealed record SetOut(PlanId Id) : Message;

/// <summary>The collector is back at the starting point, having got data at that many anchors.</summary>
internal sealed record Toured(int Anchors) : Message;

/// <summary>A sensor got the plan, and fixed its budget from the energy it has now, less those joules.</summary>
internal sealed record Joined(PlanId Id, double Weight, double ControlJoules) : Message;

/// <summary>A sensor's rounds are over, and these are its routes for each stop.</summary>
internal sealed record Iterated(PlanId Id, int Rounds, bool Settled, ImmutableArray<StopRoute> Routes) : Message;

/// <summary>A sensor's final rate at one stop, and the share of its traffic that each parent gets.</summary>
internal sealed record Allotted(PlanId Id, int Stop, double Rate, ImmutableArray<double> Splits) : Message;

internal sealed record Requested(double Threshold) : Message;

/// <summary>A sensor that had asked for charge no longer needs it.</summary>
internal sealed record Satisfied : Message;

/// <summary>A vehicle took on its silent partner's work.</summary>
internal sealed record TookOver : Message;

/// <summary>A vehicle cannot get to its region and back on a full battery.</summary>
internal sealed record RegionOutOfReach : Message;
