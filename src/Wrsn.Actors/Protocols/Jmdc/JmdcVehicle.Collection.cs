using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>A collection cycle: survey the region, choose anchors, wait while the sensors work out their rates, and tour.</summary>
internal partial class JmdcVehicle
{
    /// <summary>How many other places a vehicle tries when nobody answers it.</summary>
    private const int MostMoves = 8;

    /// <summary>Routes may be this much longer than the longest in the survey, to get round a relay that dies.</summary>
    private const int DetourHops = 2;

    /// <summary>For each sensor that ever answered, the surveys it has missed since.</summary>
    [Durable]
    private readonly SortedDictionary<int, int> missed = [];

    private readonly SortedDictionary<int, Status> answers = [];

    [Durable]
    private int surveys;

    [Durable]
    private Time cycleEnd;

    private Time cycleStart;
    private int emptySurveys;
    private DeviceId? nearbySensor;
    private Plan? plan;
    private double tourMetres;
    private Time stay;
    private int stop;

    /// <summary>During a tour, the stops at which data has come.</summary>
    private SortedSet<int>? collectedAt;

    private PlanId CurrentId => new(Id.Index, surveys);

    /// <summary>Lb, or less if the drive would take over half of a cycle.</summary>
    private double TourBound => Math.Min(Settings.TourBound, World.Vehicles.Speed * Settings.Cycle.Seconds / 2);

    private void OnCollectionMessage(Message message)
    {
        switch (phase, message)
        {
            case (Phase.Surveying, Statuses heard) when heard.Id == CurrentId:
                nearbySensor = nearbySensor is { } known && OffHome(known) < OffHome(Sender) ? known : Sender;
                heard.Of.ToList().ForEach(status => answers[status.Sensor] = status);
                Enter(Phase.Surveying, this.SlotsOn(Timing.SurveyQuiet));
                break;
            case (Phase.Surveying, TimedOut):
                EndSurvey(new Survey(answers.Values, Map));
                break;
            case (Phase.Planning, Halt halt) when halt.Id == CurrentId:
                Enter(Phase.Planning, Now + Timing.Repair(World, plan!.HopLimit));
                break;
            case (Phase.Planning, TimedOut):
                SetOut(plan!);
                break;
            case (Phase.Collecting, Arrived):
                link.Send(this, DeviceId.Sensor(plan!.Anchors[stop]), new Open(CurrentId, stop, stay));
                Enter(Phase.Collecting, Now + stay);
                break;
            case (Phase.Collecting, TimedOut):
            case (Phase.Collecting, Undelivered { Content: Open open }) when open.Id == CurrentId && open.Stop == stop:
                GoToStop(stop + 1);
                break;
        }
    }

    private double OffHome(DeviceId sensor) => Map[sensor.Index].DistanceTo(Home);

    private void BeginCycle()
    {
        if (Spare(Home) < Math.Min(TourBound * World.Vehicles.MoveCost, SpareAfterRefill(Home) / 2))
        {
            GoRefill();
            return;
        }

        (surveys, cycleStart, plan, nearbySensor) = (surveys + 1, Now, null, null);
        collectedAt = null;
        answers.Clear();
        flood.Send(this, new Call(CurrentId, startKnown ? Home : null, Lease), hops: 1);
        Enter(Phase.Surveying, this.SlotsOn(Timing.SurveyQuiet));
    }

    private void EndSurvey(Survey region)
    {
        if (region.Count > 0 && !startKnown)
        {
            var chosen = StartingPoint.Choose(region, Settings.Alpha);
            (post, startKnown) = (region.Positions[chosen], true);
            Report(new StartChosen(region.Members[chosen].Sensor, Home.DistanceTo(Middle)));
            Next();
            return;
        }

        // The charger learns where to wait from the first cycle's call, so that survey cannot yet hold its lease.
        if (!IsCharger && Partner is not null && region.Count > 0 && missed.Count > 0)
        {
            StandIn(!region.Members.Any(member => member.ChargerSeen));
        }

        AskForTheSilent();
        var bound = World.Vehicles.MoveCost > 0 ? Math.Min(TourBound, Spare(Home) / World.Vehicles.MoveCost) : TourBound;
        var anchors = AnchorSelection.Trim(region, AnchorSelection.Cover(region, Settings.Variant, Settings.ClusterHops), Home, bound);
        if (anchors.Count > 0)
        {
            Propose(region, anchors);
        }
        else
        {
            SkipCycle();
        }
    }

