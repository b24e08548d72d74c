using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>What makes a row of stored pieces a checkpoint. It is written after the last of them.</summary>
/// <param name="Head">What the pieces hold.</param>
/// <param name="Trace">How far the trace had got.</param>
/// <param name="FirstPiece">The number under which the first is stored.</param>
/// <param name="Checksums">Of each piece.</param>
/// <param name="Maths">How the processes that wrote it compute.</param>
internal sealed record Checkpoint(
    SnapshotHead Head, TracePosition? Trace, long FirstPiece, ImmutableArray<ulong> Checksums, MathSamples Maths);

/// <summary>
/// A checkpoint as stored: the format, a checksum of the rest, hashes of the build and the scenario, and the content.
/// Format 1 has the same header, followed by the whole state. State is devices' private fields, which only the build
/// that wrote them can read. Any other build starts from the stored scenario instead, and reaches the same result.
/// </summary>
internal static class CheckpointFormat
{
    public const int Current = 2;
    private const int HeaderBytes = 32;

    public static byte[] Encode(Checkpoint checkpoint, Scenario scenario, string build)
    {
        byte[] bytes = [.. new byte[HeaderBytes], .. Pieces.Pack(PlainWriter.Encode(checkpoint))];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, Current);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(16), Keyed.Hash(build));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(24), HashOf(scenario));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(8), XxHash3.HashToUInt64(bytes.AsSpan(16)));
        return bytes;
    }

    /// <summary>Null if another build wrote it.</summary>
    public static Checkpoint? Decode(byte[] bytes, Scenario scenario, string store)
    {
        ulong At(int offset) => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(offset));
        if (bytes.Length >= HeaderBytes && At(0) is > Current and < 1000)
        {
            throw Disk.TooNew($"the checkpoint in {store}", (long)At(0), (long)Current);
        }

        if (bytes.Length < HeaderBytes || At(0) is 0 or > Current || At(8) != XxHash3.HashToUInt64(bytes.AsSpan(16)))
        {
            throw Damaged(store);
        }

        if (At(16) != Keyed.Hash(BuildId.Current))
        {
            return null;
        }

        if (At(24) != HashOf(scenario))
        {
            throw new InputException($"{store} belongs to another scenario: scenario.yaml or a file under inputs/ has been changed since");
        }

        var plain = new ArrayBufferWriter<byte>();
        Pieces.Unpack([.. bytes.AsSpan(HeaderBytes)], plain);
        var checkpoint = PlainReader.Decode<Checkpoint>(plain.WrittenMemory);
        return checkpoint.Maths.Differences() is { } functions
            ? throw new InputException(
                $"the checkpoint in {store} comes from a processor or system on which {functions} give other results than here, "
                + "so the run would change. Resume on a machine like that one, or delete journal.json and journal.db to start again")
            : checkpoint;
    }

    public static InputException Damaged(string store) => new($"{store} is damaged: its checkpoint does not match its checksum");

    private static ulong HashOf(Scenario scenario) => XxHash3.HashToUInt64(PlainWriter.Encode(scenario.Pack()));
}
