using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.Ames;

// Algorithm 1 from a vehicle's side: gather the strategy set, then bid for its members from the best down.
internal sealed partial class AmesVehicle
{
    private const int LooksWhileWaiting = 16;

    private readonly SortedDictionary<DeviceId, Request> candidates = [];
    private int emptyDecisions;
    private Point waypoint;
    private (DeviceId Sensor, Point At) target;

    private void Decide()
    {
        if (OutOfTime)
        {
            TurnBack(ReturnReason.TourLimit);
            return;
        }

        candidates.Clear();
        Broadcast(new Probe());
        Enter(Phase.Probing, ReplyTime + AmesSettings.Answering(World, World.Radio.ControlRange));
    }

    private void OnDecisionMessage(Message message)
    {
        switch (phase, message)
        {
            case (Phase.Probing, Request request):
                candidates[Sender] = request;
                break;
            case (Phase.Bidding, Award award) when award.Winner == Id && award.Stop == stop:
                GoToMeetingPoint();
                break;
            case (Phase.Bidding, Reject reject) when reject.Stop == stop:
                Report(new Conflicted(Sender));
                TryNextCandidate();
                break;
            case (_, TimedOut):
                TryNextCandidate();
                break;
        }
    }

    private void TryNextCandidate()
    {
        if (candidates.Count == 0)
        {
            Search();
            return;
        }

        var affordable = candidates.Where(candidate => CanAfford(candidate.Value.At, candidate.Value.Need.Deficit * World.Sensors.Battery)).ToArray();
        if (affordable.Length == 0)
        {
            TurnBack(ReturnReason.LowEnergy);
            return;
        }

        var (sensor, request) = affordable.MaxBy(candidate => Game.Payoff(candidate.Value, Position, Now, Settings));
        var payoff = Game.Payoff(request, Position, Now, Settings);
        Report(new Chose(sensor, payoff, candidates.Count));
        candidates.Remove(sensor);
        (target, stop) = ((sensor, request.At), stop + 1);
        if (Settings.Reserves)
        {
            var travel = Time.FromSeconds(Position.DistanceTo(request.At) / World.Vehicles.Speed);
            Send(sensor, new Bid(request.Epoch, stop, payoff, (2 * travel) + ServiceHold));
            Enter(Phase.Bidding, Settings.DecisionTime + ReplyTime);
        }
        else
        {
            GoToMeetingPoint();
        }
    }

    private void GoToMeetingPoint()
    {
        emptyDecisions = 0;
        DriveOn(target.At, new ReachedMeetingPoint());
    }

    /// <summary>After an empty strategy set, look a radio range further on. After too many in a row, go home.</summary>
    private void Search()
    {
        var requestsDue = Settings.StartOf(nextRound - 1) + Settings.RequestsDue(Id.Index, World.Vehicles.Count);
        if (++emptyDecisions < Settings.Searches)
        {
            waypoint = emptyDecisions == 1 || Position == waypoint ? NextWaypoint() : waypoint;
            DriveOn(Position.Towards(waypoint, World.Radio.Range), new ReachedWaypoint());
        }
        else if (Now < requestsDue)
        {
            emptyDecisions = 0;
            Enter(Phase.Waiting, Time.Min(Settings.RequestsDue(0, 1), Settings.TourLimit) / LooksWhileWaiting);
        }
        else
        {
            TurnBack(ReturnReason.NoRequests);
        }
    }
}
