using System.CommandLine;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios.Yaml;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Commands;

/// <summary>The options that choose messages by device, type and time: to record, or to list.</summary>
internal sealed class FilterOptions
{
    private readonly Option<string[]> devices;
    private readonly Option<string[]> types;
    private readonly Option<string> from;
    private readonly Option<string> to;

    public FilterOptions(Command command, string prefix, string verb)
    {
        devices = new($"{prefix}device") { Description = $"{verb} only messages from or to this device, label or group; may be repeated", HelpName = "ID" };
        types = new($"{prefix}type") { Description = $"{verb} only messages of this type; may be repeated", HelpName = "T" };
        from = new($"{prefix}from") { Description = $"{verb} only messages sent at or after this time, such as 90 or '1.5 min'", HelpName = "T" };
        to = new($"{prefix}to") { Description = $"{verb} only messages sent at or before this time", HelpName = "T" };
        Array.ForEach<Option>([devices, types, from, to], command.Add);
    }

    public TraceFilter Read(ParseResult parsed, Scene scene, Func<string, DeviceId?> byLabel)
    {
        var filter = new TraceFilter
        {
            Types = [.. (parsed.GetValue(types) ?? []).Select(type => Known(type, scene))],
            From = parsed.Read(from, Quantity.ParseTime),
            To = parsed.Read(to, Quantity.ParseTime),
        };
        if (filter.To < filter.From)
        {
            throw new InputException($"{to.Name}: {filter.To} is before {from.Name} {filter.From}");
        }

        try
        {
            return filter.WithDevices(parsed.GetValue(devices) ?? [], new Roster(scene.Sensors, scene.Vehicles, scene.Sinks), byLabel);
        }
        catch (InputException error)
        {
            throw new InputException($"{devices.Name}: {error.Message}");
        }
    }

    private string Known(string type, Scene scene)
    {
        var shared = MessageTypes.In(typeof(Died).Assembly).Where(known => known.IsPublic).Select(known => known.Name);
        var names = scene.Types.Union(shared).ToArray();
        return Array.Find(names, name => name.Equals(type, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{types.Name}: {scene.Protocol} has no type '{type}'; {Keys.Suggest(type, names)}");
    }
}
