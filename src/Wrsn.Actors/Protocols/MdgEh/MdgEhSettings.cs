using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning.Obstacles;

namespace Wrsn.Actors.Protocols.MdgEh;

internal enum MdgEhVariant
{
    Admm,
    Heuristic,
    Wang,
}

internal enum AdmmUpdate
{
    Relaxed,
    Paper,
}

internal sealed record Obstacle
{
    [Setting("The corners of its outline, in order.")]
    public ImmutableArray<Point> Corners { get; init; } = [];
}

internal sealed record MdgEhSettings : ProtocolSettings
{
    private const int MostCorners = 1000;

    [Setting("The scheme, its faster heuristic, or the baseline that drives to each aggregation node.")]
    public MdgEhVariant Variant { get; init; }

    [Setting("Length of a period (T). The vehicle drives one tour in each.", Min = 1)]
    public Time Period { get; init; } = Time.FromSeconds(3600);

    [Setting("How many periods to run.", Min = 1, Max = 1e6)]
    public int Periods { get; init; } = 12;

    [Setting("How many periods share one energy plan and one length bound (K).", Min = 1, Max = 10_000)]
    public int Horizon { get; init; } = 12;

    [Setting("Whether every period looks a whole horizon ahead, instead of to the end of the current one.")]
    public bool Rolling { get; init; }

    [Setting("The battery level at which a sensor aims to end a horizon.", Unit.Share)]
    public double Neutral { get; init; } = 0.5;

    [Setting("The share of a battery that budgets leave clear, both at the bottom and at the top.", Unit.Share, Max = 0.4)]
    public double Reserve { get; init; } = 0.05;

    [Setting("How far the forecast overstates the harvest. A negative share understates it.", Unit.Share, Min = -1, Max = 10)]
    public double PredictionError { get; init; }

    [Setting("Mean length that a tour may have. The bound on a horizon's tours (l_b) is this times the horizon.", Unit.Metres, Max = Limits.Metres)]
    public double TourLength { get; init; } = 500;

    [Setting("How near the vehicle comes to a sensor that uploads, at least. The radio range unless set.",
        Unit.Metres, Positive = true)]
    public double? UploadRange { get; init; }

    [Setting("Polygons that the vehicle drives round.")]
    public ImmutableArray<Obstacle> Obstacles { get; init; } = [];

    [Setting("The ADMM update: the paper's, or one with longer steps and a penalty that follows each link's price.")]
    public AdmmUpdate Update { get; init; }

    [Setting("Step of the relaxed update. The paper's is 0.5.", Positive = true, Max = 1)]
    public double Relaxation { get; init; } = 0.8;

    [Setting("The ADMM penalty (rho), times the square of a typical rate.", Min = 1e-6, Max = 1e6)]
    public double Penalty { get; init; } = 0.35;

    [Setting("Most ADMM rounds in a period.", Min = 1, Max = 1e6)]
    public int Rounds { get; init; } = 1000;

    [Setting("The rounds stop once every sensor's rate stays within this share. With 0 they never do.", Unit.Share)]
    public double Tolerance { get; init; } = 0.005;

    [Setting("Whether the relaxed update starts from the last period's flows and multipliers.")]
    public bool WarmStart { get; init; } = true;

    [Setting("Whether to write each period's rate problem, with the flows reached, to problems/ in the run folder.")]
    public bool ExportProblems { get; init; }

    [Setting("Count it as a violation if the last period falls short although faults ended a period before. "
        + "The period must leave time to spare.")]
    public bool ExpectAllServed { get; init; }

    public Time StartOf(int period) => new(Period.Nanoseconds * period);

    /// <summary>The first period that starts after that time.</summary>
    public int PeriodAfter(Time time) => time < Time.Zero ? 0 : (int)Math.Min(Periods + 1, (time.Nanoseconds / Period.Nanoseconds) + 1);

    /// <summary>How many periods had begun before that time, and at least one.</summary>
    public int PeriodsBegun(Time time) => Math.Clamp(PeriodAfter(time - new Time(1)), 1, Periods);

    /// <summary>How many periods a plan made in this one covers.</summary>
    public int PeriodsAhead(int period) => Rolling ? Horizon : Horizon - (period % Horizon);

    public Terrain Terrain() => new(Obstacles.Select(obstacle => obstacle.Corners));

    /// <summary>What the mean harvest would pay for, with no relaying.</summary>
    public override double? OfferedBitRate(World world) =>
        world.TotalHarvest(Time.Zero, StartOf(Periods)) / StartOf(Periods).Seconds / BitCosts.Of(world).Own;

    public override IEnumerable<(string Key, string Problem)> Check(World world)
    {
        if (world.Vehicles.Count != 1)
        {
            yield return ("vehicles.count", "mdg-eh has exactly one mobile sink");
        }

        if (world.Radio.TransmitCost(1, world.Radio.Range) <= 0)
        {
            yield return ("radio.transmit", "must be above zero, because mdg-eh chooses rates by what they cost");
        }

        if (UploadRange > world.Radio.Range)
        {
            yield return ("protocol.upload_range", "cannot be more than radio.range");
        }

        if (world.Radio.ControlReach < 1)
        {
            yield return ("radio.control_reach", "must be at least 1, because neighbours agree on their flows by control messages");
        }

        if (Period.Seconds * (Periods + Horizon) > Time.Never.Seconds / 2)
        {
            yield return ("protocol.periods", "so many periods of that length last over 36 years");
        }

        // On a shared channel, the rounds are cut to what a period has room for.
        var rounds = world.Radio.SharesChannel ? 0 : Rounds;
        if (new Pace(world).Briefing(rounds, diameter: 0) is var briefing && briefing > Period / 2)
        {
            yield return ("protocol.period", FormattableString.Invariant(
                $"agreeing on rates may take {briefing.Seconds:0} s with this radio, which is over half a period; lengthen it or lower protocol.rounds"));
        }

        if (Obstacles.Sum(obstacle => obstacle.Corners.Length) > MostCorners)
        {
            yield return ("protocol.obstacles", $"have more than {MostCorners} corners in all");
        }

        foreach (var (index, obstacle) in Obstacles.Index())
        {
            if (obstacle.Corners.Length < 3)
            {
                yield return ("protocol.obstacles", $"obstacle {index} needs at least three corners");
            }
            else if (new Polygon(obstacle.Corners).Encloses(world.SinkPosition))
            {
                yield return ("protocol.obstacles", $"obstacle {index} covers {world.SinkPosition}, where the vehicle starts; move it or sink.at");
            }
        }
    }
}
