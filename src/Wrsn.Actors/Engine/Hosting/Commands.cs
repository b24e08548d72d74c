using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>An order from the coordinator to a host that is not running events. Each gets one answer.</summary>
internal abstract record HostCommand : Message;

internal abstract record HostAnswer : Message;

internal sealed record Done : HostAnswer;

/// <summary>Make your cells: fresh, or to take the pieces of a snapshot of that time.</summary>
internal sealed record Build(Cut Cut, int Threads, bool SampleLevels, bool WindowByWindow, Time? SavedAt) : HostCommand;

internal sealed record Restore(ImmutableArray<byte> Piece) : HostCommand;

/// <summary>Take part in rounds from now on.</summary>
internal sealed record Begin : HostCommand;

/// <summary>Put your share into pieces, and keep them until they are fetched.</summary>
internal sealed record Save(Time At) : HostCommand;

internal sealed record HostSaved(
    MessageCounts Counts,
    ImmutableArray<Territory> Extents,
    ImmutableArray<Load> Loads,
    long HeapBytes,
    Output? Output) : HostAnswer;

internal sealed record Close(Time End) : HostCommand;

internal sealed record HostClosed(
    Tally Tally, ImmutableArray<Reading> Held, ProcessLoad Load, long Windows, long RemoteMessages, Output? Output) : HostAnswer;

/// <summary>After closing, list your devices among those of these numbers.</summary>
internal sealed record ListAccounts(int First, int End) : HostCommand;

internal sealed record HostAccounts(ImmutableArray<DeviceAccount> Accounts) : HostAnswer;
