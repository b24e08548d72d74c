using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

/// <summary>What a <see cref="Tree"/> keeps least along a route.</summary>
public enum RouteMetric
{
    /// <summary>The number of links.</summary>
    Hops,

    /// <summary>The joules that a bit takes out of batteries, by the distances between neighbours.</summary>
    Energy,

    /// <summary>The expected number of transmissions (ETX): one over <see cref="Neighbour.Quality"/> a link.</summary>
    Quality,

    /// <summary>The number of links. Of the neighbours with the fewest, the nearest is the parent.</summary>
    NearestHop,
}

/// <summary>A device's way to the root.</summary>
/// <param name="Parent">The next hop.</param>
/// <param name="Metres">How far away the parent is.</param>
/// <param name="Hops">The number of links to the root.</param>
/// <param name="Cost">Their sum under the tree's <see cref="RouteMetric"/>.</param>
public readonly record struct Route(DeviceId Parent, double Metres, int Hops, double Cost);
