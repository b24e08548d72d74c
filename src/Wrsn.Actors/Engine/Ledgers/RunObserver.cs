using System.Buffers;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine.Ledgers;

/// <summary>Watches a run from the seed node: keeps the data ledger, checks the shared invariants and feeds the protocol's observer.</summary>
internal sealed class RunObserver
{
    private readonly Protocol protocol;
    private readonly Observer? observer;
    private readonly DataLedger data = new();
    private readonly WastedCharges chargesOutOfRange = new();
    private readonly bool stopsAtFirstDeath;
    private readonly bool sharesChannel;

    /// <param name="scenario">What is run.</param>
    /// <param name="from">A snapshot to go on from.</param>
    public RunObserver(Scenario scenario, Snapshot? from)
    {
        protocol = scenario.Protocol;
        stopsAtFirstDeath = scenario.Settings.StopAtFirstDeath;
        sharesChannel = scenario.World.Radio.SharesChannel;
        observer = scenario.Protocol.CreateObserver(scenario.ProtocolSettings);
        var faultsEnd = scenario.Faults.Select(fault => fault is { Kind: FaultKind.Crash } && fault.Until == Time.Never ? fault.From : fault.Until).DefaultIfEmpty().Max();
        var stretch = new Propagation(scenario.World).Stretch;
        observer?.Attach(new ObserverContext(scenario.World, scenario.ProtocolSettings, faultsEnd, Findings, stretch));
        State().ForEach(part => FieldCodec.For(part.GetType()));
        if (from is not null)
        {
            var plain = new ArrayBufferWriter<byte>();
            for (var piece = 0; piece < from.Head.ObserverPieces; piece++)
            {
                Pieces.Unpack(from.ReadPiece(piece), plain);
            }

            State().ForEach(new PlainReader(plain.WrittenMemory).ReadFields);
            return;
        }

        Findings.Notices.AddRange(scenario.Notices);
        try
        {
            observer?.Start();
        }
        catch (Exception error)
        {
            throw Failure("while starting", error);
        }
    }

    public Findings Findings { get; } = new();

    public bool MayEndRun => stopsAtFirstDeath || EndRunHint.IsCalledBy(observer?.GetType());

    public long DeliveredBitsOf(int device) => data.DeliveredBitsOf(device);

    public ImmutableArray<ImmutableArray<byte>> Save()
    {
        var writer = new PlainWriter();
        State().ForEach(writer.WriteFields);
        var pieces = ImmutableArray.CreateBuilder<ImmutableArray<byte>>();
        for (var rest = writer.Written; !rest.IsEmpty; rest = rest[Math.Min(rest.Length, Pieces.UsualBytes)..])
        {
            pieces.Add(Pieces.Pack(rest[..Math.Min(rest.Length, Pieces.UsualBytes)]));
        }

        return pieces.ToImmutable();
    }

    public void Observe(Observation seen)
    {
        switch (seen.Fact)
        {
            case Plotted point:
                Findings.Points.Add(point);
                return;
            case InvariantBroken broken:
                Findings.Add(new Violation(broken.Invariant, seen.Time, [broken.Device], broken.Detail, seen.Cause));
                return;
            case Died { Empty: true } when stopsAtFirstDeath && seen.Device.Kind == DeviceKind.Sensor:
                Findings.EndRequested = true;
                break;
            case ChargeStarted { InRange: false } charge:
                chargesOutOfRange.Note(seen, charge);
                break;
            case DataDelivered delivered:
                Book(delivered, seen);
                break;
        }

        try
        {
            observer?.Observe(seen);
        }
        catch (Exception error)
        {
            throw Failure($"at {seen.Time} on {seen.Fact.GetType().Name} from {seen.Device}", error);
        }
    }

    /// <summary>Checks the ledgers and works out the metrics. Returns the data ledger.</summary>
    public DataSummary Close(Tally tally, IEnumerable<Reading> held, Time end, bool settled)
    {
        var unheard = tally.SensorsWithData - data.SensorsHeard;
        var heldBits = data.CountHeld(held);
        var ledger = new DataSummary(tally.GeneratedBits, data.DeliveredBits, heldBits, tally.GeneratedBits - data.DeliveredBits - heldBits);
        if (ledger.Lost < 0)
        {
            Findings.Add(new Violation("data-ledger", end, [], $"{-ledger.Lost} more bits are delivered or held than were sensed", null));
        }

        if (!tally.Messages.Balances)
        {
            Findings.Add(new Violation("message-ledger", end, [], $"the counts do not add up: {tally.Messages}", null));
        }

        var totals = new Totals
        {
            End = end,
            Settled = settled,
            TravelMetres = tally.TravelMetres.Value,
            SensorsCharged = tally.Charged.Value,
            SensorsHarvested = tally.Harvested.Value,
            SensorsSpent = tally.SensorsSpent.Value,
            SensorsSpentOnData = tally.SensorsSpentOnData.Value,
            VehiclesSpent = tally.VehiclesSpent.Value,
            GeneratedBits = ledger.Generated,
            DeliveredBits = ledger.Delivered,
            Frames = tally.Channel.Frames,
            AccessFailures = tally.Channel.BusyDrops,
        };
        try
        {
            observer?.Finish(totals);
        }
        catch (Exception error)
        {
            throw Failure("at the end", error);
        }

        Findings.Notices.AddRange(chargesOutOfRange.Notices());
        AddSharedMetrics(tally, unheard);
        if (sharesChannel)
        {
            ChannelReport.Add(Findings, tally.Channel, end);
        }

        return ledger;
    }

    private RunException Failure(string when, Exception error) => error as RunException
        ?? new($"the protocol's observer failed {when}: {AuthorErrors.Explain(error, protocol)}", error);

    private List<object> State() =>
        observer is null ? [Findings, data, chargesOutOfRange] : [Findings, data, chargesOutOfRange, observer];

    private void Book(DataDelivered delivered, Observation seen)
    {
        foreach (var reading in delivered.Readings)
        {
            if (data.Deliver(reading, seen.Time) is > 0 and var again)
            {
                var origin = DeviceId.Sensor(reading.Sensor);
                var detail = $"{seen.Device} delivered {again} bits of {origin}, sensed at {reading.SensedAt}, a second time";
                Findings.Add(new Violation("counted-once", seen.Time, [seen.Device, origin], detail, seen.Cause));
            }
        }
    }

    private void AddSharedMetrics(Tally tally, long unheard)
    {
        var metrics = Findings.Metrics;
        metrics.TryAdd("delivered_bits", data.DeliveredBits);
        metrics.TryAdd("mean_aoi_s", data.MeanAgeSeconds);
        metrics.TryAdd("dead_sensors", tally.EverEmpty);
        metrics.TryAdd("dead_time_s", tally.SecondsEmpty.Value);
        metrics.TryAdd("travel_m", tally.TravelMetres.Value);
        metrics.TryAdd("control_messages", tally.Messages.ControlMessages);
        metrics.TryAdd("control_bytes", tally.Messages.ControlBytes);
        metrics.TryAdd("control_energy_j", tally.ControlJoules.Value);
        metrics.TryAdd("first_death_s", tally.FirstDeath?.Seconds);
        metrics.TryAdd("delivery_ratio", tally.GeneratedBits == 0 ? null : (double)data.DeliveredBits / tally.GeneratedBits);
        metrics.TryAdd("unheard_sensors", unheard);
    }
}
