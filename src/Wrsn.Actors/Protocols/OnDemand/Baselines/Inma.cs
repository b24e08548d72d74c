using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>
/// Invalid node minimised: the requester whose service lets the fewest die, and then the soonest finished.
/// </summary>
internal sealed class Inma : Scheduler
{
    public override ChargerAction Next(View view)
    {
        (int Deaths, double End) Outcome(SensorView served)
        {
            var (start, end) = view.Timing(new Charge(served)) ?? (double.PositiveInfinity, double.PositiveInfinity);
            double Reached(SensorView sensor) => sensor.Index == served.Index
                ? start
                : end + (served.Position.DistanceTo(sensor.Position) / view.World.Vehicles.Speed);
            return (view.Requests.Count(sensor => sensor.TimeLeft < Reached(sensor)), end);
        }

        return view.Requests.MinBy(Outcome) is { } best ? new Charge(best) { Firm = true } : new Wait();
    }
}
