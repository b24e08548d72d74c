using System.Runtime.InteropServices;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>A device that has been heard.</summary>
public readonly record struct Neighbour
{
    // A large network holds millions of these.
    private readonly float quality;

    public DeviceId Id { get; internal init; }

    /// <summary>When it was last heard, by this device's clock.</summary>
    public Time HeardAt { get; internal init; }

    /// <summary>The recent share of its hellos and acknowledgements that arrived, of those that were due.</summary>
    public double Quality { get => quality; internal init => quality = (float)value; }

    /// <summary>Whether it acknowledged the last message sent to it, so that the link works both ways.</summary>
    public bool Answers { get; internal init; }

    /// <summary>What its newest hello carried, if anything.</summary>
    public Message? Said { get; internal init; }

    /// <summary>One more than the number of its newest hello; zero if none has come.</summary>
    internal long Hellos { get; init; }
}

/// <summary>
/// Who is really heard, and how well. It learns from hellos, whose numbers show what was missed, and from the
/// acknowledgements of the <see cref="Link"/> that owns it. Keep it in a field, and pass it every message.
/// </summary>
public sealed class Neighbours
{
    /// <summary>The weight of the newest sample in the moving average of quality.</summary>
    private const double Gain = 0.125;

    private const int MostReserved = 64;

    private readonly List<Neighbour> table = [];

    /// <summary>No entry was heard before this, which saves looking at them all.</summary>
    private Time oldest;

    /// <summary>A neighbour that is silent for this long is forgotten. A day by default.</summary>
    public Time Expiry { get; set; } = Time.FromSeconds(86_400);

    /// <summary>The metres that a hello carries. By default, as far as both data and control do.</summary>
    public double? Reach { get; set; }

    /// <summary>The neighbours that have not expired, by id. The list changes as more is heard.</summary>
    public IReadOnlyList<Neighbour> All(Device device)
    {
        var expired = device.Now - Expiry;
        if (oldest <= expired)
        {
            DropExpired(expired);
        }

        return table;
    }

    /// <summary>Null if that device was never heard, or has expired.</summary>
    public Neighbour? Find(Device device, DeviceId id) =>
        PlaceOf(id) is >= 0 and var place && device.Now - table[place].HeardAt < Expiry ? table[place] : null;

    /// <summary>Broadcasts a hello, which hands neighbours the <paramref name="content"/> if there is one.</summary>
    public void SayHello(Device device, Message? content = null)
    {
        var hello = new NumberedHello(device.Flash.Next(Numbering.Hellos), content ?? new Hello());
        device.SendWithin(device.World.ShortWindow(), to: null, hello, Reach ?? device.World.Radio.LinkRange());
    }

    /// <summary>
    /// Returns a hello's content, null for an empty, stale or faint one, and any other message as it is.
    /// </summary>
    public Message? Handle(Device device, Message? message)
    {
        if (message is SendDue due)
        {
            device.SendWithin(Time.Zero, due.To, due.Content, due.Reach);
            return null;
        }

        if (message is not NumberedHello hello)
        {
            return message;
        }

        if (device.SignalMargin < 0)
        {
            return null;
        }

        if (table.Capacity == 0)
        {
            table.Capacity = LikelySize(device.World);
        }

        ref var known = ref Heard(device, device.Sender);
        if (hello.Number < known.Hellos)
        {
            return null;
        }

        var missed = known.Hellos == 0 ? 0 : hello.Number - known.Hellos;
        var content = hello.Content is Hello ? null : hello.Content;
        var quality = Sampled(known.Quality * Faded(missed), arrived: true);
        known = known with { Quality = quality, Said = content, Hellos = hello.Number + 1 };
        return content;
    }

    /// <summary>The sender of the message in hand sent a frame.</summary>
    internal void NoteFrame(Device device) => Heard(device, device.Sender);

    internal void NoteAnswer(Device device, DeviceId from)
    {
        ref var known = ref Heard(device, from);
        known = known with { Quality = Sampled(known.Quality, arrived: true), Answers = true };
    }

    internal void NoteSilence(DeviceId id)
    {
        if (PlaceOf(id) is >= 0 and var place)
        {
            var known = table[place];
            table[place] = known with { Quality = Sampled(known.Quality, arrived: false), Answers = false };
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

    /// <summary>Growing step by step would have the collector copy every table of a large network several times.</summary>
    private int LikelySize(World world)
    {
        var mean = world.Crowd(Reach ?? world.Radio.LinkRange());
        return (int)Math.Min(MostReserved, mean + (2 * Math.Sqrt(mean)));
    }

    private void DropExpired(Time expired)
    {
        table.RemoveAll(known => known.HeardAt <= expired);
        oldest = table.Count > 0 ? table.Min(known => known.HeardAt) : expired;
    }

    private int PlaceOf(DeviceId id) => CollectionsMarshal.AsSpan(table).BinarySearch(new Key(id));

    /// <summary>The entry of a device that has just been heard, which is new if the last has expired.</summary>
    private ref Neighbour Heard(Device device, DeviceId id)
    {
        var now = device.Now;
        var place = PlaceOf(id);
        var isNew = place < 0 || now - table[place].HeardAt >= Expiry;
        if (place < 0)
        {
            table.Insert(place = ~place, default);
        }

        ref var known = ref CollectionsMarshal.AsSpan(table)[place];
        known = isNew ? new Neighbour { Id = id, Quality = 1, HeardAt = now } : known with { HeardAt = now };
        return ref known;
    }

    private readonly struct Key(DeviceId id) : IComparable<Neighbour>
    {
        public int CompareTo(Neighbour other) => id.CompareTo(other.Id);
    }
}
