using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Engine.Radio.Csma;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Engine.Csma;

/// <summary>The rules of the channel, worked out by hand. With no backoff, a frame starts 320 microseconds after it is sent.</summary>
public sealed class MacTests : IDisposable
{
    private const string NoBackoff = "radio.csma={min_exponent: 0, max_exponent: 0}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_long_message_goes_as_acknowledged_frames_and_arrives_with_the_last()
    {
        var run = Run([0, 10], At(0, 0, me => me.Send(DeviceId.Sensor(1), new Parcel(me.Sense(8 * 250)))), NoBackoff);

        // A full frame takes 4,256, its acknowledgement 192 + 352, and the gap and the next access 640 + 320.
        Assert.Equal([(320, 133), (4768, 11), (6080, 133), (10_528, 11), (11_840, 35), (13_152, 11)], OnAir(run));
        Assert.Equal([(12_960_000, Outcome.Delivered)], run.Receptions.Select(row => (row.At, row.Outcome)));
        Assert.Equal((3, 3), (run.Summary.Metric("frames"), run.Summary.Metric("ack_frames")));
        Assert.Equal(((2 * 133) + 35 + (3 * 11)) * 32e-6, run.Summary.Metric("airtime_s"), 12);
    }

    [Fact]
    public void Every_frame_is_paid_for_at_both_ends()
    {
        var run = Run(
            [0, 10],
            At(0, 0, me => me.Send(DeviceId.Sensor(1), new Parcel(me.Sense(8 * 20)))),
            "radio={transmit: 3 uJ/bit, receive: 1 uJ/bit, amplifier: 1 nJ/bit/m2}",
            "faults=[{loss: 100 %, type: Ack}]");

        // Four frames of 37 bytes and four acknowledgements of 11, at the power for the 100 m of the range.
        Assert.Equal(4 * 8 * (37 + 11) * (3e-6 + 1e-6 + (1e-9 * 100 * 100)), run.Summary.EnergyJ.Spent, 12);
    }

    [Fact]
    public void A_message_whose_acknowledgements_are_lost_is_handed_up_and_counted_once()
    {
        var run = Run([0, 10], At(0, 0, me => me.Send(DeviceId.Sensor(1), new Ping())), "faults=[{loss: 100 %, type: Ack}]");

        Assert.Equal(new(1, 0, 1, 0, 0), run.Summary.Messages);
        Assert.Equal((3, 1), (run.Summary.Metric("frame_retries"), run.Summary.Metric("no_ack_drops")));
        Assert.Single(run.Frames.Select(row => ((MacFrame)row.Transmission.Content).Sequence).Distinct());
    }

    [Fact]
    public void A_silent_receiver_gets_four_tries()
    {
        var run = Run([0, 500], At(0, 0, me => me.Send(DeviceId.Sensor(1), new Sized(13))), NoBackoff);

        // 960 on the air, 864 of waiting and 320 for the next access.
        Assert.Equal([320, 2464, 4608, 6752], OnAir(run).Select(frame => frame.Microseconds));
        Assert.Equal([(8_576_000, Outcome.NoAck)], run.Receptions.Select(row => (row.At, row.Outcome)));
    }

    /// <summary>The first frame is on the air from 320 to 1,280. The second sender may assess only once.</summary>
    [Theory]
    [InlineData(191, false)]
    [InlineData(193, true)]
    [InlineData(1279, true)]
    [InlineData(1280, false)]
    public void The_channel_is_busy_if_it_is_at_any_instant_of_the_assessment(int microseconds, bool isBusy)
    {
        var run = Run(
            [0, 10],
            At(0, 0, me => me.Broadcast(new Sized(13))) + At(1, microseconds, me => me.Broadcast(new Ping())),
            NoBackoff,
            "radio.csma.backoffs=0");

        Assert.Equal(isBusy, run.Of<Ping>().Single().Outcome == Outcome.BusyChannel);
        Assert.Equal(isBusy ? 1 : 0, run.Summary.Metric("busy_channel_drops"));
    }

    [Fact]
    public void Two_that_send_at_once_do_not_hear_each_other()
    {
        var run = Run([0, 10], At(0, 0, me => me.Broadcast(new Ping())) + At(1, 100, me => me.Broadcast(new Ping())), NoBackoff);

        Assert.Equal([Outcome.Collision, Outcome.Collision], run.Receptions.Select(row => row.Outcome));
    }