    private void Propose(Survey region, List<int> anchors)
    {
        ImmutableArray<Point> tour = [Home, .. anchors.Select(anchor => region.Positions[anchor])];
        var hopLimit = anchors.Max(anchor => region.Around(anchor).LastOrDefault().Hops) + DetourHops;
        tourMetres = TourPlanner.LengthOf(tour);
        var mostRounds = Timing.MostRounds(World, Settings);
        var planning = Timing.Planning(World, Math.Min(mostRounds, Timing.UsualRounds), hopLimit);
        var longestPlanning = Timing.Planning(World, mostRounds, hopLimit);
        var withoutStays = Now + planning + DriveTime(tourMetres) + Timing.Slot(World);

        // (8), less the time for planning. A cycle that starts late ends on time, unless too little of it would be left.
        cycleEnd = withoutStays + (Settings.Sojourn * anchors.Count)
            ?? Timing.CycleEndFrom(World, Settings, withoutStays + (Settings.Cycle / 8));
        var sojourn = Settings.Sojourn ?? (cycleEnd - withoutStays) / anchors.Count;
        var anchorWatts = anchors.Select(anchor => Settings.Budget * region.Members[anchor].Energy / sojourn.Seconds);
        var meanWeight = region.Members.Average(member => member.Weight);
        plan = new Plan(CurrentId, [.. anchors.Select(anchor => region.Members[anchor].Sensor)], sojourn, hopLimit)
        {
            Scale = Steps.ScaleFor(anchorWatts, region.Count, meanWeight, Settings.LinkRate, UnitCosts.Of(World)),
            Length = cycleEnd - cycleStart,
            ChargeWait = ChargeWait(region, cycleEnd - cycleStart),
            Lease = Lease + Time.Max(Time.Zero, cycleEnd - cycleStart - Settings.Cycle) + longestPlanning - planning,
        };
        Report(new Planned(plan, tour));
        flood.Send(this, plan, hops: 1);
        Enter(Phase.Planning, Now + longestPlanning);
    }

    /// <summary>Rounds beyond the usual come off the stays, unless those are fixed.</summary>
    private void SetOut(Plan agreed)
    {
        var driven = Now + DriveTime(tourMetres) + Timing.Slot(World);
        var left = (cycleEnd - driven) / agreed.Anchors.Length;
        stay = Settings.Sojourn ?? Time.Min(agreed.Sojourn, Time.Max(left, agreed.Sojourn / 8));
        cycleEnd = Settings.Sojourn is null ? cycleEnd : driven + (stay * agreed.Anchors.Length);
        collectedAt = [];
        Report(new SetOut(CurrentId));
        GoToStop(0);
    }

    /// <summary>t₁ + t₂, taking the diagonal of the region's bounding box as its width, and at least one request a cycle.</summary>
    private Time ChargeWait(Survey region, Time cycle)
    {
        var box = Area.Around(region.Positions);
        var longestDrive = DriveTime(box.At(0, 0).DistanceTo(box.At(1, 1))).Seconds;
        var requestRate = Math.Max(1, region.Members.Count(member => member.Asked)) / cycle.Seconds;
        return Time.FromSeconds(ChargingThreshold.Wait(longestDrive, requestRate, FullChargeTime.Seconds + (longestDrive / 2), region.Count));
    }

    private void GoToStop(int next)
    {
        stop = next;
        if (stop < plan!.Anchors.Length)
        {
            Go(Phase.Collecting, Map[plan.Anchors[stop]]);
        }
        else
        {
            Next();
        }
    }

    /// <summary>If nobody answers twice running, the sensors here are gone: try another place in the region.</summary>
    private void SkipCycle()
    {
        cycleEnd = Timing.CycleEndFrom(World, Settings, Now + (Settings.Cycle / 2));
        if (answers.Count == 0 && ++emptySurveys % 2 == 0 && emptySurveys <= 2 * MostMoves)
        {
            var middle = Middle;
            var nearest = Math.Max(1, Map.Length / Fleet.Regions(World));
            (post, startKnown) = (Map.OrderBy(middle.SquaredDistanceTo).ElementAt(Random.Below(nearest)), false);
        }

        Next();
    }

    /// <summary>
    /// An empty sensor cannot ask. A silent one may be gone for good, so it is visited after 1, 4, 16, … surveys.
    /// Open requests go along, in case the sensors that hold them do not hear the charger.
    /// </summary>
    private void AskForTheSilent()
    {
        foreach (var sensor in missed.Keys.Union(answers.Keys).ToList())
        {
            missed[sensor] = answers.ContainsKey(sensor) ? 0 : missed[sensor] + 1;
        }

        ImmutableArray<Request> silent = [.. missed
            .Where(sensor => int.IsPow2(sensor.Value) && int.Log2(sensor.Value) % 2 == 0)
            .Select(sensor => sensor.Key)
            .Concat(answers.Values.Where(status => status.Waits).Select(status => status.Sensor))
            .Select(sensor => new Request(sensor, cycleStart))];
        if (Charges)
        {
            Accept(silent);
        }
        else if (!silent.IsEmpty)
        {
            link.Send(this, nearbySensor ?? Partner!.Value, new Requests(silent));
        }
    }
}
