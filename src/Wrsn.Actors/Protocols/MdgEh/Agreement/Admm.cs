namespace Wrsn.Actors.Protocols.MdgEh.Agreement;

/// <summary>One link end's part of (41) in a round, addressed to a neighbour's port.</summary>
/// <param name="To">The neighbour.</param>
/// <param name="Port">Its port.</param>
/// <param name="Round">The round in which the link end made it.</param>
/// <param name="Doublings">How often the link's penalty has been doubled.</param>
/// <param name="Value">Flow + multiplier / penalty, in bits a second.</param>
internal readonly record struct Proposal(int To, int Port, int Round, int Doublings, float Value);

/// <summary>A sensor's state in one round. The residuals are sums of squares over its link ends, in typical rates.</summary>
internal readonly record struct Iterate(float Rate, float Primal, float Dual, float ToSensors, float ToSegments)
{
    private const int EveryRoundUntil = 100;
    private const int LaterStride = 10;

    /// <summary>The round that stands at that place in a history.</summary>
    public static int RoundAt(int place) => place < EveryRoundUntil ? place + 1 : EveryRoundUntil + ((place + 1 - EveryRoundUntil) * LaterStride);
}

/// <summary>
/// One sensor's part in Algorithm 1, for itself and the outlets it hosts. Each link end folds (38) and (41) into one target,
/// global flow − multiplier / penalty. A proposal moves the target, and a lost one leaves it alone, so loss only slows the rounds.
/// </summary>
internal sealed class Admm
{
    /// <summary>A link that has been silent for this many rounds, and a few more for each hop, carries no flow until it is heard again.</summary>
    private const int LeaseRounds = 30;
    private const int RoundsBetweenPenalties = 10;
    private const int LastPenaltyRound = 500;
    private const int MostDoublings = 20;

    /// <summary>The two views of a node's load may differ by this many times the tolerance.</summary>
    private const double LoadAllowance = 5;

    private readonly int self;
    private readonly Role role;
    private readonly LocalProblem problem;
    private readonly double gain;
    private readonly double penalty;
    private readonly double tolerance;
    private readonly bool adapts;
    private readonly int[] outgoing;
    private readonly int[] incoming;
    private readonly int[][] hosted;
    private readonly End[] ends;
    private readonly List<Iterate> history = [];
    private double steadyRate;

    public Admm(int self, Role role, LocalProblem problem, double weight, MdgEhSettings settings)
    {
        (this.self, this.role, this.problem) = (self, role, problem);
        (penalty, tolerance, adapts) = (settings.Penalty, settings.Tolerance, settings.Update == AdmmUpdate.Relaxed);
        gain = weight / role.TypicalWeight * role.TypicalRate * role.TypicalRate / penalty;
        (outgoing, incoming, hosted) = (role.Outgoing(), role.Incoming(), role.Hosted());

        // Half a step is the paper's update. A relayed link hears back late and would swing for long, so it takes smaller steps.
        ends = [.. role.Ports.Select(port => new End { Step = adapts ? settings.Relaxation / Math.Pow(Math.Max(1, port.Hops), 0.75) : 0.5 })];
    }

    public int Round { get; private set; }

    /// <summary>The last round in which any sensor's rate is known to have moved.</summary>
    public int Unsettled { get; private set; }

    /// <summary>Whether no rate has moved for so long that word of it would have come from anywhere.</summary>
    public bool IsSettled => tolerance > 0 && Round >= Unsettled + Pace.Patience(role.Diameter, Unsettled);

    public double Rate { get; private set; }

    public ImmutableArray<Iterate> History => [.. history];

    public double FlowAt(int port) => ends[port].Flow;

