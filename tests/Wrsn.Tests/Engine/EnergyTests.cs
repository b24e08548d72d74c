using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;

namespace Wrsn.Tests.Engine;

public class EnergyTests
{
    private const string OneSensor = "sensors: {grid: {side: 1}, battery: 100 J";

    /// <summary>A vehicle drives 100 m to a sensor, fetches 1,000 bits over 30 m of air, gives it 40 J and delivers the bits at the sink.</summary>
    [Fact]
    public void Three_devices_match_totals_worked_out_by_hand()
    {
        Parcel cargo = null;
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is Ping)
                {
                    me.Send(me.Sender, new Parcel(me.Sense(1000)), reach: 30);
                }
            },
            Vehicle = (me, message) =>
            {
                switch (message)
                {
                    case null:
                        me.DriveTo(new Point(30, 0), new Wake(1));
                        break;
                    case Wake { Number: 1 }:
                        me.Send(DeviceId.Sensor(0), new Ping());
                        break;
                    case Parcel parcel:
                        cargo = parcel;
                        me.Charge(DeviceId.Sensor(0), 40, new Wake(2));
                        break;
                    case Wake { Number: 2 }:
                        me.DriveTo(new Point(120, 0), new Wake(3));
                        break;
                    case Wake { Number: 3 }:
                        me.Send(DeviceId.Sink, cargo);
                        break;
                }
            },
            Sink = (me, message) => me.Deliver(message is Parcel parcel ? [parcel.Data] : []),
        };

        var summary = Lab.Run(script.In("""
            duration: 1000 s
            sensors: {grid: {side: 1}, battery: 100 J, initial: 50 %, drain: 10 mW, sensing: 1 mJ/bit}
            sink: {at: [130, 0]}
            vehicles: {count: 1, speed: 2 m/s, battery: 5 kJ, move_cost: 10 J/m, charge_power: 4 W, charge_efficiency: 50 %}
            radio: {range: 40 m, bit_rate: 1 kbit/s, transmit: 2 mJ/bit, receive: 1 mJ/bit, amplifier: 10 uJ/bit/m2}
            """));

        // Sensor: 10 J idle + 1 J sensing + 1000 × (0.002 + 1e-5 × 30²) = 11 J sending.
        // Vehicle: 190 m × 10 J/m + 40 J / 50 % + 1 J receiving + 1000 × (0.002 + 1e-5 × 10²) = 3 J sending.
        Assert.Equal(5050, summary.EnergyJ.Initial, 1e-9);
        Assert.Equal(40, summary.EnergyJ.Gained, 1e-9);
        Assert.Equal(22 + 1984, summary.EnergyJ.Spent, 1e-9);
        Assert.Equal(68 + 3016, summary.EnergyJ.Remaining, 1e-9);
        Assert.Equal(190, summary.Metric("travel_m"), 1e-9);

        // Two hops of 1 s on air and 10 ms latency, 10 s of charging and 45 s of driving.
        Assert.Equal(57.02, summary.Metric("mean_aoi_s"), 1e-9);
        Assert.Equal(new(1000, 1000, 0, 0), summary.DataBits);
    }

    [Fact]
    public void An_empty_sensor_neither_sends_nor_hears_and_starts_again_when_charged()
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is null or Wake)
                {
                    me.Broadcast(new Ping());
                    me.After(Time.FromSeconds(4), new Wake());
                }
            },
            Vehicle = (me, message) =>
            {
                _ = message is null ? me.After(Time.FromSeconds(20), new Wake(1)) : default;
                if (message is Wake { Number: 1 })
                {
                    me.Broadcast(new Ping());
                    me.Charge(DeviceId.Sensor(0), 1000);
                }
            },
        };

        var run = Lab.Record(script.In($$"""
            duration: 27 s
            {{OneSensor}}, initial: 10 %, drain: 1 W, restart: 10 %}
            vehicles: {count: 1, charge_power: 2 W}
            """));

        // 10 J last 10 s. From 20.01 s it takes in 2 W, and has 10 J again 5 s later.
        Assert.Equal(10, run.Facts<Died>().Single().Seen.Time.Seconds, 1e-8);
        Assert.Equal(25.01, run.Facts<Restarted>().Single().Seen.Time.Seconds, 1e-8);
        Assert.Equal([0, 4, 8, 25.01], run.Receptions.Where(row => row.Transmission.From == DeviceId.Sensor(0)).Select(row => Math.Round(row.Transmission.SentAt.Seconds, 6)));
        Assert.Equal(Outcome.ReceiverEmpty, run.Receptions.Single(row => row.Receiver == 0).Outcome);
        Assert.Equal(15.01, run.Summary.Metric("dead_time_s"), 1e-8);
        Assert.All(run.Observations, seen => Assert.True(seen.Energy >= 0));
    }

    [Fact]
    public void A_message_that_the_battery_cannot_pay_for_is_not_sent()
    {
        var script = new Script { Sensor = (me, message) => me.Send(DeviceId.Sink, new Parcel(me.Sense(101))), Sink = (_, _) => { } };

        var summary = Lab.Run(script.In($"{OneSensor}}}\nradio: {{transmit: 1 J/bit}}"));

        Assert.Equal(0, summary.Messages.Sent);
        Assert.Equal(new(100, 0, 100, 0), summary.EnergyJ);
        Assert.Equal(new(101, 0, 0, 101), summary.DataBits);
    }

    [Fact]
    public void An_empty_vehicle_stops_where_its_battery_ends()
    {
        var script = new Script { Vehicle = (me, message) => me.DriveTo(new Point(message is null ? 1000 : -1, 0), new Wake()) };

        var run = Lab.Record(script.In($"duration: 1 h\n{OneSensor}}}\nvehicles: {{count: 1, battery: 600 J, move_cost: 50 J/m}}"));

        Assert.Equal(12, run.Facts<Died>().Single().Seen.Position.X, 1e-6);
        Assert.Equal(12, run.Summary.Metric("travel_m"), 1e-6);
    }

    [Fact]
    public void A_threshold_is_crossed_at_the_exact_time_even_as_lumps_are_spent()
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                switch (message)
                {
                    case null:
                        me.WhenEnergyFallsTo(20, new Ping());
                        me.After(Time.FromSeconds(1), new Wake());
                        break;
                    case Wake when me.Now.Seconds <= 30:
                        me.Sense(1);
                        me.After(Time.FromSeconds(1), new Wake());
                        break;
                    case Ping:
                        me.Report(new Noted(me.Now.Seconds));
                        break;
                }
            },
        };

        var run = Lab.Record(script.In($"duration: 150 s\n{OneSensor}, drain: 0.5 W, sensing: 1 J/bit}}"));

        // Thirty lumps take 30 J of the 80, and the drain needs 100 s for the rest.
        Assert.Equal(100, run.Facts<Noted>().Single().Fact.Value, 1e-7);
    }

    [Fact]
    public void Charge_beyond_the_capacity_or_the_range_is_wasted()
    {
        var script = new Script { Vehicle = (me, _) => me.Charge(DeviceId.Sensor(me.Id.Index), 30) };

        var summary = Lab.Run(script.In("sensors: {grid: {side: 2, spacing: 50}, battery: 100, initial: 0.9}\nsink: {at: [0, 0]}\nvehicles: {count: 2}"));

        Assert.Equal((10, 20, 60), (Math.Round(summary.EnergyJ.Charged, 9), Math.Round(summary.EnergyJ.Spilled, 9), Math.Round(summary.EnergyJ.Spent, 9)));
    }

    [Fact]
    public void A_day_of_sun_gives_the_half_sines_area_and_wakes_an_empty_sensor()
    {
        var run = Lab.Record(new Script().In("""
            duration: 1 d
            sensors: {grid: {side: 1}, battery: 1 MJ, initial: 0}
            harvest: {area: 1 m2, efficiency: 1 %, day: {sunrise: 6 h, sunset: 18 h, peak: 100 W/m2}}
            """));

        // 1 W at the peak, so t after sunrise the battery holds (T/π)(1 - cos(πt/T)); it needs 10 kJ.
        Assert.Equal(2 * 43_200 / Math.PI, run.Summary.EnergyJ.Harvested, 1e-6);
        Assert.Equal(21_600 + (43_200 / Math.PI * Math.Acos(1 - (10_000 * Math.PI / 43_200))), run.Facts<Restarted>().Single().Seen.Time.Seconds, 1.0);
    }

    [Fact]
    public void A_year_of_idle_time_takes_no_more_events_than_none()
    {
        var scenario = Wrsn.Actors.Scenarios.Scenario.Load("beacon", "protocol.rounds=1", "sensors.drain=1 uW");

        var (brief, year) = (Lab.Run(scenario), Lab.Run(scenario.With("duration=1 y")));

        Assert.Equal(365 * 86_400, year.EndS);
        Assert.Equal(brief.Execution.Windows, year.Execution.Windows);
        Assert.Equal(196 * 31.536, year.EnergyJ.Spent - brief.EnergyJ.Spent, 0.001);
    }

    [Theory]
    [InlineData("free", 0)]
    [InlineData("charged", 1)]
    public void Control_traffic_is_reported_whether_or_not_it_is_charged(string mode, int charged)
    {
        var summary = Lab.Run(Wrsn.Actors.Scenarios.Scenario.Load("beacon", "sensors.grid.side=2", "protocol.rounds=1", $"radio.control_energy={mode}"));

        // Four broadcasts of 256 bits over 15 m, each heard three times.
        var joules = (4 * 256 * (50e-9 + (10e-12 * 225))) + (12 * 256 * 50e-9);
        Assert.Equal((4, 128), (summary.Metric("control_messages"), summary.Metric("control_bytes")));
        Assert.Equal(joules, summary.Metric("control_energy_j"), 1e-14);
        Assert.Equal(joules * charged, summary.EnergyJ.Spent, 1e-14);
    }
}
