using Wrsn.Actors.Devices;
using Wrsn.Actors.Planning.Tours;
using Wrsn.Actors.Protocols.Jmdc;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Jmdc;

public class JmdcRunTests
{
    private const string Quick = "protocol.rounds=10";

    [Fact]
    public void Anchors_move_away_from_a_poor_sensor_and_tours_keep_to_the_bound()
    {
        var run = Lab.Record(JmdcLab.Grid(
            Quick,
            "protocol={cycles: 6, tour_bound: 90 m}",
            "sensors.initial=100 %",
            "faults=[{drain: sensor-12, at: 300 s, amount: 50 %}]"));

        Assert.Equal(6, run.Plans().Length);
        Assert.Contains(18, run.Plans()[0].Anchors);
        Assert.DoesNotContain(18, run.Plans()[1].Anchors);
        Assert.All(run.Facts<Planned>(), planned => Assert.InRange(TourPlanner.LengthOf(planned.Fact.Tour), 20, 90));
        Assert.Equal(12, Assert.Single(run.Facts<StartChosen>()).Fact.Sensor);
    }

    [Fact]
    public void A_duration_sets_the_number_of_cycles() =>
        Assert.Equal(6, Lab.Record(Scenario.Load("jmdc", "sensors.grid={side: 3}", "vehicles.count=2", Quick, "duration=1 h")).Plans().Length);

