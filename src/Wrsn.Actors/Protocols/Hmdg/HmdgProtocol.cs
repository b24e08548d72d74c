using Wrsn.Actors.Devices;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>
/// Heuristic mobile data gathering, after Ma, Shi, Gu and Wang (2020), doi:10.1177/1550147720907052.
/// It is a reconstruction from the paper's prose: the formulas are ours, so they carry no equation numbers.
/// </summary>
internal sealed class HmdgProtocol : Protocol<HmdgSettings>
{
    public override string Name => "hmdg";

    internal override string[] FormerAcks => ["Accepted", "Receipt"];

    protected override Sensor<HmdgSettings> NewSensor(HmdgSettings settings) => new HmdgSensor();

    protected override Vehicle<HmdgSettings> NewVehicle(HmdgSettings settings, int index) => new HmdgVehicle();

    protected override Sink<HmdgSettings> NewSink(HmdgSettings settings) => new HmdgSink();

    protected override Observer<HmdgSettings> NewObserver(HmdgSettings settings) => new HmdgObserver();
}
