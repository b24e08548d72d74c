using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.MdgEh.Observing;

/// <summary>
/// The metrics of what was delivered and driven, whatever was planned. Each thing counts for the period in which it
/// happened, and a period in which nothing happened counts too.
/// </summary>
internal sealed class OutcomeMetrics(int sensors)
{
    private readonly long[] periodBits = new long[sensors];
    private readonly long[] uploadedBits = new long[sensors];
    private readonly bool[] hasDelivered = new bool[sensors];
    private readonly double[] weights = new double[sensors];
    private readonly SortedSet<(int Briefing, int Outlet)> segments = [];
    private readonly PeriodMeans means = new();
    private ImmutableArray<int> dedicated = [];
    private int period;
    private double metres;
    private double metresBefore;
    private double utility;
    private Mean logRate;

    /// <summary>The bits delivered in the period under way.</summary>
    public long PeriodBits => periodBits.Sum();

    public IEnumerable<int> Undelivered =>
        Enumerable.Range(0, hasDelivered.Length).Where(sensor => !hasDelivered[sensor]);

    public void Note(Observation seen, Observer<MdgEhSettings> observer)
    {
        CloseUntil(observer.Settings.PeriodsBegun(seen.Time) - 1, observer);
        switch (seen.Fact)
        {
            case Planned planned:
                dedicated = planned.AggregationNodes;
                break;
            case Briefed briefed:
                briefed.Sources.ToList().ForEach(source => weights[source.Sensor] = source.Weight);
                break;
            case DriveEnded drive:
                metres += drive.Metres;
                break;
            case Passed passed:
                segments.Add((passed.Briefing, passed.Outlet));
                break;
            case Uploaded uploaded:
                uploadedBits[uploaded.Sensor] += uploaded.Bits;
                break;
            case DataDelivered data:
                foreach (var reading in data.Readings)
                {
                    periodBits[reading.Sensor] += reading.Bits;
                    hasDelivered[reading.Sensor] = true;
                }

                break;
        }
    }

    public void Publish(Observer<MdgEhSettings> observer, Totals totals)
    {
        var periods = observer.Settings.PeriodsBegun(totals.End);
        CloseUntil(periods - 1, observer);

        // The end of the run may have cut a drive short.
        metres = totals.TravelMetres - metresBefore;
        CloseUntil(periods, observer);

        // (8), over the sensors whose data arrived.
        observer.Metric("utility", logRate.Count > 0 ? utility : null);
        observer.Metric("mean_rate_bps", Math.Exp(logRate.Value));
        observer.Metric("served_ratio", logRate.Count / ((double)periodBits.Length * periods));
        means.Publish(observer, periods);
    }

    private void CloseUntil(int next, Observer<MdgEhSettings> observer)
    {
        for (; period < next; period++)
        {
            CloseRates(observer);
            CloseTour(observer.World);
        }
    }

    private void CloseRates(Observer<MdgEhSettings> observer)
    {
        var (gained, before) = (0.0, logRate.Count);
        foreach (var (sensor, bits) in periodBits.Index().Where(own => own.Item > 0))
        {
            var rate = bits / observer.Settings.Period.Seconds;
            gained += weights[sensor] * Math.Log(rate / PeriodProblem.Kilo);
            logRate += Math.Log(rate);
        }

        if (logRate.Count > before)
        {
            observer.Plot(new Chart("Utility", "Period", "Sum of ln(rate in kbit/s)"), period + 1, gained);
        }

        utility += gained;
        Array.Clear(periodBits);
    }

    private void CloseTour(World world)
    {
        var moving = metres / world.Vehicles.Speed;
        var atStops = dedicated.Count(sensor => uploadedBits[sensor] > 0);
        var receiving = dedicated.Sum(sensor => uploadedBits[sensor]) / world.Radio.BitRate;
        means.Add("aggregation_nodes", period, atStops);
        means.Add("virtual_nodes", period, uploadedBits.Count(bits => bits > 0) - atStops);
        means.Add("segments", period, segments.Count);
        means.Add("moving_time_s", period, moving);
        means.Add("tour_time_s", period, moving + receiving);
        metresBefore += metres;
        metres = 0;
        segments.Clear();
        Array.Clear(uploadedBits);
    }
}
