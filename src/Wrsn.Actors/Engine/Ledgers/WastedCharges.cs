using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>Charges that began out of range, of which a sensor gets nothing.</summary>
internal sealed class WastedCharges
{
    private (Time At, DeviceId Vehicle, Point Position, DeviceId Sensor) first;
    private long count;

    public void Note(Observation seen, ChargeStarted charge)
    {
        if (count++ == 0)
        {
            first = (seen.Time, seen.Device, seen.Position, charge.Sensor);
        }
    }

    public IEnumerable<string> Notices() => count == 0 ? [] :
    [
        $"{(count == 1 ? "A charge" : $"{count} charges")} began out of range (vehicles.charge_range), so the energy was wasted. "
        + $"The first was {first.Vehicle}'s of {first.Sensor}, at {first.At} from {first.Position}. "
        + "Charge ends a drive, so call it when the message given to DriveTo arrives.",
    ];
}
