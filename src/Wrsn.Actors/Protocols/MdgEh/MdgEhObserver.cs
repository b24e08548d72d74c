using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Agreement;
using Wrsn.Actors.Protocols.MdgEh.Observing;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>MDG-EH's metrics, charts, exported problems and invariants.</summary>
internal sealed class MdgEhObserver : Observer<MdgEhSettings>
{
    private const double BreachTolerance = 1e-7;
    private const int MostNamed = 100;
    private const double NoticedDelivery = 0.95;

    /// <summary>Periods beyond this many get no lines in the charts by round.</summary>
    private const int MostPeriodsByRound = 24;

    private readonly Casualties casualties = new();
    private readonly PeriodMeans plans = new();
    private OutcomeMetrics outcomes = new(0);
    private EnergyBook energy = new(0);
    private PeriodRecord? record;
    private Time lastRestart;
    private double plannedUtility;
    private Mean plannedLogRate;
    private int cappedPeriods;
    private int cappedRounds;
    private double detourMetres;

    protected override void OnStart()
    {
        outcomes = new OutcomeMetrics(World.SensorCount);
        energy = new EnergyBook(World.SensorCount);
        foreach (var (number, obstacle) in Settings.Obstacles.Index())
        {
            Draw($"obstacle {number}", obstacle.Corners);
        }
    }

    protected override void OnFact(Observation seen)
    {
        casualties.Note(seen, this);
        outcomes.Note(seen, this);
        energy.Note(seen, this);
        switch (seen.Fact)
        {
            case Planned planned:
                ClosePeriod();
                record = new PeriodRecord(seen);
                Draw("tour", planned.Path);
                break;
            case Briefed briefed:
                record?.Briefings.Add(briefed);
                break;
            case Agreed agreed when record?.Briefings.Exists(briefed => briefed.Briefing == agreed.Briefing) is true:
                record.Agreed[seen.Device.Index] = agreed;
                break;
            case Toured toured when toured.Period == record?.Plan.Period:
                record.IsToured = true;
                break;
            case Detoured detour:
                detourMetres += detour.Metres;
                break;
            case Restarted:
                lastRestart = seen.Time;
                break;
        }
    }

    protected override void OnFinish(Totals totals)
    {
        if (Settings.ExpectAllServed && totals.Settled && !casualties.IsDown(DeviceId.Vehicle(0))
            && Time.Max(FaultsEnd, lastRestart) <= Time.Max(Time.Zero, Settings.StartOf(Settings.Periods - 2)))
        {
            CheckLastPeriod();
        }

        ClosePeriod();

        var periods = Settings.PeriodsBegun(totals.End);
        outcomes.Publish(this, totals);
        energy.Publish(this, totals);
        Metric("rounds", null);
        Metric("planned_utility", plannedLogRate.Count > 0 ? plannedUtility : null);
        Metric("planned_rate_bps", Math.Exp(plannedLogRate.Value));
        Metric("planned_served_ratio", plannedLogRate.Count / ((double)World.SensorCount * periods));
        Metric("planned_aggregation_nodes", null);
        Metric("planned_tour_m", null);
        plans.Publish(this, periods);
        NameUndelivered();
        NoteShortfalls(totals, periods);
    }

    private void ClosePeriod()
    {
        if (record is null)
        {
            return;
        }

        plans.Add("planned_aggregation_nodes", record.Plan.Period, record.Plan.AggregationNodes.Length);
        plans.Add("planned_tour_m", record.Plan.Period, record.Plan.Metres);
        if (record.Agreed.Count > 0)
        {
            CloseRates(record, record.Plan.Period);
        }
    }

    private void CloseRates(PeriodRecord closed, int period)
    {
        foreach (var (weight, rate) in closed.Rates)
        {
            plannedUtility += weight * Math.Log(rate / PeriodProblem.Kilo);
            plannedLogRate += Math.Log(rate);
        }

        var rounds = closed.Agreed.Values.Max(agreed => agreed.Rounds);
        plans.Add("rounds", period, rounds);
        if (closed.Agreed.Values.Any(agreed => !agreed.Settled))
        {
            cappedPeriods++;
            cappedRounds = rounds;
        }

        if (period < MostPeriodsByRound)
        {
            Convergence.Plot(this, closed);
        }

        var problem = PeriodProblem.Of(closed.Briefings, closed.Agreed, BitCosts.Of(World), Settings.Period.Seconds);
        if (problem.WorstBreach() is (var constraint, > BreachTolerance and var excess))
        {
            var detail = FormattableString.Invariant($"the flows of period {period + 1} break {constraint} by {100 * excess:G3} %");
            Violate(closed.Planning, "flows-feasible", detail, int.TryParse(constraint.Split('_')[^1], out var sensor) ? DeviceId.Sensor(sensor) : DeviceId.Vehicle(0));
        }

        if (Settings.ExportProblems)
        {
            WriteFile($"problems/period-{period + 1:00}.json", problem.ToJson());
        }
    }

