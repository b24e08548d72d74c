using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Planning;
using Wrsn.Actors.Planning.Tours;

namespace Wrsn.Actors.Protocols.Jmdc;

/// <summary>JMDC's metrics and invariants, and the export of its rate problems.</summary>
internal sealed class JmdcObserver : Observer<JmdcSettings>
{
    /// <summary>Up to three cycles for a dead charger's lease to run out, one for the collector to step in, and one to spare.</summary>
    private const int CyclesToServe = 5;

    private const double Rounding = 1e-9;

    private readonly SortedDictionary<int, CycleRecord> cycles = [];
    private readonly SortedDictionary<int, int> cyclesBegun = [];
    private readonly SortedDictionary<int, Mean> utilities = [];
    private readonly SortedDictionary<DeviceId, (Observation Made, int Cycles)> requests = [];
    private readonly Casualties casualties = new();
    private readonly SortedSet<DeviceId> outOfReach = [];
    private readonly SortedSet<int> served = [];
    private readonly SortedSet<DeviceId> ranEmpty = [];
    private OutcomeMetrics outcomes = new(0);
    private Mean rounds;
    private int cappedCycles;
    private Mean anchors;
    private Mean tourMetres;
    private Mean logRate;
    private Mean watchedRate;
    private Mean startOffset;
    private Mean requestWait;
    private int charges;
    private int refills;

    protected override void OnStart() => outcomes = new OutcomeMetrics(World.SensorCount);

    protected override void OnFact(Observation seen)
    {
        var device = seen.Device;
        casualties.Note(seen, this);
        outcomes.Note(seen);
        switch (seen.Fact)
        {
            case StartChosen start:
                startOffset += start.MetresFromCentre;
                break;
            case Planned planned:
                Begin(planned);
                break;
            case SetOut setOut:
                cycles[setOut.Id.Vehicle].SetOut = seen;
                Draw($"region {setOut.Id.Region}", ConvexHull.Of(cycles[setOut.Id.Vehicle].Sensors.Select(sensor => Map[sensor])));
                break;

            // After a pause, a sensor also joins the plans that it missed. Those cycles are over, and do not count.
            case Joined joined when RecordOf(joined.Id) is { } cycle:
                var joules = Math.Max(0, seen.Energy - World.Sensors.Cutoff) - joined.ControlJoules;
                cycle.Join(device.Index, joined.Weight, Settings.Budget * joules);
                CheckProgress(seen);
                break;
            case Iterated iterated:
                RecordOf(iterated.Id)?.Add(device.Index, iterated);
                break;
            case Allotted allotted:
                RecordOf(allotted.Id)?.Add(device.Index, allotted);
                break;
            case Requested:
                requests[device] = (seen, 0);
                break;
            case Satisfied:
                requests.Remove(device);
                break;
            case ChargeStarted { InRange: true } charge:
                charges++;
                if (requests.Remove(charge.Sensor, out var request))
                {
                    requestWait += (seen.Time - request.Made.Time).Seconds;
                }

                break;
            case Died { Empty: true } when device.Kind == DeviceKind.Sensor:
                ranEmpty.Add(device);
                break;
            case Refilled:
                refills++;
                break;
            case RegionOutOfReach when outOfReach.Add(device):
                Notice($"{device} cannot drive to its region and back on one battery, so it does no work.");
                break;
        }
    }

    protected override void OnFinish(Totals totals)
    {
        cycles.Values.ToList().ForEach(Close);
        outcomes.Publish(this, totals.End);
        Metric("start_offset_m", startOffset.Value);
        Metric("charges", charges);
        Metric("request_wait_s", requestWait.Value);
        Metric("open_requests", requests.Count);
        Metric("refills", refills);
        Metric("rounds", rounds.Value);
        Metric("planned_utility", utilities.Count > 0 ? utilities.Values.Sum(region => region.Value) : null);
        Metric("planned_rate_sum_bps", Math.Exp(logRate.Value));
        Metric("planned_watched_rate_sum_bps", watchedRate.Value);
        Metric("planned_served_ratio", (double)served.Count / World.SensorCount);
        Metric("planned_anchors", anchors.Value);
        Metric("planned_tour_m", tourMetres.Value);
        NoteShortfalls(totals);
    }