    /// <summary>
    /// Starts from an earlier period's multipliers and repaired flows, which no longer circle, scaled to this one's
    /// rates. A link that is new, or matched wrongly after the tour has changed, only starts further from its value.
    /// </summary>
    public void WarmStart(Admm last, Repair repaired)
    {
        static (PortKind, int, int) Key(Port port) => (port.Kind, port.Next, port.Hops);

        var growth = role.TypicalRate / last.role.TypicalRate;
        var before = last.role.Ports.Index().ToLookup(port => Key(port.Item), port => port.Index);
        foreach (var alike in role.Ports.Index().GroupBy(port => Key(port.Item), port => port.Index))
        {
            foreach (var (port, earlier) in alike.Zip(before[alike.Key]))
            {
                var (end, flow) = (last.ends[earlier], repaired.FlowAt(earlier));
                ends[port].Target = growth * (flow + end.Target - end.Flow);
                ends[port].Global = growth * flow;
            }
        }
    }

    /// <summary>Solves (39), and returns what to broadcast.</summary>
    public ImmutableArray<Proposal> Step()
    {
        Round++;
        SolveSensor();
        for (var outlet = 0; outlet < hosted.Length; outlet++)
        {
            Apply(hosted[outlet], Math.Min(0, SideOf(hosted[outlet]).LevelAt(role.Capacities[outlet])));
        }

        Measure();
        Unsettled = IsCalm() ? Unsettled : Math.Max(Unsettled, Round);
        var proposals = ImmutableArray.CreateBuilder<Proposal>(ends.Length);
        for (var index = 0; index < ends.Length; index++)
        {
            var (port, end) = (role.Ports[index], ends[index]);
            if (port.Next == self)
            {
                Receive(port.NextPort, Round, end.Doublings, end.Proposed);
            }
            else if (port.Kind != PortKind.Relay || end.Stamp > 0)
            {
                proposals.Add(new Proposal(port.Next, port.NextPort, port.Kind == PortKind.Relay ? end.Stamp : Round, end.Doublings, (float)end.Proposed));
            }
        }

        return proposals.DrainToImmutable();
    }

    public void Hear(Exchange exchange)
    {
        // A sensor that started late or has a slow clock catches up at its next step.
        (Round, Unsettled) = (Math.Max(Round, exchange.Round - 1), Math.Max(Unsettled, exchange.Unsettled));
        foreach (var proposal in exchange.Proposals)
        {
            if (proposal.To == self)
            {
                Receive(proposal.Port, proposal.Round, proposal.Doublings, proposal.Value);
            }
        }
    }

    private void Receive(int port, int stamp, int doublings, double proposal)
    {
        ref var end = ref ends[port];
        if (stamp <= end.Stamp)
        {
            return;
        }

        (end.Stamp, end.HeardIn) = (stamp, Round);
        if (role.Ports[port].Kind == PortKind.Relay)
        {
            (end.Doublings, end.Proposed) = (doublings, proposal);
            return;
        }

        // The sending end chooses the penalty, and waits for the other to follow.
        if (role.Ports[port].IsOutgoing && doublings != end.Doublings)
        {
            return;
        }

        end.SetPenalty(doublings);

        // (41), and the residuals of (30).
        var global = (end.Proposed + proposal) / 2;
        (end.Primal, end.Dual, end.Global) = ((end.Target - proposal) / 2, global - end.Global, global);
        end.Target += end.Step * (proposal - end.Target);
    }

    private void SolveSensor()
    {
        var leaving = SideOf(outgoing);
        var (rate, inLevel, outLevel) = leaving.IsEmpty ? (0, double.NegativeInfinity, 0) : problem.Solve(SideOf(incoming), leaving, gain);
        Rate = rate;
        Apply(incoming, inLevel);
        Apply(outgoing, outLevel);
        if (adapts && Round % RoundsBetweenPenalties == 0 && Round <= LastPenaltyRound)
        {
            FollowPrice(Math.Max(0, penalty * outLevel / role.TypicalRate));
        }
    }

    /// <summary>
    /// Behind a bottleneck, rates are far below the typical one and the price of sending is far above it. The penalty that suits
    /// grows with the price's square. It stops changing at some round, because ADMM is sure to converge only with a fixed one.
    /// </summary>
    private void FollowPrice(double price)
    {
        foreach (var port in outgoing)
        {
            var change = (3 * price * price * GiveOf(port)) switch { > 1 => 1, < 0.3 => -1, _ => 0 };
            ends[port].SetPenalty(Math.Clamp(ends[port].Doublings + change, 0, MostDoublings));
        }
    }

