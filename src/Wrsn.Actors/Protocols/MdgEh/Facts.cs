using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Agreement;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>A sensor solved P2, and may spend that many joules in this period.</summary>
internal sealed record Budgeted(int Period, double Joules) : Message;

/// <summary>A period starts, or the last one ends. So far the sensor has spent that many joules on data.</summary>
internal sealed record Audited(int Period, double Joules) : Message;

/// <summary>The vehicle chose a period's tour.</summary>
internal sealed record Planned(
    int Period,
    double BoundMetres,
    double Metres,
    ImmutableArray<int> AggregationNodes,
    ImmutableArray<Point> Path) : Message;

/// <summary>The vehicle set P3 for the sensors that answered a call and have a way to it.</summary>
internal sealed record Briefed(int Briefing, int Period, ImmutableArray<Source> Sources, ImmutableArray<Outlet> Outlets)
    : Message;

/// <summary>A sensor's feasible rate and flows in bits a second, and how the rounds went.</summary>
internal sealed record Agreed(
    int Briefing,
    double Rate,
    ImmutableArray<Flow> Flows,
    int Rounds,
    bool Settled,
    ImmutableArray<Iterate> History) : Message;

/// <summary>The vehicle drove into a segment, and polled its members.</summary>
internal sealed record Passed(int Briefing, int Outlet) : Message;

/// <summary>The vehicle received that many bits from a sensor, copies included.</summary>
internal sealed record Uploaded(int Sensor, long Bits) : Message;

/// <summary>The vehicle added that many metres to its tour, to come nearer to a sensor that did not hear it.</summary>
internal sealed record Detoured(double Metres) : Message;

/// <summary>The vehicle is back.</summary>
internal sealed record Toured(int Period) : Message;