    /// <summary>The near sender is 20 dB the stronger at sensor-1, and cannot sense anything.</summary>
    [Theory]
    [InlineData(0, 100, true)]
    [InlineData(100, 0, false)]
    public void A_receiver_stays_with_the_frame_that_it_locked_on(int nearStart, int farStart, bool nearArrives)
    {
        var run = Run(
            [-20, 0, 93],
            At(0, nearStart, me => me.Broadcast(new Sized(50))) + At(2, farStart, me => me.Broadcast(new Sized(50))),
            NoBackoff);

        var fates = run.Receptions.Where(row => row.Receiver == 1).OrderBy(row => row.Transmission.From).Select(row => row.Outcome);
        Assert.Equal([nearArrives ? Outcome.Delivered : Outcome.Collision, Outcome.Collision], fates);
    }

    /// <summary>At 165 m, too far to lock on, a signal is 0.28 of the noise. The threshold is 0.4.</summary>
    [Theory]
    [InlineData(1, -120, false)]
    [InlineData(2, -120, true)]
    [InlineData(2, -112, false)]
    public void Signals_above_the_cut_off_add_up(int senders, int cutoff, bool isBusy)
    {
        var others = At(0, 0, me => me.Broadcast(new Sized(100))) + At(2, 0, me => me.SetRadio(senders < 2))
            + (senders < 2 ? null : At(2, 0, me => me.Broadcast(new Sized(100))));

        var run = Run(
            [-165, 0, 165],
            others + At(1, 1000, me => me.Broadcast(new Ping())),
            NoBackoff,
            $"radio.csma={{backoffs: 0, cca_threshold: -110.97 dBm, cutoff: {cutoff}}}");

        Assert.Equal(isBusy ? 1 : 0, run.Summary.Metric("busy_channel_drops"));
    }

    [Fact]
    public void A_full_queue_drops_the_newest_and_a_crash_the_rest()
    {
        static void Flood(ScriptedSensor me) => Enumerable.Range(0, 6).ToList().ForEach(number => me.Send(DeviceId.Sensor(1), new Ping(number)));

        var run = Run([0, 10], At(0, 0, Flood), NoBackoff, "radio.csma.queue=4", "faults=[{crash: sensor-0, at: 2.6 ms}]");

        // The second frame is on the air at the crash.
        Assert.Equal(
            [Outcome.Delivered, Outcome.Delivered, Outcome.SenderDown, Outcome.SenderDown, Outcome.QueueFull, Outcome.QueueFull],
            run.Receptions.OrderBy(row => row.Transmission.Id).Select(row => row.Outcome));
    }

    [Theory]
    [InlineData(100, 0, 2)]
    [InlineData(1000, 0, 2)]
    [InlineData(1300, 1, 1)]
    public void A_run_that_is_cut_off_counts_what_the_macs_hold(int microseconds, int delivered, int inFlight)
    {
        static void SendTwo(ScriptedSensor me) => Array.ForEach([104, 104], bits => me.Send(DeviceId.Sensor(1), new Parcel(me.Sense(bits))));

        var summary = Run([0, 10], At(0, 0, SendTwo), NoBackoff, $"duration={microseconds} us").Summary;

        Assert.Equal(new(2, 0, delivered, 0, inFlight), summary.Messages);
        Assert.Equal(208, summary.DataBits.Held);
    }

    [Theory]
    [InlineData("none", 1)]
    [InlineData("csma", 3)]
    public void A_radio_that_is_off_hears_nothing_but_still_sends(string mac, int pingFrames)
    {
        var run = Run(
            [0, 10],
            At(1, 0, me => me.SetRadio(on: false)) + At(0, 10, me => me.Broadcast(new Ping(1)))
                + At(1, 50_000, me => me.Send(DeviceId.Sensor(0), new Ping(2)))
                + At(1, 100_000, me => me.SetRadio(on: true)) + At(0, 100_010, me => me.Broadcast(new Ping(3))),
            $"radio.mac={mac}");

        Assert.Equal([Outcome.RadioOff, Outcome.Delivered, Outcome.Delivered], run.Receptions.Select(row => row.Outcome));
        Assert.Equal(pingFrames, run.Summary.Metrics.GetValueOrDefault("frames", 1));
    }

    [Fact]
    public void Energy_by_state_is_each_states_draw_times_its_time()
    {
        var run = Run(
            [0, 10],
            At(0, 0, me => me.SetRadio(on: false)) + At(0, 500_000, me => me.Send(DeviceId.Sensor(1), new Sized(13))),
            NoBackoff,
            "radio.states=cc2420",
            "duration=1 s");

        // The sleeper listens for 320 before its frame and 544 after it.
        var sleeper = (960e-6 * 0.0522) + (864e-6 * 0.0564) + ((1 - 1824e-6) * 0.00006);
        var listener = (352e-6 * 0.0522) + ((1 - 352e-6) * 0.0564);
        Assert.Equal(sleeper + listener, run.Summary.EnergyJ.Spent, 9);
    }

