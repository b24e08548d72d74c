using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>A run's state, and how far its trace had got.</summary>
internal sealed record Checkpoint(Snapshot Snapshot, TracePosition? Trace);

/// <summary>
/// A checkpoint as stored: the format, a checksum of the rest, hashes of the build and the scenario, and the compressed state.
/// The state is devices' private fields, which only the build that wrote them can read. Any other build starts from
/// the stored scenario instead, and reaches the same result.
/// </summary>
internal static class CheckpointFormat
{
    public const int Current = 1;
    private const int HeaderBytes = 32;

    public static byte[] Encode(Checkpoint checkpoint, Scenario scenario, string build)
    {
        var state = new PlainWriter();
        state.Write(checkpoint);
        using var stored = new MemoryStream();
        stored.Write(new byte[HeaderBytes]);
        using (var packer = new DeflateStream(stored, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(state.Written);
        }

        var bytes = stored.ToArray();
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

        if (bytes.Length < HeaderBytes || At(0) != Current || At(8) != XxHash3.HashToUInt64(bytes.AsSpan(16)))
        {
            throw new InputException($"{store} is damaged: its checkpoint does not match its checksum");
        }

        if (At(16) != Keyed.Hash(BuildId.Current))
        {
            return null;
        }

        if (At(24) != HashOf(scenario))
        {
            throw new InputException($"{store} belongs to another scenario: scenario.yaml or a file under inputs/ has been changed since");
        }

        using var state = new MemoryStream();
        using var unpacker = new DeflateStream(new MemoryStream(bytes, HeaderBytes, bytes.Length - HeaderBytes), CompressionMode.Decompress);
        unpacker.CopyTo(state);
        return PlainReader.Decode<Checkpoint>(state.GetBuffer().AsMemory(0, (int)state.Length));
    }

    private static ulong HashOf(Scenario scenario) => XxHash3.HashToUInt64(PlainWriter.Encode(scenario.Pack()));
}