    private void NoteShortfalls(Totals totals)
    {
        var (sensors, horizon) = (World.SensorCount, Timing.Horizon(World, Settings));
        if (utilities.Count == 0)
        {
            Notice($"No cycle got as far as its tour. The first begins at {Timing.FirstCycle(World)}, once the "
                + "vehicles are in place; duration must outlast that.");
        }
        else if (served.Count < sensors)
        {
            Notice($"{sensors - served.Count} of {sensors} sensors never got a rate: they were down or cut off. "
                + "A longer radio.range or a greater vehicles.count reaches more of them.");
        }

        if (outcomes.Unserved - (sensors - served.Count) is > 0 and var unheard)
        {
            Notice($"{unheard} of {sensors} sensors got a rate, but none of their data arrived: it was lost, "
                + "or duration ended the run before their stops.");
        }

        if (cappedCycles > 0)
        {
            Notice($"In {cappedCycles} of {rounds.Count} cycles the rates had not settled after {Settings.Rounds} "
                + "rounds, so they may be well below the optimum. "
                + (Settings.Step == StepRule.Printed ? "Set protocol.step to scaled."
                    : Settings.Tolerance == 0 ? "With protocol.tolerance at 0, all protocol.rounds are run."
                    : "Raise protocol.rounds."));
        }

        if (World.Duration < Time.Never && totals.End > horizon + Settings.Cycle)
        {
            Notice($"The vehicles stopped work at {horizon}, but duration lasts until {World.Duration}. "
                + "Raise protocol.cycles, or leave it out.");
        }

        if (ranEmpty.Count > 0)
        {
            Notice($"{ranEmpty.Count} of {sensors} sensors ran empty. To keep up with them, raise vehicles.count or "
                + "vehicles.charge_power, or lengthen protocol.cycle.");
        }
    }

    private CycleRecord? RecordOf(PlanId id) => cycles.GetValueOrDefault(id.Vehicle) is { } record && record.Plan.Id == id ? record : null;

    private void Begin(Planned planned)
    {
        var (vehicle, region) = (planned.Plan.Id.Vehicle, planned.Plan.Id.Region);
        if (cycles.TryGetValue(vehicle, out var last))
        {
            Close(last);
        }

        cycles[vehicle] = new CycleRecord(planned.Plan, cyclesBegun[region] = cyclesBegun.GetValueOrDefault(region) + 1);
        anchors += planned.Plan.Anchors.Length;
        tourMetres += TourPlanner.LengthOf(planned.Tour);
        Draw($"tour of region {region}", planned.Tour);
    }

    private void Close(CycleRecord cycle)
    {
        if (cycle.SetOut is not { } setOut)
        {
            return;
        }

        var (problem, rates) = cycle.Assemble(UnitCosts.Of(World), Settings.LinkRate);
        var region = cycle.Plan.Id.Region;
        if (problem.WorstBreach() is (var constraint, > Rounding and var excess))
        {
            var detail = FormattableString.Invariant($"cycle {cycle.Number} of region {region} breaks '{constraint}' by {100 * excess:0.###} %");
            Violate(setOut, "flows-feasible", detail, setOut.Device);
        }

        if (Settings.ExportProblems && rates.Count > 0)
        {
            WriteFile($"problems/region-{region}-cycle-{cycle.Number}.json", problem.ToJson());
        }

        rounds += cycle.Rounds;
        cappedCycles += cycle.HitCap ? 1 : 0;
        var utility = 0.0;
        foreach (var (sensor, weight, rate) in rates.Where(sensor => sensor.Rate > 0))
        {
            utility += weight * Math.Log(rate); // (2)
            logRate += Math.Log(rate);
            watchedRate = sensor == Settings.Watch ? watchedRate + rate : watchedRate;
            served.Add(sensor);
        }

        utilities[region] = utilities.GetValueOrDefault(region) + utility;
        var chart = new Chart("Utility of each cycle", "Time (s)", "Planned utility", $"region {region}");
        Plot(chart, setOut.Time.Seconds, utility);
    }

    /// <summary>A sensor that joins a plan has a path to a working vehicle, so nothing excuses leaving it waiting.</summary>
    private void CheckProgress(Observation joined)
    {
        if (Settings.ExpectAllServed && joined.Time >= FaultsEnd && requests.TryGetValue(joined.Device, out var request))
        {
            requests[joined.Device] = (request.Made, request.Cycles + 1);
            if (request.Cycles == CyclesToServe)
            {
                Violate(request.Made, "request-served", $"{joined.Device} still waits after {CyclesToServe} cycles without faults", joined.Device);
            }
        }
    }
}
