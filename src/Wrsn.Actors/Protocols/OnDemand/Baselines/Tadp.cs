using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>
/// Temporal and distantial priority: time left and distance, each as a share of the greatest, in one sum.
/// </summary>
/// <param name="urgency">The weight of time left.</param>
internal sealed class Tadp(double urgency) : Scheduler
{
    public override ChargerAction Next(View view)
    {
        if (view.Requests.IsEmpty)
        {
            return new Wait();
        }

        double TimeLeft(SensorView sensor) => Math.Min(sensor.TimeLeft, Time.Never.Seconds);
        var longest = Math.Max(view.Requests.Max(TimeLeft), double.Epsilon);
        var furthest = Math.Max(view.Requests.Max(sensor => view.SecondsTo(sensor.Position)), double.Epsilon);
        var first = view.Requests.MinBy(sensor =>
            (urgency * TimeLeft(sensor) / longest) + ((1 - urgency) * view.SecondsTo(sensor.Position) / furthest));
        return new Charge(first!) { Firm = true };
    }
}
