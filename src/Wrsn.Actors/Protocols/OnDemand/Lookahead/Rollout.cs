using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Lookahead;

/// <summary>A visit of a plan: it lasts until its sensor is full or has enough, or for the limit.</summary>
/// <param name="Stop">Which of that sensor's stops.</param>
internal readonly record struct Visit(int Needy, int Stop, double Limit);

/// <summary>How a rollout chooses its visits.</summary>
/// <param name="Quantum">A visit should buy its sensor at least this share of the time to the target.</param>
/// <param name="Overhead">Seconds added to each drive, which favours long stays.</param>
/// <param name="Urgency">How much an early deadline counts against a short drive.</param>
/// <param name="Noise">How much chance counts.</param>
internal readonly record struct Policy(double Quantum, double Overhead, double Urgency, double Noise);

/// <summary>A plan that has been tried out. Times are in seconds from now.</summary>
/// <param name="Target">The time until which it gives each sensor enough.</param>
/// <param name="Life">When its first sensor runs empty, or the horizon.</param>
/// <param name="Waste">The share of the chargers' time that goes on driving.</param>
/// <param name="FirstStay">How long the first visit lasts.</param>
internal sealed record Plan(
    List<Visit> Visits, Policy Policy, double Target, double Life, double Waste, double FirstStay);

/// <summary>Plays visits forward, and adds more by a policy until a sensor dies or all last to the target.</summary>
internal sealed class Rollout(Problem problem)
{
    /// <summary>A charger must arrive within this share of a deadline, since drains are only estimates.</summary>
    public const double Punctuality = 0.95;

    /// <summary>How many of the earliest deadlines a choice looks at.</summary>
    private const int Window = 12;

    private const int MostVisits = 600;

    private readonly View view = problem.View;
    private readonly Needy[] sensors = problem.Sensors;
    private readonly double speed = problem.View.World.Vehicles.Speed;
    private readonly double[] deadlines = new double[problem.Sensors.Length];
    private readonly (Point At, double Joules, double FreeAt)[] chargers =
        new (Point, double, double)[problem.View.Others.Length + 1];
    private readonly int[] urgent = new int[Window];
    private readonly double[] service = new double[Window];
    private readonly double[] latestStart = new double[Window];
    private int urgentCount;
    private double target;

    /// <summary>The visits tried out so far.</summary>
    public long Steps { get; private set; }

    public Plan Run(IReadOnlyList<Visit> first, Policy policy, double aim, double delay = 0)
    {
        Reset(aim, delay);
        List<Visit> made = [];
        var (driven, stayed, firstStay) = (0.0, 0.0, 0.0);
        for (var next = 0; made.Count < MostVisits; next++)
        {
            Steps++;
            ref var charger = ref chargers[FirstFree()];
            FindUrgent(next < first.Count ? 1 : Window);
            if (urgentCount == 0 || deadlines[urgent[0]] < charger.FreeAt)
            {
                break;
            }

            var visit = next < first.Count ? first[next] : Choose(charger.At, charger.FreeAt, policy);
            if (Make(visit, ref charger) is { } trip)
            {
                firstStay = made.Count == 0 ? trip.StaySeconds : firstStay;
                driven += trip.DriveSeconds;
                stayed += trip.StaySeconds;
                made.Add(visit);
            }
            else if (next >= first.Count && !Retire(ref charger))
            {
                break;
            }
        }

        var life = Math.Min(deadlines.Min(), problem.Horizon);
        return new Plan(made, policy, aim, life, driven / Math.Max(driven + stayed, 1), firstStay);
    }

    private void Reset(double aim, double delay)
    {
        target = aim;
        problem.Deadlines.CopyTo(deadlines, 0);
        chargers[0] = (view.Position, view.Energy, delay);
        foreach (var (index, other) in view.Others.Index())
        {
            chargers[index + 1] = (other.Destination, other.Energy, Math.Max(other.FreeIn, delay));
        }
    }

    private int FirstFree()
    {
        var first = 0;
        for (var charger = 1; charger < chargers.Length; charger++)
        {
            first = chargers[charger].FreeAt < chargers[first].FreeAt ? charger : first;
        }

        return first;
    }

    /// <summary>Leaves the most urgent sensor to the charger that is free next. False if there is none.</summary>
    private bool Retire(ref (Point At, double Joules, double FreeAt) charger)
    {
        charger.FreeAt = double.PositiveInfinity;
        return double.IsFinite(chargers[FirstFree()].FreeAt);
    }

    /// <summary>Finds the earliest deadlines that fall short, in order.</summary>
    private void FindUrgent(int most)
    {
        var enough = Math.Min(target * (1 - 1e-9), problem.Horizon);
        urgentCount = 0;
        for (var needy = 0; needy < deadlines.Length; needy++)
        {
            var deadline = deadlines[needy];
            if (deadline >= enough || (urgentCount == most && deadline >= deadlines[urgent[most - 1]]))
            {
                continue;
            }

            var place = urgentCount < most ? urgentCount++ : most - 1;
            for (; place > 0 && deadlines[urgent[place - 1]] > deadline; place--)
            {
                urgent[place] = urgent[place - 1];
            }

            urgent[place] = needy;
        }
    }

