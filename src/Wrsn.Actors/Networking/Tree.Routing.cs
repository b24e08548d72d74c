using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Networking;

// Distance vectors, in rounds that the root numbers. A device takes as a new parent only one whose advert beats the
// best that it ever gave itself. No descendant's can, so no loop forms: the feasibility condition of Babel (RFC 8966).
public sealed partial class Tree
{
    /// <summary>After so many unanswered calls a device asks only when it has something new to send.</summary>
    private const int MostSolicits = 4;

    /// <summary>Waiting by a link's cost lets the best advert come first, so most devices advertise once.</summary>
    private const int LongestWaitInLatencies = 12;

    private const int SolicitWaitInLatencies = 100;

    /// <summary>The least time between rounds that devices ask for.</summary>
    private const int RoundGapInLatencies = 1000;

    /// <summary>Keeps costs rising along a route even where a link is free. It is a share of the dearest.</summary>
    private const double LeastLinkCost = 1e-9;

    private static readonly Time UsualRefresh = Time.FromSeconds(3600);

    private readonly OrderedDictionary<DeviceId, Advert> adverts = [];
    private bool isStarted;
    private Rank rank;
    private Rank? awaited;
    private DeviceId? tested;
    private TimerHandle choiceTimer;
    private TimerHandle solicitTimer;
    private TimerHandle roundTimer;
    private int solicits;
    private (int Round, Time At) requested;
    private Time roundStart;

    public RouteMetric Metric { get; set; }

    /// <summary>
    /// How often the root has all routes built afresh, which makes up for lost adverts. By default every hour; but
    /// never in a run without a duration, which would otherwise not end.
    /// </summary>
    public Time? Refresh { get; set; }

    /// <summary>Null at the root, and while no way to it is known.</summary>
    public Route? Route { get; private set; }

    /// <summary>Call it in <c>OnStart</c>, after setting any options.</summary>
    public void Start(Device device)
    {
        isStarted = true;
        if (device.Id == Root)
        {
            Rebuild(device);
        }
        else if (device.Restarts > 0)
        {
            Solicit(device);
        }
    }

    /// <summary>At the root: has all routes built afresh now.</summary>
    public void Rebuild(Device device)
    {
        if (device.Id != Root || Refresh <= Time.Zero)
        {
            throw new InvalidOperationException(
                $"Only the root, {Root}, rebuilds a tree, and Refresh must be positive.");
        }

        rank = new Rank(BoundOf(device).Round + 1, 0);
        roundStart = device.Now;
        Advertise(device);
        device.Cancel(roundTimer);
        var refresh = Refresh ?? (device.World.Duration < Time.Never ? UsualRefresh : Time.Never);
        roundTimer = refresh < Time.Never ? device.After(refresh, new RoundDue()) : default;
    }

    private static InvalidOperationException NotStarted() => new("Call the tree's Start in OnStart, on every device.");

    private static Rank BoundOf(Device device) => new(device.Flash.BestAdvert.Round, device.Flash.BestAdvert.Cost);

    private Message? FindRoutes(Device device, Message? message)
    {
        switch (message)
        {
            case Advert or Networking.Solicit when !isStarted:
                throw NotStarted();
            case Advert advert when device.Id != Root:
                OnAdvert(device, advert);
                break;
            case Solicit solicit when device.SignalMargin >= 0:
                OnSolicit(device, solicit);
                break;
            case RouteRequest request:
                RequestRound(device, request.Round);
                break;
            case RoundDue:
                Rebuild(device);
                break;
            case SolicitDue:
                solicitTimer = default;
                Solicit(device);
                break;
            case ChoiceDue:
                awaited = null;
                ChooseParent(device);
                break;
            case Acknowledged { Content: LinkTest }:
                tested = null;
                ChooseParent(device);
                break;
            case Undelivered { Content: LinkTest } failure:
                tested = null;
                Forget(device, failure.To);
                ChooseParent(device);
                break;
            case Undelivered { Reason: SendFailure.NoAnswer } failure:
                Forget(device, failure.To);
                return failure;
            case not Chatter:
                return message;
        }

        return null;
    }

