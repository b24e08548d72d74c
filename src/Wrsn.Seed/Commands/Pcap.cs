using System.Buffers.Binary;
using System.Text;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Commands;

/// <summary>Writes frames as IEEE 802.15.4 puts them on the air, in a pcap file with times in nanoseconds.</summary>
internal static class Pcap
{
    private const uint NanosecondMagic = 0xA1B23C4D;
    private const int Ieee802154WithFcs = 195;
    private const int MostFrameBytes = 127;
    private const ushort Pan = 1;
    private const ushort BroadcastAddress = 0xFFFF;

    /// <summary>The two highest short addresses are reserved.</summary>
    private const int Addresses = 0xFFFE;

    // The frame control field.
    private const int DataType = 1;
    private const int AckType = 2;
    private const int FramePending = 1 << 4;
    private const int AckRequest = 1 << 5;
    private const int PanIdCompression = 1 << 6;
    private const int ShortAddresses = (2 << 10) | (2 << 14);

    /// <summary>
    /// A first byte that says "not a LoWPAN frame" (RFC 4944), and that no other stack takes for its own.
    /// </summary>
    private const byte Dispatch = 0x3F;

    public static void Write(IEnumerable<StoredFrame> frames, Stream output)
    {
        using var file = new BinaryWriter(new BufferedStream(output, 1 << 16));
        file.Write(NanosecondMagic);
        file.Write((ushort)2);
        file.Write((ushort)4);
        file.Write(0L);
        file.Write(MostFrameBytes);
        file.Write(Ieee802154WithFcs);
        foreach (var frame in frames)
        {
            var (seconds, nanoseconds) = Math.DivRem(frame.At.Nanoseconds, 1_000_000_000);
            var bytes = Encode(frame);
            file.Write((uint)seconds);
            file.Write((uint)nanoseconds);
            file.Write(bytes.Length);
            file.Write(bytes.Length);
            file.Write(bytes);
        }
    }

    /// <summary>The ITU-T CRC-16, least significant bit first and starting from zero.</summary>
    public static ushort Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = 0;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }
        }

        return (ushort)crc;
    }

    private static byte[] Encode(StoredFrame frame)
    {
        var leastBytes = frame.IsAck ? CsmaSettings.AckBytes : CsmaSettings.MacOverheadBytes;
        if (frame.Bytes < leastBytes || frame.Bytes > MostFrameBytes)
        {
            throw new InputException($"the trace is damaged: the frame at {frame.At} has {frame.Bytes} bytes");
        }

        var bytes = new byte[frame.Bytes];
        void Put(int offset, int value) =>
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(offset), (ushort)value);
        bytes[2] = frame.Sequence;
        if (frame.IsAck)
        {
            Put(0, AckType);
        }
        else
        {
            var flags = (frame.IsLast ? 0 : FramePending) | (frame.Receiver is null ? 0 : AckRequest);
            Put(0, DataType | PanIdCompression | ShortAddresses | flags);
            Put(3, Pan);
            Put(5, (frame.Receiver % Addresses) ?? BroadcastAddress);
            Put(7, frame.Sender % Addresses);

            // A message has a length but no encoding on the air, so the payload names it.
            var payload = bytes.AsSpan(9..^2);
            byte[] label = [Dispatch, .. Encoding.UTF8.GetBytes($"{frame.Type} {frame.Message}")];
            label.AsSpan(0, Math.Min(label.Length, payload.Length)).CopyTo(payload);
        }

        Put(bytes.Length - 2, Checksum(bytes.AsSpan(..^2)));
        return bytes;
    }
}
