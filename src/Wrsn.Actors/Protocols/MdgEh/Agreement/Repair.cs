namespace Wrsn.Actors.Protocols.MdgEh.Agreement;

internal enum Wave
{
    /// <summary>Upstream: this end has a route to the vehicle, of that many hops at most.</summary>
    Ready,

    /// <summary>Downstream: this many bits a second would like to use the link.</summary>
    Offer,

    /// <summary>Upstream: this many of them may.</summary>
    Grant,
}

/// <summary>
/// Turns the last ADMM iterate into feasible flows, in three waves. A sensor routes only through neighbours that were ready before it,
/// so no route loops. It offers no more than it can carry, and uses no more than it was granted. A missing message therefore lowers
/// rates and breaks no limit. Nobody waits for ever: those whom a wave reaches first give up first.
/// </summary>
internal sealed class Repair
{
    /// <summary>Keeps rounding on the safe side of every limit.</summary>
    private const double Safety = 1 - 1e-9;

    private const int SlotsBetweenReminders = 10;

    private readonly Role role;
    private readonly LocalProblem problem;
    private readonly int[] outgoing;
    private readonly int[] incoming;
    private readonly int[][] hosted;
    private readonly bool[] outletGranted;
    private readonly Link[] links;
    private readonly double wantedRate;
    private readonly int waveSlots;
    private Stage stage;
    private int slots;
    private double height;
    private double load;
    private double carried;

    /// <param name="role">The sensor's links.</param>
    /// <param name="problem">Its limits.</param>
    /// <param name="rate">Its rate in the last iterate.</param>
    /// <param name="flowAt">Each port's flow in the last iterate.</param>
    public Repair(Role role, LocalProblem problem, double rate, Func<int, double> flowAt)
    {
        (this.role, this.problem, wantedRate, waveSlots) = (role, problem, rate, Pace.WaveSlots(role.Diameter));
        (outgoing, incoming, hosted) = (role.Outgoing(), role.Incoming(), role.Hosted());
        (links, outletGranted) = (new Link[role.Ports.Length], new bool[hosted.Length]);
        stage = outgoing.Length == 0 ? Stage.Finished : Stage.Routing;
        foreach (var port in outgoing)
        {
            // Opposing flows cancel.
            links[port].Share = Math.Max(0, flowAt(port) - (role.Ports[port].Kind == PortKind.ToSensor ? flowAt(port + 1) : 0));
        }

        Tell(hosted.SelectMany(ports => ports), Wave.Ready, _ => 0);
    }

    private enum Stage
    {
        Routing,
        Offering,
        Granting,
        Finished,
    }

    /// <summary>What this sensor's ports have to say to their other ends.</summary>
    public Queue<(int Port, Wave Wave, double Value)> Outbox { get; } = [];

    /// <summary>The sensor's own feasible rate, once it is known.</summary>
    public double? Rate { get; private set; }

    public bool IsOver => slots >= 3 * waveSlots || (stage == Stage.Finished && !outletGranted.Contains(false));

    public ImmutableArray<Flow> Flows =>
        [.. outgoing.Where(port => links[port].Granted > 0).Select(port => new Flow(role.Ports[port].Kind, role.Ports[port].Peer, links[port].Granted ?? 0))];

    /// <summary>While this sensor has no route: the neighbour without one that it wants to send most to.</summary>
    public (int Neighbour, double Flow)? Awaited => outgoing
        .Where(port => stage == Stage.Routing && role.Ports[port].Kind == PortKind.ToSensor && links[port] is { Height: null, Share: > 0 })
        .Select(port => ((int Neighbour, double Flow)?)(role.Ports[port].Peer, links[port].Share))
        .MaxBy(link => link?.Flow);

    public int Slots => slots;

    /// <summary>The flow that was granted on a link, by this end or to it.</summary>
    public double FlowAt(int port) => links[port].Granted ?? 0;

    /// <summary>Takes flow that only goes round a cycle off the link to a neighbour.</summary>
    public void Uncycle(int neighbour, double flow)
    {
        foreach (var port in outgoing.Where(port => stage == Stage.Routing && role.Ports[port] is { Kind: PortKind.ToSensor } link && link.Peer == neighbour))
        {
            links[port].Share = Math.Max(0, links[port].Share - flow);
        }

        Advance();
    }

    public void Tick()
    {
        slots++;
        Advance();
    }

    /// <summary>
    /// Now and then, says again what has had no answer. A MAC can take a stranger's acknowledgement for its own, and
    /// the link then reports a lost message as delivered.
    /// </summary>
    public void Remind()
    {
        if (slots % SlotsBetweenReminders != 0)
        {
            return;
        }

        var toOutlets = hosted.Where((_, outlet) => !outletGranted[outlet]).SelectMany(ports => ports);
        Tell(toOutlets.Where(port => links[port].Offered is null), Wave.Ready, _ => 0);
        Tell(incoming.Where(port => stage == Stage.Offering && links[port].Offered is null), Wave.Ready, _ => height);
        Tell(outgoing.Where(port => stage == Stage.Granting && links[port].Granted is null), Wave.Offer, OfferAt);
    }