    private void OnAdvert(Device device, Advert advert)
    {
        var from = device.Sender;
        if (adverts.TryGetValue(from, out var older) && older.Rank.Round > advert.Rank.Round)
        {
            return;
        }

        adverts[from] = advert;
        if (!MayTake(device, from, advert))
        {
            return;
        }

        var (cost, dearest) = LinkCost(device, from, advert);
        var offered = advert.Rank with { Cost = advert.Rank.Cost + cost };
        var isNews = awaited is { } best
            ? offered.Beats(best)
            : Route is not { } route || offered.Beats(rank) || (from == route.Parent && offered != rank);
        if (isNews || (awaited is null && offered == rank && IsNearer(device, advert, Route?.Metres)))
        {
            awaited = offered;
            device.Cancel(choiceTimer);
            var latencies = Math.Floor(Math.Min(cost / dearest, 1) * LongestWaitInLatencies);
            choiceTimer = device.After(device.World.Radio.Latency * latencies, new ChoiceDue());
        }
    }

    private bool MayTake(Device device, DeviceId from, Advert advert) =>
        from == Route?.Parent || advert.Rank.Beats(BoundOf(device));

    private bool IsNearer(Device device, Advert advert, double? metres) =>
        Metric == RouteMetric.NearestHop && device.Position.DistanceTo(advert.At) < metres;

    private bool WinsTie(Device device, DeviceId from, Advert advert, Advert rival) => Metric == RouteMetric.NearestHop
        ? IsNearer(device, advert, device.Position.DistanceTo(rival.At))
        : from == Route?.Parent;

    /// <summary>A link's cost, and that of a link which is as dear as usable ones get.</summary>
    private (double Cost, double Dearest) LinkCost(Device device, DeviceId to, Advert advert)
    {
        var radio = device.World.Radio;
        var dearest = radio.TransmitCost(1, radio.LinkRange()) + radio.Receive;
        if (Metric == RouteMetric.Energy && dearest > 0)
        {
            // A link that shadowing stretches past the range costs no more than full power, which a MAC always uses.
            var metres = radio.SharesChannel
                ? radio.Range
                : Math.Min(device.Position.DistanceTo(advert.At), radio.Range);
            var joules = radio.TransmitCost(1, metres) + (to.Kind == DeviceKind.Sink ? 0 : radio.Receive);
            return (Math.Max(joules, LeastLinkCost * dearest), dearest);
        }

        return Metric == RouteMetric.Quality
            ? (1 / Math.Max(Link.Neighbours.Find(device, to)?.Quality ?? 1, 0.01), 4)
            : (1, LongestWaitInLatencies);
    }

    private void ChooseParent(Device device)
    {
        (DeviceId Parent, Advert Advert, Rank Rank)? best = null;
        foreach (var (from, advert) in adverts.Where(entry => MayTake(device, entry.Key, entry.Value)))
        {
            var offered = advert.Rank with { Cost = advert.Rank.Cost + LinkCost(device, from, advert).Cost };
            if (best is not { } other || offered.Beats(other.Rank)
                || (offered == other.Rank && WinsTie(device, from, advert, other.Advert)))
            {
                best = (from, advert, offered);
            }
        }

        if (best is not var (parent, parents, own))
        {
            if (solicits == 0)
            {
                Solicit(device);
            }
        }
        else if (parent == Route?.Parent || Link.Neighbours.Find(device, parent) is { Answers: true })
        {
            Take(device, new Route(parent, device.Position.DistanceTo(parents.At), parents.Hops + 1, own.Cost), own);
        }
        else if (tested is null)
        {
            // An advert shows only that the link works towards this device.
            tested = parent;
            Link.Send(device, parent, new LinkTest());
        }
    }

