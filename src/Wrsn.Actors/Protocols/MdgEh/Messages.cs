using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Agreement;

namespace Wrsn.Actors.Protocols.MdgEh;

// A briefing is one call by the vehicle and all that follows from it. Its number makes stale messages harmless.

// To all neighbours.

/// <summary>The vehicle asks for budgets. Sensors repeat it, and so find their neighbours and a way back.</summary>
internal sealed record Call(int Briefing, int Period, Time At) : Message;

/// <summary>One ADMM round of one sensor.</summary>
/// <param name="Briefing">The briefing it belongs to.</param>
/// <param name="Round">The sender's round.</param>
/// <param name="Unsettled">The last round in which, as far as the sender knows, any rate still moved.</param>
/// <param name="Proposals">One for each link that ends at the sender or is relayed by it.</param>
internal sealed record Exchange(int Briefing, int Round, int Unsettled, ImmutableArray<Proposal> Proposals) : Message;

/// <summary>The rounds are over, because the rates have settled or because no more are allowed.</summary>
internal sealed record Halt(int Briefing, bool Settled) : Message;

/// <summary>Where the vehicle is, so that sensors learn from how far they hear it.</summary>
internal sealed record SinkBeacon(Point At) : Message;

// To one neighbour, over the link.

/// <summary>A sensor answers a call. Each relay adds itself to the path.</summary>
/// <param name="Briefing">The briefing it belongs to.</param>
/// <param name="Path">The sensor that answers, then its relays.</param>
/// <param name="Budget">Its joules for this period.</param>
/// <param name="Planned">Its joules for the rest of the horizon, this period included.</param>
/// <param name="Weight">Its weight in the utility.</param>
/// <param name="Neighbours">The sensors it heard.</param>
/// <param name="SinkMetres">The greatest distance from which it has heard the vehicle.</param>
internal sealed record Answer(
    int Briefing,
    ImmutableArray<int> Path,
    double Budget,
    double Planned,
    double Weight,
    ImmutableArray<int> Neighbours,
    double SinkMetres = 0) : Message;

/// <summary>A sensor's part in the rate problem, on its way back along the path of the answer.</summary>
internal sealed record Assign(int Briefing, ImmutableArray<int> Path, Role Role, int MostRounds) : Message;

/// <summary>A step of the repair, for a port of the receiver.</summary>
internal sealed record Settle(int Briefing, int Port, Wave Wave, double Value) : Message;

/// <summary>
/// Follows the links on which sensors wait for a route, noting the least flow. If it comes back, that flow circles.
/// </summary>
internal sealed record CycleProbe(int Briefing, int Slot, ImmutableArray<int> Path, double Flow) : Message;

/// <summary>Takes that flow off each link of the path, which starts at the receiver.</summary>
internal sealed record Uncycle(int Briefing, ImmutableArray<int> Path, double Flow) : Message;

/// <summary>Its acknowledgement shows the vehicle that a sensor hears it from where it stands.</summary>
internal sealed record Hail(int Number) : Message;

/// <summary>The vehicle can be reached for a while. Earlier outlets are due by now, and that share of this.</summary>
internal sealed record Poll(int Briefing, int Outlet, double Share, Time Stay) : Message;

/// <summary>Data for a neighbour, or for the vehicle.</summary>
internal sealed record Batch(ImmutableArray<Reading> Readings) : DataMessage(Readings);
