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
        var encoded = Encode(message);
        var (dataBits, bytes) = (encoded.DataBits, encoded.Length);
        return dataBits > 0 ? new(dataBits, IsData: true) : new(8L * (message.DeclaredBytes ?? bytes), IsData: false);
    }

    public static int ControlBytes(Message message) => Math.Max(0, message.DeclaredBytes ?? Encode(message).Length);

    private static PlainWriter Encode(Message message)
    {
        encoder ??= new PlainWriter();
        encoder.Reset();
        MessageTypes.Write(encoder, message);
        return encoder;
    }
}
