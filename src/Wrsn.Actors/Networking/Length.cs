using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Networking;

/// <summary>How long a message is on air, as the radio will count it.</summary>
internal readonly record struct Length(long Bits, bool IsData)
{
    [ThreadStatic]
    private static PlainWriter? encoder;

    public static Length Of(Message message)
    {
        if (message is Envelope envelope)
        {
            var inner = Of(envelope.Content);
            return inner.IsData ? inner : inner with { Bits = inner.Bits + (8 * envelope.HeaderBytes) };
        }

        encoder ??= new PlainWriter();
        encoder.Reset();
        MessageTypes.Write(encoder, message);
        var (dataBits, bytes) = (encoder.DataBits, encoder.Length);
        return new Length(dataBits > 0 ? dataBits : 8L * Math.Max(0, message.DeclaredBytes ?? bytes), dataBits > 0);
    }
}
