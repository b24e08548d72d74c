using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Networking;

/// <summary>The networking layers over the IEEE 802.15.4 MAC.</summary>
public class SharedChannelTests
{
    /// <summary>One sensor, 10 m from the sink.</summary>
    private const string Pair = """
        sensors: {grid: {side: 1, spacing: 1 m}, battery: 100 J, sensing: 0}
        sink: {at: [10, 0]}
        radio: {mac: csma, range: 20 m, transmit: 2e-6, receive: 1e-6, amplifier: 0}

        """;

    [Fact]
    public void A_message_and_the_macs_acknowledgement_are_all_that_a_link_puts_on_the_air()
    {
        var run = Sending("", (link, sensor) => link.Send(sensor, DeviceId.Sink, new Ping(7)));

        Assert.Equal(new Acknowledged(DeviceId.Sink, new Ping(7)), Assert.Single(run.HandedUp<Acknowledged>()).Content);
        Assert.Equal((1, 1, 1), (run.Summary.Messages.Sent, run.Summary.Metric("frames"), run.Summary.Metric("ack_frames")));
    }

    [Fact]
    public void Each_try_at_a_dead_neighbour_is_one_go_of_the_mac()
    {
        var run = Sending("faults: [{crash: sink-0}]", (link, sensor) => link.Send(sensor, DeviceId.Sink, new Ping(), tries: 3));

        Assert.Equal(SendFailure.NoAnswer, Assert.Single(run.HandedUp<Undelivered>()).Content.Reason);
        Assert.Equal(3 * 4, run.Summary.Metric("frames"));
    }

    [Fact]
    public void A_long_message_goes_on_from_the_frame_at_which_the_mac_gave_up()
    {
        // The MAC gives up on one frame in 15, so all 200 would get across in one go once in a million.
        var run = Sending("faults: [{loss: 30 %}]", (link, sensor) => link.Send(sensor, DeviceId.Sink, new Parcel(sensor.Sense(200 * 928))));

        Assert.Single(run.HandedUp<Parcel>());
        Assert.Single(run.HandedUp<Acknowledged>());
        Assert.InRange(run.Summary.Metric("no_ack_drops"), 5, 30);
        Assert.Equal(200 / 0.49, run.Summary.Metric("frames"), 70.0);
    }

    [Fact]
    public void Every_message_has_one_fate_and_they_arrive_once_and_in_order()
    {
        var run = Sending(
            "faults: [{loss: 50 %}, {reorder: 30 %}, {duplicate: 30 %}]",
            (link, sensor) => Enumerable.Range(0, 200).ToList().ForEach(n => link.Send(sensor, DeviceId.Sink, new Ping(n), tries: 30)));

        Assert.Equal(Enumerable.Range(0, 200), run.HandedUp<Acknowledged>().Select(one => ((Ping)one.Content.Content).Number));
        Assert.Equal(Enumerable.Range(0, 200), run.HandedUp<Ping>().Select(one => one.Content.Number));
    }

    [Fact]
    public void Large_data_goes_in_parts_and_costs_what_the_radio_says_that_payload_does()
    {
        const int Bits = 40 * 928;
        var planned = 0.0;
        var run = Sending("", (link, sensor) =>
        {
            planned = sensor.World.Radio.TransmitCost(Bits, 20);
            link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(Bits)]));
        });

        Assert.Equal([16 * 928, 16 * 928, 8 * 928], run.HandedUp<Bulk>().Select(part => part.Content.Readings.Single().Bits));
        Assert.Equal(40 * 8 * ((133 * 2e-6) + (11 * 1e-6)), run.Summary.EnergyJ.Spent, 12);
        Assert.Equal(run.Summary.EnergyJ.Spent, planned, 12);
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(21, 0)]
    public void A_hello_from_beyond_the_range_gets_through_but_makes_no_neighbour(int metres, int handedUp)
    {
        var run = Sending("", (link, sensor) => link.Neighbours.SayHello(sensor, new Ping()), $"sink.at=[{metres}, 0]");

        Assert.Equal(Outcome.Delivered, run.Of<Ping>().Single().Outcome);
        Assert.Equal(handedUp, run.HandedUp<Ping>().Length);
    }

    [Theory]
    [InlineData(false, 5, 40)]
    [InlineData(true, 95, 100)]
    public void A_hundred_replies_get_through_only_if_they_are_spread(bool spread, int least, int most)
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is null && device.Id == DeviceId.Sink)
                {
                    device.Broadcast(new Ping());
                }
                else if (message is Ping)
                {
                    var window = spread ? device.World.Radio.Window(device.World.Crowd(), bits: 104) : Time.Zero;
                    layers.Link.Spread(device, window, DeviceId.Sink, new Noted(0));
                }
            },
        }.Run("sensors: {grid: {side: 10, spacing: 2 m}}\nradio: {mac: csma}");

        Assert.InRange(run.HandedUp<Noted>().Length, least, most);
    }

    [Fact]
    public void Items_are_dealt_out_to_as_few_full_frames_as_hold_them()
    {
        ImmutableArray<double> items = [.. Enumerable.Range(0, 30).Select(item => (double)item)];
        List<Reals> Deal(string mac) => Scenario.Load("beacon", $"radio.mac={mac}").World.Radio.InFrames(items, some => new Reals(some));

        // Five bytes name the type and one the count, which leaves room for 13 numbers of eight bytes.
        Assert.Equal([13, 13, 4], Deal("csma").Select(message => message.Items.Length));
        Assert.Equal(items, Deal("csma").SelectMany(message => message.Items));
        Assert.Equal(30, Assert.Single(Deal("none")).Items.Length);
    }

    [Fact]
    public void A_tree_forms_over_several_hops_and_carries_a_burst_from_every_sensor()
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is null)
                {
                    layers.Tree.Start(device);
                    device.At(Time.FromSeconds(30), new Wake());
                }
                else if (message is Wake && device.Id != DeviceId.Sink)
                {
                    layers.Tree.SendUp(device, new Note(device.Id, device.Now));
                }
            },
        }.Run("sensors: {grid: {side: 8, spacing: 10 m}}\nsink: {at: [-10, 0]}\nradio: {mac: csma, range: 15 m}");

        Assert.Equal(Enumerable.Range(0, 64), run.HandedUp<Note>().Select(note => note.Content.From.Index).Order());
        Assert.True(run.Summary.Metric("collisions") > 100);
    }

    private static Recording Sending(string yaml, Action<Link, Sensor<ProtocolSettings>> send, params string[] overrides)
    {
        var stack = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is null && device is Sensor<ProtocolSettings> sensor)
                {
                    send(layers.Link, sensor);
                }
            },
        };
        return Lab.Record(Scenario.Parse(Pair + yaml, stack).With(overrides));
    }

    private sealed record Reals(ImmutableArray<double> Items) : Message;
}
