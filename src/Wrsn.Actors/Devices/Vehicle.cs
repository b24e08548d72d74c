using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>A device that drives in straight lines and charges sensors. It does one at a time: a new order ends the last.</summary>
public abstract class Vehicle<TSettings> : Collector<TSettings>
    where TSettings : ProtocolSettings
{
    /// <summary>Drives at the fleet's speed, and receives <paramref name="arrived"/> on getting there.</summary>
    public void DriveTo(Point destination, Message? arrived = null) => Physics.DriveTo(destination, arrived);

    /// <summary>
    /// Stands and charges a sensor for as long as it takes to offer it that many joules, then receives
    /// <paramref name="finished"/>. What does not fit its battery is wasted, as is all of it out of charging range.
    /// </summary>
    public void Charge(DeviceId sensor, double joules, Message? finished = null) => Physics.Charge(sensor, joules, finished);

    /// <summary>Ends the drive or the charge. Its message does not come.</summary>
    public void Stop() => Physics.Stop();

    /// <summary>Swaps the battery for a full one. The vehicle must be within a metre of the sink's position.</summary>
    /// <remarks>If refills take time, the next drive or charge begins only once that has passed.</remarks>
    public void Refill() => Physics.Refill();
}