    private void Take(Device device, Route route, Rank own)
    {
        var isNews = Route?.Hops != route.Hops || own != rank;
        if (route.Parent != Route?.Parent)
        {
            device.Report(new Routed(route.Parent));
        }

        Route = route;
        rank = own;
        solicits = 0;
        device.Cancel(solicitTimer);
        solicitTimer = default;
        if (isNews && device.Id.Kind != DeviceKind.Vehicle)
        {
            Advertise(device);
        }

        SendWaiting(device);
    }

    private void Advertise(Device device)
    {
        if (rank.Beats(BoundOf(device)))
        {
            device.Flash.BestAdvert = (rank.Round, rank.Cost);
        }

        Link.Neighbours.SayHello(device, OwnAdvert(device));
    }

    private Advert OwnAdvert(Device device) => new(rank, Route?.Hops ?? 0, device.Position);

    /// <summary>That neighbour does not answer, or has no route.</summary>
    private void Forget(Device device, DeviceId neighbour)
    {
        adverts.Remove(neighbour);
        if (device.Id.Kind == DeviceKind.Vehicle && neighbour == Route?.Parent)
        {
            // It has probably driven away from the others too.
            adverts.Clear();
        }

        if (Route is { } route && !adverts.ContainsKey(route.Parent))
        {
            Route = null;
            device.Report(new Routed(null));
            ChooseParent(device);
        }
    }

    private void OnSolicit(Device device, Solicit solicit)
    {
        Forget(device, device.Sender);
        if (device.Id != Root && (Route is null || device.Id.Kind == DeviceKind.Vehicle))
        {
            return;
        }

        if (rank.Beats(solicit.Bound))
        {
            Link.Spread(device, device.World.ShortWindow(), device.Sender, OwnAdvert(device));
        }
        else if (device.Id == Root)
        {
            // An earlier root numbered that round.
            device.Flash.BestAdvert = (solicit.Bound.Round, 0);
            Rebuild(device);
        }
        else if (solicit.IsRepeat)
        {
            RequestRound(device, solicit.Bound.Round);
        }
    }

    /// <summary>Many neighbours ask at once, so each device passes only the first request on.</summary>
    private void RequestRound(Device device, int after)
    {
        var gap = device.World.Radio.Latency * RoundGapInLatencies;
        if (after < rank.Round)
        {
            return;
        }

        if (device.Id == Root)
        {
            device.Cancel(roundTimer);
            roundTimer = device.At(roundStart + Time.Min(gap, Refresh ?? gap), new RoundDue());
        }
        else if (requested.Round < after || device.Now - requested.At >= gap)
        {
            requested = (after, device.Now);
            SendToParent(device, new RouteRequest(after));
        }
    }

    /// <summary>Asks for a route soon, unless one comes by itself, as it does while a round is spreading.</summary>
    private void SeekRoute(Device device)
    {
        if (solicitTimer == default)
        {
            var latencies = SolicitWaitInLatencies << Math.Min(solicits, MostSolicits);
            solicitTimer = device.After(device.World.Radio.Latency * latencies, new SolicitDue());
        }
    }

    private void Solicit(Device device)
    {
        var solicit = new Solicit(BoundOf(device), IsRepeat: solicits > 0);
        Link.Spread(device, device.World.ShortWindow(), to: null, solicit, device.World.Radio.LinkRange());
        if (++solicits < MostSolicits)
        {
            SeekRoute(device);
        }
    }

    /// <summary>A child that still sends here has missed the news.</summary>
    private void WarnIfNoRoute(Device device)
    {
        if (device.Id != Root && Route is null && tested is null)
        {
            device.Send(device.Sender, new Solicit(BoundOf(device), IsRepeat: false));
        }
    }

    private sealed record ChoiceDue : Message;

    private sealed record SolicitDue : Message;

    private sealed record RoundDue : Message;
}
