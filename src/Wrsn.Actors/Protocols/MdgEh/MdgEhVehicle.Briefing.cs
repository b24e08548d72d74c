using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Protocols.MdgEh.Agreement;
using Wrsn.Actors.Protocols.MdgEh.Trajectory;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>
/// A briefing: call, collect the answers, hand out roles, and wait while the sensors agree. The one at home also plans the tour.
/// Sensors that no radio path joins to home are briefed at the first stop on their island.
/// </summary>
internal partial class MdgEhVehicle
{
    private readonly SortedDictionary<int, Answer> answers = [];
    private readonly SortedSet<int> assigned = [];

    [Durable]
    private Memory[] memories = [];

    [Durable]
    private int briefing;

    /// <summary>The metres planned in a horizon so far, which count against (3).</summary>
    [Durable]
    private (int Horizon, double Metres) driven;

    /// <summary>How much further than the tour the battery would go.</summary>
    private double spareMetres;
    private bool isListening;

    /// <summary>While sensors agree: how long after their last round the data can have gathered.</summary>
    private Time? afterRounds;

    private void BeginBriefing()
    {
        memories = memories.Length > 0 ? memories : new Memory[Map.Length];
        briefing++;
        isListening = true;
        answers.Clear();
        Broadcast(new SinkBeacon(Position), World.Radio.Range);
        flood.Send(this, new Call(briefing, period, Now), hops: 1);
        Pause(Pace.Slot * Pace.QuietSlots, new Quiet());
    }

    private void OnAnswer(Answer answer)
    {
        var sensor = answer.Path[0];
        if (isListening && answer.Briefing == briefing && !assigned.Contains(sensor))
        {
            answers[sensor] = answer;
            memories[sensor] = new Memory(answer.Budget, answer.Planned, Missed: false);
            Ranges.Heard(sensor, answer.SinkMetres);
            Pause(answers.Count + assigned.Count < Map.Length ? Pace.Slot * Pace.QuietSlots : Time.Zero, new Quiet());
        }
    }

    /// <summary>The wait is for the most rounds at first, and ends sooner once none are heard.</summary>
    private void EndListening()
    {
        isListening = false;
        var gathering = place < 0 ? PlanTour() : NoteAbsent();
        if (HandOutRoles() is not var (rounds, diameter))
        {
            Collect();
            return;
        }

        afterRounds = Pace.Agreement(rounds: 0, diameter) + gathering;
        Pause(afterRounds.Value + (Pace.Round * rounds), new Waited());
    }

    private Time NoteAbsent()
    {
        foreach (var sensor in present.Where(sensor => !answers.ContainsKey(sensor) && !assigned.Contains(sensor)))
        {
            memories[sensor] = memories[sensor] with { Missed = true };
        }

        return Visit.Gathering;
    }

    private Time PlanTour()
    {
        var survey = new Survey(Map, World.SinkPosition, Ranges.Guess, answers, memories);
        var planner = new PeriodPlanner(World, Settings, Map, survey, Ranges, Now, TourEnd);
        var bound = Math.Min(LengthBound(), Endurance());
        var route = planner.Choose(bound);
        var itinerary = route.Centres.IsEmpty ? new Itinerary(Time.Zero, []) : planner.Schedule(route);
        waypoints = itinerary.Waypoints;
        driven.Metres += route.Metres;
        spareMetres = Endurance() - route.Metres;
        ImmutableArray<Point> path = [World.SinkPosition, .. waypoints.Where(point => point.Segment is null).Select(point => point.At)];
        Report(new Planned(period, bound, route.Metres, [.. route.AggregationNodes], path));
        return itinerary.Gathering;
    }

    /// <summary>(19), on the length that the horizon has left.</summary>
    private double LengthBound()
    {
        var horizon = period / Settings.Horizon;
        driven = Settings.Rolling || driven.Horizon != horizon ? (horizon, 0) : driven;
        var planned = answers.Values.Sum(answer => answer.Planned);
        var share = planned > 0 ? answers.Values.Sum(answer => answer.Budget) / planned : 1.0 / Settings.PeriodsAhead(period);
        return Math.Max(0, (Settings.TourLength * Settings.Horizon) - driven.Metres) * share;
    }

    /// <summary>The metres that the battery allows, with a margin and after a whole period of receiving.</summary>
    private double Endurance() =>
        ((0.9 * Energy) - World.Radio.ReceiveCost(World.Radio.BitRate * Settings.Period.Seconds)) / Math.Max(World.Vehicles.MoveCost, 1e-12);

    /// <summary>Returns the most rounds and the diameter, or null if nobody who answered can upload.</summary>
    private (int Rounds, int Diameter)? HandOutRoles()
    {
        var openings = Openings.Ahead(waypoints, Math.Max(place, 0), sensor => answers.GetValueOrDefault(sensor)?.Budget > 0, polls.ContainsKey, World, Settings);
        if (openings.Count == 0)
        {
            return null;
        }

        var wiring = new Wiring(answers, openings.Select(opening => opening.Outlet));
        Report(new Briefed(briefing, period, wiring.Sources, wiring.Outlets));

        // The rounds may take up to half of the time for stops.
        var usual = Pace.UsualRounds(Settings, wiring.Diameter);
        var rounds = (int)Math.Clamp(TimeForStops() / Pace.Round / 2, usual, Settings.Rounds);
        foreach (var (sensor, role) in wiring.Roles(BitCosts.Of(World), Settings.Period.Seconds))
        {
            assigned.Add(sensor);
            var path = answers[sensor].Path;
            link.Send(this, DeviceId.Sensor(path[^1]), new Assign(briefing, path, role, rounds));
        }

        foreach (var (outlet, opening) in openings.Index())
        {
            foreach (var chance in opening.Chances)
            {
                polls.TryAdd(chance.Waypoint, []);
                polls[chance.Waypoint].Add((chance.Sensor, new Poll(briefing, outlet, chance.Share, chance.Stay)));
            }
        }

        return (rounds, wiring.Diameter);
    }

    private sealed record Quiet : Message;

    private sealed record Waited : Message;
}
