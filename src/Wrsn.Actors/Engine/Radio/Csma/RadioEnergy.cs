using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio.Csma;

/// <summary>Pays for frames: by the bit, or through a draw that follows the radio's state.</summary>
internal sealed class RadioEnergy(Cell cell)
{
    /// <summary>The world's radio has the costs of payload, and not those of bits on the air.</summary>
    private readonly RadioSettings radio = cell.Host.Scenario.Settings.Radio;
    private readonly RadioStates? states = cell.World.Radio.States;

    /// <summary>Returns the joules. The device may be down afterwards.</summary>
    public double PayToSend(Station station, bool isData, long bits, double reach) =>
        Pay(station, isData, radio.SendingJoules(bits, reach), ref station.Meter.Transmitting);

    public double PayToReceive(Station station, bool isData, long bits) =>
        Pay(station, isData, radio.ReceivingJoules(bits), ref station.Meter.Receiving);

    /// <summary>Has the draw change at the first and last bit of the frame that a device has just decided on.</summary>
    public void PlanSending(Station station)
    {
        if (states is not null && station.HasBattery)
        {
            cell.Schedule(StateChange(station, station.Sending.From));
            cell.Schedule(StateChange(station, station.Sending.Until));
        }
    }

    /// <summary>Brings a device's draw in line with its radio's state. The device may be down afterwards.</summary>
    public void Update(Station station)
    {
        var now = cell.Now.Nanoseconds;
        var watts = states is null || !station.IsUp || !station.HasBattery ? 0
            : now >= station.Sending.From && now < station.Sending.Until ? states.Sending
            : station.IsAwakeAt(now) ? states.Listening
            : states.Off;
        if (watts != station.Draw.Watts)
        {
            station.Draw = new Draw(watts, cell.Now, station.Draw.JoulesUntil(cell.Now));
            cell.Power.Rewire(station);
        }
    }

    private static Event StateChange(Station station, long at) =>
        new(at, station.NextOrder(), EventKind.Radio, station.Number, Detail: (long)RadioStep.StateChange);

    private double Pay(Station station, bool isData, double joules, ref double meter)
    {
        if (states is null)
        {
            cell.Power.PayForRadio(station, isData, joules, ref meter);
        }
        else if (station.HasBattery)
        {
            // The draw takes it from the battery. The meters only say what it was for.
            meter += joules;
            station.ControlJoules += isData ? 0 : joules;
            station.Meter.Control += isData ? 0 : joules;
        }

        return station.HasBattery ? joules : 0;
    }
}
