using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>The time and energy that a tour may take. The sink and the vehicles must agree on them.</summary>
internal readonly struct Allowances(HmdgSettings settings, World world)
{
    /// <summary>How often a message between the sink and a vehicle at the station is tried.</summary>
    public const int StationAttempts = 10;

    /// <summary>The share of its battery that a vehicle keeps for what it overhears.</summary>
    private const double Reserve = 0.01;

    /// <summary>How much longer than the slowest faultless trip the sink waits.</summary>
    private const double Patience = 1.1;

    /// <summary>A sensor's turn, which is never shorter than its packet needs on the air.</summary>
    public Time Slot => Time.Max(
        Time.Max(settings.UploadTime, Time.FromSeconds(settings.Packet / world.Radio.BitRate)),
        world.Radio.Window(1, settings.Packet));

    /// <summary>On a shared channel, the time over which the vehicles spread their answers to a roll call.</summary>
    public Time RollCall => world.Radio.Window(world.Vehicles.Count, bits: 64);

    /// <summary>How long to wait for the short answer to a message of that many bits.</summary>
    public Time Answer(double bits = 0) => world.Radio.Delay(bits + 512) + (2 * world.Radio.Latency);

    /// <summary>From a beacon until the last sensor that it calls has had its turn.</summary>
    public Time Listening(ImmutableArray<Call> calls, int round) =>
        (Slot * (calls.Length - 1)) + Time.Max(Slot, Answer((8.0 * Beacon.SizeFor(calls.Length)) + calls.Max(BacklogBits(round))));

    /// <summary>Whether that energy lasts from here to a meeting, through it and back to the station.</summary>
    public bool Affords(double joules, Point here, Meeting meeting, int round) =>
        joules - Cost(here, meeting, round) - (meeting.At.DistanceTo(world.SinkPosition) * world.Vehicles.MoveCost)
        >= Reserve * world.Vehicles.Battery;

    /// <summary>Where a vehicle goes if a meeting's sensors are silent: to each that stands elsewhere.</summary>
    public static IEnumerable<Meeting> Approaches(Meeting meeting, ImmutableArray<Point> map) => meeting.Calls
        .Where(call => map[call.Sensor] != meeting.At).Select(call => new Meeting(map[call.Sensor], [call]));

    /// <summary>After this long, a vehicle is overdue: it has had time for every retry, approach and refill.</summary>
    public Time Trip(Plan plan, ImmutableArray<Point> map)
    {
        var slowest = plan with { Meetings = [.. plan.Meetings.SelectMany(one => Approaches(one, map).Prepend(one))] };
        var (here, joules, refills, farthest, bits) = (world.SinkPosition, world.Vehicles.Battery, 0, 0.0, 0.0);
        var standing = settings.StationTime;
        foreach (var meeting in slowest.Meetings)
        {
            if (!Affords(joules, here, meeting, plan.Round))
            {
                (here, joules, refills) = (world.SinkPosition, world.Vehicles.Battery, refills + 1);
            }

            (here, joules) = (meeting.At, joules - Cost(here, meeting, plan.Round));
            farthest = Math.Max(farthest, here.DistanceTo(world.SinkPosition));
            standing += Listening(meeting.Calls, plan.Round) * (1 + settings.Retries);
            bits += meeting.Calls.Sum(BacklogBits(plan.Round));
        }

        var driving =
            Time.FromSeconds((Analysis.TourLength(slowest, world) + (2 * refills * farthest)) / world.Vehicles.Speed);
        return (driving + standing + ((Answer(8.0 * plan.Size) + Answer(bits)) * StationAttempts)) * Patience;
    }

    private double Cost(Point here, Meeting meeting, int round)
    {
        var beacon = world.Radio.TransmitCost(8.0 * Beacon.SizeFor(meeting.Calls.Length), world.Radio.Range);
        var uploads = world.Radio.ReceiveCost(meeting.Calls.Sum(BacklogBits(round)));
        return (here.DistanceTo(meeting.At) * world.Vehicles.MoveCost) + ((1 + settings.Retries) * (beacon + uploads));
    }

    private Func<Call, double> BacklogBits(int round)
    {
        double packet = settings.Packet;
        return call => packet * (round - call.Delivered);
    }
}
