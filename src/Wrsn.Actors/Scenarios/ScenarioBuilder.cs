using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios.Files.Positions;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios;

/// <summary>What a scenario is made from, before its preset and overrides are applied.</summary>
/// <param name="Document">The user's YAML.</param>
/// <param name="ReadFile">Reads a file that it names.</param>
/// <param name="Protocol">A protocol that the caller supplies, in place of one found by name.</param>
internal sealed record ScenarioSource(Node Document, Func<string, InputFile> ReadFile, Protocol? Protocol = null)
{
    /// <summary>Applied in order, over the document.</summary>
    public ImmutableArray<Func<Node, Node>> Overrides { get; init; } = [];

    public ScenarioSource With(IEnumerable<string> assignments) =>
        this with { Overrides = [.. Overrides, .. assignments.Select(assignment => new Func<Node, Node>(tree => Layers.Set(tree, assignment)))] };

    public Node Over(Node? preset) =>
        Overrides.Aggregate(Layers.Merge(preset, Document.IsNull ? new Mapping(Document.Place, []) : Document), (tree, change) => change(tree));
}

/// <summary>Turns a source into a validated scenario.</summary>
internal static class ScenarioBuilder
{
    public static Scenario Build(ScenarioSource source, int? layoutDraw = null)
    {
        var protocol = source.Protocol ?? FindProtocol(source);
        MessageTypes.Register(protocol.GetType().Assembly);

        var presetPlace = new Place($"preset {protocol.Name}", 1, "");
        var preset = Layers.Merge(null, YamlReader.Read(protocol.Preset, presetPlace));
        var tree = source.Over(preset);
        var settings = Bind(tree, source, protocol);
        if (settings.Sensors is { Figures: FileFigures.Applied, File: not null })
        {
            var figures = NetworkFigures.Read(settings.Sensors);
            tree = (source with { Overrides = [below => Layers.Merge(below, figures), .. source.Overrides] })
                .Over(preset);
            settings = Bind(tree, source, protocol);
            settings = settings with { Sensors = settings.Sensors with { Figures = FileFigures.Copied } };
        }

        List<string> notices =
            [.. ProtocolReview.Of(protocol, settings.Protocol, hasOwnAssembly: source.Protocol is null)];
        var world = BuildWorld(settings, protocol, tree, source.Over(null), notices, layoutDraw);
        var problems = CheckWorld(world).Concat(ChannelReview.Problems(settings.Radio));
        foreach (var (key, problem) in problems.Concat(settings.Protocol.Check(world)))
        {
            throw tree.Error(key, problem);
        }

        var filledIn = settings with
        {
            Field = world.Field,
            Sink = settings.Sink with { At = world.SinkPosition },
            Sensors = settings.Sensors is { File: null, Grid: null } ? settings.Sensors with { Count = world.SensorCount } : settings.Sensors,
            Targets = world.Layout.Targets.IsEmpty ? settings.Targets : settings.Targets with { At = world.Targets, Count = world.Targets.Length },
            Vehicles = settings.Vehicles with { ChargeRange = world.ChargeRange },
        };
        notices.AddRange(ChannelReview.Notices(settings, world));
        var faults = new FaultSchedule(world, protocol, tree).Resolve(settings.Faults);
        return new Scenario(source, filledIn, protocol, world, faults, [.. notices, .. LateFaults(settings)]);
    }

    private static ScenarioSettings Bind(Node tree, ScenarioSource source, Protocol protocol) =>
        new Binder(source.ReadFile, type => type == typeof(ProtocolSettings) ? protocol.SettingsType : type)
            .Bind<ScenarioSettings>(
                Layers.Set(tree, "protocol.name", new Scalar(tree.PlaceOf("protocol.name"), protocol.Name)));

    private static IEnumerable<string> LateFaults(ScenarioSettings settings) => settings.Faults
        .Where(fault => fault.At >= settings.Duration)
        .Select(fault =>
            $"The fault {FaultSchedule.Describe(fault)} starts {(fault.At > settings.Duration ? "after" : "at")} "
            + $"the end of the run, at {settings.Duration}, and has no effect; lower its 'at' or raise the duration.");

