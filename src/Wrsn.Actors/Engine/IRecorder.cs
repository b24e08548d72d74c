using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;

namespace Wrsn.Actors.Engine;

/// <summary>Takes the trace of a run, a stretch of time at each call.</summary>
internal interface IRecorder
{
    /// <summary>False once it would only throw messages away, so that hosts can stop collecting them.</summary>
    bool WantsMessages { get; }

    /// <summary>The observations are in event order. The recorder sorts the receptions, and may keep all three arrays.</summary>
    void Record(Reception[] receptions, Observation[] observations, LevelSample[] levels);
}
