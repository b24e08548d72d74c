using System.Runtime.InteropServices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>
/// The numbers that networking keeps through a crash. Without them a restarted device would take a copy of an old
/// message for a new one, or its own descendant for a parent. They hold wherever a protocol keeps its link or tree.
/// </summary>
internal sealed class Flash
{
    // Two lists in the order of the keys, since a tree's nodes would each miss the cache.
    private List<long>? keys;
    private List<SeenNumbers>? seen;
    private long[]? sent;

    /// <summary>The best route that the device ever advertised: the highest round, and the least cost in it.</summary>
    public (int Round, double Cost) BestAdvert { get; set; }

    public long Next(Numbering numbering) => (sent ??= new long[(int)Numbering.Floods + 1])[(int)numbering]++;

    public SeenNumbers Seen(Numbering numbering, DeviceId from)
    {
        var key = ((long)numbering << 40) | ((long)from.Kind << 32) | (uint)from.Index;
        var place = CollectionsMarshal.AsSpan(keys).BinarySearch(key);
        if (place < 0)
        {
            (keys ??= []).Insert(place = ~place, key);
            (seen ??= []).Insert(place, new SeenNumbers());
        }

        return seen![place];
    }
}

/// <summary>The things that a device numbers, each from zero.</summary>
internal enum Numbering
{
    Hellos,
    Frames,
    Packets,
    Floods,
}

/// <summary>Which of one sender's numbers have come. One that is too far behind counts as seen.</summary>
internal sealed class SeenNumbers
{
    private const int MostAhead = 1024;

    private readonly List<long> ahead = [];
    private long floor;

    public bool Contains(long number) => number < floor || ahead.BinarySearch(number) >= 0;

    /// <summary>Whether a number is known to have come, rather than given up on.</summary>
    public bool Holds(long number) => ahead.BinarySearch(number) >= 0;

    /// <summary>Returns whether the number is new.</summary>
    public bool Add(long number)
    {
        if (Contains(number))
        {
            return false;
        }

        ahead.Insert(~ahead.BinarySearch(number), number);
        return true;
    }

    /// <summary>Gives up on all numbers before this one.</summary>
    public void CloseBefore(long number)
    {
        floor = Math.Max(floor, number);
        var place = ahead.BinarySearch(floor);
        ahead.RemoveRange(0, place < 0 ? ~place : place);
    }

    /// <summary>For a sender that counts without gaps and cannot say what it has given up on.</summary>
    public bool AddInSequence(long number)
    {
        var isNew = Add(number);
        while (ahead.Count > 0 && (ahead[0] == floor || ahead.Count > MostAhead))
        {
            CloseBefore(ahead[0] + 1);
        }

        return isNew;
    }
}
