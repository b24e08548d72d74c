using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Coverage;

/// <summary>Senses all the time, and once an interval sends its data and status on with its children's.</summary>
internal class CoverageSensor : Sensor<CoverageSettings>
{
    private readonly Tree tree = new() { Metric = RouteMetric.Energy };
    private readonly List<Status> statuses = [];
    private readonly List<Reading> readings = [];

    [Durable]
    private int lastStatus;

    private long interval;
    private Time turnAt;
    private TimerHandle turnTimer;
    private Time sensedUntil;
    private double unsensedBits;
    private Reading? batchInHand;
    private long relayedBits;
    private double relayedRate;
    private long sentBits;
    private (DeviceId? Parent, double? JoulesPerBit) lastTurn;
    private int neighboursTold;
    private bool? toldNeed;

    /// <summary>(9). Shadowing and repeats change what a bit costs to send, so that is measured.</summary>
    private double Watts => Drain + (DataRate * World.Sensors.Sensing) + World.Radio.ReceiveCost(relayedRate)
        + ((DataRate + relayedRate) * (lastTurn.JoulesPerBit ?? World.Radio.TransmitCost(1, tree.Route?.Metres ?? 0)));

    protected override void OnStart()
    {
        tree.Link.FrameBits = Math.Max(1, (long)(World.Radio.BitRate * Settings.Slot.Seconds / 4));
        tree.Link.Neighbours.Expiry = Time.Never;
        tree.Start(this);
        sensedUntil = Now;
        interval = Settings.IntervalAfter(Now);
        AwaitTurn();
    }

    protected override void OnMessage(Message message)
    {
        var hops = tree.Route?.Hops;
        switch (tree.Handle(this, message))
        {
            case HalfwayThere:
                SenseBatch();
                break;
            case TurnCame:
                TakeTurn();
                break;
            case Statuses branch:
                statuses.AddRange(branch.Items);
                SendIfLate();
                break;
            case Batch batch:
                readings.AddRange(batch.Readings);
                relayedBits += batch.Readings.Sum(reading => reading.Bits);
                SendIfLate();
                break;
            case Undelivered { Content: Batch }:
                Report(new Discarded());
                break;
            case Hail hail:
                toldNeed = null;
                tree.Link.Send(this, Sender, new Answer(hail.Trip, NewStatus([])));
                break;
        }

        if (tree.Route is { } route && route.Hops != hops)
        {
            AwaitTurn();
        }
    }

    private Status NewStatus(ImmutableArray<DeviceId> neighbours) =>
        new(Id.Index, ++lastStatus, Energy, Watts, tree.Route?.Parent, neighbours);

    /// <summary>A sensor's turn comes a slot before its parent's, so that one message carries a whole branch.</summary>
    private void AwaitTurn()
    {
        Cancel(turnTimer);
        var slots = Math.Min(tree.Route?.Hops ?? int.MaxValue, CoverageSettings.Slots - 1);
        turnAt = Settings.EndOf(interval) - (Settings.Slot * slots);
        turnTimer = batchInHand is null
            ? At(sensedUntil + ((turnAt - sensedUntil) / 2), new HalfwayThere())
            : At(turnAt + Stagger(), new TurnCame());
    }

    /// <summary>On a shared channel, the sensors of one depth spread their turns over half of their slot.</summary>
    private Time Stagger() => World.Radio.SharesChannel ? Settings.Slot * Random.Uniform(0, 0.5) : Time.Zero;

    /// <summary>A batch stands for all the data between two turns. Sensing it halfway gives it their mean age.</summary>
    private void SenseBatch()
    {
        var until = Time.Max(turnAt, sensedUntil);
        unsensedBits += DataRate * (until - sensedUntil).Seconds;
        batchInHand = Sense((long)unsensedBits);
        unsensedBits %= 1;
        sensedUntil = until;
        AwaitTurn();
    }

    private void TakeTurn()
    {
        MeasureTraffic();
        if (batchInHand is { Bits: > 0 } reading)
        {
            readings.Add(reading);
        }

        statuses.Add(NewStatus(NeighboursToTell()));
        if (Settings.NeedsCharge(World.Sensors, Energy, Watts) is var needs && needs != toldNeed)
        {
            toldNeed = needs;
            Report(new NeedChanged(needs));
        }

        interval = Math.Max(interval + 1, Settings.IntervalAfter(Now));
        batchInHand = null;
        AwaitTurn();
        SendOn();
    }

    private void MeasureTraffic()
    {
        var parent = tree.Route?.Parent;
        var isSameLink = parent is not null && parent == lastTurn.Parent && sentBits > 0;
        lastTurn = (parent, isSameLink ? tree.Link.DataJoules / sentBits : null);
        relayedRate = relayedBits / Settings.Interval.Seconds;
        tree.Link.DataJoules = relayedBits = sentBits = 0;
    }

    /// <summary>The list is long, so it goes only when it has grown, and now and then in case it was lost.</summary>
    private ImmutableArray<DeviceId> NeighboursToTell()
    {
        var heard = tree.Link.Neighbours.All(this);
        var isDue = heard.Count > neighboursTold || interval % Settings.Refresh == 0;
        neighboursTold = heard.Count;
        return isDue ? [.. heard.Select(one => one.Id).Where(id => id.Kind != DeviceKind.Vehicle)] : [];
    }

    /// <summary>What missed this sensor's turn goes on at once.</summary>
    private void SendIfLate()
    {
        if (turnAt - Now > 2 * Settings.Slot)
        {
            SendOn();
        }
    }

    /// <summary>Statuses go first: they are short, so they find a dead parent cheaply.</summary>
    private void SendOn()
    {
        Time Keep(int intervals) => Now + (Settings.Interval * intervals) - Settings.Slot;
        if (statuses.Count > 0)
        {
            tree.SendToParent(this, new Statuses([.. statuses]), Keep(1));
        }

        if (readings.Count > 0)
        {
            sentBits += readings.Sum(reading => reading.Bits);
            tree.SendToParent(this, new Batch([.. readings]), Keep(Settings.Backlog));
        }

        statuses.Clear();
        readings.Clear();
    }

    private sealed record HalfwayThere : Message;

    private sealed record TurnCame : Message;
}
