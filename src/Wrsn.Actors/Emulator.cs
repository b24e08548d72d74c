using Wrsn.Actors.Engine;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;

namespace Wrsn.Actors;

/// <summary>Runs scenarios from a program or a test.</summary>
public static class Emulator
{
    /// <summary>Runs a scenario in this process and leaves no files.</summary>
    public static Summary Run(Scenario scenario, CancellationToken cancellation = default) =>
        Runner.Run(scenario, new RunOptions { Cancellation = cancellation });

    /// <summary>Runs a scenario in this process into a new or empty run folder.</summary>
    public static Summary Run(Scenario scenario, string folder, TraceMode trace = TraceMode.Default, CancellationToken cancellation = default)
    {
        using var claim = FolderLock.TakeToCreate(folder);
        var created = RunFolder.Create(claim, scenario, new RunManifest { Trace = trace }, overwrite: false);
        return Runner.Run(scenario, new RunOptions { Folder = created, Claim = claim, Cancellation = cancellation });
    }
}
