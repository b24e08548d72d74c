using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>
/// What the sink knows of one vehicle: its last status, its order, and the sensors that it may still hold.
/// </summary>
internal sealed class Charger(int index)
{
    /// <summary>A lease leaves this share of the trip's time for delays.</summary>
    private const double Slack = 0.25;

    /// <summary>
    /// The sink keeps a lease this much longer than the vehicle does, in case their clocks drift apart.
    /// </summary>
    private const double DriftAllowance = 0.5;

    private readonly List<(long Order, int Sensor, Time Until)> leases = [];
    private long issued;
    private long booked;

    public int Index { get; } = index;

    /// <summary>Null until the vehicle has been heard.</summary>
    public ChargerStatus? Status { get; private set; }

    public Time HeardAt { get; private set; }

    /// <summary>Whether its last status came over the tree, so that the answer must too.</summary>
    public bool IsRelayed { get; set; }

    /// <summary>Null while it has nothing to do.</summary>
    public Job? Job { get; private set; }

    /// <summary>When to ask the scheduler again, if it has no job.</summary>
    public Time DueAt { get; set; }

    /// <summary>Whether the scheduler told it to wait, which a request cuts short.</summary>
    public bool IsWaiting { get; set; }

    public bool IsFree => Job is null && Status is { IsBusy: false };

    public IEnumerable<(int Sensor, Time Until)> LeasesAt(Time now) =>
        leases.Where(lease => lease.Until > now).Select(lease => (lease.Sensor, lease.Until));

    /// <summary>
    /// Takes a newer status. Returns the charge that it reports, by the sink's clock, if that is news.
    /// </summary>
    public Service? Note(ChargerStatus status, Time now, Time patience)
    {
        Status = status;
        HeardAt = now;
        leases.RemoveAll(lease =>
            lease.Until <= now || lease.Order < status.Order || (lease.Order == status.Order && !status.IsBusy));

        // A status that has not seen the order either crossed it, or shows that it was lost.
        if (!status.IsBusy && (status.Order == issued || now - Job?.SentAt > patience))
        {
            Job = null;
        }

        if (status.Served is not { } served || served.Order <= booked)
        {
            return null;
        }

        booked = served.Order;
        return served with { From = now - (status.Clock - served.From), To = now - (status.Clock - served.To) };
    }

    public Order Assign(Job job, bool isExclusive, Time patience)
    {
        var (now, errand) = (job.SentAt, job.Errand);
        var lease = Time.FromSeconds(errand.Trip.Seconds * (1 + Slack)) + (patience * 2);
        var sinceStatus = now - HeardAt + lease;
        Job = job;
        issued++;
        if (errand.Sensor is { } sensor)
        {
            leases.Add((issued, sensor, now + lease + (sinceStatus * DriftAllowance)));
        }

        var (seconds, refills) = (errand.Trip.StaySeconds, errand.Trip.Refills);
        return new Order(
            issued, errand.Point, errand.Sensor, seconds, refills, isExclusive, Status!.Clock + sinceStatus);
    }
}

/// <summary>An order, as the sink expects it to be carried out.</summary>
/// <param name="From">Where the vehicle was.</param>
/// <param name="Joules">What its battery held.</param>
/// <param name="MayTurn">Whether a request may turn it aside on the way.</param>
internal sealed record Job(Errand Errand, Time SentAt, Point From, double Joules, bool MayTurn)
{
    public Time Start => SentAt + Time.FromSeconds(Errand.Trip.DriveSeconds);

    public Time End => SentAt + Time.FromSeconds(Errand.Trip.Seconds);

    /// <summary>Where the vehicle should be on its way, and its battery.</summary>
    public (Point At, double Joules) OnTheWay(Time now, World world)
    {
        var fleet = world.Vehicles;
        var first = Errand.Trip.Refills ? world.SinkPosition : Errand.Point;
        var driven = (now - SentAt).Seconds * fleet.Speed;
        if (driven < From.DistanceTo(first))
        {
            return (From.Towards(first, driven), Joules - (driven * fleet.MoveCost));
        }

        var at = Errand.Point.Towards(first, Math.Max(0, (Start - now).Seconds * fleet.Speed));
        var (origin, joules) = Errand.Trip.Refills ? (first, fleet.Battery) : (From, Joules);
        return (at, joules - (origin.DistanceTo(at) * fleet.MoveCost));
    }
}
