using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Trajectory;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>
/// A stop: poll the members that hear the vehicle and stay for their share of the time. Then move towards a member
/// that did not hear it, and do the same again.
/// </summary>
internal partial class MdgEhVehicle
{
    /// <summary>The share of the way to a silent member that one move takes, at most.</summary>
    private const double MoveShare = 0.4;

    private readonly SortedSet<int> hailed = [];
    private readonly SortedSet<int> present = [];
    private readonly SortedSet<int> silent = [];
    private int hails;

    private Visit Visit => waypoints[place].Visit!;

    private Time TourEnd => Settings.StartOf(period + 1) - (Pace.Slot * Pace.Calls);

    private void OnStopMessage(Message message)
    {
        switch (message)
        {
            case Acknowledged { Content: Hail hail, To.Index: var sensor }
                when hail.Number == hails && hailed.Remove(sensor):
                Ranges.Heard(sensor, DistanceTo(sensor));
                Found(sensor);
                EndHails();
                break;
            case Undelivered { Content: Hail hail, To.Index: var sensor }
                when hail.Number == hails && hailed.Remove(sensor):
                Ranges.Missed(sensor);
                EndHails();
                break;
            case Moved:
                HailSilent();
                break;
            case Stayed:
                MoveOn();
                break;
            case Returned:
                DriveOn();
                break;
        }
    }

    private double DistanceTo(int sensor) => Position.DistanceTo(Map[sensor]);

    private void BeginStop(Visit visit)
    {
        isDriving = false;
        silent.Clear();
        silent.UnionWith(visit.Shares.Select(share => share.Sensor));
        HailSilent();
    }

    private void HailSilent()
    {
        present.Clear();
        hails++;
        foreach (var sensor in silent.ToList())
        {
            if (DistanceTo(sensor) <= Ranges.Proven(sensor))
            {
                Found(sensor);
            }
            else
            {
                hailed.Add(sensor);
                link.Send(this, DeviceId.Sensor(sensor), new Hail(hails));
            }
        }

        EndHails();
    }

    private void Found(int sensor)
    {
        silent.Remove(sensor);
        present.Add(sensor);
    }

    private void EndHails()
    {
        if (hailed.Count > 0)
        {
            return;
        }

        if (present.IsSubsetOf(assigned))
        {
            Collect();
        }
        else
        {
            BeginBriefing();
        }
    }

    /// <summary>(20) and (21), on the time that is really left. Nobody to poll means no stay.</summary>
    private void Collect()
    {
        if (place < 0)
        {
            DriveOn();
            return;
        }

        var due = polls.GetValueOrDefault(place, []).FindAll(item => present.Contains(item.Sensor));
        var own = Visit.Shares.Where(share => present.Contains(share.Sensor)).Sum(share => share.Seconds);
        var others = Visit.Shares.Where(share => silent.Contains(share.Sensor)).Sum(share => share.Seconds)
            + waypoints.Skip(place + 1).Sum(point => point.Visit?.Seconds ?? 0);
        if (due.Count == 0)
        {
            MoveOn();
            return;
        }

        var stay = Time.Max(Pace.Slot, TimeForStops() * (own / (own + others)));
        due.ForEach(item => link.Send(this, DeviceId.Sensor(item.Sensor), item.Poll with { Stay = stay }, Now + stay));
        Pause(stay, new Stayed());
    }

    /// <summary>What is left of the period, less the driving and the briefings that are still to come.</summary>
    private Time TimeForStops()
    {
        var left = TourEnd - Now;
        var from = Position;
        foreach (var (index, point) in waypoints.Index().Skip(Math.Max(place, 0)))
        {
            left -= Time.FromSeconds(from.DistanceTo(point.At) / World.Vehicles.Speed);
            left -= index > place ? point.Visit?.Briefing ?? Time.Zero : Time.Zero;
            from = point.At;
        }

        return left;
    }

    private void MoveOn()
    {
        var centre = waypoints[place].At;
        foreach (var sensor in silent.OrderBy(DistanceTo).ToList())
        {
            var distance = DistanceTo(sensor);
            var move = Math.Min(MoveShare * distance, distance - (0.9 * Ranges.Proven(sensor)));
            var goal = Position.Towards(Map[sensor], move);
            var extra = Position.DistanceTo(goal) + goal.DistanceTo(centre) - Position.DistanceTo(centre);
            if (MayDetour(goal, centre, extra))
            {
                spareMetres -= extra;
                driven.Metres += extra;
                Report(new Detoured(extra));
                DriveTo(goal, new Moved());
                return;
            }

            silent.Remove(sensor);
        }

        DriveTo(centre, new Returned());
    }

    private bool MayDetour(Point goal, Point centre, double metres)
    {
        var terrain = Settings.Terrain();
        return metres <= spareMetres
            && Time.FromSeconds(metres / World.Vehicles.Speed) < TimeForStops() / 2
            && terrain.IsFree(goal)
            && terrain.Distance(Position, goal) + terrain.Distance(goal, centre)
                <= Position.DistanceTo(goal) + goal.DistanceTo(centre) + 1e-9;
    }

    private sealed record Moved : Message;

    private sealed record Stayed : Message;

    private sealed record Returned : Message;
}
