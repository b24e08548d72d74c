using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.Jmdc;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Jmdc;

public class JmdcInvariantTests
{
    public enum Flaw
    {
        None,
        IgnoresGrants,
        IgnoresRequests,
        DeliversCopies,
        DrivesOff,
    }

    [Theory]
    [InlineData(Flaw.None)]
    [InlineData(Flaw.IgnoresGrants, "flows-feasible")]
    [InlineData(Flaw.IgnoresRequests, "request-served")]
    [InlineData(Flaw.DeliversCopies, "counted-once")]
    [InlineData(Flaw.DrivesOff, "not-stranded")]
    public void A_broken_device_trips_its_invariant(Flaw flaw, params string[] invariants)
    {
        // A high threshold leaves a sensor that is ignored alive for long enough to be missed.
        var scenario = Scenario.Parse(File.ReadAllText(Repository.PathOf("config/scenarios/jmdc-small.yaml")), new Flawed(flaw))
            .With("protocol.threshold=80 %", "protocol.budget=5 %", "sensors.drain=0", "faults=[{duplicate: 10 %, until: 300 s}]");

        Assert.Equal(invariants, Lab.Run(scenario).Broken());
    }

    [Fact]
    public void Cycles_that_a_sensor_missed_in_a_pause_do_not_count_as_waiting()
    {
        var run = Lab.Record(Lab.Small("jmdc", "seed=203", "faults=[{pause: [sensors], at: 100.13 s, until: 845.845442942 s, share: 0.377}]"));

        Assert.Equal(6, run.Facts<Joined>().Count(joined => joined.Seen is { Device.Index: 0, Time.Nanoseconds: 845_845_442_942 }));
        Assert.Empty(run.Summary.Violations);
    }

    private sealed class Flawed(Flaw flaw) : Protocol<JmdcSettings>
    {
        public override string Name => "jmdc";

        public override string Preset => new JmdcProtocol().Preset;

        protected override Sensor<JmdcSettings> NewSensor(JmdcSettings settings) => new FlawedSensor(flaw);

        protected override Vehicle<JmdcSettings> NewVehicle(JmdcSettings settings, int index) => new FlawedVehicle(flaw);

        protected override Observer<JmdcSettings> NewObserver(JmdcSettings settings) => new JmdcObserver();
    }

    private sealed class FlawedSensor(Flaw flaw) : JmdcSensor
    {
        protected override void OnMessage(Message message) => base.OnMessage(
            flaw == Flaw.IgnoresGrants && message is Frame { Content: Grant grant } frame
                ? frame with { Content = grant with { Share = 1 } }
                : message);
    }

    private sealed class FlawedVehicle(Flaw flaw) : JmdcVehicle
    {
        protected override void OnMessage(Message message)
        {
            switch (flaw, message.Innermost)
            {
                case (Flaw.IgnoresRequests, Requests):
                    break;
                case (Flaw.DeliversCopies, Data data):
                    Deliver(data.Readings);
                    break;
                case (Flaw.DrivesOff, _):
                    DriveTo(new Point(1e4, 0));
                    break;
                default:
                    base.OnMessage(message);
                    break;
            }
        }
    }
}
