using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine;

/// <summary>The options of the charging model, against figures worked out by hand.</summary>
public sealed class ChargingTests : IDisposable
{
    private const string Fleet = "count: 1, battery: 10 kJ, move_cost: 1, charge_power: 5 W, charge_range: 27 m";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Power_falls_with_distance_and_the_charge_takes_longer()
    {
        // 4500 / (20 + 30)² is 1.8 W, so 90 J take 50 s. The sensor beside the vehicle is not named, and gets nothing.
        var run =
            Record("x,y,energy\n20,0,100\n0,0,100\n", "charge_falloff: 30 m, charge_efficiency: 50 %", joules: 90);

        Assert.Equal(50, run.Facts<ChargeEnded>().Single().Seen.Time.Seconds, 6);
        Assert.Equal(90, run.Summary.EnergyJ.Gained, 6);
        Assert.Equal(180, run.Summary.EnergyJ.Spent, 6);
    }

    [Fact]
    public void A_vehicle_that_charges_all_in_range_pays_for_full_sensors_too()
    {
        // For 10 s: 5 W at 0 m, 1.8 W at 20 m, 4500 / 57² W at the edge into a full battery, and nothing beyond.
        var run = Record(
            "x,y,energy\n0,0,100\n0,20,100\n27,0,1080\n-27.01,0,100\n", "charge_falloff: 30 m, charge_all: true",
                joules: 50);

        Assert.Equal(68, run.Summary.EnergyJ.Gained, 6);
        Assert.Equal(68 + (45_000.0 / 57 / 57), run.Summary.EnergyJ.Spent, 6);
        Assert.Empty(run.Summary.Violations);
    }

    [Fact]
    public void The_powers_of_two_vehicles_add_up()
    {
        var script = new Script
        {
            Vehicle = (me, message) =>
            {
                if (message is null)
                {
                    me.DriveTo(new Point(20 * me.Id.Index, 0), new Wake());
                }
                else
                {
                    me.Charge(DeviceId.Sensor(0), 180);
                }
            },
        };

        // The first gives 5 W for 36 s. The other arrives after 20 s and gives 1.8 W, which the run cuts off after 30
        // s.
        var summary = Lab.Run(script.In($$"""
            duration: 50.01 s
            sensors: {grid: {side: 1}, initial: 10 %}
            vehicles: {{{Fleet.Replace("count: 1", "count: 2")}}, charge_falloff: 30 m}
            """));

        Assert.Equal(180 + 54, summary.EnergyJ.Gained, 6);
    }

    [Fact]
    public void A_sensor_that_is_dead_for_good_gains_nothing_and_is_not_paid_for()
    {
        // Over 100 s. The second is dead from the start. The third has 30 J left when 5 W reach it, and drains 8 W.
        var run = Record(
            "x,y,energy,drain\n0,0,100,0\n1,0,0,0\n2,0,30.08,8\n", "charge_all: true", joules: 500, "revives: false");

        Assert.Empty(run.Facts<Restarted>());
        Assert.Equal([0, 10.01], run.Facts<Died>().Select(death => Math.Round(death.Seen.Time.Seconds, 6)));
        Assert.Equal(500 + 50, run.Summary.EnergyJ.Gained, 6);
        Assert.Equal(10_000 - 500 - (5 * 0.02) - (5 * 10.02), run.Facts<ChargeEnded>().Single().Seen.Energy, 6);
    }

    [Fact]
    public void Each_sensor_fills_up_to_its_own_capacity()
    {
        const string Table = "x,y,energy,capacity\n0,0,10,40\n1,0,10,200\n2,0,10,\n";

        var own = Record(Table, "charge_all: true", joules: 500, "battery: 300 J, columns: {battery: capacity}");
        var unnamed = Record(Table, "charge_all: true", joules: 500, "battery: 300 J");

        Assert.Equal(30 + 190 + 290, own.Summary.EnergyJ.Gained, 6);
        Assert.Equal(3 * 290, unnamed.Summary.EnergyJ.Gained, 6);
    }

    [Fact]
    public void Drawn_capacities_lie_in_their_range_and_sensors_start_with_a_share_of_their_own()
    {
        var scenario = new Script()
            .In("sensors: {count: 200, battery: 100 J, battery_share: [20 %, 60 %], initial: 50 %}");
        double[] capacities = [.. Enumerable.Range(0, 200).Select(scenario.World.BatteryOf)];

        Assert.InRange(capacities.Min(), 20, 22);
        Assert.InRange(capacities.Max(), 58, 60);
        Assert.Equal(capacities.Sum() / 2, Lab.Run(scenario).EnergyJ.Initial, 6);
    }

    [Theory]
    [InlineData(
        "battery: 30 J", "sensors.battery: is that of the largest battery, but is less than the capacity of 40 J")]
    [InlineData("cutoff: 40 J", "sensors.cutoff: must be below the capacity of 40 J")]
    [InlineData("cutoff: 20 J, battery_share: 1 %", "sensors.battery_share: leaves some batteries no more")]
    public void A_capacity_that_cannot_be_is_refused(string sensors, string message)
    {
        var file = scratch.Write("own.csv", "x,y,joules\n0,0,40\n");
        var yaml = $"protocol: beacon\nsensors: {{file: '{file}', columns: [x, y, battery], {sensors}}}";

        Assert.Contains(message, Assert.Throws<InputException>(() => Scenario.Parse(yaml)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_refill_holds_the_next_order_for_its_share_of_the_time(bool drives)
    {
        var script = new Script
        {
            Vehicle = (me, message) =>
            {
                switch (message)
                {
                    case null:
                        me.Charge(DeviceId.Sensor(0), 2500, new Wake(1));
                        break;
                    case Wake { Number: 1 } when drives:
                        me.Refill();
                        me.DriveTo(new Point(10, 0), new Wake(2));
                        break;
                    case Wake { Number: 1 }:
                        me.Refill();
                        me.Charge(DeviceId.Sensor(0), 50, new Wake(2));
                        break;
                    default:
                        me.Report(new Noted(me.Energy));
                        break;
                }
            },
        };

        var run = Lab.Record(script.In($"sensors: {{grid: {{side: 1}}}}\nvehicles: {{{Fleet}, refill_time: 1 h}}"));

        // 500 s of charging, a quarter of the hour, and 10 s for the next order.
        var (seen, energy) = run.Facts<Noted>().Single();
        Assert.Equal(500 + 900 + 10, seen.Time.Seconds, 6);
        Assert.Equal(drives ? 9990 : 9950, energy.Value, 6);
        Assert.Empty(run.Summary.Violations);
    }

    /// <summary>A vehicle at the origin charges the file's first sensor.</summary>
    private Recording Record(string table, string fleet, double joules, string sensors = "")
    {
        var script = new Script { Vehicle = (me, _) => me.Charge(DeviceId.Sensor(0), joules) };
        return Lab.Record(script.In($$"""
            sensors: {file: '{{scratch.Write("sensors.csv", table)}}', {{sensors}}}
            sink: {at: [0, 0]}
            vehicles: {{{Fleet}}, {{fleet}}}
            """));
    }
}
