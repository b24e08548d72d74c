using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.Coverage;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols.Coverage;

/// <summary>Each invariant is tripped by one flaw in one role, and holds without it.</summary>
public class BrokenCoverageTests
{
    public enum Flaw
    {
        DrivesTooFar,
        IgnoresPlans,
        TrustsAnyAdvert,
        KeepsFirstRoute,
        ForgetsRelays,
        DeliversCopies,
    }

    [Theory]
    [InlineData(Flaw.DrivesTooFar, "not-stranded", "[]")]
    [InlineData(Flaw.IgnoresPlans, "request-served", "[]")]
    [InlineData(Flaw.TrustsAnyAdvert, "loop-free", "[]")]
    [InlineData(Flaw.KeepsFirstRoute, "route-repaired", "[{loss: 100 %, at: 1 h, until: 2 h}]")]
    [InlineData(Flaw.ForgetsRelays, "core-covers", "[]")]
    [InlineData(Flaw.DeliversCopies, "counted-once", "[{duplicate: 20 %}]")]
    public void A_flaw_trips_its_invariant(Flaw flaw, string invariant, string faults)
    {
        var yaml = File.ReadAllText(Repository.PathOf("config/scenarios/coverage-small.yaml"));
        string[] changes = [$"faults={faults}", "duration=14 h", "sensors.drain=8 mW"];

        Assert.Contains(invariant, Lab.Run(Scenario.Parse(yaml, new Flawed(flaw)).With(changes)).Broken());
        Assert.Empty(Lab.Run(Lab.Small("coverage", changes)).Violations);
    }

    private sealed class Flawed(Flaw flaw) : Protocol<CoverageSettings>
    {
        public override string Name => "coverage";

        public override string Preset => new CoverageProtocol().Preset;

        protected override Sensor<CoverageSettings> NewSensor(CoverageSettings settings) => new FlawedSensor(flaw);

        protected override Vehicle<CoverageSettings> NewVehicle(CoverageSettings settings, int index) => new FlawedVehicle(flaw);

        protected override Sink<CoverageSettings> NewSink(CoverageSettings settings) => new FlawedSink(flaw);

        protected override Observer<CoverageSettings> NewObserver(CoverageSettings settings) => new CoverageObserver();
    }

    private sealed class FlawedSensor(Flaw flaw) : CoverageSensor
    {
        private int adverts;

        protected override void OnMessage(Message message)
        {
            if (flaw == Flaw.TrustsAnyAdvert && message is NumberedHello { Content: Advert advert } hello
                && adverts < 40)
            {
                base.OnMessage(hello with { Content = advert with { Rank = new Rank(100 + ++adverts, 0) } });
            }
            else if (flaw != Flaw.KeepsFirstRoute || message.Innermost is not Advert || Now.Seconds < 60)
            {
                base.OnMessage(message);
            }
        }
    }

    private sealed class FlawedVehicle(Flaw flaw) : CoverageVehicle
    {
        protected override void OnMessage(Message message)
        {
            if (flaw != Flaw.IgnoresPlans || message.Innermost is not Plan)
            {
                base.OnMessage(message);
            }

            if (flaw == Flaw.DrivesTooFar && message.Innermost is Plan { Calls.IsEmpty: false })
            {
                DriveTo(new Point(5000, 0));
            }
        }
    }

    private sealed class FlawedSink(Flaw flaw) : CoverageSink
    {
        protected override void OnMessage(Message message)
        {
            if (flaw == Flaw.DeliversCopies && message is Frame { Innermost: Batch batch } frame)
            {
                Deliver(batch.Readings);
                Send(Sender, new Ack(frame.Number));
                return;
            }

            if (flaw == Flaw.ForgetsRelays && message.Innermost is Ready)
            {
                Estimate[] sensors = [.. Map.Select((at, sensor) => new Estimate(sensor, at, World.Sensors.Battery, 1))];
                Report(Core.Choose(
                    World, Settings, sensors, new(Map, Position, World.Radio.Range), Random) with
                { Relays = [] });
            }

            base.OnMessage(message);
        }
    }
}
