using Wrsn.Actors.Engine.Faults;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>What the cells of one host have in common. It changes only while none of them runs.</summary>
internal sealed class HostContext
{
    public HostContext(Scenario scenario, Cut cut, BodyIndex standing)
    {
        var world = scenario.World;
        Scenario = scenario;
        Cut = cut;
        Standing = standing;
        Propagation = new Propagation(world);
        Lookahead = new Lookahead(world, Propagation.Longest);
        MessageFaults = new MessageFaults(scenario.Faults);
        DeviceKey = Keyed.Of(world.Seed, "device");
    }

    public Scenario Scenario { get; }

    public Cut Cut { get; }

    public BodyIndex Standing { get; }

    public Propagation Propagation { get; }

    public Lookahead Lookahead { get; }

    public MessageFaults MessageFaults { get; }

    /// <summary>Keys the devices' own random numbers.</summary>
    public ulong DeviceKey { get; }

    public bool TracingMessages { get; set; }
}