    /// <summary>
    /// The visit that puts the most power to use, of those that leave time for the earlier deadlines.
    /// </summary>
    private Visit Choose(Point from, double now, Policy policy)
    {
        var queue = 0.0;
        for (var rank = 0; rank < urgentCount; rank++)
        {
            var needy = urgent[rank];
            var gain = problem.Stops[needy][0].Gains[0].Gain;
            var quantum = policy.Quantum * (Math.Min(target, problem.Horizon) - now) / gain;
            service[rank] = Math.Min(quantum, LongestStay(needy, gain, now + queue));
            queue += rank == 0
                ? 0
                : Seconds(sensors[urgent[rank - 1]].Position, sensors[needy].Position) / chargers.Length;
            latestStart[rank] = (Punctuality * deadlines[needy]) - queue;
            queue += service[rank] / chargers.Length;
        }

        var (best, bestValue) = (default(Visit), -1.0);
        for (var rank = 0; rank < urgentCount; rank++)
        {
            var needy = urgent[rank];
            var (index, watts) = BestStop(needy, now);
            var stop = problem.Stops[needy][index];
            var drive = Seconds(from, stop.Point);
            var slack = LatestLeave(rank, stop.Point) - now - drive;
            if (rank > 0 && (slack < service[rank] || now + drive > Punctuality * deadlines[needy]))
            {
                continue;
            }

            var limit = Math.Max(slack, service[rank]);
            var longest = LongestStay(needy, stop.Gains[0].Gain, now + drive);
            var stay = Math.Min(limit, longest);
            var value = watts * stay / (stay + drive + policy.Overhead + 1) / (1 + (policy.Urgency * rank))
                * (policy.Noise > 0 ? 1 + (policy.Noise * view.Random.Uniform()) : 1);
            if (value > bestValue)
            {
                (best, bestValue) = (new Visit(needy, index, limit < longest ? limit : double.PositiveInfinity), value);
            }
        }

        return best;
    }

    /// <summary>When a charger must leave a point, to serve the other urgent sensors in order.</summary>
    private double LatestLeave(int served, Point point)
    {
        var latest = double.PositiveInfinity;
        for (var rank = 0; rank < urgentCount; rank++)
        {
            if (rank != served)
            {
                latest = Math.Min(latest, latestStart[rank] + (rank > served ? service[served] / chargers.Length : 0));
            }
        }

        return served == 0 ? latest : latest - Seconds(point, sensors[urgent[0]].Position);
    }

    /// <summary>The stop that gives the most watts to sensors that need them and have room.</summary>
    private (int Index, double Watts) BestStop(int needy, double now)
    {
        var (best, stops) = ((Index: 0, Watts: 0.0), problem.Stops[needy]);
        for (var index = 0; index < stops.Length; index++)
        {
            var watts = 0.0;
            foreach (var (other, gain) in stops[index].Gains)
            {
                var hasUse = deadlines[other] < target && deadlines[other] - now < 0.9 * sensors[other].Span;
                watts += hasUse || other == needy ? gain * sensors[other].Drain : 0;
            }

            best = watts > best.Watts ? (index, watts) : best;
        }

        return best;
    }

    /// <summary>Until the sensor has enough, or is full, or dies although it is being charged.</summary>
    private double LongestStay(int needy, double gain, double arrival)
    {
        var left = deadlines[needy] - arrival;
        var untilLimit = gain > 1 ? (sensors[needy].Span - left) / (gain - 1) : left / (1 - gain);
        return Math.Max(0, Math.Min((target - deadlines[needy]) / gain, untilLimit));
    }

    /// <summary>Null if the visit is not needed, or comes too late.</summary>
    private Trip? Make(Visit visit, ref (Point At, double Joules, double FreeAt) charger)
    {
        var stop = problem.Stops[visit.Needy][visit.Stop];
        var longest = LongestStay(visit.Needy, stop.Gains[0].Gain, charger.FreeAt + Seconds(charger.At, stop.Point));
        var stay = (stop.Point, Math.Max(1, Math.Min(visit.Limit, longest)), stop.Watts);
        if (deadlines[visit.Needy] >= target * (1 - 1e-9)
            || Trip.Plan(view.World, view.Reserve, (charger.At, charger.Joules), stay) is not { } trip
            || charger.FreeAt + trip.DriveSeconds > Punctuality * deadlines[visit.Needy] && trip.DriveSeconds > 0)
        {
            return null;
        }

        var (arrival, end) = (charger.FreeAt + trip.DriveSeconds, charger.FreeAt + trip.Seconds);
        foreach (var (needy, gain) in stop.Gains)
        {
            var left = deadlines[needy] - arrival;
            if (left >= 0)
            {
                var seconds = gain < 1 ? Math.Min(trip.StaySeconds, left / (1 - gain)) : trip.StaySeconds;
                var full = Math.Max(deadlines[needy], end + sensors[needy].Span);
                deadlines[needy] = Math.Min(deadlines[needy] + (gain * seconds), full);
            }
        }

        charger = (stop.Point, trip.JoulesLeft, end);
        return trip;
    }

    private double Seconds(Point from, Point to) => from.DistanceTo(to) / speed;
}
