using System.Numerics;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A host's sensors and sinks by number. It costs a bit and a half for each device of the whole network.</summary>
internal sealed class BodyIndex
{
    private readonly ulong[] held;
    private readonly int[] heldBefore;
    private readonly Body[] bodies;

    public BodyIndex(int devices, IEnumerable<int> numbers)
    {
        held = new ulong[(devices / 64) + 1];
        foreach (var number in numbers)
        {
            held[number >> 6] |= 1UL << number;
        }

        heldBefore = new int[held.Length];
        var count = 0;
        for (var word = 0; word < held.Length; word++)
        {
            heldBefore[word] = count;
            count += BitOperations.PopCount(held[word]);
        }

        bodies = new Body[count];
    }

    public void Add(Body body) => bodies[RankOf(body.Number)] = body;

    public Body? Find(int number) => (held[number >> 6] & (1UL << number)) == 0 ? null : bodies[RankOf(number)];

    /// <summary>Those from one number up to another, in order.</summary>
    public ArraySegment<Body> Between(int first, int end) => new(bodies, RankOf(first), RankOf(end) - RankOf(first));

    private int RankOf(int number) =>
        heldBefore[number >> 6] + BitOperations.PopCount(held[number >> 6] & ((1UL << number) - 1));
}
