using Wrsn.Actors.Engine;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine.Csma;

/// <summary>The channel against closed forms, and against ns-3 3.37 as tests/benchmarks/csma_ns3.cc measures it.</summary>
public class WorkloadTests
{
    [Theory]
    [InlineData(90, 0.9992)]
    [InlineData(100, 0.9585)]
    [InlineData(105, 0.8404)]
    [InlineData(110, 0.5778)]
    [InlineData(115, 0.2455)]
    [InlineData(120, 0.0475)]
    public void A_lone_link_delivers_the_chance_that_536_bits_survive(double metres, double chance)
    {
        const int Packets = 10_000;
        var heard = 0;
        var script = new Script
        {
            Sensor = (me, _) =>
            {
                if (me.Volatile++ < Packets)
                {
                    me.Broadcast(new Sized(50));
                    me.After(Time.FromSeconds(0.01), new Wake());
                }
            },
            Sink = (_, message) => heard += message is Sized ? 1 : 0,
        };

        Lab.Run(script.In($"sensors: {{grid: {{side: 1}}}}\nsink: {{at: [{metres}, 0]}}\nradio: {{mac: csma, power: 0 dBm}}"));

        Assert.Equal(chance, (double)heard / Packets, 3.5 * Math.Sqrt(chance * (1 - chance) / Packets));
    }

    [Theory]
    [InlineData(5, 640 - 192)]
    [InlineData(20, 0)]
    [InlineData(100, 0)]
    public void A_saturated_sender_takes_the_closed_form_time_for_each_packet(int payload, int shorterGap)
    {
        var summary = Lab.Run(Scenario.Load(
            "traffic", "sensors.count=1", "protocol.rate=1e6", "protocol.span=0.01", $"protocol.payload={payload}"));

        // The mean of 10,000 backoffs has a deviation of 7.3 microseconds.
        var cycle = 1120 + 128 + 192 + (32 * (payload + 17)) + 192 + 352 + 640 - shorterGap;
        Assert.Equal((10_000, 1), (summary.Messages.Delivered, summary.Metric("frames_per_packet")));
        Assert.Equal(cycle, summary.EndS / 10_000 * 1e6, 25.0);
    }

    /// <summary>
    /// Each set of figures is delivered, access failures, delay in ms and frames per packet. The second is of a model
    /// that, unlike ns-3, assesses the channel for the whole 128 microseconds and scores every stretch of a frame.
    /// </summary>
    [Theory]
    [InlineData(10, 10, 2, new[] { 0.9999, 0.0001, 3.85, 1.013 }, new[] { 1.000, 0.000, 3.85, 1.007 })]
    [InlineData(10, 10, 10, new[] { 0.9941, 0.0062, 5.65, 1.070 }, new[] { 0.993, 0.007, 5.62, 1.039 })]
    [InlineData(10, 10, 20, new[] { 0.9313, 0.0699, 10.60, 1.142 }, new[] { 0.932, 0.069, 9.81, 1.059 })]
    [InlineData(10, 10, 30, new[] { 0.7616, 0.2413, 23.15, 1.154 }, new[] { 0.789, 0.213, 18.06, 1.012 })]
    [InlineData(10, 20, 25, new[] { 0.4457, 0.5605, 32.52, 0.998 }, new[] { 0.500, 0.503, 25.74, 0.854 })]
    [InlineData(10, 40, 5, new[] { 0.9170, 0.0853, 9.13, 1.143 }, new[] { 0.921, 0.079, 8.58, 1.056 })]
    [InlineData(85, 2, 40, new[] { 0.9339, 0.0000, 6.60, 1.430 }, new[] { 0.935, 0.000, 6.56, 1.425 })]
    [InlineData(85, 10, 2, new[] { 0.9943, 0.0001, 3.96, 1.059 }, new[] { 0.994, 0.000, 3.98, 1.057 })]
    [InlineData(85, 10, 10, new[] { 0.9455, 0.0065, 6.94, 1.431 }, new[] { 0.939, 0.009, 7.22, 1.425 })]
    [InlineData(85, 10, 20, new[] { 0.6653, 0.0946, 21.83, 2.349 }, new[] { 0.580, 0.142, 24.70, 2.366 })]
    [InlineData(85, 10, 30, new[] { 0.2333, 0.2955, double.NaN, 2.842 }, new[] { 0.170, 0.369, double.NaN, 2.708 })]
    public void Senders_round_a_sink_fare_as_in_ns3(double radius, int senders, double rate, double[] ns3, double[] faultFree)
    {
        using var scratch = new Scratch();
        var angles = Enumerable.Range(0, senders).Select(sender => 2 * Math.PI * sender / senders);
        var file = scratch.Write("circle.csv", "x,y\n" + string.Concat(angles.Select(angle =>
            FormattableString.Invariant($"{radius * Math.Cos(angle):F6},{radius * Math.Sin(angle):F6}\n"))));

        var summary = Lab.Run(Scenario.Load(
            "traffic", $"sensors.file={file}", "sink.at=[0, 0]", $"protocol.rate={rate}", $"protocol.span={(int)(30_000 / senders / rate)}"));

        AssertNear(faultFree, summary, shares: 0.01, delay: 0.06, frames: 0.03);
        var isOverload = ns3[0] < 0.89;
        AssertNear(ns3, summary, shares: isOverload ? 0.1 : 0.025, delay: isOverload ? 0.25 : 0.1, frames: isOverload ? 0.16 : 0.12);
        Assert.Equal(summary.Metric("packets"), summary.Messages.Sent);
    }

    [Theory]
    [InlineData(10, 1, 40, 7.082)]
    [InlineData(10, 10, 4, 6.277)]
    [InlineData(20, 1, 10, 7.704)]
    [InlineData(20, 10, 1, 6.653)]
    [InlineData(32, 1, 4, 7.916)]
    [InlineData(32, 10, 0.4, 6.794)]
    [InlineData(50, 1, 1, 8.051)]
    [InlineData(50, 10, 0.2, 6.897)]
    public void A_grid_hears_as_many_broadcasts_as_in_ns3(int side, double rate, double span, double receptions)
    {
        var summary = Lab.Run(Scenario.Load(
            "traffic",
            $"sensors.grid={{side: {side}, spacing: 60}}",
            FormattableString.Invariant($"protocol={{variant: broadcast, payload: 32, rate: {rate}, span: {span}}}")));

        Assert.Equal(receptions, summary.Metric("receptions_per_packet"), 0.03 * receptions);
        Assert.Equal((0, side * side * rate * span), (summary.Devices.Sinks, summary.Metric("packets")));
    }

    private static void AssertNear(double[] expected, Summary summary, double shares, double delay, double frames)
    {
        Assert.Equal(expected[0], summary.Metric("delivery_ratio"), shares);
        Assert.Equal(expected[1], summary.Metric("access_failure_ratio"), shares);
        Assert.Equal(expected[3], summary.Metric("frames_per_packet"), frames * expected[3]);

        // Where queues grow without bound, the delay depends on the length of the run.
        if (!double.IsNaN(expected[2]))
        {
            Assert.Equal(expected[2], 1e3 * summary.Metric("mean_delay_s"), delay * expected[2]);
        }
    }
}

internal sealed record Sized(int Payload) : Message
{
    protected override int? Bytes => Payload;
}
