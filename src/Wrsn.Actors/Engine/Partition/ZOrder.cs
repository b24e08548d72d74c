using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>Orders things along a Z curve, on which a short stretch covers a small patch of the field.</summary>
internal static class ZOrder
{
    public static void Sort(Span<int> items, Func<int, Point> positionOf)
    {
        var bounds = Territory.Nowhere;
        foreach (var item in items)
        {
            bounds = bounds.Including(positionOf(item));
        }

        var scale = ushort.MaxValue / Math.Max(Math.Max(bounds.Right - bounds.Left, bounds.Top - bounds.Bottom), 1e-9);
        var keys = new uint[items.Length];
        for (var index = 0; index < keys.Length; index++)
        {
            var at = positionOf(items[index]);
            keys[index] = Spread((ushort)((at.X - bounds.Left) * scale)) | (Spread((ushort)((at.Y - bounds.Bottom) * scale)) << 1);
        }

        keys.AsSpan().Sort(items);
    }

    /// <summary>Puts a zero between each two bits.</summary>
    private static uint Spread(uint bits)
    {
        bits = (bits | (bits << 8)) & 0x00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x33333333;
        return (bits | (bits << 1)) & 0x55555555;
    }
}
