using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine;

public class RadioTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    [InlineData(14, 10)]
    [InlineData(50, 2)]
    public void Beacon_delivers_the_closed_form_count(int side, int rounds)
    {
        var summary = Lab.Run(Scenario.Load("beacon", $"sensors.grid.side={side}", $"protocol.rounds={rounds}"), hosts: 2, cells: 2, threads: 2);

        var expected = rounds * 4 * (side - 1) * ((2 * side) - 1);
        Assert.Equal(new(expected, 0, expected, 0, 0), summary.Messages);
        Assert.InRange(summary.EndS, rounds - 1, rounds + 0.011024);
    }

    [Fact]
    public void A_message_arrives_after_latency_and_airtime_and_only_in_range()
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is null && me.Id.Index == 0)
                {
                    me.Send(DeviceId.Sensor(1), new Parcel(me.Sense(500)));
                    me.Send(DeviceId.Sensor(3), new Parcel(me.Sense(600)), reach: 1000);
                    me.Send(DeviceId.Sensor(3), new Ping());
                }
            },
        };

        var run = Lab.Record(script.In("sensors: {grid: {side: 2, spacing: 10}}\nradio: {range: 10 m, control_reach: 2, latency: 20 ms, bit_rate: 1 kbps}"));

        Assert.Equal([(0.52, Outcome.Delivered), (0.62, Outcome.OutOfRange)], run.Of<Parcel>().Select(row => (row.At / 1e9, row.Outcome)));
        Assert.Equal(Outcome.Delivered, run.Of<Ping>().Single().Outcome);
    }

    [Fact]
    public void A_run_that_is_cut_off_counts_what_is_in_the_air()
    {
        var script = new Script { Sensor = (me, _) => me.Broadcast(new Parcel(me.Sense(8))) };

        var summary = Lab.Run(script.In("duration: 5 ms\nsensors: {grid: {side: 2}}"), hosts: 3);

        Assert.Equal(new(12, 0, 0, 0, 12), summary.Messages);
        Assert.Equal(new(32, 0, 32, 0), summary.DataBits);
    }

    /// <summary>At 50 m/s it changes course many times within a window, so other cells never know quite where it is.</summary>
    [Theory]
    [InlineData(1, 7, 2, 2)]
    [InlineData(2, 1, 1, 2)]
    [InlineData(3, 3, 2, 20)]
    public void A_vehicle_crossing_cells_hears_and_is_heard_as_its_position_says(int hosts, int cells, int threads, int vehicles)
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is null or Wake)
                {
                    me.Broadcast(new Ping(), reach: 4);
                    me.Report(new Noted(0));
                    me.After(Time.FromSeconds(me.Random.Uniform(0.1, 0.3)), new Wake());
                }
            },
            Vehicle = (me, message) =>
            {
                if (message is null or Wake)
                {
                    me.Broadcast(new Ping(1));
                    me.DriveTo(me.World.Field.At(me.Random.Uniform(), me.Random.Uniform()));
                    me.After(Time.FromSeconds(me.Random.Uniform(0.01, 0.5)), new Wake());
                }
            },
        };
        var scenario = script.In($"duration: 30 s\nsensors: {{grid: {{side: 6}}}}\nvehicles: {{count: {vehicles}, speed: 50}}\nradio: {{range: 8 m, latency: 200 ms}}");

        var whole = Lab.Record(scenario);

        Assert.Equal(whole.Summary.Result(), Lab.Run(scenario, hosts, cells, threads).Result());
        var heard = whole.Receptions.Where(row => row.Transmission.From.Kind == DeviceKind.Sensor).ToArray();
        var drives = whole.Facts<Wrsn.Actors.Devices.DriveStarted>().GroupBy(drive => drive.Seen.Device).ToArray();
        var expected =
            from broadcast in whole.Facts<Noted>()
            let arrival = Time.Min(scenario.World.Duration, broadcast.Seen.Time + scenario.World.Radio.Delay(heard[0].Transmission.Bits))
            from vehicle in drives
            let drive = vehicle.Last(drive => drive.Seen.Time <= arrival)
            where drive.Seen.Position.Towards(drive.Fact.To, 50 * (arrival - drive.Seen.Time).Seconds).DistanceTo(broadcast.Seen.Position) <= 4
            select (broadcast.Seen.Time, broadcast.Seen.Device, vehicle.Key);
        Assert.True(heard.Length > 100);
        Assert.Equal(expected.Order(), heard.Select(row => (row.Transmission.SentAt, row.Transmission.From, whole.ReceiverOf(row))).Order());
    }

    [Fact]
    public void More_hosts_than_sensors_change_nothing()
    {
        var scenario = Scenario.Load("ames", "sensors.count=2", "vehicles.count=1");

        Assert.Equal(Lab.Run(scenario).Result(), Lab.Run(scenario, hosts: 5, cells: 2).Result());
    }

    /// <summary>With 6 dB of shadowing and exponent 2, a link of d metres works with probability Q(20 log10(d / range) / 6).</summary>
    [Fact]
    public void Shadowing_keeps_the_share_of_links_that_the_normal_curve_gives()
    {
        var scenario = Scenario.Load("beacon", "sensors.grid.side=30", "protocol.rounds=1", "radio={range: 10 m, model: log-distance, path_loss: 2, shadowing: 6 dB}");

        var run = Lab.Record(scenario);

        var links = run.Receptions.Select(row => (From: row.Transmission.From.Index, To: row.Receiver)).ToHashSet();
        int OfLength(double metres) => links.Count(link => scenario.World.Layout.Positions[link.From].DistanceTo(scenario.World.Layout.Positions[link.To]) == metres);
        Assert.Equal(0.5, OfLength(10) / (4.0 * 30 * 29), 0.04);
        Assert.Equal(0.158, OfLength(20) / (4.0 * 30 * 28), 0.03);
        Assert.All(links, link => Assert.Contains((link.To, link.From), links));
        Assert.Equal(run.Summary.Result(), Lab.Run(scenario, hosts: 3, cells: 2).Result());
    }
}