    public void Hear(int port, Wave wave, double value)
    {
        ref var link = ref links[port];
        switch (wave)
        {
            case Wave.Ready:
                link.Height ??= value;
                break;
            case Wave.Offer when link.Offered is null && IsLate(port):
                link.Offered = 0;
                Tell(value > 0 ? [port] : [], Wave.Grant, _ => 0);
                break;
            case Wave.Offer when link.Granted is not null:
                Tell([port], Wave.Grant, FlowAt);
                break;
            case Wave.Offer:
                link.Offered ??= value;
                break;
            case Wave.Grant when stage == Stage.Granting:
                link.Granted ??= value;
                break;
        }

        Advance();
    }

    private bool IsLate(int port) => role.Ports[port] is { Kind: PortKind.AtOutlet, Peer: var outlet } ? outletGranted[outlet] : stage > Stage.Offering;

    private void Advance()
    {
        if (stage == Stage.Routing && MayRoute())
        {
            Route();
        }

        if (stage == Stage.Offering && (AllOffered(incoming) || slots >= waveSlots * (1 + (2 / (2 + height)))))
        {
            Offer();
        }

        if (stage == Stage.Granting && (outgoing.All(port => links[port].Granted is not null) || slots >= waveSlots * (3 - (2 / (2 + height)))))
        {
            var granted = outgoing.Sum(port => links[port].Granted ?? 0);
            var kept = granted > 0 ? granted / load : 0;
            (stage, Rate) = (Stage.Finished, wantedRate * kept);
            Grant(incoming, kept);
        }

        for (var outlet = 0; outlet < hosted.Length; outlet++)
        {
            if (!outletGranted[outlet] && (AllOffered(hosted[outlet]) || slots >= 2 * waveSlots))
            {
                outletGranted[outlet] = true;
                Grant(hosted[outlet], Math.Min(1, Safety * role.Capacities[outlet] / Offers(hosted[outlet])));
            }
        }
    }

    /// <summary>The less flow is still without a route, the sooner it is given up. That also breaks a cycle that no probe has found.</summary>
    private bool MayRoute()
    {
        var (all, missing) = (outgoing.Sum(port => links[port].Share), outgoing.Sum(port => links[port].Height is null ? links[port].Share : 0));
        return outgoing.Any(port => links[port].Height is not null) && missing <= all * Math.Pow((double)slots / waveSlots, 3);
    }

    private void Route()
    {
        int[] ready = [.. outgoing.Where(port => links[port].Height is not null)];
        var (total, nearest) = (ready.Sum(port => links[port].Share), ready.MinBy(port => links[port].Height));
        foreach (var port in outgoing)
        {
            ref var link = ref links[port];
            link.Share = link.Height is null ? 0 : total > 0 ? link.Share / total : port == nearest ? 1 : 0;
            (height, link.Granted) = link.Share > 0 ? (Math.Max(height, 1 + (link.Height ?? 0)), (double?)null) : (height, 0);
        }

        stage = Stage.Offering;
        Tell(incoming, Wave.Ready, _ => height);
        Tell(outgoing.Where(port => links[port].Share == 0), Wave.Offer, _ => 0);
    }

    private void Offer()
    {
        var inflow = Offers(incoming);
        (stage, load) = (Stage.Granting, wantedRate + inflow);
        carried = load > 0 ? load * Math.Min(1, Safety * problem.Room(wantedRate, inflow)) : 0;
        Tell(outgoing.Where(port => links[port].Share > 0), Wave.Offer, OfferAt);
        stage = carried > 0 ? stage : Stage.Finished;
    }

    private void Grant(int[] ports, double share)
    {
        int[] asking = [.. ports.Where(port => links[port].Offered > 0)];
        Array.ForEach(asking, port => links[port].Granted = share * links[port].Offered);
        Tell(asking, Wave.Grant, FlowAt);
    }

    private double OfferAt(int port) => carried * links[port].Share;

    private bool AllOffered(int[] ports) => ports.All(port => links[port].Offered is not null);

    private double Offers(int[] ports) => ports.Sum(port => links[port].Offered ?? 0);

    private void Tell(IEnumerable<int> ports, Wave wave, Func<int, double> valueAt)
    {
        foreach (var port in ports)
        {
            Outbox.Enqueue((port, wave, valueAt(port)));
        }
    }

    private struct Link
    {
        /// <summary>The flow wanted on an outgoing link; once routed, its share of all that leaves.</summary>
        public double Share;
        public double? Height;
        public double? Offered;
        public double? Granted;
    }
}
