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

    /// <summary>Periods beyond this many get no lines in the charts by round.</summary>
    private const int MostPeriodsByRound = 24;

    /// <summary>Metrics that are the mean over periods of a chart, with its title and label.</summary>
    private static readonly (string Metric, string Title, string Label)[] ByPeriod =
    [
        ("aggregation_nodes", "Aggregation nodes", "Sensors"),
        ("virtual_nodes", "Virtual aggregation nodes", "Sensors"),
        ("segments", "Path segments", "Segments"),
        ("moving_time_s", "Moving time", "Time (s)"),
        ("tour_time_s", "Tour time", "Moving, and receiving at stops (s)"),
        ("rounds", "ADMM rounds", "Rounds"),
        ("energy_allocated_j", "Energy allocated", "Mean budget (J)"),
        ("energy_used_j", "Energy used", "Mean energy spent on data (J)"),
        ("mean_battery_j", "Battery level", "Mean level at the start (J)"),
    ];

    private readonly SortedDictionary<(string Metric, int Period), Mean> samples = [];
    private readonly SortedDictionary<int, int> lastBudgeted = [];
    private readonly SortedSet<int> delivered = [];
    private readonly Casualties casualties = new();
    private PeriodRecord? record;
    private Time lastRestart;
    private double utility;
    private Mean logRate;
    private Mean finalLevel;

    protected override void OnStart()
    {
        foreach (var (number, obstacle) in Settings.Obstacles.Index())
        {
            Draw($"obstacle {number}", obstacle.Corners);
        }
    }

    protected override void OnFact(Observation seen)
    {
        casualties.Note(seen, this);
        switch (seen.Fact)
        {
            case Budgeted budgeted when lastBudgeted.GetValueOrDefault(seen.Device.Index, -1) < budgeted.Period:
                lastBudgeted[seen.Device.Index] = budgeted.Period;
                Sample("energy_allocated_j", budgeted.Period, budgeted.Joules);
                break;
            case Audited audited:
                Sample("energy_used_j", audited.Period - 1, audited.Joules);
                Sample("mean_battery_j", audited.Period, seen.Energy);
                finalLevel = audited.Period == Settings.Periods ? finalLevel + seen.Energy : finalLevel;
                break;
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
                record.Tour = toured;
                break;
            case DataDelivered data:
                delivered.UnionWith(data.Readings.Select(reading => reading.Sensor));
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

        // (8), over the sensors that got a rate.
        Metric("utility", logRate.Count > 0 ? utility : null);
        Metric("mean_rate_bps", Math.Exp(logRate.Value));
        Metric("served_ratio", logRate.Count / ((double)World.SensorCount * Math.Min(Settings.Periods, Settings.PeriodAfter(totals.End - new Time(1)))));
        foreach (var (metric, title, label) in ByPeriod)
        {
            var periods = samples.Where(sample => sample.Key.Metric == metric && sample.Key.Period >= 0).ToList();
            periods.ForEach(sample => Plot(new Chart(title, "Period", label), sample.Key.Period + 1, sample.Value.Value));
            Metric(metric, periods.Where(sample => sample.Key.Period < Settings.Periods).Average(sample => (double?)sample.Value.Value));
        }

        Metric("final_battery_j", finalLevel.Value);
        NameUndelivered();
    }

    private void Sample(string metric, int period, double value) => samples[(metric, period)] = samples.GetValueOrDefault((metric, period)) + value;

    private void ClosePeriod()
    {
        if (record is null)
        {
            return;
        }

        var (period, moving) = (record.Plan.Period, record.Plan.Metres / World.Vehicles.Speed);
        var segments = record.Briefings.SelectMany(briefed => briefed.Outlets).Where(outlet => !outlet.IsStop).ToList();
        Sample("aggregation_nodes", period, record.Plan.AggregationNodes.Length);
        Sample("virtual_nodes", period, segments.SelectMany(segment => segment.Members).Distinct().Count());
        Sample("segments", period, segments.Count);
        Sample("moving_time_s", period, moving);
        if (record.Tour is { } tour)
        {
            Sample("tour_time_s", period, moving + (tour.StandingBits / World.Radio.BitRate));
        }

        if (record.Agreed.Count > 0)
        {
            CloseRates(record, period);
        }
    }

    private void CloseRates(PeriodRecord closed, int period)
    {
        var gained = closed.Rates.Sum(item => item.Weight * Math.Log(item.Rate / PeriodProblem.Kilo));
        (utility, logRate) = (utility + gained, closed.Rates.Aggregate(logRate, (mean, item) => mean + Math.Log(item.Rate)));
        Plot(new Chart("Utility", "Period", "Sum of ln(rate in kbit/s)"), period + 1, gained);
        Sample("rounds", period, closed.Agreed.Values.Max(agreed => agreed.Rounds));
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
        if (record?.Tour is not { } tour || tour.Period != last)
        {
            Violate("request-served", $"{vehicle} finished no tour in the last period", vehicle);
            return;
        }

        var (grid, range) = (new SpatialGrid(Map, World.Radio.Range), World.Radio.Range);
        bool IsUp(int sensor) => !casualties.IsDown(DeviceId.Sensor(sensor));
        var links = new Topology(Enumerable.Range(0, Map.Length).Where(IsUp).Select(sensor => (sensor, grid.Within(range, Map[sensor]).AsEnumerable())));
        var unheard = links.Around(grid.Within(range, World.SinkPosition).Where(IsUp)).Select(item => item.Sensor)
            .Where(sensor => lastBudgeted.GetValueOrDefault(sensor, -1) < last);
        var unserved = record.Briefings.SelectMany(briefed => briefed.Sources).Select(source => source.Sensor)
            .Where(sensor => IsUp(sensor) && record.Agreed.GetValueOrDefault(sensor) is not { Rate: > 0 });
        if (unheard.Union(unserved).Select(DeviceId.Sensor).ToList() is [var first, ..] left)
        {
            Violate(record.Planning, "request-served", $"{first} got no rate in the last period, a whole period after the faults", left);
        }

        var (agreed, collected) = (record.Rates.Sum(item => item.Rate) * Settings.Period.Seconds, tour.StandingBits + tour.PassingBits);
        if (collected < 0.9 * agreed)
        {
            Violate(record.Planning, "request-served", FormattableString.Invariant($"{vehicle} got {collected} of {agreed:0} agreed bits in the last period"), vehicle);
        }
    }

    private void NameUndelivered()
    {
        string[] silent = [.. Enumerable.Range(0, World.SensorCount).Where(sensor => !delivered.Contains(sensor)).Select(World.Layout.LabelOf)];
        Metric("undelivered_sensors", silent.Length);
        if (silent.Length > 0)
        {
            var rest = silent.Length > MostNamed ? $", and {silent.Length - MostNamed} more in undelivered/sensors.txt" : "";
            Notice($"{silent.Length} of {World.SensorCount} sensors could not deliver any data: {string.Join(", ", silent.Take(MostNamed))}{rest}.");
            WriteFile("undelivered/sensors.txt", string.Concat(silent.Select(label => label + "\n")));
        }
    }
}
