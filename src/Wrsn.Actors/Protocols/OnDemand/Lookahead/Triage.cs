using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Lookahead;

/// <summary>Where life outlasts some deaths, chooses the sensors to let die, so that the others last longer.</summary>
internal sealed class Triage
{
    private const int MostTried = 48;

    /// <summary>A fleet that is busy for less than this share of its time can keep every sensor.</summary>
    private const double EasyLoad = 0.5;

    private readonly View view;
    private readonly List<int> lost = [];

    /// <summary>The seconds of a usual drive between two visits.</summary>
    private readonly double hop;
    private Outlook outlook;

    public Triage(View view)
    {
        var world = view.World;
        this.view = view;
        hop = (world.Field.Width + world.Field.Height) / 6 / world.Vehicles.Speed;
        lost.AddRange(
            view.Sensors.Where(sensor => sensor.IsAlive && IsBeyondHelp(sensor)).Select(sensor => sensor.Index));
        double[] drains =
            [.. view.Sensors.Select(sensor => sensor.IsAlive && !lost.Contains(sensor.Index) ? sensor.Drain : 0)];
        outlook = Assess(drains, new double[drains.Length]);
        if (outlook.Load < EasyLoad)
        {
            return;
        }

        var draining = view.Sensors.Where(sensor => drains[sensor.Index] > 0).OrderBy(sensor => sensor.TimeLeft);
        foreach (var sensor in draining.Take(MostTried))
        {
            TryWithout(sensor);
        }
    }

    /// <summary>The seconds until the first of those sensors dies and the routes change.</summary>
    public double FirstLoss =>
        lost.Select(sensor => view.Sensors[sensor].TimeLeft).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>
    /// The watts to plan with: none for those let die, and more for those that will take their traffic.
    /// </summary>
    public double[] Drains() => [.. view.Sensors.Select((sensor, index) => !sensor.IsAlive || lost.Contains(index)
        ? 0
        : Math.Max(sensor.Drain, outlook.Watts[index] - (outlook.Saved[index] / outlook.Life)))];

    private bool IsBeyondHelp(SensorView sensor) => view.Others.IsEmpty
        && view.SecondsTo(sensor.Position) > sensor.TimeLeft + (2 * view.Margin);

    private void TryWithout(SensorView sensor)
    {
        if (sensor.TimeLeft >= outlook.Life || view.DrainsWithout([.. lost, sensor.Index]) is not { } drains)
        {
            return;
        }

        // The drains change only once it has died.
        var saved = outlook.Saved.Select(
            (joules, index) => joules + ((drains[index] - outlook.Watts[index]) * sensor.TimeLeft));
        var without = Assess([.. drains], [.. saved]);
        if ((without.Life, -without.Load).CompareTo((outlook.Life, -outlook.Load)) > 0)
        {
            lost.Add(sensor.Index);
            outlook = without;
        }
    }

    /// <summary>Takes charging for a fluid, with a drive for each battery that is filled.</summary>
    private Outlook Assess(double[] watts, double[] saved)
    {
        var world = view.World;
        var fleet = view.Others.Length + 1;
        var demands = view.Sensors.Where(sensor => watts[sensor.Index] > 0).Select(sensor => (
            Watts: watts[sensor.Index],
            Joules: sensor.Energy - world.Sensors.Cutoff + saved[sensor.Index],
            SecondsPerJoule: (1 / world.Vehicles.ChargePower) + (hop / (sensor.Capacity - world.Sensors.Cutoff))))
                .ToArray();
        var life = Problem.Bisect(0, Math.Max(world.Duration.Seconds - view.Time, 1), time =>
            demands.Sum(demand => Math.Max(0, (demand.Watts * time) - demand.Joules) * demand.SecondsPerJoule)
                <= fleet * time);
        return new Outlook(watts, saved, life, demands.Sum(demand => demand.Watts * demand.SecondsPerJoule) / fleet);
    }

    /// <param name="Watts">Each sensor's drain after the deaths.</param>
    /// <param name="Saved">The joules by which that overstates its spending before them.</param>
    /// <param name="Life">How long the fleet could keep up.</param>
    /// <param name="Load">The share of the fleet's time that those drains need.</param>
    private sealed record Outlook(double[] Watts, double[] Saved, double Life, double Load);
}
