using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Checkpoints;

/// <summary>The part of a snapshot that does not grow with the network.</summary>
/// <param name="Clock">Every event before this time has happened, and none after it.</param>
/// <param name="LastEvent">The time of the last of them.</param>
/// <param name="Counts">The message ledger so far.</param>
/// <param name="ObserverPieces">How many of the pieces, the first ones, hold the observer's state.</param>
/// <param name="Extents">For each further piece, the ground that it concerns.</param>
/// <param name="Loads">Where the devices are and how much work they have made.</param>
/// <param name="MemoryBytes">What all hosts together needed.</param>
internal sealed record SnapshotHead(
    Time Clock,
    long LastEvent,
    MessageCounts Counts,
    int ObserverPieces,
    ImmutableArray<Territory> Extents,
    ImmutableArray<Load> Loads,
    long MemoryBytes)
{
    public int Pieces => ObserverPieces + Extents.Length;
}

/// <summary>A whole run between two windows. Any number of hosts can go on from it.</summary>
/// <param name="Head">What it holds.</param>
/// <param name="ReadPiece">Fetches a piece from where it is kept. A host gives each of its own only once.</param>
internal sealed record Snapshot(SnapshotHead Head, Func<int, ImmutableArray<byte>> ReadPiece);
