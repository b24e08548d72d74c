using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>The keys under <c>protocol</c> in a scenario. An enum setting named <c>Variant</c> is the protocol's variant.</summary>
public record ProtocolSettings
{
    [Setting("The protocol to run. Its preset gives every other key its default.")]
    internal string Name { get; init; } = "";

    [Setting("The compiled assembly that holds your own protocol or scheduler.")]
    internal InputFile? Assembly { get; init; }

    /// <summary>The class from that assembly that a built-in protocol runs, such as a scheduler.</summary>
    internal virtual Type? UserType => null;

    /// <summary>Names what cannot work in this scenario: each a dotted key, such as <c>vehicles.count</c>, and the cause.</summary>
    public virtual IEnumerable<(string Key, string Problem)> Check(World world) => [];

    /// <summary>
    /// The bits a second that the sensors would together send to one place, if that is known beforehand.
    /// The user is told at the start if a shared channel cannot carry them.
    /// </summary>
    public virtual double? OfferedBitRate(World world) => null;
}

/// <summary>A protocol: its name and the devices that run it. Derive from <see cref="Protocol{TSettings}"/>.</summary>
public abstract class Protocol
{
    private protected Protocol()
    {
    }

    /// <summary>What <c>protocol.name</c> calls it.</summary>
    public abstract string Name { get; }

    /// <summary>The YAML of its default scenario. By default, the embedded resource <c>NAME.yaml</c> if there is one.</summary>
    public virtual string Preset
    {
        get
        {
            using var reader = new StreamReader(GetType().Assembly.GetManifestResourceStream(Name + ".yaml") ?? Stream.Null);
            return reader.ReadToEnd();
        }
    }

    /// <summary>Messages that the link's acknowledgement has replaced. A fault that names one strikes that.</summary>
    internal virtual string[] FormerAcks => [];

    internal abstract Type SettingsType { get; }

    internal abstract Device? Create(DeviceId id, ProtocolSettings settings);

    internal abstract Observer? CreateObserver(ProtocolSettings settings);
}

/// <summary>A protocol whose scenario keys are the settings of <typeparamref name="TSettings"/>.</summary>
public abstract class Protocol<TSettings> : Protocol
    where TSettings : ProtocolSettings, new()
{
    internal sealed override Type SettingsType => typeof(TSettings);

    internal sealed override Device? Create(DeviceId id, ProtocolSettings settings)
    {
        try
        {
            return id.Kind switch
            {
                DeviceKind.Sensor => NewSensor((TSettings)settings),
                DeviceKind.Vehicle => NewVehicle((TSettings)settings, id.Index),
                _ => NewSink((TSettings)settings),
            };
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new RunException($"{Name} failed to make {id}: {AuthorErrors.Explain(error, this)}", error);
        }
    }

    internal sealed override Observer? CreateObserver(ProtocolSettings settings)
    {
        try
        {
            return NewObserver((TSettings)settings);
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new RunException($"{Name} failed to make its observer: {AuthorErrors.Explain(error, this)}", error);
        }
    }

    protected abstract Sensor<TSettings> NewSensor(TSettings settings);

    /// <summary>Null if the protocol has no vehicles.</summary>
    protected virtual Vehicle<TSettings>? NewVehicle(TSettings settings, int index) => null;

    /// <summary>Null if the protocol has no sink.</summary>
    protected virtual Sink<TSettings>? NewSink(TSettings settings) => null;

    /// <summary>Null if the metrics and invariants that all protocols share are enough.</summary>
    protected virtual Observer<TSettings>? NewObserver(TSettings settings) => null;
}
