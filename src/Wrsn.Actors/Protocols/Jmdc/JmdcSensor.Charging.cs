using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A sensor's requests. They climb the tree to a sensor by the starting point, which holds them until a charger is there.</summary>
internal partial class JmdcSensor
{
    private readonly SortedDictionary<int, Time> heldRequests = [];
    private readonly SortedSet<(int Sensor, Time AsOf)> relayed = [];

    /// <summary>The battery level at which this sensor asked, while it waits.</summary>
    [Durable]
    private double? askedAt;

    private bool askedLately;
    private double threshold;

    /// <summary>What control messages took from the battery in the last cycle, and in all before this one.</summary>
    private double cycleControlJoules;
    private double earlierControlJoules;
    private DeviceId? charger;
    private Time chargerLeaseEnd;

    private void OnChargingMessage(Message message)
    {
        switch (message)
        {
            case BatteryLow when askedAt is null:
                (askedAt, askedLately) = (Energy, true);
                Report(new Requested(threshold));
                Relay([new Request(Id.Index, Now)]);
                break;
            case Requests requests:
                Relay(requests.Of);
                break;
            case Poll poll when Fleet.RegionOf(Sender.Index) == (call?.Id.Region ?? home):
                (charger, chargerLeaseEnd) = (Sender, Fleet.IsCharger(Sender.Index) ? Now + poll.Lease : chargerLeaseEnd);
                HandOverRequests();
                break;
            case Acknowledged { Content: Requests taken }:
                taken.Of.Where(request => heldRequests.GetValueOrDefault(request.Sensor) == request.AsOf)
                    .ToList().ForEach(request => heldRequests.Remove(request.Sensor));
                break;
            case Offer:
                link.Send(this, Sender, new Deficit(World.BatteryOf(Id.Index) - Energy));
                break;
            case Charged:
                ReviewNeed();
                break;
        }
    }

    private void SetThreshold(Plan current, double[] spending, int rounds)
    {
        var usable = World.BatteryOf(Id.Index) - World.Sensors.Cutoff;
        cycleControlJoules = JoulesSpentOnControl - earlierControlJoules;
        earlierControlJoules = JoulesSpentOnControl;

        // The next cycle may need every round that is allowed.
        double mostRounds = Timing.MostRounds(World, Settings);
        var control = cycleControlJoules * Math.Max(1, mostRounds / Math.Max(1, rounds));
        var reserve = Settings.Threshold * usable ?? ChargingThreshold.Reserve(
            usable, Drain, spending, control, current.Length, current.ChargeWait);
        threshold = World.Sensors.Cutoff + reserve;
        WhenEnergyFallsTo(threshold, new BatteryLow());
    }

    /// <summary>The battery itself says whether a request was served, so no message has to.</summary>
    private void ReviewNeed()
    {
        if (Energy > askedAt && Energy > threshold)
        {
            askedAt = null;
            Report(new Satisfied());
            WhenEnergyFallsTo(threshold, new BatteryLow());
        }
    }

    /// <summary>Each cycle's tree carries an open request again, in case a relay or a vehicle lost it.</summary>
    private void RepeatRequest()
    {
        ReviewNeed();
        askedLately = askedAt is not null;
        if (askedLately)
        {
            Relay([new Request(Id.Index, Now)]);
        }
    }

    private void Relay(ImmutableArray<Request> requests)
    {
        if (call is null)
        {
            return;
        }

        if (parent.Kind == DeviceKind.Sensor)
        {
            // While one call's tree replaces another's, parents may form a loop. Passing each request on once ends it.
            ImmutableArray<Request> onward = [.. requests.Where(request => relayed.Add((request.Sensor, request.AsOf)))];
            if (!onward.IsEmpty)
            {
                link.Send(this, parent, new Requests(onward));
            }

            return;
        }

        foreach (var (sensor, asOf) in requests)
        {
            heldRequests[sensor] = asOf;
        }

        HandOverRequests();
    }

    private void HandOverRequests()
    {
        if (heldRequests.Count > 0 && charger is { } vehicle)
        {
            link.Send(this, vehicle, new Requests([.. heldRequests.Select(held => new Request(held.Key, held.Value))]));
        }
    }

    private sealed record BatteryLow : Message;
}
