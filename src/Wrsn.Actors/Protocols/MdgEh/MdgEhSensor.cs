using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Energy;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>A sensor. This part answers the vehicle's call with its own budget; the others agree on rates and move data.</summary>
internal partial class MdgEhSensor : Sensor<MdgEhSettings>
{
    /// <summary>A budget that pays for fewer bits than this is kept for later.</summary>
    private const int LeastBits = 1000;

    private readonly Link link = new();
    private readonly Flood flood = new();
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

    [Durable]
    private double sinkMetres;

    /// <summary>What control messages had cost when this period's call came, and what they cost in the last.</summary>
    private double controlAtCall;
    private double periodControlJoules;

    private double ReserveJoules => Settings.Reserve * (World.BatteryOf(Id.Index) - World.Sensors.Cutoff);

    protected override void OnStart()
    {
        new Pace(World).Configure(link, flood);
        link.EnergyFloor = World.Sensors.Cutoff + (ReserveJoules / 2);
        AwaitPeriod(Settings.PeriodAfter(Now - new Time(1)));
    }

    protected override void OnMessage(Message message)
    {
        switch (flood.Handle(this, link.Handle(this, message)))
        {
            case Call heard:
                OnCall(heard);
                break;
            case Listened listened when listened.Briefing == Briefing:
                PassUp(new Answer(Briefing, [], budget, planned, Weight, [.. neighbours], sinkMetres));
                break;
            case Answer answer when answer.Briefing == Briefing:
                PassUp(answer);
                break;
            case Assign { Path: [.., var next, _] } assign:
                link.Send(this, DeviceId.Sensor(next), assign with { Path = assign.Path[..^1] });
                break;
            case Assign assign when assign.Briefing == call?.Briefing && assignedPeriod < call.Period:
                assignedPeriod = call.Period;
                TakeRole(assign);
                break;
            case SinkBeacon beacon when SignalMargin >= 0:
                sinkMetres = Math.Max(sinkMetres, Position.DistanceTo(beacon.At));
                break;
            case PeriodStarted started:
                Report(new Audited(started.Period, JoulesSpentOnData));
                AwaitPeriod(started.Period + 1);
                break;
            case { } other:
                OnAgreementMessage(other);
                OnDataMessage(other);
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

    private void OnCall(Call heard)
    {
        if (heard.Briefing > Briefing && heard.Period > assignedPeriod)
        {
            if (heard.Period != call?.Period)
            {
                periodControlJoules = call is null ? 0 : JoulesSpentOnControl - controlAtCall;
                controlAtCall = JoulesSpentOnControl;
            }

            call = heard;
            parent = Sender;
            neighbours.Clear();
            DropRole();
            backlog.Allow([], 0);
            PlanEnergy(heard);
            flood.Send(this, heard, hops: 1);
            var pace = new Pace(World);
            At(pace.SlotAfter(Now + (pace.Slot * (Pace.ListenSlots - 1))), new Listened(heard.Briefing));
        }

        if (heard.Briefing == call?.Briefing && Sender.Kind == DeviceKind.Sensor)
        {
            neighbours.Add(Sender.Index);
        }
    }

    /// <summary>Restarts and delayed calls can close the chain of parents into a loop, which an answer must not circle.</summary>
    private void PassUp(Answer answer)
    {
        if (!answer.Path.Contains(Id.Index))
        {
            link.Send(this, parent, answer with { Path = answer.Path.Add(Id.Index) });
        }
    }

    /// <summary>Solves P2 afresh from the real battery level, so whatever was left over or overspent is shared out again.</summary>
    private void PlanEnergy(Call current)
    {
        double Income(int period)
        {
            var (from, to) = (Time.Max(current.At, Settings.StartOf(period)), Settings.StartOf(period + 1));
            var harvest = HarvestBetween(from, to) * (1 + Settings.PredictionError);
            return harvest - (Drain * (to - from).Seconds) - periodControlJoules;
        }

        var sensors = World.Sensors;
        double[] income = [.. Enumerable.Range(current.Period, Settings.PeriodsAhead(current.Period)).Select(Income)];
        var budgets = EnergyPlan.Budgets(Energy, sensors.Cutoff + ReserveJoules, sensors.Battery - ReserveJoules, Settings.Neutral * sensors.Battery, income);
        var joules = budgetedFor == current.Briefing ? Math.Min(budget, budgets[0]) : budgets[0];
        (budget, budgetedFor, planned) = (joules < LeastBits * BitCosts.Of(World).Own ? 0 : joules, current.Briefing, budgets.Sum());
        Report(new Budgeted(current.Period, budget));
    }

    private sealed record PeriodStarted(int Period) : Message;

    private sealed record Listened(int Briefing) : Message;
}
