using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>Provides the hosts of a run.</summary>
internal interface IHostGroup : IDisposable
{
    /// <summary>Whether a worker has come or wants to go, so that the run should be shared out anew.</summary>
    bool WantsNewCut => false;

    /// <summary>Hosts with no cells yet, this process's first. Calling it again abandons the earlier ones.</summary>
    /// <param name="scenario">What they will run.</param>
    /// <param name="threads">The cores that this machine may use.</param>
    /// <param name="memoryBytes">What they must be able to hold together.</param>
    /// <param name="cancellation">Ends the wait for workers.</param>
    IReadOnlyList<IHost> Start(Scenario scenario, int threads, long memoryBytes = 0, CancellationToken cancellation = default);

    /// <summary>Throws a <see cref="HostLostException"/> if a host is gone, even one that nobody is waiting for.</summary>
    void CheckHosts()
    {
    }
}

/// <summary>A host as the coordinator sees it, in this process or another.</summary>
internal interface IHost
{
    Capacity Capacity { get; }

    void Order(HostCommand command);

    /// <summary>Waits for the answer to the oldest order that has had none.</summary>
    HostAnswer Await(CancellationToken cancellation);

    /// <summary>Takes the next piece of the last <see cref="Save"/>. Any thread may call it while the run goes on.</summary>
    ImmutableArray<byte> TakePiece();
}

/// <summary>A host was lost. The others can go on from a snapshot.</summary>
internal sealed class HostLostException(string message) : Exception(message);
