using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>Samples a cell's batteries for the trace, at times that follow from the scenario alone.</summary>
internal sealed class LevelSampler
{
    private const int MostSamples = 1_000_000;
    private const int MostFrames = 200;

    private readonly World world;
    private Time next;

    /// <param name="world">The run's parameters.</param>
    /// <param name="sampledThrough">The time up to which an earlier attempt has sampled.</param>
    public LevelSampler(World world, Time? sampledThrough)
    {
        this.world = world;
        while (next <= sampledThrough && next < Time.Never)
        {
            next = After(next);
        }
    }

    /// <summary>When the next sample is due.</summary>
    public Time Next => next;

    /// <summary>Takes the samples due up to an instant. No event of the cell may lie before it.</summary>
    public void SampleThrough(Time instant, Cell cell)
    {
        for (; next <= instant && next < Time.Never; next = After(next))
        {
            SampleAt(next, cell);
        }
    }

    /// <summary>Takes the remaining samples, and one at the very end.</summary>
    public void Finish(Time end, Cell cell)
    {
        SampleThrough(end - new Time(1), cell);
        SampleAt(end, cell);
    }

    private static void SampleAt(Time instant, Cell cell) => cell.Outbox.Levels.AddRange(
        cell.Bodies.Where(body => body.HasBattery).Select(body => new LevelSample(instant, body.Number, cell.Power.LevelAt(body, instant))));

    private Time After(Time frame)
    {
        var frames = Math.Clamp(MostSamples / world.Roster.Count, 1, MostFrames);

        // With no end in sight, the gap grows with the run.
        return frame + (world.Duration < Time.Never
            ? Time.Max(world.Duration / frames, new Time(1))
            : Time.Max(Time.FromSeconds((double)MostFrames / frames), frame * (5.0 / frames)));
    }
}
