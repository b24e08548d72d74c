using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A sensor's part in planning a cycle: the rounds of the iteration, and then the repair.</summary>
internal partial class JmdcSensor
{
    private const int MostChartPoints = 500;

    /// <summary>The budget is a share of at least this much of the battery, so a poor sensor still relays.</summary>
    private const double LeastForData = 0.1;

    private static readonly RoundDue NextRound = new();

    [Durable]
    private bool charted;

    private Plan? plan;
    private RateControl? control;
    private Iterate? lastIterate;
    private FlowRepair? repair;
    private TimerHandle planning;

    private void OnRateMessage(Message message)
    {
        switch (message)
        {
            case Plan heard when plan is null && heard.Id == call?.Id:
                Join(heard);
                break;
            case Halt halt when halt.Id == plan?.Id && control is not null:
                EndRounds(halt, control);
                break;
            case RepairDue:
                repair!.Waited++;
                planning = At(this.SlotsOn(Timing.RepairStep), message);
                Repair();
                break;
            case Demand demand when demand.Id == plan?.Id:
                repair!.Hear(Sender.Index, demand);
                Repair();
                break;
            case Grant grant when grant.Id == plan?.Id:
                repair!.Hear(Sender.Index, grant);
                Repair();
                break;
        }
    }

    private void DropPlan()
    {
        Cancel(planning);
        (plan, control, repair) = (null, null, null);
        queues.Clear();
    }

    private void Join(Plan heard)
    {
        var costs = UnitCosts.Of(World);
        var forControl = Math.Min(cycleControlJoules, (1 - LeastForData) * UsableEnergy);
        var budget = Settings.Budget * (UsableEnergy - forControl);
        var wattsAllowed = budget / heard.Sojourn.Seconds;
        var steps = new Steps(Settings.Step, heard.Scale, Settings.LinkRate, costs);
        plan = heard;
        leaseEnd = Now + heard.Lease;
        control = new RateControl(heard, steps, Id.Index, UtilityWeight, wattsAllowed, Settings.Tolerance);
        if (lastIterate is not null && Settings is { WarmStart: true, Step: StepRule.Scaled })
        {
            control.WarmStart(lastIterate);
        }

        repair = new FlowRepair(heard, wattsAllowed);
        link.RepeatBits = costs.Transmit > 0 ? budget / costs.Transmit : double.MaxValue;
        Report(new Joined(heard.Id, UtilityWeight, forControl));
        flood.Send(this, heard, hops: 1);
        planning = At(this.SlotsOn(1), NextRound);
    }

    private void OnRound(RateControl rates)
    {
        rates.ReadInbox(World.Radio);
        if (rates.IsSettled || rates.Round >= Timing.MostRounds(World, Settings))
        {
            EndRounds(new Halt(plan!.Id, rates.IsSettled), rates);
            return;
        }

        this.BroadcastInSlot(link, rates.Step(World.Radio));
        planning = At(this.SlotsOn(1), NextRound);
        if (!charted && Id.Index == Settings.Watch)
        {
            PlotRound(rates);
        }
    }

    private void PlotRound(RateControl rates)
    {
        if (rates.Round < 1 || rates.Round % (((Settings.Rounds - 1) / MostChartPoints) + 1) != 0)
        {
            return;
        }

        var prices = new Chart("Energy multiplier of the watched sensor", "Round", "Multiplier (1/W)");
        Plot(prices, rates.Round, rates.EnergyPrice);
        foreach (var (stop, rate) in rates.Rates.Index())
        {
            var chart = new Chart("Data rates of the watched sensor", "Round", "Rate (bit/s)", $"stop {stop + 1}");
            Plot(chart, rates.Round, rate);
        }
    }

    private void EndRounds(Halt halt, RateControl rates)
    {
        flood.Send(this, halt, hops: 1);
        lastIterate = rates.Result(World.Radio);
        Report(new Iterated(halt.Id, rates.Round, halt.Settled, [.. lastIterate.Stops.Select(stop => stop.Route)]));
        repair!.Begin(lastIterate.Stops, Settings.LinkRate);
        control = null;
        charted = true;
        Cancel(planning);
        planning = At(this.SlotsOn(Timing.RepairStep), new RepairDue());
        Repair();
    }

    private void Repair()
    {
        if (repair!.IsDone)
        {
            return;
        }

        repair.Advance(this, link);
        if (repair.IsDone)
        {
            Cancel(planning);
            SetThreshold(plan!, [.. repair.Spending], lastIterate!.Rounds);
        }
    }

    private sealed record RoundDue : Message;

    private sealed record RepairDue : Message;
}