    private bool IsAlive(int port) => Round - ends[port].HeardIn <= LeaseRounds + (4 * role.Ports[port].Hops);

    private double GiveOf(int port) => Math.ScaleB(1, -ends[port].Doublings);

    private Side SideOf(int[] ports)
    {
        var (links, count) = (new (double, double)[ports.Length], 0);
        foreach (var port in ports)
        {
            if (IsAlive(port))
            {
                links[count++] = (ends[port].Target, GiveOf(port));
            }
        }

        return new Side(count == links.Length ? links : links[..count]);
    }

    private void Apply(int[] ports, double level)
    {
        foreach (var port in ports)
        {
            ref var end = ref ends[port];
            end.Flow = IsAlive(port) ? Math.Max(0, end.Target + (GiveOf(port) * level)) : 0;
            end.Proposed = (2 * end.Flow) - end.Target;
        }
    }

    /// <summary>
    /// Flows are not unique and may wander for long, so the test is on the rate, and on whether the senders' flows add
    /// up to the load that this sensor and its outlets count on. A link that is falling silent will move rates yet.
    /// </summary>
    private bool IsCalm()
    {
        bool Agrees(int[] ports, double limit) =>
            2 * Math.Abs(ports.Where(IsAlive).Sum(port => ends[port].Primal)) <= LoadAllowance * tolerance * limit;
        bool IsDoubtful(int port) => role.Ports[port].Kind != PortKind.Relay && IsAlive(port)
            && (ends[port].Stamp == 0 || Round - ends[port].HeardIn > (LeaseRounds / 2) + (2 * role.Ports[port].Hops));

        var hasMoved = Math.Abs(Rate - steadyRate) > tolerance * Rate;
        steadyRate = hasMoved ? Rate : steadyRate;
        return !hasMoved
            && Agrees(incoming, problem.MostInflow)
            && hosted.Zip(role.Capacities)
                .All(outlet => Agrees(outlet.First, Math.Max(outlet.Second, role.TypicalRate)))
            && !Enumerable.Range(0, ends.Length).Any(IsDoubtful);
    }

    private void Measure()
    {
        double primal = 0, dual = 0, toSensors = 0, toSegments = 0;
        for (var port = 0; port < ends.Length; port++)
        {
            var (end, kind) = (ends[port], role.Ports[port].Kind);
            if (kind != PortKind.Relay && IsAlive(port))
            {
                var scale = role.TypicalRate * Math.Sqrt(GiveOf(port));
                var (gap, move) = (end.Primal / scale, end.Dual / scale);
                (primal, dual) = (primal + (gap * gap), dual + (move * move));
                toSensors += kind == PortKind.ToSensor ? end.Flow : 0;
                toSegments += kind == PortKind.ToSegment ? end.Flow : 0;
            }
        }

        while (Iterate.RoundAt(history.Count) <= Round)
        {
            history.Add(new Iterate((float)Rate, (float)primal, (float)dual, (float)toSensors, (float)toSegments));
        }
    }

    private struct End
    {
        public int Doublings;
        public double Step;
        public double Target;
        public double Flow;
        public double Proposed;
        public double Global;
        public double Primal;
        public double Dual;

        /// <summary>The other end's round of the newest proposal. Older ones and copies are ignored.</summary>
        public int Stamp;
        public int HeardIn;

        /// <summary>Changes the penalty, and keeps the flow and the multiplier.</summary>
        public void SetPenalty(int doublings)
        {
            if (doublings != Doublings)
            {
                var give = Math.ScaleB(1, Doublings - doublings);
                (Target, Proposed, Doublings) = (Flow + ((Target - Flow) * give), Flow + ((Proposed - Flow) * give), doublings);
            }
        }
    }
}
