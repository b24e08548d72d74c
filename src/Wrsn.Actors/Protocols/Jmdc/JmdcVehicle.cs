using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>
/// What a vehicle does next, and how it keeps enough energy to reach the base station. A region's collector (DCV) and charger (WCV)
/// are one class, since each takes on the other's work when that one falls silent.
/// </summary>
internal partial class JmdcVehicle : Vehicle<JmdcSettings>
{
    /// <summary>The share of the battery that no plan uses. It pays for the radio.</summary>
    private const double ReserveShare = 0.02;

    private readonly Link link = new();
    private readonly Flood flood = new();

    /// <summary>Where this vehicle waits: the region's centre point, and later its starting point.</summary>
    [Durable]
    private Point? post;

    [Durable]
    private bool startKnown;

    [Durable]
    private bool centreAnnounced;

    private Phase phase;
    private TimerHandle timeout;
    private bool standsIn;
    private Time collectorLeaseEnd;

    private enum Phase
    {
        Idle,
        DrivingHome,
        DrivingToBase,
        Surveying,
        Planning,
        Collecting,
        Charging,
    }

    private int Region => Fleet.RegionOf(Id.Index);

    private bool IsCharger => Fleet.IsCharger(Id.Index);

    private DeviceId? Partner => (Id.Index ^ 1) < World.Vehicles.Count ? DeviceId.Vehicle(Id.Index ^ 1) : null;

    private bool Collects => !IsCharger || standsIn;

    private bool Charges => IsCharger || standsIn || Partner is null;

    private Point Home => post!.Value;

    private Point Middle => TwicePartition.MiddleOf(World.Field, Region, Fleet.Regions(World));

    private Time Horizon => Timing.Horizon(World, Settings);

    /// <summary>The longest that a working vehicle stays silent: a cycle, a refill, and half a cycle's grace.</summary>
    private Time Lease => (1.5 * Settings.Cycle) + DriveTime(2 * Home.DistanceTo(World.SinkPosition));

    protected override void OnStart()
    {
        Timing.Configure(World, link, flood);
        var middle = Middle;
        post ??= Map.MinBy(middle.SquaredDistanceTo);
        collectorLeaseEnd = Time.Max(Now, Timing.FirstCycle(World)) + Lease;
        Next();
    }

    protected override void OnMessage(Message message)
    {
        switch (phase, flood.Handle(this, link.Handle(this, message)))
        {
            case (_, null or Multipliers):
                break;
            case (Phase.Idle, TimedOut) or (Phase.DrivingHome, Arrived):
                Next();
                break;
            case (Phase.DrivingToBase, Arrived):
                Refill();
                Next();
                break;
            case (not Phase.DrivingToBase, RunningLow):
                GoRefill();
                break;
            case (_, Call call) when IsCharger && call.Id.Vehicle == Partner?.Index:
                HearCollector(call);
                break;
            case (_, Plan heard) when IsCharger && heard.Id.Vehicle == Partner?.Index:
                collectorLeaseEnd = Now + heard.Lease;
                break;
            case (_, Data data):
                Deliver(data.Readings);
                collectedAt?.Add(data.Stop);
                break;
            case (_, Requests heard):
                Accept(heard.Of);
                break;
            case (Phase.Surveying or Phase.Planning or Phase.Collecting, var other):
                OnCollectionMessage(other);
                break;
            case (Phase.Charging, var other):
                OnChargingMessage(other);
                break;
        }
    }

    private void Enter(Phase next, Time? until = null)
    {
        Cancel(timeout);
        (phase, timeout) = (next, until is { } time ? At(time, new TimedOut()) : default);
    }

    /// <summary>Chooses the next task of a vehicle that has none.</summary>
    private void Next()
    {
        var isHome = Position.IsWithin(1e-3, Home);
        if (isHome && collectedAt is not null && stop == plan?.Anchors.Length)
        {
            Report(new Toured(collectedAt.Count));
            collectedAt = null;
        }

        if (chargingTour.Count > 0 && MayCharge)
        {
            GoCharge();
        }
        else if (!isHome)
        {
            GoHome();
        }
        else if (Now >= Horizon)
        {
            Enter(Phase.Idle);
        }
        else if (!IsCharger && !centreAnnounced)
        {
            AnnounceCentre();
        }
        else if (Charges && Now >= nextPoll)
        {
            AskForRequests();
        }
        else if (requests.Count > 0 && MayCharge)
        {
            BeginChargingTour();
        }
        else if (Now < (Collects ? cycleEnd : collectorLeaseEnd))
        {
            Enter(Phase.Idle, Time.Min(Collects ? cycleEnd : collectorLeaseEnd, Charges ? Time.Min(nextPoll, Horizon) : Horizon));
        }
        else
        {
            StandIn(standsIn || IsCharger);
            BeginCycle();
        }
    }

    private void StandIn(bool needed)
    {
        if (needed && !standsIn)
        {
            Report(new TookOver());
        }

        standsIn = needed;
    }

    private void HearCollector(Call call)
    {
        var isNews = call.Start is not null && (!startKnown || call.Start != post);
        (standsIn, collectorLeaseEnd) = (false, Now + call.Lease);
        if (isNews)
        {
            (post, startKnown, nextPoll) = (call.Start, true, Time.Zero);
        }

        if (phase is Phase.Surveying or Phase.Planning or Phase.Collecting || (isNews && phase == Phase.Idle))
        {
            Stop();
            Next();
        }
    }

    /// <summary>The collector starts the count of hops from the centre sensor's position, which works even if that sensor is down.</summary>
    private void AnnounceCentre()
    {
        if (Now < Timing.Deployed(World))
        {
            Enter(Phase.Idle, Timing.Deployed(World));
            return;
        }

        flood.Send(this, new Centres([new Centre(Region, Home, 0)]), hops: 1);
        (centreAnnounced, cycleEnd) = (true, Now + Timing.Partitioning(World));
        Enter(Phase.Idle, cycleEnd);
    }

    private Time DriveTime(double metres) => Time.FromSeconds(metres / World.Vehicles.Speed);

    /// <summary>The joules left for work at a place, after getting there and keeping enough for the way to the base station.</summary>
    private double Spare(Point place) => Energy - Upkeep(Position, place);

    private double SpareAfterRefill(Point place) => World.Vehicles.Battery - Upkeep(World.SinkPosition, place);

    private double Upkeep(Point from, Point place) =>
        ((from.DistanceTo(place) + place.DistanceTo(World.SinkPosition)) * World.Vehicles.MoveCost) + (ReserveShare * World.Vehicles.Battery);

    /// <summary>Drives, and turns for the base station whenever the radio has used half of the reserve.</summary>
    private void Go(Phase next, Point place)
    {
        Enter(next);
        DriveTo(place, new Arrived());
        WhenEnergyFallsTo(Upkeep(place, place) - (ReserveShare * World.Vehicles.Battery / 2), new RunningLow());
    }

    private void GoHome()
    {
        nextPoll = Time.Zero;
        if (Spare(Home) >= 0)
        {
            Go(Phase.DrivingHome, Home);
        }
        else if (SpareAfterRefill(Home) > 1e-9 * World.Vehicles.Battery)
        {
            GoRefill();
        }
        else
        {
            Report(new RegionOutOfReach());
            Enter(Phase.Idle);
        }
    }

    private void GoRefill()
    {
        collectedAt = null;
        Enter(Phase.DrivingToBase);
        DriveTo(World.SinkPosition, new Arrived());
    }

    private sealed record TimedOut : Message;

    private sealed record Arrived : Message;

    private sealed record RunningLow : Message;
}
