namespace Wrsn.Tests.Running;

public sealed class StressTests
{
    [Fact]
    public void Shadowing_finds_a_protocol_that_trusts_the_nominal_range()
    {
        // On the disc, sensors 10 m apart never hear each other, whatever the faults.
        var scenario = new Script
        {
            Sensor = (sensor, message) =>
            {
                if (message is Ping)
                {
                    throw new InvalidOperationException("heard from beyond the range");
                }

                if (message is null)
                {
                    sensor.After(Time.FromSeconds(10), new Wake());
                }
                else
                {
                    sensor.Broadcast(new Ping());
                }
            },
        }.In("{sensors: {grid: {side: 3, spacing: 10 m}}, radio: {range: 9.5 m}, vehicles: {count: 0}}");

        var shadowed = Stress.Search(scenario, runs: 12, shadowing: 8, progress: null, default).Failures;

        Assert.Empty(Stress.Search(scenario, runs: 12).Failures);
        Assert.Equal([7, 8, 9, 10, 11, 12], shadowed.Select(failure => failure.Run));
        Assert.Throws<RunException>(() => Lab.Run(shadowed[0].Scenario));
    }
}
