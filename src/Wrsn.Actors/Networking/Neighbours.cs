using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>A device that has been heard.</summary>
public readonly record struct Neighbour
{
    public DeviceId Id { get; internal init; }

    /// <summary>When it was last heard, by this device's clock.</summary>
    public Time HeardAt { get; internal init; }

    /// <summary>The recent share of its hellos and acknowledgements that arrived, of those that were due.</summary>
    public double Quality { get; internal init; }

    /// <summary>Whether it acknowledged the last message sent to it, so that the link works both ways.</summary>
    public bool Answers { get; internal init; }

    /// <summary>What its newest hello carried, if anything.</summary>
    public Message? Said { get; internal init; }

    internal long? LastHello { get; init; }
}

/// <summary>
/// Who is really heard, and how well. It learns from hellos, whose numbers show what was missed, and from the
/// acknowledgements of the <see cref="Link"/> that owns it. Keep it in a field, and pass it every message.
/// </summary>
public sealed class Neighbours
{
    /// <summary>The weight of the newest sample in the moving average of quality.</summary>
    private const double Gain = 0.125;

    private readonly OrderedDictionary<DeviceId, Neighbour> table = [];

    /// <summary>A neighbour that is silent for this long is forgotten. A day by default.</summary>
    public Time Expiry { get; set; } = Time.FromSeconds(86_400);

    /// <summary>The metres that a hello carries. By default, as far as both data and control do.</summary>
    public double? Reach { get; set; }

    /// <summary>The neighbours that have not expired, in the order in which they were first heard.</summary>
    public IEnumerable<Neighbour> All(Device device)
    {
        for (var index = table.Count - 1; index >= 0; index--)
        {
            if (HasExpired(device, table.GetAt(index).Value))
            {
                table.RemoveAt(index);
            }
        }

        return table.Values.ToArray();
    }

    /// <summary>Null if that device was never heard, or has expired.</summary>
    public Neighbour? Find(Device device, DeviceId id) =>
        table.TryGetValue(id, out var known) && !HasExpired(device, known) ? known : null;

    /// <summary>Broadcasts a hello, which hands neighbours the <paramref name="content"/> if there is one.</summary>
    public void SayHello(Device device, Message? content = null)
    {
        var hello = new NumberedHello(device.Flash.Next(Numbering.Hellos), content ?? new Hello());
        device.Broadcast(hello, Reach ?? device.World.Radio.LinkRange());
    }

    /// <summary>Returns a hello's content, null for an empty or stale hello, and any other message as it is.</summary>
    public Message? Handle(Device device, Message? message)
    {
        if (message is not NumberedHello hello)
        {
            return message;
        }

        var known = Heard(device);
        if (hello.Number <= known.LastHello)
        {
            return null;
        }

        var missed = hello.Number - 1 - known.LastHello ?? 0;
        var content = hello.Content is Hello ? null : hello.Content;
        var quality = Sampled(missed == 0 ? known.Quality : known.Quality * Faded(missed), arrived: true);
        table[known.Id] = known with { Quality = quality, Said = content, LastHello = hello.Number };
        return content;
    }

    /// <summary>The sender of the message in hand sent a frame.</summary>
    internal void NoteFrame(Device device) => table[device.Sender] = Heard(device);

    /// <summary>The sender of the message in hand answered a frame.</summary>
    internal void NoteAnswer(Device device)
    {
        var known = Heard(device);
        table[known.Id] = known with { Quality = Sampled(known.Quality, arrived: true), Answers = true };
    }

    internal void NoteSilence(DeviceId id)
    {
        if (table.TryGetValue(id, out var known))
        {
            table[id] = known with { Quality = Sampled(known.Quality, arrived: false), Answers = false };
        }
    }

    private static double Sampled(double quality, bool arrived) => quality + (Gain * ((arrived ? 1 : 0) - quality));

    /// <summary>A loop, since Math.Pow may round differently on another processor.</summary>
    private static double Faded(long misses)
    {
        var left = 1.0;
        for (var miss = 0; miss < Math.Min(misses, 64); miss++)
        {
            left *= 1 - Gain;
        }

        return left;
    }

    private bool HasExpired(Device device, Neighbour known) => device.Now - known.HeardAt >= Expiry;

    private Neighbour Heard(Device device) =>
        (Find(device, device.Sender) ?? new Neighbour { Id = device.Sender, Quality = 1 }) with { HeardAt = device.Now };
}
