using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;

namespace Wrsn.Tests.Networking;

public class LinkTests
{
    /// <summary>One sensor, 10 m from the sink.</summary>
    private const string Pair = """
        sensors: {grid: {side: 1, spacing: 1 m}, battery: 100 J, cutoff: 0, drain: 0, sensing: 0}
        sink: {at: [10, 0]}
        radio: {range: 20 m, bit_rate: 10000, transmit: 1e-4, receive: 0, amplifier: 0}

        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void In_a_storm_nothing_is_handed_up_twice_and_every_reported_success_arrived(int seed)
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is not (null or Wake) || device.Now.Seconds > 60)
                {
                    return;
                }

                layers.Link.Window = 1 + (seed % 3);
                device.After(Time.FromSeconds(device.Random.Uniform(0, 0.6)), new Wake());
                if (device is Sensor<ProtocolSettings> sensor)
                {
                    var to = device.Random.Below(4) is var other && other == device.Id.Index
                        ? DeviceId.Sink
                        : DeviceId.Sensor(other);
                    layers.Link.Send(device, to, new Note(device.Id, device.Now));
                    layers.Link.Send(device, to, new Bulk([sensor.Sense(5000)]));
                    layers.Link.FrameBits = 2000;
                }
            },
        }.Run($"seed: {seed}\nsensors: {{grid: {{side: 2, spacing: 5 m}}}}\nfaults: [{StackRecords.Storm(seed, 4, 60)}]");

        (DeviceId, object) Key(DeviceId to, Message content) =>
            (to, content is Bulk bulk ? bulk.Readings.Single() : content);
        var arrived = run.HandedUp<Message>().Where(one => one.Content is Note or Bulk)
            .Select(one => Key(one.Seen.Device, one.Content)).ToArray();
        var confirmed = run.HandedUp<Acknowledged>().Select(one => Key(one.Content.To, one.Content.Content)).ToArray();
        Assert.Equal(arrived.Length, arrived.Distinct().Count());
        Assert.Empty(confirmed.Except(arrived));
        Assert.InRange(confirmed.Length, 50, arrived.Length);
        Assert.NotEmpty(run.HandedUp<Undelivered>());
    }

    [Fact]
    public void Every_message_has_one_fate_and_they_arrive_in_order()
    {
        var run = Sending(
            "faults: [{loss: 50 %}, {reorder: 30 %}, {duplicate: 30 %}]",
            (link, sensor) => Enumerable.Range(0, 200).ToList()
                .ForEach(n => link.Send(sensor, DeviceId.Sink, new Ping(n), tries: 20)));

        var fates = run.HandedUp<Acknowledged>().Select(one => one.Content.Content)
            .Concat(run.HandedUp<Undelivered>().Select(one => one.Content.Content));
        var arrived = run.HandedUp<Ping>().Select(one => one.Content.Number).ToArray();
        Assert.Equal(Enumerable.Range(0, 200), fates.Select(ping => ((Ping)ping).Number).Order());
        Assert.Equal(arrived.Order(), arrived);
        Assert.InRange(arrived.Length, 20, 200);
    }

    [Fact]
    public void A_receiver_that_restarts_does_not_take_a_repeat_for_news()
    {
        var run = Sending(
            "faults: [{loss: 100 %, type: Ack, until: 0.5 s}, {crash: sink-0, at: 0.03 s, restart: 0.2 s}]",
            (link, sensor) => link.Send(sensor, DeviceId.Sink, new Ping()));

        Assert.Single(run.HandedUp<Ping>());
        Assert.InRange(Assert.Single(run.HandedUp<Acknowledged>()).Seen.Time.Seconds, 0.5, 1.1);
    }

    [Fact]
    public void One_loss_costs_one_part_of_large_data()
    {
        // Each part takes a second on air. The fault catches the first try of the third.
        var run = Sending(
            "faults: [{loss: 100 %, type: Bulk, at: 2 s, until: 3 s}]",
            (link, sensor) => link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(25_000), sensor.Sense(20_000)])));

        var parts = run.HandedUp<Bulk>().Select(part => part.Content.Readings.Sum(reading => reading.Bits));
        Assert.Equal([10_000, 10_000, 10_000, 10_000, 5000], parts);
        Assert.Equal(55_000, run.Of<Bulk>().Sum(row => row.Transmission.Bits));
    }

    [Fact]
    public void With_a_wide_window_data_leaves_at_the_bit_rate_and_control_goes_ahead()
    {
        var run = Sending("", (link, sensor) =>
        {
            link.Window = 100;
            link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(30_000)]));
            link.Send(sensor, DeviceId.Sink, new Ping());
        });

        Assert.Equal([0, 1, 2], run.Of<Bulk>().Select(row => row.Transmission.SentAt.Seconds));
        Assert.Equal(Time.Zero, Assert.Single(run.Of<Ping>()).Transmission.SentAt);
    }

    [Fact]
    public void A_neighbour_that_acknowledges_other_frames_is_not_given_up_on()
    {
        var run = Sending("faults: [{loss: 100 %, type: Ping}]", (link, sensor) =>
        {
            link.Window = 100;
            link.Send(sensor, DeviceId.Sink, new Ping());
            link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(200_000)]));
        });

        Assert.IsType<Ping>(Assert.Single(run.HandedUp<Undelivered>()).Content.Content);
        Assert.Equal(20, run.HandedUp<Bulk>().Length);
    }

    [Fact]
    public void A_lost_acknowledgement_does_not_have_long_data_sent_again()
    {
        var run = Sending(
            "faults: [{loss: 100 %, type: Ack, until: 1.3 s}]",
            (link, sensor) => link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(10_000)])));

        Assert.Single(run.Of<Bulk>());
        Assert.Single(run.HandedUp<Acknowledged>());
    }

    [Theory]
    [InlineData("floor", 30_000, SendFailure.Energy)]
    [InlineData("repeats", 20_000, SendFailure.Energy)]
    [InlineData("deadline", 20_000, SendFailure.Deadline)]
    [InlineData("tries", 80_000, SendFailure.NoAnswer)]
    public void A_limit_ends_the_tries(string limit, long bitsSent, SendFailure reason)
    {
        // A try takes a second and a joule, of 100.
        var run = Sending("faults: [{loss: 100 %, type: Bulk}]", (link, sensor) =>
        {
            link.EnergyFloor = limit == "floor" ? 96.5 : 0;
            link.RepeatBits = limit == "repeats" ? 15_000 : 1e9;
            link.Send(sensor, DeviceId.Sink, new Bulk([sensor.Sense(10_000)]), limit == "deadline"
                ? Time.FromSeconds(3)
                : null);
        });

        Assert.Equal(bitsSent, run.Of<Bulk>().Sum(row => row.Transmission.Bits));
        Assert.Equal(reason, Assert.Single(run.HandedUp<Undelivered>()).Content.Reason);
    }

    [Fact]
    public void A_silent_neighbour_costs_only_the_first_message_its_tries_and_the_queue_is_bounded()
    {
        var run = Sending("faults: [{crash: sink-0}]", (link, sensor) =>
        {
            link.Capacity = 3;
            Enumerable.Range(0, 5).ToList().ForEach(n => link.Send(sensor, DeviceId.Sink, new Ping(n)));
        });

        Assert.Equal(8, run.Of<Ping>().Count());
        Assert.Equal(
            [SendFailure.QueueFull, .. Enumerable.Repeat(SendFailure.NoAnswer, 4)],
            run.HandedUp<Undelivered>().Select(one => one.Content.Reason));
    }

    [Fact]
    public void Neighbours_are_rated_by_the_hellos_that_arrive_and_then_expire()
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                var neighbours = layers.Link.Neighbours;
                neighbours.Expiry = Time.FromSeconds(30);
                if (device.Id == DeviceId.Sink)
                {
                    device.Report(new Noted(neighbours.All(device).Sum(neighbour => neighbour.Quality)));
                }
                else if (device.Now.Seconds < 1000)
                {
                    neighbours.SayHello(device);
                }

                device.After(Time.FromSeconds(1), new Wake());
            },
        }.Run(Pair + "duration: 1031 s\nfaults: [{loss: 40 %, until: 990 s}]");

        var quality = run.Facts<Noted>().Select(fact => fact.Fact.Value).ToArray();

        // The rating is read just after an arrival, which puts it a little above the true 0.6.
        Assert.InRange(quality[100..990].Average(), 0.57, 0.7);
        Assert.NotEqual(0, quality[1029]);
        Assert.Equal(0, quality[1030]);
    }

    private static Recording Sending(string faults, Action<Link, Sensor<ProtocolSettings>> send) => new Stack
    {
        Script = (layers, device, message) =>
        {
            if (message is null && device is Sensor<ProtocolSettings> sensor)
            {
                send(layers.Link, sensor);
            }
        },
    }.Run(Pair + faults);
}
