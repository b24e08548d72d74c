using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage;

namespace Wrsn.Actors.Running;

/// <summary>How to carry a run out. None of this changes its result.</summary>
internal sealed record RunOptions
{
    /// <summary>Where to leave the trace, checkpoints and results. Without one, nothing is written.</summary>
    public RunFolder? Folder { get; init; }

    /// <summary>The folder's lock, if the caller holds it already.</summary>
    public FolderLock? Claim { get; init; }

    /// <summary>One host in this process unless set.</summary>
    public IHostGroup? Hosts { get; init; }

    /// <summary>Cells for each host; by default one for each thread, if the network is large enough to gain from that.</summary>
    public int? Cells { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes the trace of a run that has no folder.</summary>
    public IRecorder? Recorder { get; init; }

    /// <summary>Holds virtual time to this many times real time.</summary>
    public double? Pace { get; init; }

    /// <summary>Told the virtual time after every step, on the run's own thread.</summary>
    public Action<Time>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