    /// <summary>Every running sensor that a radio path joins to home is heard, everyone in the problem gets a rate, and the data arrives.</summary>
    private void CheckLastPeriod()
    {
        var (last, vehicle) = (Settings.Periods - 1, DeviceId.Vehicle(0));
        if (record is not { IsToured: true } || record.Plan.Period != last)
        {
            Violate("request-served", $"{vehicle} finished no tour in the last period", vehicle);
            return;
        }

        var unheard = JoinedToHome().Where(sensor => energy.PeriodsBudgeted(sensor) <= last);
        var unserved = record.Briefings.SelectMany(briefed => briefed.Sources).Select(source => source.Sensor)
            .Where(sensor => IsUp(sensor) && record.Agreed.GetValueOrDefault(sensor) is not { Rate: > 0 });
        if (unheard.Union(unserved).Select(DeviceId.Sensor).ToList() is [var first, ..] left)
        {
            Violate(record.Planning, "request-served", $"{first} got no rate in the last period, a whole period after the faults", left);
        }

        var (agreed, collected) = (record.Rates.Sum(item => item.Rate) * Settings.Period.Seconds, outcomes.PeriodBits);
        if (collected < 0.9 * agreed)
        {
            Violate(record.Planning, "request-served", FormattableString.Invariant($"{vehicle} got {collected} of {agreed:0} agreed bits in the last period"), vehicle);
        }
    }

    private bool IsUp(int sensor) => !casualties.IsDown(DeviceId.Sensor(sensor));

    /// <summary>The running sensors that links which really work join to the vehicle's home.</summary>
    private List<int> JoinedToHome()
    {
        var apart = Enumerable.Range(0, Map.Length).Where(IsUp).ToList();
        List<int> joined = [];
        void Reach(DeviceId device, Point at) => apart.RemoveAll(sensor =>
        {
            var hears = Reaches(device, at, DeviceId.Sensor(sensor), Map[sensor], World.Radio.Range);
            joined.AddRange(hears ? [sensor] : []);
            return hears;
        });

        Reach(DeviceId.Vehicle(0), World.SinkPosition);
        for (var next = 0; next < joined.Count; next++)
        {
            Reach(DeviceId.Sensor(joined[next]), Map[joined[next]]);
        }

        return joined;
    }

    private void NoteShortfalls(Totals totals, int periods)
    {
        if (cappedPeriods > 0)
        {
            Notice($"In {cappedPeriods} of {periods} periods the rates had not settled after {cappedRounds} rounds, "
                + "so they may be well below the optimum. "
                + (Settings.Tolerance == 0 ? "With protocol.tolerance at 0, all protocol.rounds are run."
                    : cappedRounds < Settings.Rounds ? "Lengthen protocol.period to fit all protocol.rounds."
                    : "Raise protocol.rounds."));
        }

        if (detourMetres > 0)
        {
            Notice($"Detours to sensors that did not hear the vehicle added {(long)Math.Ceiling(detourMetres)} m to "
                + "its tours. A lower protocol.upload_range avoids them.");
        }

        if (totals.DeliveredBits < NoticedDelivery * totals.GeneratedBits)
        {
            Notice($"Only {100 * totals.DeliveredBits / totals.GeneratedBits} % of the sensed data arrived. "
                + "Unless faults or the duration are the cause, lower protocol.upload_range or raise protocol.period.");
        }

        if (World.Duration < Time.Never && World.Duration >= Settings.StartOf(Settings.Periods + 1))
        {
            Notice($"The last period ended at {Settings.StartOf(Settings.Periods)}, but duration lasts until "
                + $"{World.Duration}. Raise protocol.periods.");
        }
    }

    private void NameUndelivered()
    {
        string[] silent = [.. outcomes.Undelivered.Select(World.Layout.LabelOf)];
        Metric("undelivered_sensors", silent.Length);
        if (silent.Length > 0)
        {
            var rest = silent.Length > MostNamed ? $", and {silent.Length - MostNamed} more in undelivered/sensors.txt" : "";
            var names = string.Join(", ", silent.Take(MostNamed));
            Notice($"{silent.Length} of {World.SensorCount} sensors could not deliver any data: {names}{rest}. "
                + "A longer protocol.tour_length or radio.range reaches more, if they are up and have energy.");
            WriteFile("undelivered/sensors.txt", string.Concat(silent.Select(label => label + "\n")));
        }
    }
}
