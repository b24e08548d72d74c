using Wrsn.Actors.Devices;
using Wrsn.Actors.Protocols.OnDemand.Recorded;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// The field's common model: sensors ask for charge, and a scheduler at the sink dispatches the chargers.
/// </summary>
internal sealed class OnDemandProtocol : Protocol<OnDemandSettings>
{
    public override string Name => "on-demand";

    protected override Sensor<OnDemandSettings> NewSensor(OnDemandSettings settings) => new OnDemandSensor();

    protected override Vehicle<OnDemandSettings> NewVehicle(OnDemandSettings settings, int index) =>
        new OnDemandVehicle();

    protected override Sink<OnDemandSettings> NewSink(OnDemandSettings settings) =>
        settings.IsRecorded ? new RecordedSink() : OnDemandSink.With(Schedulers.Create(settings));

    protected override Observer<OnDemandSettings> NewObserver(OnDemandSettings settings) => new OnDemandObserver();
}
