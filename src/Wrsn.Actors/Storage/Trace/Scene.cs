using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>What a map needs of a scenario. The trace holds it, so that reading a run never loads the run's protocol.</summary>
internal sealed record Scene(
    string Protocol, string? Variant, long Seed, Time? DurationS, int Sensors, int Vehicles, int Sinks, Box Field, double RangeM, double ControlRangeM,
    double SensingRangeM, double SensorBatteryJ, double VehicleBatteryJ, ImmutableArray<Point> Targets, ImmutableArray<SceneFault> Faults,
    ImmutableArray<string> Types)
{
    /// <summary>
    /// Those of the types that only the networking layers send. A trace from before those layers has none.
    /// </summary>
    public ImmutableArray<string> Chatter { get; init; } = [];

    public static Scene Of(Scenario scenario)
    {
        var (world, roster) = (scenario.World, scenario.World.Roster);
        var byName = FaultSchedule.MessageTypesOf(scenario.Protocol).ToLookup(type => type.Name);
        var types = byName.Select(named => named.Key).Order(StringComparer.Ordinal).ToArray();
        return new Scene(
            scenario.Protocol.Name, scenario.Variant, world.Seed, scenario.Settings.Duration, roster.Sensors, roster.Vehicles, roster.Sinks,
            Box.Of(world.Field), world.Radio.Range, world.Radio.ControlRange, world.SensingRange, world.Sensors.Battery, world.Vehicles.Battery,
            world.Targets, [.. scenario.Faults.Zip(scenario.Settings.Faults, (fault, written) =>
                SceneFault.Of(fault, written, roster))], [.. types])
        {
            // A trace knows only names, so one that the protocol uses as well is never hidden.
            Chatter = [.. types.Where(name => byName[name].All(type => type.IsAssignableTo(typeof(Chatter))))],
        };
    }
}

internal sealed record Box(double X, double Y, double Width, double Height)
{
    public static Box Of(Area area) => new(area.X, area.Y, area.Width, area.Height);
}

/// <summary>A fault of the scenario, with the area, link or single devices that it names, by number.</summary>
internal sealed record SceneFault(string Kind, string Text, Time FromS, Time? UntilS, Box? Area, ImmutableArray<int> Link, ImmutableArray<int> Devices)
{
    public static SceneFault Of(Fault fault, FaultSettings written, Roster roster) => new(
        Names.Value(fault.Kind),
        FaultSchedule.Describe(written),
        fault.From,
        fault.Until < Time.Never ? fault.Until : null,
        fault.Area is { } area ? Box.Of(area) : null,
        fault.Link is var (a, b) ? [roster.NumberOf(a), roster.NumberOf(b)] : [],
        [.. fault.Devices.Ids.Union(fault.Senders.Ids).Union(fault.Receivers.Ids).Select(roster.NumberOf).Order()]);
}
