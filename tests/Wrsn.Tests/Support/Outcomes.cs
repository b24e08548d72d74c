using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Support;

/// <summary>For tests that work a protocol's metrics out again from what its trace holds.</summary>
internal static class Outcomes
{
    /// <summary>The numbers of the usual cases, or of as many as <c>WRSN_TEST_OUTCOMES</c> says.</summary>
    public static TheoryData<int> Cases(int usual) =>
    [
        .. Enumerable.Range(
            0, int.TryParse(Environment.GetEnvironmentVariable("WRSN_TEST_OUTCOMES"), out var count) ? count : usual),
    ];

    /// <summary>
    /// The scenario on another layout. Successive cases go through a sink at the centre, at a corner and where it
    /// was; both radios; and no faults, message faults, device faults, and the loss of the sink.
    /// </summary>
    /// <param name="scenario">One with at least four scattered sensors and a vehicle.</param>
    /// <param name="number">The case. Any 24 in a row hold every combination.</param>
    /// <param name="seconds">Roughly how long a run lasts, to place the faults.</param>
    public static Scenario Case(Scenario scenario, int number, double seconds)
    {
        var (field, random) = (scenario.World.Field, new RandomNumbers(number, "outcomes"));
        var sink = new[] { field.Centre, field.At(0, 0), scenario.World.SinkPosition }[number % 3];
        var collector = scenario.World.Roster.Sinks > 0 ? "sink-0" : "vehicle-0";
        double Early() => Math.Round(seconds * random.Uniform(0.05, 0.4), 1);
        double Late() => Math.Round(seconds * random.Uniform(0.45, 0.8), 1);
        string[] faults =
        [
            "",
            $"{{loss: {10 + random.Below(25)} %}}, {{duplicate: 10 %}}, {{reorder: 10 %}}, "
                + $"{{partition: sensor-0, one_way: true, at: {Early()}, until: {Late()}}}",
            $"{{crash: sensor-1, at: {Early()}, restart: {Late()}}}, {{crash: sensor-2, at: {Late()}}}, "
                + $"{{drain: sensor-3, at: {Early()}}}, {{crash: vehicle-0, at: {Early()}, restart: {Late()}}}",
            $"{{crash: {collector}, at: {Early()}{(random.Below(2) == 0 ? "" : $", restart: {Late()}")}}}",
        ];
        return scenario.With(
            $"seed={1000 + number}",
            $"sink.at=[{sink.X}, {sink.Y}]",
            $"radio.model={(number / 4 % 2 == 0 ? "disc" : "log-distance")}",
            $"faults=[{faults[number % 4]}]");
    }

    /// <summary>Each reading that reached its destination, and when.</summary>
    public static (Time At, Reading Data)[] Deliveries(this Recording run) =>
        [.. run.Facts<DataDelivered>().SelectMany(fact => fact.Fact.Readings, (fact, data) => (fact.Seen.Time, data))];

    /// <summary>Every straight drive from its two ends, one that the end of the run cut short included.</summary>
    public static (DeviceId Vehicle, Time Start, double Metres)[] Drives(this Recording run)
    {
        var drives = new List<(DeviceId, Time, double)>();
        var open = new Dictionary<DeviceId, Observation>();
        foreach (var seen in run.Observations)
        {
            if (seen.Fact is DriveStarted)
            {
                open[seen.Device] = seen;
            }
            else if (seen.Fact is DriveEnded && open.Remove(seen.Device, out var start))
            {
                drives.Add((seen.Device, start.Time, start.Position.DistanceTo(seen.Position)));
            }
        }

        foreach (var (vehicle, start) in open)
        {
            var drive = (DriveStarted)start.Fact;
            var share = (run.Summary.EndS - start.Time.Seconds) / (drive.Arrival - start.Time).Seconds;
            drives.Add((vehicle, start.Time, start.Position.DistanceTo(drive.To) * Math.Min(1, share)));
        }

        return [.. drives];
    }

    /// <summary>Whether a device was running just after that second.</summary>
    public static bool IsUp(this Recording run, DeviceId device, double second) => run.Observations
        .LastOrDefault(seen => seen.Device == device && seen.Time.Seconds <= second && seen.Fact is Died or Restarted)
        .Fact is not Died;

    /// <summary>Checks the metrics that every protocol has and that the trace determines.</summary>
    public static void AssertSharedMetrics(this Recording run)
    {
        var deliveries = run.Deliveries();
        var bits = deliveries.Sum(one => (double)one.Data.Bits);
        var empty = run.Facts<Died>().Where(fact => fact.Fact.Empty && fact.Seen.Device.Kind == DeviceKind.Sensor);
        run.Summary.AssertMetric("delivered_bits", bits);
        run.Summary.AssertMetric(
            "mean_aoi_s", deliveries.Sum(one => one.Data.Bits * (one.At - one.Data.SensedAt).Seconds) / bits);
        run.Summary.AssertMetric("travel_m", run.Drives().Sum(drive => drive.Metres));
        run.Summary.AssertMetric("dead_sensors", empty.DistinctBy(fact => fact.Seen.Device).Count());
        run.Summary.AssertMetric("first_death_s", empty.Min(fact => (double?)fact.Seen.Time.Seconds));
        run.Summary.AssertMetric("dead_time_s", empty.Sum(fact => run.SecondsDown(fact.Seen)));
        run.Summary.AssertMetric("delivery_ratio", bits / run.Summary.DataBits.Generated);

        // The trace has no row for sensing, or for a broadcast that nobody is in range of.
        var heard = deliveries.DistinctBy(one => one.Data.Sensor).Count();
        var control = run.Receptions.Select(row => row.Transmission).Where(sent => !sent.IsData)
            .DistinctBy(sent => sent.Id).ToArray();
        Assert.InRange(run.Summary.Metric("unheard_sensors"), 0, run.Summary.Devices.Sensors - heard);
        Assert.InRange(control.Length, 0, run.Summary.Metric("control_messages"));
        Assert.InRange(control.Sum(sent => sent.Bits / 8), 0, run.Summary.Metric("control_bytes"));
    }

    private static double SecondsDown(this Recording run, Observation death) => run.Facts<Restarted>()
        .Where(restart => restart.Seen.Device == death.Device && restart.Seen.Time >= death.Time)
        .Select(restart => restart.Seen.Time.Seconds)
        .FirstOrDefault(run.Summary.EndS) - death.Time.Seconds;

    /// <summary>Equal to within a share of the value. Null, or a value that is not finite, expects an undefined metric.</summary>
    public static void AssertMetric(this Summary summary, string name, double? expected, double share = 1e-6)
    {
        var actual = summary.Metrics[name];
        var agrees = expected is { } value && double.IsFinite(value)
            ? Math.Abs(value - (actual ?? double.NaN)) <= (share * Math.Abs(value)) + 1e-9
            : actual is null;
        Assert.True(agrees, $"{name} is {actual}, but the trace gives {expected}");
    }
}
