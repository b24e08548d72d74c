using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Ames;

/// <summary>Asks for visits, and alone decides which vehicle holds its request.</summary>
internal sealed class AmesSensor : Sensor<AmesSettings>
{
    /// <summary>It stays in every neighbour's table, so all sensors share one.</summary>
    private static readonly Withdraw Withdrawal = new();

    /// <summary>Packets stay until the sink's receipt comes back, and are offered again at every visit until then.</summary>
    [Durable]
    private readonly List<Reading> packets = [];
    private readonly Link link = new();
    private readonly SortedDictionary<DeviceId, Bid> bids = [];

    [Durable]
    private int round;

    [Durable]
    private long uploadedTo;

    [Durable]
    private int epoch;

    /// <summary>Durable, or a restart would offer a sensor that one vehicle is charging to another.</summary>
    [Durable]
    private Lease? lease;
    private TimerHandle expiry;
    private TimerHandle auction;
    private bool low;

    private Time? WaitingSince
    {
        get
        {
            foreach (var packet in packets)
            {
                if (packet.End > uploadedTo)
                {
                    return packet.SensedAt;
                }
            }

            return null;
        }
    }

    /// <summary>A vehicle at a sensor can serve those within this distance of it.</summary>
    private double StopRadius => Math.Min(World.Radio.Range, World.ChargeRange);

    private bool IsFreeRequester => lease is null && (low || WaitingSince is not null);

    protected override void OnStart()
    {
        // A neighbour that still waits says so again with its next packet.
        link.Neighbours.Expiry = 1.25 * Time.Max(Settings.RoundLength, Settings.TourLimit);
        ScheduleSensing();
        WatchBattery();
        if (lease is not null)
        {
            Hold(lease.Holder, lease.Stop, lease.Until - Now);
        }

        Announce();
    }

    protected override void OnMessage(Message message)
    {
        switch (link.Handle(this, message))
        {
            case SensingDue:
                SensePacket();
                break;
            case BatteryLow:
                low = true;
                Ask();
                break;
            case Probe when IsFreeRequester:
                link.Spread(this, AmesSettings.Answering(World, World.Radio.ControlRange), Sender, NewRequest());
                break;
            case Bid bid:
                OnBid(bid);
                break;
            case AuctionOver:
                AwardBestBid();
                break;
            case Award award
                when IsFreeRequester && Settings.ServesNeighbours && Position.IsWithin(StopRadius, award.At):
                Hold(award.Winner, award.Stop, award.Hold);
                break;
            case Renew renew when Position.IsWithin(World.ChargeRange, renew.At):
                OnRenew(renew);
                break;
            case Poll poll:
                OnPoll(poll);
                break;
            case Finish finish when lease?.Holder == Sender && finish.Epoch == epoch:
                (uploadedTo, low) = (Math.Max(uploadedTo, lease.OfferedTo), false);
                WatchBattery();
                Free(served: true);
                break;
            case Release release when lease?.Holder == Sender && lease.Stop <= release.Stop:
            case LeaseExpired:
                Free(served: false);
                break;
        }
    }

    private void ScheduleSensing()
    {
        if (round < Settings.Rounds)
        {
            // Keyed by the round, so that a restart does not move the packet.
            var wait = new RandomNumbers(World.Seed, $"ames request {round}", Id.Index).Exponential(Settings.RequestRate);
            At(Settings.StartOf(round) + Time.FromSeconds(wait), new SensingDue());
        }
    }

    private void SensePacket()
    {
        packets.Add(Sense(Settings.Packet));
        round = Math.Max(round + 1, Settings.RoundAt(Now));
        ScheduleSensing();
        Ask();
    }

    private void WatchBattery() => WhenEnergyFallsTo(Settings.Threshold * World.BatteryOf(Id.Index), new BatteryLow());

    private void Ask()
    {
        Report(new Requested());
        Announce();
    }

    private void Announce()
    {
        if (IsFreeRequester)
        {
            link.Neighbours.SayHello(this, NewRequest());
        }
    }