    private static Protocol FindProtocol(ScenarioSource source)
    {
        var tree = source.Over(null);
        var known = ProtocolCatalog.BuiltIn;
        if (tree.Find("protocol.assembly") is Scalar { Text: { } path } assembly)
        {
            try
            {
                known = [.. ProtocolCatalog.In(source.ReadFile(Path.Combine(assembly.Place.Folder, path))), .. known];
            }
            catch (Exception error) when (error is FormatException or InputException)
            {
                throw tree.Error("protocol.assembly", error.Message + (error is InputException ? "; has its project been built?" : ""));
            }
        }

        var names = known.Select(protocol => protocol.Name);
        return tree.Find("protocol.name") is Scalar { Text: { } name }
            ? known.FirstOrDefault(protocol => protocol.Name == name) ?? throw tree.Error("protocol.name", $"unknown protocol '{name}'; {Keys.Suggest(name, names)}")
            : throw tree.Error("protocol.name", $"a scenario must name its protocol: {string.Join(", ", names)}");
    }

    private static World BuildWorld(
        ScenarioSettings settings, Protocol protocol, Node tree, Node written, List<string> notices, int? layoutDraw)
    {
        if (settings.Vehicles.Count > 0 && protocol.Create(DeviceId.Vehicle(0), settings.Protocol) is null)
        {
            throw tree.Error("vehicles.count", $"{protocol.Name} has no vehicles");
        }

        var placement = new Placement(settings, tree, written, notices, layoutDraw);
        var (layout, field) = placement.Sensors();
        return new World
        {
            Seed = settings.Seed,
            Duration = settings.Duration ?? Time.Never,
            Field = field,
            SinkPosition = placement.Sink(layout, field),
            Radio = settings.Radio.ForPayload(),
            Sensors = settings.Sensors,
            Vehicles = settings.Vehicles,
            Targets = placement.Targets(layout, field),
            SensingRange = settings.Targets.Range,
            Layout = layout,
            Roster = new Roster(layout.Count, settings.Vehicles.Count, protocol.Create(DeviceId.Sink, settings.Protocol) is null ? 0 : 1),
            Sunlight = settings.Harvest is { } harvest ? Harvesting.Resolve(harvest, settings.Duration, tree, notices) : null,
        };
    }

    private static IEnumerable<(string Key, string Problem)> CheckWorld(World world)
    {
        if (world.Sensors.Cutoff >= world.Sensors.Battery)
        {
            yield return ("sensors.cutoff", $"must be below the battery's capacity of {Quantity.Format(world.Sensors.Battery, Unit.Joules)}");
        }

        if (LinksOf(world) is > Limits.Links and var links)
        {
            yield return ("radio.range", $"the sensors would have about {links:0.#e0} links, above the limit of {Limits.Links:0e0}; shorten the range or spread them out");
        }

        if (world.Sensors.Cutoff >= world.Sensors.Battery * world.Sensors.BatteryShare.Least)
        {
            yield return ("sensors.battery_share", "leaves some batteries no more than sensors.cutoff");
        }

        foreach (var (sensor, joules) in world.Layout.Batteries.Index())
        {
            if (joules > world.Sensors.Battery || joules <= world.Sensors.Cutoff)
            {
                var given = $"the capacity of {Quantity.Format(joules!.Value, Unit.Joules)} "
                    + $"that the position file gives {world.Layout.LabelOf(sensor)}";
                yield return joules > world.Sensors.Battery
                    ? ("sensors.battery", $"is that of the largest battery, but is less than {given}")
                    : ("sensors.cutoff", $"must be below {given}");
            }
        }

        foreach (var (sensor, energy) in world.Layout.Energies.Index()
            .Where(item => item.Item > world.BatteryOf(item.Index)))
        {
            yield return ("sensors.battery", FormattableString.Invariant($"is less than the {energy} J that the position file gives {world.Layout.LabelOf(sensor)}"));
        }
    }

    /// <summary>Estimated from a few sensors, because counting is the very work that the limit guards against.</summary>
    private static double LinksOf(World world)
    {
        const int Probes = 16;
        const int MostCompared = 250_000;
        var (layout, range) = (world.Layout, world.Radio.ControlRange);
        var compared = Math.Min(layout.Count, MostCompared);
        var (random, heard) = (new RandomNumbers(0, "links", 0), 0L);
        for (var probe = 0; probe < Probes && (long)layout.Count * layout.Count > Limits.Links; probe++)
        {
            var centre = layout.PositionOf(random.Below(layout.Count));
            for (var other = 0; other < compared; other++)
            {
                var sensor = compared == layout.Count ? other : random.Below(layout.Count);
                heard += centre.IsWithin(range, layout.PositionOf(sensor)) ? 1 : 0;
            }
        }

        return (double)heard / Probes / compared * layout.Count * layout.Count;
    }
}
