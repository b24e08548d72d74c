using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// Once an interval it sends its data on with its children's. Below the threshold it asks for charge.
/// </summary>
internal sealed class OnDemandSensor : Sensor<OnDemandSettings>
{
    /// <summary>The drain is a moving average over about this many intervals.</summary>
    private const int Memory = 4;

    /// <summary>A status is wrong once it misses the usable energy, or the drain, by these shares.</summary>
    private const double EnergyTolerance = 0.02;
    private const double DrainTolerance = 0.1;

    /// <summary>For how many intervals data and requests wait for a route.</summary>
    private const int Backlog = 4;

    private readonly Tree tree = new() { Metric = RouteMetric.NearestHop };
    private readonly List<Reading> readings = [];
    private readonly List<Status> statuses = [];

    [Durable]
    private long lastStatus;

    private double bitRate;
    private double unsensedBits;
    private Time phase;
    private Time sensedUntil;
    private Time intervalEnd;
    private Time turnAt;
    private TimerHandle turnTimer;
    private (Time At, double Joules) metered;
    private double burstWatts;
    private int samples;
    private Status? told;
    private bool asks;

    private double BurstJoules => JoulesSpentOnData + JoulesSpentOnControl;

    protected override void OnStart()
    {
        var covered = World.Targets.Where(target => Position.IsWithin(World.SensingRange, target));
        bitRate = DataRate * (Settings.Traffic == TrafficSource.Target ? covered.Count() : 1);
        tree.Link.Neighbours.Expiry = Time.Never;
        if (World.Radio.SharesChannel)
        {
            // Sending in step, or as loudly as a distant charger needs, would jam the channel.
            phase = Settings.Interval * Random.Uniform();
            tree.Link.Reach = World.Radio.LinkRange();
        }

        tree.Start(this);
        sensedUntil = Now;
        metered = (Now, BurstJoules);
        Report(new Metered(Drain, 0));
        WatchBattery();
        AwaitNextInterval();
    }

    protected override void OnMessage(Message message)
    {
        var hops = tree.Route?.Hops;
        switch (tree.Handle(this, message))
        {
            case TurnCame:
                TakeTurn();
                break;
            case Batch batch:
                readings.AddRange(batch.Readings.AsSpan());
                SendIfLate();
                break;
            case Statuses branch:
                statuses.AddRange(branch.Items.AsSpan());
                SendIfLate();
                break;
            case BatteryLow:
                asks = true;
                Report(new ChargeRequested());
                tree.SendUp(this, new Request(NewStatus()), Now + (Settings.Interval * Backlog));
                break;
            case Undelivered { Content: Request or Statuses }:
                told = null;
                break;
        }

        if (tree.Route is { } route && route.Hops != hops)
        {
            AwaitTurn();
        }
    }

    private void WatchBattery() => WhenEnergyFallsTo(Settings.AskingLevel(World, Id.Index), new BatteryLow());

    private void AwaitNextInterval()
    {
        var length = Settings.Interval.Nanoseconds;
        intervalEnd = new Time((((Time.Max(Now, sensedUntil) + phase).Nanoseconds / length) + 1) * length) - phase;
        AwaitTurn();
    }

    /// <summary>A sensor's turn comes a slot before its parent's, so that one message carries a whole branch.</summary>
    private void AwaitTurn()
    {
        Cancel(turnTimer);
        var slots = World.Radio.SharesChannel ? 0 : Math.Min(tree.Route?.Hops ?? 1, OnDemandSettings.Slots / 2);
        turnAt = intervalEnd - (Settings.Slot * slots);
        turnTimer = At(turnAt, new TurnCame());
    }

    private void TakeTurn()
    {
        var seconds = (intervalEnd - sensedUntil).Seconds;
        unsensedBits += bitRate * seconds;
        if (unsensedBits >= 1)
        {
            readings.Add(Sense((long)unsensedBits));
            unsensedBits %= 1;
        }

        SendData();

        // Out of step, the first whole interval of a branch's traffic is the third.
        samples = phase > Time.Zero && Now < Settings.Interval * 3 ? 1 : Math.Min(samples + 1, Memory);
        burstWatts += (((BurstJoules - metered.Joules) / seconds) - burstWatts) / samples;
        metered = (Now, BurstJoules);
        sensedUntil = intervalEnd;
        if (asks && Energy > Settings.AskingLevel(World, Id.Index))
        {
            asks = false;
            Report(new Satisfied());
            WatchBattery();
        }

        if (IsStatusDue())
        {
            statuses.Add(NewStatus());
            Report(new Metered(Drain + (BurstJoules / intervalEnd.Seconds), BurstJoules / intervalEnd.Seconds));
        }

        SendStatuses();
        AwaitNextInterval();
    }

    /// <summary>The sink carries the last status forward, so a new one is needed only when that goes wrong.</summary>
    private bool IsStatusDue()
    {
        if (told is not { } last || samples == 1 || last.Asks != asks || last.Parent != tree.Route?.Parent)
        {
            return true;
        }

        var (age, joules) = (Now - last.At, Energy);
        var error = joules - (last.Joules - (last.Watts * age.Seconds));
        return age > Settings.Interval * (Settings.StatusEvery - 0.5)
            || Math.Abs(error) > EnergyTolerance * (joules - World.Sensors.Cutoff)
            || Math.Abs(Drain + burstWatts - last.Watts) > DrainTolerance * last.Watts;
    }

    /// <summary>What the next burst will cost for the time so far counts as spent.</summary>
    private Status NewStatus()
    {
        var joules = Energy - (burstWatts * (Now - metered.At).Seconds);
        told = new Status(Id.Index, ++lastStatus, Now, joules, Drain + burstWatts, bitRate, tree.Route?.Parent, asks);
        return told.Value;
    }

    /// <summary>What missed this sensor's turn goes on at once.</summary>
    private void SendIfLate()
    {
        if (turnAt - Now > 2 * Settings.Slot)
        {
            SendData();
            SendStatuses();
        }
    }

    private void SendData()
    {
        if (readings.Count > 0)
        {
            tree.SendToParent(this, new Batch([.. readings]), Now + (Settings.Interval * Backlog));
            readings.Clear();
        }
    }

    private void SendStatuses()
    {
        if (statuses.Count > 0)
        {
            tree.SendToParent(this, new Statuses([.. statuses]), Now + Settings.Interval);
            statuses.Clear();
        }
    }

    private sealed record TurnCame : Message;

    private sealed record BatteryLow : Message;
}
