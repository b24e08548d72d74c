using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.OnDemand.Lookahead;

/// <summary>Improves a plan by trying out random changes to it, each with a target a little beyond its life.</summary>
internal sealed class Search(Problem problem, RandomNumbers random)
{
    private readonly Rollout rollout = new(problem);

    /// <param name="earlier">What is left of the last decision's plan.</param>
    /// <param name="policy">That plan's policy.</param>
    /// <param name="target">That plan's target.</param>
    /// <param name="steps">How many visits to try out.</param>
    public Plan Best(List<Visit> earlier, Policy policy, double target, int steps)
    {
        var best = rollout.Run(
            earlier, policy, Math.Clamp(target, Math.Min(problem.Deadlines.Min(), problem.Bound), problem.Bound));

        // A plan that reaches the horizon can only become cheaper, which is worth less effort.
        while (rollout.Steps < (best.Life >= problem.Horizon ? steps / 4 : steps))
        {
            var plan = TryChange(best);
            best = (plan.Life, -plan.Waste).CompareTo((best.Life, -best.Waste)) >= 0 ? plan : best;
        }

        return best;
    }

    /// <summary>Whether the plan's policy would also reach the horizon after a rest.</summary>
    public bool Allows(Plan plan, double rest) =>
        rollout.Run([], plan.Policy, plan.Target, rest).Life >= problem.Horizon;

    private Plan TryChange(Plan best)
    {
        var draw = random.Uniform();
        var life = Math.Min(best.Life, problem.Bound);
        var target = life >= problem.Horizon
            ? problem.Bound
            : life + ((problem.Bound - life) * draw * draw * draw * draw);
        var policy = random.Below(3) == 0 ? best.Policy with { Noise = 0.2 * random.Uniform() } : DrawPolicy();
        List<Visit> visits = [.. best.Visits];
        if (visits.Count == 0 || random.Below(4) == 0)
        {
            return rollout.Run([], policy, target);
        }

        var place = random.Below(visits.Count);
        var visit = visits[place];
        switch (random.Below(8))
        {
            case 0:
                visits.RemoveAt(place);
                break;
            case 1:
                visits.RemoveAt(place);
                visits.Insert(Math.Clamp(place + random.Below(9) - 4, 0, visits.Count), visit);
                break;
            case 2:
                visits.Reverse(place, Math.Min(2 + random.Below(5), visits.Count - place));
                break;
            case 3:
                var limit = double.IsFinite(visit.Limit) ? visit.Limit * 2 : SecondsForEnough(visit, target);
                visits[place] = visit with { Limit = limit * random.Uniform() };
                break;
            case 4:
                visits[place] = visit with { Stop = random.Below(problem.Stops[visit.Needy].Length) };
                break;
            case 5:
                visits[place] = visit with { Limit = double.PositiveInfinity };
                break;
            default:
                visits.RemoveRange(place, visits.Count - place);
                break;
        }

        return rollout.Run(visits, policy, target);
    }

    private double SecondsForEnough(Visit visit, double target) =>
        Math.Min(target - problem.Deadlines[visit.Needy], problem.Sensors[visit.Needy].Span)
        / problem.Stops[visit.Needy][visit.Stop].Gains[0].Gain;

    private Policy DrawPolicy()
    {
        double Skewed() => random.Uniform() * random.Uniform();
        var world = problem.View.World;
        var crossing = (world.Field.Width + world.Field.Height) / world.Vehicles.Speed;
        return new Policy(
            Quantum: Math.Max(0.01, Skewed()),
            Overhead: crossing * Skewed() * Skewed(),
            Urgency: random.Below(4) == 0 ? 10 : 0.2 * Skewed() * Skewed(),
            Noise: 0.1 * Skewed());
    }
}
