using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>Section 4.3: take the requests at the starting point, and serve them along the shortest tour.</summary>
internal partial class JmdcVehicle
{
    private readonly SortedSet<int> requests = [];
    private readonly Queue<int> chargingTour = [];

    /// <summary>When each sensor was last charged. A request from before then is an old copy.</summary>
    private readonly SortedDictionary<int, Time> servedAt = [];

    private Time nextPoll;
    private bool awaitsDeficit;

    private double FullCharge => World.Sensors.Battery - World.Sensors.Cutoff;

    private Time FullChargeTime => Time.FromSeconds(FullCharge / World.Vehicles.ChargePower);

    /// <summary>A vehicle with both jobs charges for up to half a cycle after each tour.</summary>
    private bool MayCharge => Now < Horizon && (!Collects || Now < cycleEnd + (Settings.Cycle / 2));

    private void OnChargingMessage(Message message)
    {
        var sensor = DeviceId.Sensor(chargingTour.Peek());
        switch (message)
        {
            case Arrived:
                awaitsDeficit = true;
                link.Send(this, sensor, new Offer());
                Enter(Phase.Charging, this.SlotsOn(2 * Timing.Tries));
                break;
            case Deficit deficit when awaitsDeficit && Sender == sensor:
                Fill(sensor, deficit.Joules);
                break;
            case TimedOut:
                // A sensor that does not answer is taken to be empty.
                Fill(sensor, FullCharge);
                break;
            case ChargeFinished:
                link.Send(this, sensor, new Charged());
                servedAt[sensor.Index] = Now;
                requests.Remove(chargingTour.Dequeue());
                Next();
                break;
        }
    }

    private void AskForRequests()
    {
        (nextPoll, plan) = (Now + Settings.Cycle, null);
        flood.Send(this, new Poll(Lease), hops: 1);
        Enter(Phase.Idle, this.SlotsOn(2 * Timing.Repeats));
    }

    private void Accept(ImmutableArray<Request> heard)
    {
        var before = requests.Count;
        requests.UnionWith(heard.Where(request => request.AsOf > servedAt.GetValueOrDefault(request.Sensor)).Select(request => request.Sensor));
        if (phase == Phase.Idle && requests.Count > before)
        {
            // Others may be on their way, and can share the tour.
            Enter(Phase.Idle, this.SlotsOn(Timing.Repeats));
        }
    }

    private void BeginChargingTour()
    {
        int[] sensors = [.. requests];
        var tour = TourPlanner.Through([Position, .. sensors.Select(sensor => Map[sensor])]);
        foreach (var place in tour.Order.Skip(1))
        {
            chargingTour.Enqueue(sensors[place - 1]);
        }

        // The lease covers the whole tour and its refills, so that a busy charger is not taken for dead.
        var fleet = World.Vehicles;
        var joules = (tour.Length * fleet.MoveCost) + (sensors.Length * FullCharge / fleet.ChargeEfficiency);
        var refills = Math.Min(sensors.Length, Math.Ceiling(2 * joules / fleet.Battery));
        var detours = refills * 2 * tour.Stops.Max(place => place.DistanceTo(World.SinkPosition));
        var lease = Lease + DriveTime(tour.Length + detours) + (FullChargeTime * sensors.Length);
        flood.Send(this, new Poll(lease), hops: 1);
        Next();
    }

    private void GoCharge()
    {
        // A sensor that even a full vehicle could not visit is given up.
        while (chargingTour.TryPeek(out var sensor) && SpareAfterRefill(Map[sensor]) <= 1e-9 * World.Vehicles.Battery)
        {
            requests.Remove(chargingTour.Dequeue());
        }

        if (!chargingTour.TryPeek(out var next))
        {
            Next();
        }
        else if (Spare(Map[next]) >= Math.Min(FullCharge / World.Vehicles.ChargeEfficiency, 0.9 * SpareAfterRefill(Map[next])))
        {
            awaitsDeficit = false;
            Go(Phase.Charging, Map[next]);
        }
        else
        {
            GoRefill();
        }
    }

    private void Fill(DeviceId sensor, double joules)
    {
        awaitsDeficit = false;
        Enter(Phase.Charging);
        Charge(sensor, Math.Max(0, Math.Min(joules, Spare(Position) * World.Vehicles.ChargeEfficiency)), new ChargeFinished());
    }

    private sealed record ChargeFinished : Message;
}
