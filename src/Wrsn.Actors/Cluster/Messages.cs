using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Cluster;

/// <summary>A message between processes, with the address it came from or is about.</summary>
internal readonly record struct Received(string Peer, Message Content);

// These two keep their names and fields in every release, so that a different build can be refused in words.
internal sealed record Hello(string Build, int ProcessId, int Threads) : Message;

internal sealed record Dismiss(string? Refusal) : Message;

/// <summary>What else a worker says about itself, after its <see cref="Hello"/>.</summary>
internal sealed record Offer(string Machine, MemoryBudget Memory, MathSamples Maths) : Message;

/// <summary>All the admitted workers, each of which must hear the others to get a share.</summary>
internal sealed record MemberList(ImmutableArray<string> Workers, int GraceSeconds) : Message;

/// <summary>The other workers that this one has heard within the grace period.</summary>
internal sealed record Hearing(ImmutableArray<string> Workers) : Message;

/// <summary>A worker has been told to stop. It goes on until it is dismissed, so that its share can be saved.</summary>
internal sealed record Leaving : Message;

/// <summary>
/// Belongs to one attempt at a run. Each new cut starts the next attempt, and messages of earlier ones are ignored,
/// which is why a worker that wakes from a pause can do no harm.
/// </summary>
internal abstract record OfAttempt(int Attempt) : Message;

/// <summary>Host a share of this scenario. The hosts' addresses are listed by index, the seed node's first.</summary>
internal sealed record Assign(int Attempt, ScenarioBundle Scenario, int LayoutDraw, ImmutableArray<string> Hosts) : OfAttempt(Attempt);

/// <summary>Drop your share, and wait: this attempt has none for you.</summary>
internal sealed record StandBy(int Attempt) : OfAttempt(Attempt);

/// <summary>A command, an answer or a round's message.</summary>
internal sealed record Carry(int Attempt, Message Content) : OfAttempt(Attempt);

internal sealed record PieceWanted(int Attempt) : OfAttempt(Attempt);

internal sealed record PieceSent(int Attempt, ImmutableArray<byte> Piece) : OfAttempt(Attempt);

/// <summary>The run itself failed on a worker, and would fail anywhere.</summary>
internal sealed record RunFailed(int Attempt, string Reason) : OfAttempt(Attempt);

/// <summary>Run a whole scenario of a sweep.</summary>
internal sealed record RunWhole(int Job, ScenarioBundle Scenario) : Message;

internal sealed record RanWhole(int Job, string? Summary, ImmutableArray<Plotted> Series, string? Failure) : Message;

// A process's own news about a peer, in the same queue as its messages.
internal sealed record PeerJoined : Message;

internal sealed record PeerLost(string Reason) : Message;

/// <summary>Another process now answers at the peer's address.</summary>
internal sealed record PeerReplaced : Message;

internal sealed record Unreadable : Message;
