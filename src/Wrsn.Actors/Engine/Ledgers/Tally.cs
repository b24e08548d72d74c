using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>The closing accounts of some devices. Tallies add up to the same whatever their order.</summary>
internal struct Tally
{
    public ulong Fingerprint;
    public MessageCounts Messages;
    public ChannelUse Channel;
    public ExactSum Initial;
    public ExactSum Remaining;
    public ExactSum Harvested;
    public ExactSum Charged;
    public ExactSum Refilled;
    public ExactSum Spilled;
    public ExactSum SensorsSpent;
    public ExactSum SensorsSpentOnData;
    public ExactSum VehiclesSpent;
    public ExactSum ControlJoules;
    public ExactSum TravelMetres;
    public ExactSum SecondsEmpty;
    public long EverEmpty;
    public Time? FirstDeath;
    public long SensorsWithData;
    public long GeneratedBits;

    public static Tally operator +(Tally a, Tally b) => new()
    {
        Fingerprint = a.Fingerprint + b.Fingerprint,
        Messages = a.Messages + b.Messages,
        Channel = a.Channel + b.Channel,
        Initial = a.Initial + b.Initial,
        Remaining = a.Remaining + b.Remaining,
        Harvested = a.Harvested + b.Harvested,
        Charged = a.Charged + b.Charged,
        Refilled = a.Refilled + b.Refilled,
        Spilled = a.Spilled + b.Spilled,
        SensorsSpent = a.SensorsSpent + b.SensorsSpent,
        SensorsSpentOnData = a.SensorsSpentOnData + b.SensorsSpentOnData,
        VehiclesSpent = a.VehiclesSpent + b.VehiclesSpent,
        ControlJoules = a.ControlJoules + b.ControlJoules,
        TravelMetres = a.TravelMetres + b.TravelMetres,
        SecondsEmpty = a.SecondsEmpty + b.SecondsEmpty,
        EverEmpty = a.EverEmpty + b.EverEmpty,
        FirstDeath = Earlier(a.FirstDeath, b.FirstDeath),
        SensorsWithData = a.SensorsWithData + b.SensorsWithData,
        GeneratedBits = a.GeneratedBits + b.GeneratedBits,
    };

    /// <summary>Closes a cell's books, and adds to <paramref name="held"/> every reading in a device, a timer or the air.</summary>
    public static Tally Close(Cell cell, Time end, List<Reading> held)
    {
        var encoder = new PlainWriter { Readings = held };
        cell.MoveClockTo(end);

        // The queue's own order follows the cut, and what is in flight goes into the fingerprint.
        var inFlight = cell.Queued
            .Where(queued => queued.Kind is EventKind.Arrival or EventKind.LateDelivery or EventKind.Radio);
        foreach (var queued in inFlight.OrderBy(queued => (queued.At, queued.Order)))
        {
            cell.Medium.LeaveInFlight(queued);
        }

        var inRadios = cell.Bodies.SelectMany(cell.Medium.Close);
        foreach (var message in cell.Queued.Select(queued => queued.Payload).Concat(inRadios))
        {
            encoder.Reset();
            encoder.Write(message);
        }

        var tally = new Tally { Messages = cell.Counts };
        foreach (var body in cell.Bodies)
        {
            cell.Power.Close(body);
            encoder.Reset();
            encoder.WriteFields(body.Device);
            encoder.WriteDouble(body.Battery.Level);
            encoder.Write(body.PositionAt(end));
            encoder.Write(body.Chassis?.WhenDone);
            tally.Fingerprint += Keyed.Mix(encoder.Hash, body.Number, (long)body.Hash);
            tally.Add(body, end);
        }

        return tally;
    }

    private static Time? Earlier(Time? a, Time? b) => a is null || b < a ? b : a;

    private void Add(Body body, Time end)
    {
        var battery = body.Battery;
        Initial += battery.Initial;
        Remaining += battery.Level;
        ControlJoules += body.ControlJoules;
        if (body is Station station)
        {
            Channel += station.Use;
        }

        if (body.Chassis is { } chassis)
        {
            Refilled += battery.Charged;
            VehiclesSpent += battery.Spent;
            TravelMetres += chassis.MetresUntil(end);
            return;
        }

        Harvested += battery.Harvested;
        Charged += battery.Charged;
        Spilled += battery.Spilled;
        SensorsSpent += battery.Spent;
        SensorsSpentOnData += body.Meter.Data;
        if (body.Outages is { } outages)
        {
            EverEmpty++;
            FirstDeath = Earlier(FirstDeath, outages.First);
            SecondsEmpty += (outages.Before + (body.Empty ? end - outages.Last : Time.Zero)).Seconds;
        }

        SensorsWithData += body.SensedBits > 0 ? 1 : 0;
        GeneratedBits += body.SensedBits;
    }
}
