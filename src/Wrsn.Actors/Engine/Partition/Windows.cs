using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Partition;

/// <summary>
/// Time is cut into windows of one radio latency. They are aligned to zero, so they do not depend on the cut, and a
/// run ends or takes a checkpoint only between two of them.
/// </summary>
internal readonly struct Windows(World world)
{
    private readonly long length = world.Radio.Latency.Nanoseconds;
    private readonly long duration = world.Duration.Nanoseconds;

    public long StartOf(long instant) => instant >= duration ? duration : instant - (instant % length);

    /// <summary>Zero for an instant before the start, which stands for no event at all.</summary>
    public long EndOf(long instant) => instant < 0 ? 0 : Math.Min(duration, StartOf(instant) + length);
}
