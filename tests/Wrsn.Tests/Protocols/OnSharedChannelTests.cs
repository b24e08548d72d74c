using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Protocols;

/// <summary>The papers' protocols with <c>radio.mac: csma</c>.</summary>
public class OnSharedChannelTests
{
    /// <summary>Each with a data rate that keeps its frames few.</summary>
    public static TheoryData<string, string> Protocols => new()
    {
        { "ames", "seed=1" },
        { "hmdg", "seed=1" },
        { "jmdc", "protocol.link_rate=1 kbit/s" },
        { "mdg-eh", "harvest.area=0.2 cm2" },
        { "coverage", "sensors.data_rate=5 bit/s" },
    };

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Delivers_most_of_what_it_does_on_the_ideal_radio_and_the_same_on_any_cut(string protocol, string rate)
    {
        var ideal = Lab.Small(protocol, rate);
        var shared = Lab.Run(ideal.With("radio.mac=csma"));

        Assert.Empty(shared.Violations);
        Assert.InRange((double)shared.DataBits.Delivered / Lab.Run(ideal).DataBits.Delivered, 0.7, 1.3);
        Assert.Equal(shared.Result(), Lab.Run(ideal.With("radio.mac=csma"), cells: 3).Result());
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Survives_a_seeded_share_of_the_stress_schedules(string protocol, string rate) => Assert.Empty(
        Stress.Search(Lab.Small(protocol, rate, "radio.mac=csma"), runs: 12).Failures.Select(failure => failure.ToString()));

    [Theory]
    [InlineData("mdg-eh", "Exchange", "protocol={periods: 1, expect_all_served: false}", "harvest.area=0.1 cm2", "radio.range=70")]
    [InlineData("jmdc", "Multipliers", "protocol={cycles: 1, link_rate: 100}", "sensors.count=60", "radio.range=10")]
    public void Rounds_that_would_take_several_frames_go_as_messages_of_one(string protocol, string type, params string[] dense)
    {
        IEnumerable<long> Bytes(string mac) => Lab.Record(Lab.Small(protocol, [.. dense, $"radio.mac={mac}"])).Receptions
            .Where(row => row.Transmission.Content.GetType().Name == type).Select(row => row.Transmission.Bits / 8);

        Assert.True(Bytes("none").Max() > 116);
        Assert.InRange(Bytes("csma").Max(), 100, 116);
    }

    [Fact]
    public void Hmdg_counts_headers_and_acknowledgements_in_a_sensors_lifetime()
    {
        var scenario = Lab.Small("hmdg", "protocol={rounds: 1, packet: 928}", "radio={mac: csma, amplifier: 0}");
        var run = Lab.Record(scenario);

        Assert.Contains(run.Frames, row => row.Transmission.Content is AckFrame);
        Assert.Equal(1080 / (8 * (133 + 11) * 50e-9), run.Summary.Metric("mean_lifetime_rounds"), 0.05 * 1.875e7);
    }

    [Theory]
    [InlineData("coverage", "seed=1", "which is more than the channel carries")]
    [InlineData("coverage", "sensors.data_rate=300", "The sensors offer 60 kbit/s, which may be more")]
    [InlineData("coverage", "sensors.data_rate=100", null)]
    [InlineData("mdg-eh", "harvest.area=10 cm2", "which is more than the channel carries")]
    [InlineData("jmdc", "protocol.link_rate=200 kbit/s", "which is more than the channel carries")]
    [InlineData("jmdc", "seed=1", null)]
    public void A_load_that_the_channel_cannot_carry_is_pointed_out_before_the_run(string protocol, string setting, string? words)
    {
        static bool IsOfLoad(string notice) => notice.StartsWith("The sensors offer", StringComparison.Ordinal);
        var notice = Scenario.Load(protocol, setting, "radio.mac=csma").Notices.SingleOrDefault(IsOfLoad);

        Assert.Equal(words is null, notice is null);
        Assert.Contains(words ?? "", notice ?? "", StringComparison.Ordinal);
        Assert.DoesNotContain(Scenario.Load(protocol, setting).Notices, IsOfLoad);
    }
}
