using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine;

/// <summary>What an author is told about mistakes that show only when the protocol runs.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_handler_that_never_returns_is_named_and_ctrl_c_is_acknowledged()
    {
        scratch.Write("stuck.yaml", $"protocol: {{name: careless, assembly: '{typeof(UserProtocols.Careless).Assembly.Location}'}}\nsensors: {{count: 1}}");
        using var run = Cli.Start("run", scratch.PathOf("stuck.yaml"), "--out", scratch.PathOf("run"));

        Cli.WaitUntil(() => run.ErrorSoFar.Contains("""sensor-0, at 2 s, is still handling Wake {"number":0}""", StringComparison.Ordinal), "a warning");
        Processes.Signal(run.Process.Id, "TERM");

        Cli.WaitUntil(() => run.ErrorSoFar.Contains("Ctrl-C again", StringComparison.Ordinal), "an acknowledgement");
    }

    [Fact]
    public void A_broadcast_storm_is_stopped_with_its_type_and_count()
    {
        var script = new Script { Sensor = (sensor, _) => sensor.Broadcast(new Ping()) };

        var error = Assert.Throws<RunException>(() => Lab.Run(script.In("sensors: {grid: {side: 3, spacing: 1}}")));

        Assert.Matches(@"a message storm at [\d.]+ s: 500,001 messages of type Ping are waiting for 9 devices", error.Message);
    }

    [Fact]
    public void A_timer_that_is_set_again_and_again_is_no_storm()
    {
        static void Rearm(ScriptedSensor sensor, Message _)
        {
            sensor.Cancel(sensor.After(Time.FromSeconds(1e6), new Ping()));
            sensor.After(Time.FromSeconds(1), new Wake());
        }

        Assert.Equal(600_000, Lab.Run(new Script { Sensor = Rearm }.In("duration: 600000 s\nsensors: {count: 1}")).EndS);
    }

    [Fact]
    public void Asking_the_world_in_a_constructor_names_the_constructor()
    {
        var scenario = Scenario.Parse("protocol: {name: careless, too_early: true}", new UserProtocols.Careless());

        var error = Assert.Throws<RunException>(() => Lab.Run(scenario));

        Assert.Matches(@"^careless failed to make sensor-\d+: .*until OnStart.*CarelessSensor's constructor, Careless\.cs:\d+\)$", error.Message);
    }

    [Theory]
    [InlineData(true, @"constructor, Careless\.cs:\d+\)")]
    [InlineData(false, "constructor; <DebugType>embedded</DebugType>")]
    public void An_error_has_its_line_if_the_symbols_lie_beside_the_assembly(bool hasSymbols, string said)
    {
        var built = typeof(UserProtocols.Careless).Assembly.Location;
        File.Copy(built, scratch.PathOf("mine.dll"));
        if (hasSymbols)
        {
            File.Copy(Path.ChangeExtension(built, ".pdb"), scratch.PathOf("mine.pdb"));
        }

        scratch.Write("early.yaml", "protocol: {name: careless, assembly: mine.dll, too_early: true}");

        Assert.Matches(said, Cli.Run("run", scratch.PathOf("early.yaml"), "--out", scratch.PathOf("run")).Error);
    }

    [Fact]
    public void Charging_straight_after_setting_off_gets_a_notice()
    {
        static void Rush(ScriptedVehicle vehicle, Message _)
        {
            vehicle.DriveTo(vehicle.Map[0]);
            vehicle.Charge(DeviceId.Sensor(0), 50);
        }

        var summary = Lab.Run(new Script { Vehicle = Rush }.In("sensors: {grid: {side: 1}}\nsink: {at: [100, 0]}\nvehicles: {count: 1}"));

        Assert.Contains("vehicle-0's of sensor-0, at 0 s from (100, 0)", Assert.Single(summary.Notices), StringComparison.Ordinal);
        Assert.Equal(0, summary.EnergyJ.Charged);
    }
}
