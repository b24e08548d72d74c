using Wrsn.Actors.Networking;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Coverage;

public class RoutingTests
{
    [Theory]
    [InlineData("[]")]
    [InlineData("[{crash: sensors, share: 30 %, at: 90 min}]")]
    public void Routes_cost_the_least_energy_that_live_sensors_allow(string faults)
    {
        var scenario = Scenario.Load("coverage", "duration=4 h", "protocol.stop_at_death=false", $"faults={faults}");
        var run = Lab.Record(scenario);
        var parents = run.Facts<Routed>().GroupBy(fact => fact.Seen.Device).ToDictionary(facts => facts.Key, facts => facts.Last().Fact.Parent);
        var live = parents.Keys.Except(run.Facts<Actors.Devices.Died>().Select(fact => fact.Seen.Device)).ToArray();

        // Nanojoules a bit, by Bellman and Ford.
        double Link(DeviceId from, DeviceId to) => scenario.World.StartOf(from).DistanceTo(scenario.World.StartOf(to)) is <= 200 and var metres
            ? 50 + (0.01 * metres * metres) + (to == DeviceId.Sink ? 0 : 50)
            : double.PositiveInfinity;
        var least = live.ToDictionary(sensor => sensor, sensor => Link(sensor, DeviceId.Sink));
        for (var pass = 0; pass < 15; pass++)
        {
            least = live.ToDictionary(sensor => sensor, sensor => Math.Min(least[sensor], live.Min(next => Link(sensor, next) + least[next])));
        }

        double Taken(DeviceId from) => from == DeviceId.Sink ? 0 : Link(from, parents[from].Value) + Taken(parents[from].Value);
        Assert.InRange(live.Length, 120, 200);
        Assert.All(live.Where(sensor => double.IsFinite(least[sensor])), sensor => Assert.Equal(least[sensor], Taken(sensor), 0.01));
    }

    [Fact]
    public void Data_arrives_once_through_loss_duplication_and_reordering()
    {
        var summary = Lab.Run(Lab.Small("coverage", "faults=[{loss: 40 %, until: 30 h}, {duplicate: 30 %}, {reorder: 30 %}]", "protocol.backlog=60"));

        Assert.Empty(summary.Violations);
        Assert.Equal(0, summary.DataBits.Lost);
        Assert.Equal(summary.DataBits.Generated, summary.DataBits.Delivered);
    }

    [Fact]
    public void A_sensor_that_is_cut_off_keeps_only_its_backlog()
    {
        var summary = Lab.Run(Lab.Small("coverage", "sensors.data_rate=1 kbit/s", "duration=4 h", "faults=[{loss: 100 %}]", "protocol.backlog=3"));

        // Three batches waiting, and one in the making.
        Assert.Equal(14 * 4 * 1800 * 1000L, summary.DataBits.Held);
    }
}
