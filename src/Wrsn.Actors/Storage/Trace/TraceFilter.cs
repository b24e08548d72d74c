using System.Text.Json.Serialization;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>Chooses messages or events, to record or to list. An empty list leaves nothing out; all the parts must agree.</summary>
internal sealed record TraceFilter
{
    private static readonly Dictionary<string, DeviceKind> Groups =
        Enum.GetValues<DeviceKind>().ToDictionary(kind => DeviceId.NameOf(kind) + "s", StringComparer.OrdinalIgnoreCase);

    public static TraceFilter None { get; } = new();

    /// <summary>Either end of a message.</summary>
    public ImmutableArray<DeviceId> Devices { get; init; } = [];

    /// <summary>Whole kinds, as well as <see cref="Devices"/>.</summary>
    public ImmutableArray<DeviceKind> Kinds { get; init; } = [];

    public ImmutableArray<string> Types { get; init; } = [];

    /// <summary>Types to leave out of a listing.</summary>
    [JsonIgnore]
    public ImmutableArray<string> HiddenTypes { get; init; } = [];

    public ImmutableArray<string> Outcomes { get; init; } = [];

    /// <summary>The first time of sending.</summary>
    public Time? From { get; init; }

    /// <summary>The last time of sending.</summary>
    public Time? To { get; init; }

    [JsonIgnore]
    public bool AnyDevice => Devices.IsEmpty && Kinds.IsEmpty;

    [JsonIgnore]
    public bool KeepsAll => AnyDevice && Types.IsEmpty && Outcomes.IsEmpty && From is null && To is null;

    /// <summary>Takes devices by name, by the label from a position file, or by kind, such as <c>vehicles</c>.</summary>
    public TraceFilter WithDevices(IEnumerable<string> names, Roster roster, Func<string, DeviceId?> byLabel) => this with
    {
        Kinds = [.. names.Where(Groups.ContainsKey).Select(name => Groups[name])],
        Devices = [.. names.Where(name => !Groups.ContainsKey(name)).Select(name => DeviceId.TryParse(name) is { } id && roster.Has(id)
            ? id
            : byLabel(name) ?? throw new InputException(
                $"there is no device '{name}'; the run has {roster.Sensors} sensors, {roster.Vehicles} vehicles and {roster.Sinks} sinks, "
                + $"named from sensor-0, vehicle-0 and sink-0; groups are {string.Join(", ", Groups.Keys)}"))],
    };

    public bool Keeps(DeviceId device) => AnyDevice || Kinds.Contains(device.Kind) || Devices.Contains(device);

    public bool Keeps(string type, Time time) =>
        !(time < From) && !(time > To) && (Types.IsEmpty || Types.Contains(type, StringComparer.OrdinalIgnoreCase));

    /// <summary>The message with only its chosen receivers; null if none is left.</summary>
    public StoredMessage? Narrow(StoredMessage message, Roster roster) =>
        !Keeps(message.Type, message.Sent) || HiddenTypes.Contains(message.Type)
            || !(Outcomes.IsEmpty || Outcomes.Contains(message.Outcome)) ? null
        : Keeps(roster.IdOf(message.Sender)) ? message
        : Array.FindAll(message.Receivers, receiver => Keeps(roster.IdOf(receiver))) is { Length: > 0 } left ? message with { Receivers = left }
        : null;
}
