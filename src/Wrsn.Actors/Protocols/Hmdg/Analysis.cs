using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Hmdg;

/// <summary>The paper's analysis of lifetime and latency. The observer sets these beside what it measures.</summary>
internal static class Analysis
{
    /// <summary>E0 / E(d), where one round costs E(d) = l (Eelec + eps d^2) and the steady drain.</summary>
    public static double LifetimeRounds(
        double joules, double idle, double metres, HmdgSettings settings, World world) =>
        joules / (world.Radio.TransmitCost(settings.Packet, metres) + idle);

    /// <summary>A point drawn evenly from a disc has a mean d^2 of r^2 / 2.</summary>
    public static double TypicalDistance(double range) => range / Math.Sqrt(2);

    public static double TourLength(Plan plan, World world) =>
        TourPlanner.LengthOf([world.SinkPosition, .. plan.Meetings.Select(meeting => meeting.At)]);

    /// <summary>A cluster's latency: time at the meeting points, on the way and at the station. The network's is the greatest.</summary>
    public static Time Latency(Plan plan, HmdgSettings settings, World world) =>
        (settings.UploadTime * plan.Meetings.Sum(meeting => meeting.Calls.Length))
        + Time.FromSeconds(TourLength(plan, world) / world.Vehicles.Speed)
        + settings.StationTime;
}
