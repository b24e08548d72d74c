using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine;

/// <summary>
/// A sensor asks at the start. The vehicle drives 50 m to it, at 1 m/s and 50 J/m, and must be there within 60 s.
/// </summary>
public class ChargeRequestsTests
{
    [Theory]
    [InlineData("")]
    [InlineData("request-served", "vehicles.speed=0.5")]
    [InlineData("request-served", "vehicles.speed=0.01")]
    [InlineData("", "vehicles.speed=0.01", "duration=59 s")]
    [InlineData("", "faults=[{breakdown: vehicle-0, until: 100 s}]")]
    [InlineData("request-served", "vehicles.speed=0.5", "faults=[{breakdown: vehicle-0, until: 100 s}]")]
    [InlineData("", "faults=[{crash: vehicle-0, at: 10 s}]")]
    [InlineData("", "vehicles.battery=5 kJ", "faults=[{drain: vehicle-0, amount: 0.8, at: 1 s}]")]
    [InlineData("not-stranded request-served", "vehicles.battery=1 kJ")]
    [InlineData("request-served", "vehicles.speed=0.01", "sensors.drain=100 W")]
    public void A_late_charge_or_a_stranded_vehicle_is_a_violation_unless_a_fault_is_to_blame(
        string broken, params string[] settings)
    {
        var scenario = Scenario.Parse(
            "{duration: 500 s, sensors: {grid: {side: 1}}, sink: {at: [50, 0]}, vehicles: {count: 1}}", new OneVisit());

        Assert.Equal(broken, string.Join(' ', Lab.Run(scenario.With(settings)).Broken()));
    }

    private sealed class OneVisit : Protocol<ProtocolSettings>
    {
        public override string Name => "one-visit";

        protected override Sensor<ProtocolSettings> NewSensor(ProtocolSettings settings) =>
            new ScriptedSensor((sensor, _) => sensor.Report(new ChargeRequested()));

        protected override Vehicle<ProtocolSettings> NewVehicle(ProtocolSettings settings, int index) =>
            new ScriptedVehicle((vehicle, message) =>
            {
                if (message is null)
                {
                    vehicle.DriveTo(default, new Wake());
                }
                else
                {
                    vehicle.Charge(DeviceId.Sensor(0), 1);
                }
            });

        protected override Observer<ProtocolSettings> NewObserver(ProtocolSettings settings) => new Promises();
    }

    private sealed class Promises : Observer<ProtocolSettings>
    {
        private readonly ChargeRequests requests = new(within: Time.FromSeconds(60));

        protected override void OnFact(Observation seen) => requests.Note(seen, this);

        protected override void OnFinish(Totals totals) => requests.Finish(totals, this);
    }
}
