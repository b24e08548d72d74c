using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Lookahead;

/// <summary>
/// Searches for the visits that put the end of life off longest, giving each sensor only what it needs until then.
/// It takes the first, and goes on searching from the rest at the next decision.
/// </summary>
/// <param name="steps">How many visits one decision may try out.</param>
internal sealed class LookaheadScheduler(int steps) : Scheduler
{
    /// <summary>It rests only while every sensor has this share of its usable energy.</summary>
    private const double RestingLevel = 0.4;

    private readonly List<(int Sensor, int Stop, double Limit)> remaining = [];
    private Policy policy = new(Quantum: 0.1, Overhead: 0, Urgency: 10, Noise: 0);
    private double targetTime = double.MaxValue;

    public override ChargerAction Next(View view)
    {
        var triage = new Triage(view);
        var problem = new Problem(view, triage.Drains());

        // Estimates go stale and routes change, so it looks again well before anything can go wrong.
        var patience =
            Math.Max(4 * view.Margin, Math.Min(triage.FirstLoss + (2 * view.Margin), LeastTimeLeft(view) / 2));
        if (problem.Sensors.Length == 0)
        {
            return new Wait(patience / 4);
        }

        var search = new Search(problem, view.Random);
        var plan = search.Best(Remaining(problem), policy, targetTime - view.Time, steps);
        policy = plan.Policy;
        targetTime = view.Time + plan.Target;
        remaining.Clear();
        if (plan.Visits is not [var first, ..] || MayRest(problem, search, plan, patience))
        {
            return new Wait(plan.Visits.Count == 0 ? view.Margin : patience / 2);
        }

        var point = problem.Stops[first.Needy][first.Stop].Point;
        var stay = Math.Min(plan.FirstStay, patience);
        if (view.Timing(new Stay(point, plan.FirstStay))?.Start > view.Timing(new Stay(point, stay))?.Start)
        {
            // The plan refills first, which only the whole stay brings about.
            stay = plan.FirstStay;
        }

        var rest = stay < plan.FirstStay
            ? plan.Visits.Skip(1).Prepend(first with { Limit = first.Limit - stay })
            : plan.Visits.Skip(1);
        remaining.AddRange(rest.Select(visit => (problem.Sensors[visit.Needy].Sensor, visit.Stop, visit.Limit)));
        return new Stay(point, stay);
    }

    private static double LeastTimeLeft(View view) =>
        view.Sensors.Where(sensor => sensor.IsAlive).Select(sensor => sensor.TimeLeft).DefaultIfEmpty(0).Min();

    private static bool MayRest(Problem problem, Search search, Plan plan, double rest) => plan.Life >= problem.Horizon
        && Array.TrueForAll(problem.Sensors, sensor => sensor.Deadline > RestingLevel * sensor.Span)
        && problem.Bound >= problem.End
        && search.Allows(plan, rest);

    private List<Visit> Remaining(Problem problem) =>
    [
        .. from visit in remaining
           let needy = Array.FindIndex(problem.Sensors, sensor => sensor.Sensor == visit.Sensor)
           where needy >= 0
           select new Visit(needy, Math.Min(visit.Stop, problem.Stops[needy].Length - 1), visit.Limit),
    ];
}
