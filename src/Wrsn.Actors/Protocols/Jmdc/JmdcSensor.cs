using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A sensor's place in the network: its region, the collector it follows, and the tree that carries its status.</summary>
internal partial class JmdcSensor : Sensor<JmdcSettings>
{
    /// <summary>Each vehicle's latest call that was followed. Never following one twice is what stops data being passed on twice.</summary>
    [Durable]
    private readonly SortedDictionary<int, int> followed = [];

    private readonly Link link = new();
    private readonly Flood flood = new();
    private readonly SortedSet<int> neighbours = [];
    private readonly List<Status> statuses = [];

    [Durable]
    private ImmutableArray<Centre> centres = [];

    [Durable]
    private int? home;

    private int centresToSend;
    private Call? call;
    private DeviceId parent;
    private Time leaseEnd;
    private (Call Call, DeviceId From)? fallback;
    private TimerHandle adoption;

    private double UsableEnergy => Math.Max(0, Energy - World.Sensors.Cutoff);

    private double UtilityWeight => Id.Index == Settings.Watch ? Settings.WatchWeight ?? Weight : Weight;

    protected override void OnStart()
    {
        Timing.Configure(World, link, flood);
        earlierControlJoules = JoulesSpentOnControl;
    }

    protected override void OnMessage(Message message)
    {
        // Nearly all messages are these two.
        if (message is Multipliers values)
        {
            if (SignalMargin >= 0)
            {
                control?.Hear(Sender.Index, values);
            }
        }
        else if (message is RoundDue)
        {
            OnRound(control!);
        }
        else
        {
            OnHandedUp(flood.Handle(this, link.Handle(this, message)));
        }
    }

    private void OnHandedUp(Message? message)
    {
        switch (message)
        {
            case Centres heard when SignalMargin >= 0:
                Learn(heard.Known);
                break;
            case CentresDue:
                SendCentres();
                break;
            case Call heard:
                Hear(heard);
                break;
            case AdoptionDue when fallback is var (offered, from):
                Follow(offered, from);
                break;
            case StatusDue due when due.Id == call?.Id:
                SendStatus();
                break;
            case Statuses heard when heard.Id == call?.Id:
                PassOn(heard.Of);
                break;
            case RelayDue when statuses.Count > 0:
                link.Send(this, parent, new Statuses(call!.Id, [.. statuses]));
                statuses.Clear();
                break;
            case { } other:
                OnRateMessage(other);
                OnDataMessage(other);
                OnChargingMessage(other);
                break;
        }
    }

    private void Learn(ImmutableArray<Centre> heard)
    {
        var merged = TwicePartition.Merge(centres, heard);
        if (merged.SequenceEqual(centres))
        {
            return;
        }

        (centres, home) = (merged, TwicePartition.RegionOf(Position, merged, Settings.Alpha));
        if (centresToSend == 0)
        {
            At(this.SlotsOn(1), new CentresDue());
        }

        centresToSend = Timing.Repeats;
    }

    private void SendCentres()
    {
        this.BroadcastInSlot(link, new Centres(centres));
        if (--centresToSend > 0)
        {
            At(this.SlotsOn(1), new CentresDue());
        }
    }

    /// <summary>
    /// A sensor that its own region's calls do not reach, for want of a path or of vehicles, joins a neighbour's. The
    /// collector's children hold requests for the charger, so one that has never heard a charger prefers a sensor.
    /// </summary>
    private void Hear(Call heard)
    {
        if (heard.Id == call?.Id && Sender.Kind == DeviceKind.Sensor)
        {
            neighbours.Add(Sender.Index);
        }

        if (heard.Id.Number <= followed.GetValueOrDefault(heard.Id.Vehicle))
        {
            return;
        }

        var isOrphan = Now >= leaseEnd;
        var isOwn = heard.Id.Region == home || heard.Id.Region == call?.Id.Region || (isOrphan && heard.Adopted);
        var isGoodParent = Sender.Kind == DeviceKind.Sensor
            || charger is not null
            || heard.Start is not { } start
            || start == Position;
        if (isOwn && isGoodParent)
        {
            Follow(heard, Sender);
        }
        else if (isOwn || (isOrphan && fallback is null))
        {
            Cancel(adoption);
            fallback = (heard, Sender);
            adoption = At(this.SlotsOn(Timing.AdoptionWait), new AdoptionDue());
        }
    }

    private void Follow(Call next, DeviceId from)
    {
        Cancel(adoption);
        call = next with { Adopted = next.Id.Region != home };
        parent = from;
        leaseEnd = Now + next.Lease;
        fallback = null;
        followed[next.Id.Vehicle] = next.Id.Number;
        DropPlan();
        statuses.Clear();
        relayed.Clear();
        neighbours.Clear();
        if (from.Kind == DeviceKind.Sensor)
        {
            neighbours.Add(from.Index);
        }

        flood.Send(this, call, hops: 1);
        At(this.SlotsOn(Timing.Repeats + 2), new StatusDue(next.Id));
    }

    private void SendStatus()
    {
        var chargerSeen = Now < chargerLeaseEnd;
        var status = new Status(Id.Index, UsableEnergy, UtilityWeight, askedLately, chargerSeen, [.. neighbours]);
        RepeatRequest();
        PassOn([status with { Waits = askedAt is not null }]);
    }

    private void PassOn(ImmutableArray<Status> more)
    {
        if (statuses.Count == 0)
        {
            At(this.SlotsOn(1), new RelayDue());
        }

        statuses.AddRange(more);
    }

    private sealed record CentresDue : Message;

    private sealed record AdoptionDue : Message;

    private sealed record StatusDue(PlanId Id) : Message;

    private sealed record RelayDue : Message;
}