    private Request NewRequest()
    {
        var (here, now, radius, tourLimit) = (Position, Now, StopRadius, Settings.TourLimit);
        var worth = 0.0;
        foreach (var neighbour in link.Neighbours.All(this))
        {
            if (neighbour.Said is Request free && here.IsWithin(radius, free.At))
            {
                worth += Game.Worth(free.Need, now, tourLimit);
            }
        }

        return new Request(epoch, here, new Need(1 - (Energy / World.BatteryOf(Id.Index)), WaitingSince), worth);
    }

    private void OnBid(Bid bid)
    {
        if (!IsFreeRequester || bid.Epoch != epoch)
        {
            Send(Sender, lease?.Holder == Sender && lease.Stop == bid.Stop ? new Award(Sender, bid.Stop, Position, bid.Hold) : new Reject(bid.Stop));
            return;
        }

        if (bids.Count == 0)
        {
            auction = After(Settings.DecisionTime, new AuctionOver());
        }

        bids[Sender] = bid;
    }

    private void AwardBestBid()
    {
        var winner = Game.Winner(bids);
        bids.Remove(winner, out var best);
        Broadcast(new Award(winner, best!.Stop, Position, best.Hold));
        Hold(winner, best.Stop, best.Hold);
    }

    private void OnRenew(Renew renew)
    {
        var isKnown = renew.Known.Contains(Id.Index);
        var isHeld = lease?.Holder == Sender && lease.Stop <= renew.Stop;
        if (isHeld || (IsFreeRequester && !isKnown && Settings.Reserves))
        {
            Hold(Sender, renew.Stop, renew.Hold);
            isHeld = true;
        }

        if (!isKnown && (isHeld || IsFreeRequester))
        {
            var join = new Join(epoch, renew.Stop, Energy, packets.Sum(packet => packet.Bits));
            link.Spread(this, AmesSettings.Answering(World, World.Radio.LinkRange()), Sender, join);
        }
    }

    private void OnPoll(Poll poll)
    {
        packets.RemoveAll(packet => packet.End <= poll.Receipt);
        if (poll.Epoch != epoch || !(IsFreeRequester || (lease?.Holder == Sender && lease.Stop <= poll.Stop)))
        {
            link.Send(this, Sender, new Refuse(poll.Stop));
            return;
        }

        // Even the baselines that reserve nothing hold a sensor while it is being served.
        Hold(Sender, poll.Stop, poll.Hold);
        lease = lease! with { OfferedTo = Math.Min(lease.OfferedTo > 0 ? lease.OfferedTo : long.MaxValue, packets.LastOrDefault().End) };
        link.Send(this, Sender, new Upload(epoch, poll.Stop, World.BatteryOf(Id.Index) - Energy, [.. packets]));
    }

    private void Hold(DeviceId holder, int stop, Time span)
    {
        if (lease is null)
        {
            Report(new Leased(holder));
            link.Neighbours.SayHello(this, Withdrawal);
            Cancel(auction);
            foreach (var (loser, bid) in bids)
            {
                Send(loser, new Reject(bid.Stop));
            }

            bids.Clear();
        }

        lease = new Lease(holder, stop, Time.Max(Now + span, lease?.Until ?? Now), lease?.OfferedTo ?? 0);
        Cancel(expiry);
        expiry = Settings.Leases ? At(lease.Until, new LeaseExpired()) : default;
    }

    private void Free(bool served)
    {
        (lease, epoch) = (null, epoch + 1);
        Cancel(expiry);
        Report(new Freed(served));
        if (served && IsFreeRequester)
        {
            Report(new Requested());
        }

        Announce();
    }

    /// <summary>Who holds this sensor, and the bit up to which it first offered its packets: only those are sure to be on board.</summary>
    private sealed record Lease(DeviceId Holder, int Stop, Time Until, long OfferedTo);

    private sealed record SensingDue : Message;

    private sealed record BatteryLow : Message;

    private sealed record AuctionOver : Message;

    private sealed record LeaseExpired : Message;
}