    // Sensor 4 is nearer region 1's centre at 70 m than region 0's at 20 m, but its only path leads through region 0.
    [Fact]
    public void A_sensor_cut_off_from_its_nearest_centre_joins_the_region_it_can_reach()
    {
        using var scratch = new Scratch();
        var run = Lab.Record(JmdcLab.Positions(scratch, "x,y\n0,0\n10,0\n20,0\n34,0\n48,0\n70,0\n80,0\n90,0\n", Quick, "vehicles.count=4"));

        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1], run.Facts<Joined>().OrderBy(joined => joined.Seen.Device).Select(joined => joined.Fact.Id.Region));
    }

    [Fact]
    public void Sensors_ask_in_time_and_are_filled_and_vehicles_refill()
    {
        var run = Lab.Record(JmdcLab.Grid(
            Quick, "protocol.cycles=30", "sensors.battery=1 J", "sensors.initial=[10 %, 100 %]", "vehicles.battery=1 kJ", "sink.at=[20, 50]"));

        Assert.Empty(run.Summary.Violations);
        Assert.Equal(0, run.Summary.Metric("dead_sensors"));
        Assert.True(run.Facts<Requested>().Select(request => request.Fact.Threshold).Distinct().Count() > 10);
        Assert.All(run.Facts<Satisfied>(), satisfied => Assert.InRange(satisfied.Seen.Energy, 0.9, 1));
        Assert.All(run.Facts<ChargeStarted>(), charge => Assert.Equal(DeviceId.Vehicle(1), charge.Seen.Device));
        Assert.Equal(2, run.Facts<Refilled>().Select(refill => refill.Seen.Device).Distinct().Count());
        Assert.Empty(run.Facts<TookOver>());
    }

    // The charger waits at the middle of a row, so the shortest tour through all of it is twice the row's length.
    [Fact]
    public void Requests_that_come_together_share_the_shortest_tour()
    {
        using var scratch = new Scratch();
        var run = Lab.Record(JmdcLab.Positions(
            scratch, "x,y\n40,0\n0,0\n30,0\n10,0\n20,0\n", Quick, "sensors.initial=40 %", "protocol.threshold=50 %"));

        Assert.Equal(5, run.Summary.Metric("charges"));
        Assert.Equal(80, run.Facts<DriveEnded>().Where(drive => drive.Seen.Device == DeviceId.Vehicle(1)).Sum(drive => drive.Fact.Metres), 6);
    }

    [Fact]
    public void A_sensor_that_empties_without_asking_is_revived()
    {
        var run = Lab.Record(JmdcLab.Grid(Quick, "protocol.cycles=3", "faults=[{drain: sensor-3, at: 300 s, amount: 100 %}]"));

        Assert.Equal(DeviceId.Sensor(3), Assert.Single(run.Facts<ChargeStarted>()).Fact.Sensor);
        Assert.True(run.Rates(run.Plans()[2])[3] > 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_vehicle_does_both_jobs_once_its_partner_is_dead(int dead)
    {
        var run = Lab.Record(Lab.Small("jmdc", $"faults=[{{crash: vehicle-{dead}, at: 100 s}}]"));
        var (survivor, late) = (DeviceId.Vehicle(1 - dead), Time.FromSeconds(600));

        Assert.Empty(run.Summary.Violations);
        Assert.Equal(survivor, Assert.Single(run.Facts<TookOver>()).Seen.Device);
        Assert.Contains(run.Facts<DataDelivered>(), data => data.Seen.Device == survivor && data.Seen.Time > late);
        Assert.Contains(run.Facts<ChargeStarted>(), charge => charge.Seen.Device == survivor && charge.Seen.Time > late);
    }

    [Fact]
    public void A_charger_hands_collection_back_when_the_collector_returns()
    {
        var run = Lab.Record(JmdcLab.Grid(Quick, "protocol.cycles=8", "faults=[{crash: vehicle-0, at: 700 s, restart: 2700 s}]"));

        Assert.Contains(run.Plans(), plan => plan.Id.Vehicle == 1);
        Assert.Equal([0, 0], run.Plans()[^2..].Select(plan => plan.Id.Vehicle));
        Assert.Equal(25, run.Rates(run.Plans()[^1]).Count);
    }

    [Fact]
    public void A_region_that_loses_both_vehicles_joins_its_neighbour()
    {
        var run = Lab.Record(JmdcLab.Grid(Quick, "protocol.cycles=4", "vehicles.count=4", "faults=[{crash: [vehicle-2, vehicle-3], at: 100 s}]"));

        Assert.InRange(run.Rates(run.Plans().First(plan => plan.Id.Region == 0)).Count, 5, 20);
        Assert.Equal(25, run.Rates(run.Plans()[^1]).Count(rate => rate.Value > 0));
    }

    [Fact]
    public void The_collector_leaves_a_dead_anchor_at_once_and_does_not_choose_it_again()
    {
        var calm = Lab.Record(JmdcLab.Grid(Quick));
        var (anchor, setOut) = (calm.Plans()[0].Anchors[1], calm.Facts<SetOut>().First().Seen.Time);

        var run = Lab.Record(JmdcLab.Grid(Quick, "protocol.cycles=2", $"faults=[{{crash: sensor-{anchor}, at: {setOut}}}]"));
        var drives = run.Facts<DriveStarted>().Where(drive => drive.Seen.Device == DeviceId.Vehicle(0) && drive.Seen.Time >= setOut).ToArray();

        Assert.InRange((drives[2].Seen.Time - drives[1].Fact.Arrival).Seconds, 0, 1);
        Assert.DoesNotContain(anchor, run.Plans()[1].Anchors);
        Assert.Equal(24, run.Rates(run.Plans()[1]).Count(rate => rate.Value > 0));
    }

    [Theory]
    [InlineData("5,5\n", 1, "vehicles.count=8")]
    [InlineData("5,5\n5,5\n5,5\n", 1, "vehicles.count=3")]
    [InlineData("-900000,7\n-900010,7\n-900020,7\n", 1, "vehicles.count=1")]
    [InlineData("0,0\n10,0\n20,0\n30,0\n100,0\n", 0.8, "vehicles.count=2")]
    [InlineData("0,0\n10,0\n20,0\n", 1, "radio.control_energy=charged")]
    [InlineData("0,0\n10,0\n20,0\n", 1, "radio={transmit: 0, receive: 0}")]
    [InlineData("0,0\n10,0\n20,0\n", 1, "vehicles.move_cost=0")]
    [InlineData("0,0\n10,0\n20,0\n", 1, "protocol.tour_bound=0")]
    [InlineData("0,0\n10,0\n20,0\n", 0, "duration=3 s")]
    [InlineData("0,0\n10,0\n20,0\n", 0, "sink.at=[0, 5000]")]
    public void Odd_scenarios_end_cleanly_and_say_who_was_left_out(string rows, double served, string setting)
    {
        using var scratch = new Scratch();
        var summary = Lab.Run(JmdcLab.Positions(scratch, "x,y\n" + rows, Quick, setting));

        Assert.Empty(summary.Violations);
        Assert.Equal(served, summary.Metric("served_ratio"));
        Assert.Equal(served > 0, summary.DataBits.Delivered > 0);
        Assert.Equal(served < 1, summary.Notices.Any(notice => notice.Contains("never got a rate") || notice.Contains("No cycle")));
    }

    [Theory]
    [InlineData("vehicles.count", "0")]
    [InlineData("protocol.rounds", "10000")]
    [InlineData("protocol.link_rate", "1 Mbit/s")]
    [InlineData("protocol.watch", "25")]
    public void Settings_that_cannot_work_are_refused(string key, string value) =>
        Assert.Contains(key, Assert.Throws<InputException>(() => JmdcLab.Grid($"{key}={value}")).Message);
}
