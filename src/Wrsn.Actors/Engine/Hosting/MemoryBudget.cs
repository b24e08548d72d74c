using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Hosting;

/// <summary>What memory a process may use, so that a run that cannot fit is stopped before it starts.</summary>
/// <param name="ProcessBytes">The limit on its heap.</param>
/// <param name="MachineBytes">What its machine or container has for all its processes.</param>
internal readonly record struct MemoryBudget(long ProcessBytes, long MachineBytes)
{
    /// <summary>A device of the smallest protocol, with its actor and one pending event.</summary>
    private const int LeastBytesOfADevice = 1100;

    /// <summary>What the actor systems, the links and the buffers take before any device is made.</summary>
    private const int BytesOfAProcess = 50_000_000;

    public static MemoryBudget OfThisProcess => GC.GetGCMemoryInfo() is var info
        ? new(info.TotalAvailableMemoryBytes, info.HighMemoryLoadThresholdBytes)
        : default;

    /// <summary>What its devices took at the last collection.</summary>
    public static long HeapBytes =>
        GC.GetGCMemoryInfo() is var info ? Math.Max(0, info.HeapSizeBytes - info.FragmentedBytes - BytesOfAProcess) : 0;

    public static long LeastFor(World world) => (long)world.Roster.Count * LeastBytesOfADevice;

    /// <summary>Gives a dropped share's memory back before the next is built, so that the two never add up.</summary>
    public static void Reclaim()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > 200_000_000)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public static string Shortfall(World world, long needed, long available, int processes) => FormattableString.Invariant(
        $"{world.Roster.Count:N0} devices need at least {needed / 1e9:0.0#} GB of memory, and ")
        + (processes == 1 ? "this process may use " : $"the {processes} processes together may use ")
        + FormattableString.Invariant($"{available / 1e9:0.0#} GB. Use fewer sensors, or more machines with --nodes and --listen");

    /// <summary>What it has for devices.</summary>
    public long ShareAmong(int processesOnMachine) =>
        Math.Max(1, Math.Min(ProcessBytes, MachineBytes / processesOnMachine) - BytesOfAProcess);
}
