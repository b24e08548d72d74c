namespace Wrsn.Actors.Protocols.Ames;

/// <summary>Algorithm 2, jump and re-queueing: the emptiest sensor at a meeting point goes next, however late it asked.</summary>
internal sealed class ServiceQueue
{
    private readonly SortedSet<int> known = [];
    private readonly SortedSet<(double Energy, int Sensor, int Epoch, long Bits)> waiting = [];

    /// <summary>Everyone who has joined at this stop. Nobody joins twice, which bounds the stay.</summary>
    public ImmutableArray<int> Known => [.. known];

    public void Add(int sensor, Join join)
    {
        if (known.Add(sensor))
        {
            waiting.Add((join.Energy, sensor, join.Epoch, join.Bits));
        }
    }

    public (int Sensor, int Epoch, long Bits)? TakeNext()
    {
        if (waiting.Count == 0)
        {
            return null;
        }

        var next = waiting.Min;
        waiting.Remove(next);
        return (next.Sensor, next.Epoch, next.Bits);
    }
}
