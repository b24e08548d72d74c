using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Actors.Scenarios;

/// <summary>Checks a scenario's faults against its devices and messages.</summary>
internal sealed class FaultSchedule(World world, Protocol protocol, Node tree)
{
    private static readonly Printer Lines = new(withUnits: true, (_, file) => file.Path);
    private static readonly string[] MessageSelectors = ["until", "device", "from", "to", "link", "type", "area", "share"];

    private static readonly Dictionary<string, DeviceSet> Groups = new(StringComparer.OrdinalIgnoreCase)
    {
        ["all"] = DeviceSet.All,
        ["sensors"] = new([DeviceKind.Sensor], []),
        ["vehicles"] = new([DeviceKind.Vehicle], []),
        ["sinks"] = new([DeviceKind.Sink], []),
    };

    /// <summary>A fault as one line of YAML.</summary>
    public static string Describe(FaultSettings fault) => Lines.ToLine(fault);

    /// <summary>The message types that a protocol declares: those in its namespace or below it. And those of networking.</summary>
    public static IEnumerable<Type> MessageTypesOf(Protocol protocol) => MessageTypes.In(protocol.GetType().Assembly)
        .Where(type => protocol.GetType().Assembly != typeof(Protocol).Assembly || $"{type.Namespace}.".StartsWith($"{protocol.GetType().Namespace}.", StringComparison.Ordinal))
        .Concat(MessageTypes.In(typeof(Chatter).Assembly).Where(type => type.IsAssignableTo(typeof(Chatter))));

    public ImmutableArray<Fault> Resolve(ImmutableArray<FaultSettings> faults)
    {
        var timesSeen = new Dictionary<string, int>();
        return [.. faults.Select((fault, index) =>
        {
            var text = Describe(fault);
            timesSeen[text] = timesSeen.GetValueOrDefault(text) + 1;
            return Resolve(fault, tree.Find("faults") is Sequence ? $"faults.{index}" : "faults", Keyed.Mix(Keyed.Of(world.Seed, text), timesSeen[text]));
        })];
    }

    private static string[] OptionsOf(FaultKind kind) => kind switch
    {
        FaultKind.Loss => MessageSelectors,
        FaultKind.BurstLoss => [.. MessageSelectors, "burst"],
        FaultKind.Delay or FaultKind.Duplicate or FaultKind.Reorder => [.. MessageSelectors, "jitter"],
        FaultKind.Partition => ["until", "to", "type", "area", "share", "one_way"],
        FaultKind.Jam => ["until", "type"],
        FaultKind.Crash => ["restart", "until", "area", "share"],
        FaultKind.Drain => ["amount", "area", "share"],
        FaultKind.Drift => ["until", "rate", "area", "share"],
        _ => ["until", "area", "share"],
    };

    private Fault Resolve(FaultSettings fault, string path, ulong key)
    {
        var kind = KindOf(path);
        var name = Names.Key(kind.ToString());
        var struck = new[] { fault.Partition, fault.Crash, fault.Pause, fault.Drain, fault.Breakdown, fault.Drift }.FirstOrDefault(names => !names.IsEmpty);
        var devices = struck.IsDefault ? Select(fault.Device, $"{path}.device") : Select(struck, $"{path}.{name}");
        if (kind == FaultKind.Breakdown && !devices.Kinds.Contains(DeviceKind.Vehicle) && devices.Ids.All(id => id.Kind != DeviceKind.Vehicle))
        {
            throw tree.Error($"{path}.{name}", "only vehicles break down");
        }

        return new Fault(kind, key, fault.At, EndOf(fault, kind, path))
        {
            Devices = devices,
            Senders = Select(fault.From, $"{path}.from"),
            Receivers = Select(fault.To, $"{path}.to"),
            Link = fault.Link switch
            {
                [] => null,
                [var a, var b] => (Find(a, $"{path}.link"), Find(b, $"{path}.link")),
                _ => throw tree.Error($"{path}.link", "expected two devices, such as [sensor-1, sensor-2]"),
            },
            Types = [.. fault.Type.SelectMany(type => FindTypes(type, $"{path}.type"))],
            Area = fault.Jam ?? fault.Area,
            Share = fault.Share ?? 1,
            Strength = fault.Loss ?? fault.BurstLoss ?? fault.Duplicate ?? fault.Reorder ?? (kind == FaultKind.Drift ? fault.Rate ?? 0.01 : fault.Amount ?? 1),
            Span = fault.Delay ?? (kind == FaultKind.BurstLoss ? fault.Burst ?? Time.FromSeconds(1) : Time.Zero),
            Jitter = fault.Jitter ?? (kind == FaultKind.Delay ? Time.Zero : world.Radio.Latency * 10),
            OneWay = fault.OneWay,
        };
    }

    private FaultKind KindOf(string path)
    {
        var kinds = Enum.GetValues<FaultKind>().ToDictionary(kind => Names.Key(kind.ToString()));
        var given = ((Mapping)tree.Find(path)!).Entries.Where(entry => entry.Value is not (Scalar { Text: null } or Sequence { Items: [] }))
            .Select(entry => entry.Key).ToArray();
        if (given.Where(kinds.ContainsKey).ToArray() is not [var name])
        {
            throw tree.Error(path, $"a fault needs exactly one of {string.Join(", ", kinds.Keys)}");
        }

        var options = OptionsOf(kinds[name]);
        return given.Except([name, "at", .. options]).FirstOrDefault() is { } stray
            ? throw tree.Error($"{path}.{stray}", $"does not go with {name}, which takes at, {string.Join(", ", options)}")
            : kinds[name];
    }

    private Time EndOf(FaultSettings fault, FaultKind kind, string path) => fault switch
    {
        _ when kind == FaultKind.Drain => fault.At,
        { Until: not null, Restart: not null } => throw tree.Error($"{path}.restart", "give restart or until, not both"),
        { Until: null } when kind == FaultKind.Pause => throw tree.Error(path, "a pause needs until; a device that never wakes is a crash"),
        _ when (fault.Until ?? fault.Restart) <= fault.At =>
            throw tree.Error($"{path}.{(fault.Until is null ? "restart" : "until")}", $"must be after the fault's start at {fault.At}"),
        _ => fault.Until ?? fault.Restart ?? Time.Never,
    };

    private DeviceSet Select(ImmutableArray<string> names, string key) => names.IsEmpty
        ? DeviceSet.All
        : new DeviceSet(
            [.. names.Where(Groups.ContainsKey).SelectMany(name => Groups[name].Kinds)],
            [.. names.Where(name => !Groups.ContainsKey(name)).Select(name => Find(name, key))]);

    private DeviceId Find(string name, string key)
    {
        var roster = world.Roster;
        return DeviceId.TryParse(name) is { } id && roster.Has(id) ? id
            : world.Layout.Labels.IndexOf(name) is >= 0 and var sensor ? DeviceId.Sensor(sensor)
            : throw tree.Error(key, $"there is no device '{name}'; this scenario has {roster.Sensors} sensors, {roster.Vehicles} vehicles and "
                + $"{roster.Sinks} sinks, named from sensor-0, vehicle-0 and sink-0; groups are {string.Join(", ", Groups.Keys)}");
    }

    private Type[] FindTypes(string name, string key) =>
        protocol.FormerAcks.Contains(name, StringComparer.OrdinalIgnoreCase) ? FindTypes("Ack", key) :
        MessageTypesOf(protocol).Where(type => type.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() is { Length: > 0 } types
            ? types
            : throw tree.Error(key, $"{protocol.Name} has no message '{name}'; {Keys.Suggest(name, MessageTypesOf(protocol).Select(type => type.Name))}");
}
