using Wrsn.Actors.Devices;
using Wrsn.Actors.Protocols.Hmdg;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Hmdg;

public sealed class RoundTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_sensor_is_served_in_every_round_on_any_layout()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new RandomNumbers(seed, "layouts");
            T OneOf<T>(params T[] values) => values[random.Below(values.Length)];

            // On a coarse lattice, sensors coincide, line up, stand exactly a range apart and stand on the sink.
            var (origin, across, up, count) = (OneOf(0, -4.5e6), OneOf(0, 3.3, 10, 20, 150), OneOf(0, 5, 17.7), 1 + random.Below(40));
            string Place() => $"{origin + (random.Below(17) * across)},{origin + (random.Below(17) * up)}";
            var run = Lab.Record(On(
                string.Join('\n', Enumerable.Range(0, count).Select(_ => Place())),
                $"sink.at=[{Place()}]",
                $"vehicles.count={1 + random.Below(7)}",
                $"protocol={{variant: {OneOf("distance-sensitive", "k-means", "mtsp", "tsp")}, rounds: 3, passes: 1}}"));

            var starts = run.Facts<RoundStarted>().Select(start => start.Seen.Time).ToArray();
            var served = from data in run.Facts<DataDelivered>()
                         from reading in data.Fact.Readings
                         select (starts.Count(start => start < data.Seen.Time), reading.Sensor);
            Assert.Equal(from round in Enumerable.Range(1, 3) from sensor in Enumerable.Range(0, count) select (round, sensor), served.Order());
            Assert.Empty(run.Summary.Violations);
        }
    }

    [Fact]
    public void With_k_means_it_travels_at_least_a_tenth_less_than_mtsp_over_20_seeds()
    {
        static double Travel(string variant) =>
            Enumerable.Range(1, 20).Sum(seed => Lab.Run(Scenario.Load("hmdg", $"protocol.variant={variant}", $"seed={seed}")).Metric("travel_m"));

        Assert.InRange(Travel("k-means") / Travel("mtsp"), 0.5, 0.9);
    }

    [Theory]
    [InlineData("k-means", 2 * 95, 1)]
    [InlineData("mtsp", (2 * 100) + (2 * 115), 2)]
    [InlineData("tsp", 2 * 115, 2)]
    public void Each_variant_drives_its_own_way_to_two_sensors(string variant, double metres, int stops)
    {
        var summary = Lab.Run(On("100,0\n115,0", $"protocol.variant={variant}"));

        Assert.Equal(metres, summary.Metric("travel_m"), 1e-4);
        Assert.Equal(stops, summary.Metric("stops"));
    }

    [Fact]
    public void Latency_and_lifetime_are_those_worked_out_by_hand()
    {
        // The stop is at 95 m: 5 m from one sensor, and 20 m from the other.
        var summary = Lab.Run(On("100,0\n115,0", "vehicles.speed=2", "protocol.rounds=2"));
        static double Rounds(double squared) => 1080 / (4000 * (50e-9 + (10e-12 * squared)));

        Assert.Equal(2 + 95 + 60, summary.Metric("latency_formula_s"), 1e-4);
        Assert.Equal(2 + 95 + 60, summary.Metric("latency_s"), 0.1);
        Assert.Equal(Rounds(400), summary.Metric("lifetime_rounds"), 1.0);
        Assert.Equal(Rounds(400), summary.Metric("lifetime_formula_rounds"), 1.0);
        Assert.Equal((Rounds(25) + Rounds(400)) / 2, summary.Metric("mean_lifetime_rounds"), 1.0);
        Assert.Equal(Rounds(200), summary.Metric("mean_lifetime_formula_rounds"), 1.0);
    }

    [Fact]
    public void A_sensor_really_dies_when_its_lifetime_is_over()
    {
        // An upload over 20 m costs 216 uJ.
        var summary = Lab.Run(On("100,0", "sensors.battery=700 uJ", "protocol.rounds=5"));

        Assert.Equal((3 * 4000, 1), (summary.DataBits.Delivered, summary.Metric("dead_sensors")));
        Assert.Equal(3, summary.Metric("lifetime_rounds"));
        Assert.Equal(0.6, summary.Metric("visiting_ratio"));
        Assert.Empty(summary.Violations);
    }

    [Fact]
    public void Rounds_keep_to_their_length() =>
        Assert.Equal(
            [0, 3600, 7200],
            Lab.Record(On("100,0", "protocol.rounds=3", "protocol.round_length=1 h")).Facts<RoundStarted>().Select(start => Math.Round(start.Seen.Time.Seconds)));

    [Fact]
    public void A_vehicle_goes_back_to_refill_and_names_what_it_cannot_reach()
    {
        // 12 kJ last 240 m: enough for each of the first two sensors, not for both, and never for the third.
        var summary = Lab.Run(On("100,0\n0,100\n500,0", "protocol.variant=tsp", "vehicles.battery=12 kJ"));

        Assert.Equal((400, 2 * 4000), (Math.Round(summary.Metric("travel_m")), summary.DataBits.Delivered));
        Assert.Contains(summary.Notices, notice => notice.Contains("1 of 3 sensors, such as sensor-2, are not served"));
        Assert.Empty(summary.Violations);
    }

    [Theory]
    [InlineData("faults=[{crash: vehicle-1, at: 70 s}]")]
    [InlineData("faults=[{crash: vehicle-1, at: 70 s, restart: 80 s}]")]
    [InlineData("faults=[{breakdown: vehicle-0, at: 30 s}]")]
    [InlineData("faults=[{crash: sink-0, at: 100 s, restart: 400 s}]")]
    [InlineData("faults=[{loss: 100 %, type: Upload, until: 100 s}]")]
    public void Later_passes_fetch_what_the_first_missed(string trouble)
    {
        var scenario = Lab.Small("hmdg", "protocol.rounds=1", trouble);
        var (hardened, single) = (Lab.Run(scenario), Lab.Run(scenario.With("protocol.passes=1")));

        Assert.Equal(16 * 4000, hardened.DataBits.Delivered);
        Assert.InRange(single.DataBits.Delivered, 0, 15 * 4000);
        Assert.Empty(hardened.Violations.AddRange(single.Violations));
    }

    [Fact]
    public void Packets_lost_with_a_vehicle_come_again_in_the_next_round()
    {
        var summary = Lab.Run(On("100,0", "protocol.rounds=2", "protocol.passes=1", "protocol.variant=tsp", "faults=[{crash: vehicle-0, at: 150 s}]"));

        Assert.Equal((2 * 4000, 1), (summary.DataBits.Delivered, summary.Metric("overdue_vehicles")));
    }

    [Theory]
    [InlineData("radio.control_reach=0.4")]
    [InlineData("radio.control_energy=charged")]
    [InlineData("radio.latency=5 s")]
    [InlineData("radio.bit_rate=100")]
    [InlineData("protocol={upload_time: 0, station_time: 0, retries: 0}")]
    [InlineData("radio={model: log-distance, shadowing: 8 dB}")]
    [InlineData("faults=[{loss: 100 %, type: Accepted, from: vehicles}]")]
    [InlineData("faults=[{duplicate: 100 %}]")]
    public void Odd_settings_still_serve_everyone_in_one_pass(string setting)
    {
        var summary = Lab.Run(Lab.Small("hmdg", setting));

        Assert.Equal((6 * 16 * 4000, 0, 0), (summary.DataBits.Delivered, summary.Metric("extra_passes"), summary.Metric("overdue_vehicles")));
        Assert.Empty(summary.Violations);
    }

    [Fact]
    public void A_run_cut_short_has_no_latency_and_breaks_nothing()
    {
        var summary = Lab.Run(Lab.Small("hmdg", "duration=50 s"));

        Assert.Null(summary.Metrics["latency_s"]);
        Assert.InRange(summary.Metric("visiting_ratio"), 0.01, 0.99);
        Assert.Empty(summary.Violations);
    }

    [Fact]
    public void It_refuses_to_run_without_vehicles() =>
        Assert.Contains("at least one vehicle", Assert.Throws<InputException>(() => Scenario.Load("hmdg", "vehicles.count=0")).Message);

    private Scenario On(string positions, params string[] overrides) =>
        Scenario.Load("hmdg", [$"sensors.file={scratch.Write("sensors.csv", $"x,y\n{positions}\n")}", "sink.at=[0, 0]", .. overrides]);
}