    [Fact]
    public void Listening_empties_a_battery_at_the_exact_time()
    {
        var run = Run([0, 10], null, "radio.states={listening: 50 mW}", "sensors.battery=2 J", "duration=1 min");

        Assert.Equal(40, run.Summary.Metric("first_death_s"), 6);
    }

    [Theory]
    [InlineData(3, 15)]
    [InlineData(2.2, 400)]
    public void The_power_that_follows_from_the_range_carries_99_full_frames_in_100(double pathLoss, double range)
    {
        static void Many(ScriptedSensor me) => Enumerable.Range(0, 10_000).ToList().ForEach(_ => me.Broadcast(new Sized(116)));

        var run = Run([0, range], At(0, 0, Many), FormattableString.Invariant($"radio={{range: {range}, path_loss: {pathLoss}, csma: {{queue: 1e4}}}}"));

        Assert.InRange(run.Receptions.Count(row => row.Outcome == Outcome.Noise), 70, 130);
        Assert.Equal(10_000, run.Summary.Messages.Sent);
    }

    [Fact]
    public void A_vehicle_is_heard_while_it_drives_until_its_signal_fades()
    {
        var script = new Script
        {
            Vehicle = (me, message) =>
            {
                if (message is null)
                {
                    me.DriveTo(new Point(300, 0));
                }

                me.Send(DeviceId.Sink, new Noted(me.Position.X));
                me.After(Time.FromSeconds(0.1), new Wake());
            },
            Sink = (_, _) => { },
        };

        var run = Lab.Record(script.In("duration: 30 s\nsink: {at: [0, 0]}\nvehicles: {count: 1, speed: 10}\nradio: {mac: csma, range: 100}"), hosts: 2, cells: 2);

        var metres = run.Of<Noted>().ToLookup(row => row.Outcome, row => ((Noted)row.Transmission.Content).Value);
        Assert.InRange(metres[Outcome.NoAck].Min(), 110, 140);
        Assert.InRange(metres[Outcome.Delivered].Max(), 110, 140);
    }

    [Theory]
    [InlineData("radio.csma.ack_wait=500 us", "radio.csma.ack_wait: must be over the 0.000544 s")]
    [InlineData("radio.csma.max_exponent=2", "radio.csma.max_exponent: must be at least min_exponent")]
    [InlineData("radio.csma.cutoff=-90 dBm", "radio.csma.cutoff: must not be above the noise")]
    [InlineData("radio.power=1 mW", "write it like 10 dBm")]
    [InlineData("radio.power=-80", "radio.power: would carry")]
    [InlineData("radio.states=cc1000", "unknown radio 'cc1000'")]
    public void Settings_that_cannot_work_are_refused(string assignment, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Scenario.Load("traffic", assignment)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_power_too_low_for_the_range_is_pointed_out() =>
        Assert.Contains("A radio.power of -10 dBm carries 43.7 m", Scenario.Load("traffic", "radio.power=-10").Notices.Single(), StringComparison.Ordinal);

    /// <summary>A sensor's act at a time in microseconds, or a nanosecond later.</summary>
    private static Action<ScriptedSensor, Message> At(int sensor, int microseconds, Action<ScriptedSensor> act) => (me, message) =>
    {
        if (me.Id.Index == sensor && (microseconds == 0 ? message is null : message == new Wake(microseconds)))
        {
            act(me);
        }
        else if (me.Id.Index == sensor && message is null)
        {
            me.At(new Time(1000L * microseconds), new Wake(microseconds));
        }
    };

    private static IEnumerable<(long Microseconds, long Bytes)> OnAir(Recording run) => run.Frames
        .Where(row => row.Outcome == Outcome.OnAir)
        .Select(row => (row.Transmission.SentAt.Nanoseconds / 1000, row.Transmission.Bits / 8));

    /// <summary>Sensors on a line, with a range of 100 m.</summary>
    private Recording Run(double[] places, Action<ScriptedSensor, Message> sensor, params string[] overrides)
    {
        var file = scratch.Write("line.csv", "x,y\n" + string.Concat(places.Select(x => FormattableString.Invariant($"{x},0\n"))));
        var scenario = new Script { Sensor = sensor }.In($"sensors: {{file: '{file}'}}\nradio: {{mac: csma, range: 100 m}}");
        return Lab.Record(scenario.With(overrides));
    }
}
