using Wrsn.Actors.Devices;

namespace Wrsn.Actors.Protocols.MdgEh.Observing;

/// <summary>Figures that have a value in each period, which is charted, and whose mean is a metric.</summary>
internal sealed class PeriodMeans
{
    private readonly OrderedDictionary<string, SortedDictionary<int, double>> figures = [];

    /// <summary>Adds to a figure's value in a period.</summary>
    public void Add(string metric, int period, double value)
    {
        figures.TryAdd(metric, []);
        figures[metric][period] = figures[metric].GetValueOrDefault(period) + value;
    }

    /// <summary>The means are over that many periods. A chart may go on beyond them.</summary>
    public void Publish(Observer observer, int periods)
    {
        foreach (var (metric, values) in figures)
        {
            observer.Metric(metric, values.Where(value => value.Key < periods).Average(value => (double?)value.Value));
            if (ChartOf(metric) is var (title, label))
            {
                var chart = new Chart(title, "Period", label);
                values.ToList().ForEach(value => observer.Plot(chart, value.Key + 1, value.Value));
            }
        }
    }

    private static (string Title, string Label)? ChartOf(string metric) => metric switch
    {
        "aggregation_nodes" => ("Aggregation nodes", "Sensors"),
        "virtual_nodes" => ("Virtual aggregation nodes", "Sensors"),
        "segments" => ("Path segments", "Segments"),
        "moving_time_s" => ("Moving time", "Time (s)"),
        "tour_time_s" => ("Tour time", "Moving, and receiving at stops (s)"),
        "rounds" => ("ADMM rounds", "Rounds"),
        "energy_allocated_j" => ("Energy allocated", "Mean budget (J)"),
        "energy_used_j" => ("Energy used", "Mean energy spent on data (J)"),
        "mean_battery_j" => ("Battery level", "Mean level at the start (J)"),
        _ => null,
    };
}
