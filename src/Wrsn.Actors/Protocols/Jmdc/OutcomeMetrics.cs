using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>For the observer: the metrics of what was delivered and driven, whatever was planned.</summary>
internal sealed class OutcomeMetrics(int sensors)
{
    private readonly long[] bits = new long[sensors];
    private readonly double[] weights = new double[sensors];

    /// <summary>The metres that each collector has driven since it last set out.</summary>
    private readonly SortedDictionary<DeviceId, double> driven = [];
    private Mean anchors;
    private Mean tourMetres;
    private Time lastWork;

    /// <summary>How many sensors none of whose data arrived.</summary>
    public int Unserved => bits.Count(own => own == 0);

    public void Note(Observation seen)
    {
        switch (seen.Fact)
        {
            case Joined joined:
                weights[seen.Device.Index] = joined.Weight;
                break;
            case DataDelivered data:
                lastWork = seen.Time;
                foreach (var reading in data.Readings)
                {
                    bits[reading.Sensor] += reading.Bits;
                }

                break;
            case SetOut:
                driven[seen.Device] = 0;
                break;
            case DriveEnded drive when driven.ContainsKey(seen.Device):
                driven[seen.Device] += drive.Metres;
                break;
            case Toured toured when driven.Remove(seen.Device, out var metres):
                lastWork = seen.Time;
                anchors += toured.Anchors;
                tourMetres += metres;
                break;
        }
    }

    /// <summary>Rates are means over the time for which the vehicles worked.</summary>
    public void Publish(Observer<JmdcSettings> observer, Time end)
    {
        var lastCycleEnd = Time.Max(Timing.Horizon(observer.World, observer.Settings), lastWork);
        var seconds = (Time.Min(end, lastCycleEnd) - Timing.FirstCycle(observer.World)).Seconds;
        int[] served = [.. Enumerable.Range(0, bits.Length).Where(sensor => bits[sensor] > 0)];
        double LogRate(int sensor) => Math.Log(bits[sensor] / seconds);

        var any = served.Length > 0;
        observer.Metric("utility", any ? served.Sum(sensor => weights[sensor] * LogRate(sensor)) : null);
        observer.Metric("fair_rate_bps", any ? Math.Exp(served.Average(LogRate)) : null);
        observer.Metric("watched_rate_bps", seconds > 0 ? bits[observer.Settings.Watch] / seconds : null);
        observer.Metric("served_ratio", (double)served.Length / bits.Length);
        observer.Metric("anchors", anchors.Value);
        observer.Metric("tour_m", tourMetres.Value);
    }
}
