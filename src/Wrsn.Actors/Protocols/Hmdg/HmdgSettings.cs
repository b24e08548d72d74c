using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

internal enum HmdgVariant
{
    DistanceSensitive,
    KMeans,
    Mtsp,
    Tsp,
}

internal sealed record HmdgSettings : ProtocolSettings
{
    [Setting("How heads are shared among the vehicles, or a baseline that drives to every sensor.")]
    public HmdgVariant Variant { get; init; }

    [Setting("How many rounds. In each, one packet is collected from every sensor.", Min = 1, Max = 1e6)]
    public int Rounds { get; init; } = 1;

    [Setting("The least time from the start of one round to the start of the next. With zero, rounds follow at once.")]
    public Time RoundLength { get; init; }

    [Setting("Size of a packet.", Unit.Bits, Min = 1, Max = 1e9)]
    public long Packet { get; init; } = 4000;

    [Setting("A head with at least this many members is of level 1. It changes the level counts, never a tour.", Min = 1, Max = 1e9)]
    public int Threshold { get; init; } = 3;

    [Setting("How long a vehicle stands for each sensor of a stop.", Max = 1e6)]
    public Time UploadTime { get; init; } = Time.FromSeconds(1);

    [Setting("How long a vehicle takes to unload at the station.", Max = 1e7)]
    public Time StationTime { get; init; } = Time.FromSeconds(60);

    [Setting("How often a vehicle calls silent sensors again before it drives up to them.", Max = 100)]
    public int Retries { get; init; } = 3;

    [Setting("How often the fleet may go out in one round. Later passes fetch what the first one missed.", Min = 1, Max = 100)]
    public int Passes { get; init; } = 3;

    [Setting(
        "With the log-distance radio, stops keep this many deviations of the shadowing inside the range.", Max = 3)]
    public double Margin { get; init; } = 2;

    public bool UsesMeetingPoints => Variant is HmdgVariant.DistanceSensitive or HmdgVariant.KMeans;

    /// <summary>The paper's r, less the fade margin. A sensor must both hear the beacon and be heard.</summary>
    public double PlannedRange(World world) => world.Radio.LinkRange(Margin);

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if (world.Vehicles.Count == 0)
        {
            yield return ("vehicles.count", "hmdg needs at least one vehicle, as sensors never relay");
        }

        if (world.Radio.TransmitCost((double)Packet * world.SensorCount, 0) > world.Vehicles.Battery / 2)
        {
            yield return ("vehicles.battery", "handing one round's packets to the sink would take over half of it");
        }

        if (RoundLength.Seconds * Rounds > Time.Never.Seconds / 2)
        {
            yield return ("protocol.round_length", "that many rounds of this length last over 36 years");
        }
    }
}
