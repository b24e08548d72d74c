using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Energy;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>A sensor. This part answers the vehicle's call with its own budget; the others agree on rates and move data.</summary>
internal partial class MdgEhSensor : Sensor<MdgEhSettings>
{
    /// <summary>A budget that pays for fewer bits than this is kept for later.</summary>
    private const int LeastBits = 1000;

    private readonly Courier courier = new();
    private readonly SortedSet<int> neighbours = [];
    private Call? call;
    private DeviceId parent;
    private double planned;

    [Durable]
    private double budget;

    /// <summary>The briefing that the budget is for. A restart must not raise a budget that the vehicle has been told.</summary>
    [Durable]
    private int budgetedFor;

    /// <summary>The last period in which this sensor took a role. It survives a crash, so that no budget is spent twice.</summary>
    [Durable]
    private int assignedPeriod = -1;

    private double ReserveJoules => Settings.Reserve * (World.Sensors.Battery - World.Sensors.Cutoff);

    protected override void OnStart()
    {
        courier.Floor = World.Sensors.Cutoff + (ReserveJoules / 2);
        AwaitPeriod(Settings.PeriodAfter(Now - new Time(1)));
    }

    protected override void OnMessage(Message message)
    {
        switch (message)
        {
            case Exchange exchange when exchange.Briefing == call?.Briefing:
                admm?.Hear(exchange);
                break;
            case NextSlot slot when slot.Briefing == call?.Briefing:
                OnSlot();
                break;
            case Call heard:
                OnCall(heard);
                break;
            case Listen listen when listen.Briefing == call?.Briefing:
                OnListen(call, listen.Slots);
                break;
            case Parcel parcel:
                OnParcel(parcel);
                break;
            case Ack ack:
                courier.OnAck(this, ack);
                break;
            case Resend resend:
                OnResend(resend);
                break;
            case PeriodStarted started:
                Report(new Audited(started.Period, usedJoules + courier.DataJoules));
                usedJoules = courier.DataJoules = 0;
                AwaitPeriod(started.Period + 1);
                break;
        }
    }

    private void AwaitPeriod(int period)
    {
        if (period <= Settings.Periods)
        {
            At(Settings.StartOf(period), new PeriodStarted(period));
        }
    }

    private void AtNextSlot(Message message) => At(new Pace(World).SlotAfter(Now), message);

    private void OnParcel(Parcel parcel)
    {
        var isNew = courier.Take(this, parcel);
        switch (parcel)
        {
            case Batch batch:
                OnBatch(batch, isNew);
                break;
            case Answer answer when isNew && answer.Briefing == call?.Briefing:
                PassUp(answer);
                break;
            case Assign { Path: [.., var next, _] } assign when isNew:
                courier.Send(this, DeviceId.Sensor(next), assign with { Path = assign.Path[..^1] });
                break;
            case Assign assign when isNew && assign.Briefing == call?.Briefing && assignedPeriod < call.Period:
                assignedPeriod = call.Period;
                TakeRole(assign.Role);
                break;
            case Halt halt when halt.Briefing == call?.Briefing:
                EndRounds();
                break;
            case Settle settle when isNew && settle.Briefing == call?.Briefing:
                OnSettle(settle);
                break;
            case CycleProbe probe when isNew && probe.Briefing == call?.Briefing:
                OnProbe(probe);
                break;
            case Uncycle uncycle when isNew && uncycle.Briefing == call?.Briefing:
                OnUncycle(uncycle);
                break;
            case Poll poll when isNew && poll.Briefing == call?.Briefing:
                OnPoll(poll);
                break;
        }
    }

    private void OnCall(Call heard)
    {
        if (heard.Briefing > (call?.Briefing ?? 0) && heard.Period > assignedPeriod)
        {
            (call, parent, role, admm, repair, hasAgreed) = (heard, Sender, null, null, null, false);
            neighbours.Clear();
            courier.Forget();
            backlog.Allow([], 0);
            PlanEnergy(heard);
            AtNextSlot(new Listen(heard.Briefing, 1));
        }

        if (heard.Briefing == call?.Briefing && Sender.Kind == DeviceKind.Sensor)
        {
            neighbours.Add(Sender.Index);
        }
    }

    private void OnListen(Call current, int slots)
    {
        if (slots <= Pace.Calls)
        {
            Broadcast(current, World.Radio.Range);
        }

        if (slots < Pace.ListenSlots)
        {
            AtNextSlot(new Listen(current.Briefing, slots + 1));
        }
        else
        {
            PassUp(new Answer(current.Briefing, [], budget, planned, Weight, [.. neighbours]));
        }
    }

    /// <summary>Restarts and delayed calls can close the chain of parents into a loop, which an answer must not circle.</summary>
    private void PassUp(Answer answer)
    {
        if (!answer.Path.Contains(Id.Index))
        {
            courier.Send(this, parent, answer with { Path = answer.Path.Add(Id.Index) });
        }
    }

    /// <summary>Solves P2 afresh from the real battery level, so whatever was left over or overspent is shared out again.</summary>
    private void PlanEnergy(Call current)
    {
        double Income(int period)
        {
            var (from, to) = (Time.Max(current.At, Settings.StartOf(period)), Settings.StartOf(period + 1));
            return (HarvestBetween(from, to) * (1 + Settings.PredictionError)) - (Drain * (to - from).Seconds);
        }

        var sensors = World.Sensors;
        double[] income = [.. Enumerable.Range(current.Period, Settings.PeriodsAhead(current.Period)).Select(Income)];
        var budgets = EnergyPlan.Budgets(Energy, sensors.Cutoff + ReserveJoules, sensors.Battery - ReserveJoules, Settings.Neutral * sensors.Battery, income);
        var joules = budgetedFor == current.Briefing ? Math.Min(budget, budgets[0]) : budgets[0];
        (budget, budgetedFor, planned) = (joules < LeastBits * BitCosts.Of(World).Own ? 0 : joules, current.Briefing, budgets.Sum());
        Report(new Budgeted(current.Period, budget));
    }

    private sealed record PeriodStarted(int Period) : Message;

    private sealed record Listen(int Briefing, int Slots) : Message;
}
