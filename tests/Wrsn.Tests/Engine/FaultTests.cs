using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Radio;

namespace Wrsn.Tests.Engine;

/// <summary>Four sensors at the corners of a 10 m square each broadcast a numbered ping ten times a second, for 100 s.</summary>
public class FaultTests
{
    private const int Receptions = 12_000;

    private static readonly Script Pings = new()
    {
        Sensor = (me, message) =>
        {
            if (message is null or Wake && me.Now.Seconds < 99.99)
            {
                me.Broadcast(new Ping(me.Volatile++));
                me.Durable++;
                me.After(Time.FromSeconds(0.1), new Wake());
            }
        },
    };

    [Fact]
    public void Loss_drops_its_share()
    {
        var run = Run("{loss: 30 %}");

        Assert.Equal(Receptions, run.Summary.Messages.Sent);
        Assert.Equal(0.3, Dropped(run, Outcome.Loss).Length / (double)Receptions, 0.015);
    }

    [Fact]
    public void Burst_loss_drops_its_share_in_runs_of_the_bursts_length()
    {
        var run = Run("{burst_loss: 30 %, burst: 0.5 s}");

        Assert.Equal(0.3, Dropped(run, Outcome.BurstLoss).Length / (double)Receptions, 0.05);
        var link = string.Concat(run.Receptions.Where(row => row.Transmission.From.Index == 0 && row.Receiver == 1).Select(row => row.Outcome == Outcome.Delivered ? '.' : 'x'));
        var bursts = link.Trim('x').Split('.', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(bursts);
        Assert.All(bursts, burst => Assert.Equal(0, burst.Length % 5));
    }

    [Fact]
    public void Delay_adds_its_span_and_up_to_its_jitter()
    {
        var run = Run("{delay: 2 s, jitter: 1 s}");

        var extra = run.Receptions.Select(row => (new Time(row.At) - row.Transmission.SentAt).Seconds - 0.01).ToArray();
        Assert.All(extra, seconds => Assert.InRange(seconds, 2, 3.001));
        Assert.Equal(2.5, extra.Average(), 0.02);
        Assert.All(run.Receptions, row => Assert.Equal(FaultKind.Delay, row.Detour));
    }

    [Fact]
    public void Duplication_delivers_its_share_twice()
    {
        var run = Run("{duplicate: 20 %}");

        var twice = run.Receptions.CountBy(row => (row.Transmission.Id, row.Receiver)).Count(copies => copies.Value == 2);
        Assert.Equal(0.2, twice / (double)Receptions, 0.015);
        Assert.Equal(new(Receptions, twice, Receptions + twice, 0, 0), run.Summary.Messages);
    }

    [Theory]
    [InlineData("{loss: 0}", false)]
    [InlineData("{reorder: 20 %, jitter: 1 s}", true)]
    public void Reordering_lets_later_messages_overtake(string fault, bool overtaken)
    {
        var numbers = Run(fault).Receptions.Where(row => row.Transmission.From.Index == 0 && row.Receiver == 1).Select(row => ((Ping)row.Transmission.Content).Number).ToArray();

        Assert.Equal(Enumerable.Range(0, 1000), numbers.Order());
        Assert.Equal(overtaken, !numbers.SequenceEqual(numbers.Order()));
    }

    [Theory]
    [InlineData("partition: sensor-0", "01 02 03 10 20 30")]
    [InlineData("partition: sensor-0, one_way: true", "01 02 03")]
    [InlineData("partition: [sensor-0, sensor-1], to: sensor-3", "03 13 30 31")]
    [InlineData("partition: all, area: {x: -1, y: -1, width: 2, height: 20}", "01 03 10 12 21 23 30 32")]
    [InlineData("jam: {x: 9, y: 9, width: 2, height: 2}", "03 13 23")]
    [InlineData("loss: 1, link: [sensor-1, sensor-2]", "12 21")]
    [InlineData("loss: 1, device: sensor-2", "02 12 20 21 23 32")]
    [InlineData("loss: 1, from: sensor-2, to: [sensor-0, sensor-1], type: Ping", "20 21")]
    [InlineData("loss: 1, type: Parcel", "")]
    [InlineData("loss: 1, device: vehicles", "")]
    public void A_fault_cuts_the_links_it_selects_for_its_span(string fault, string links)
    {
        var dropped = Run($"{{{fault}, at: 10 s, until: 20 s}}").Receptions.Where(row => row.Outcome != Outcome.Delivered).ToArray();

        var counts = dropped.CountBy(row => $"{row.Transmission.From.Index}{row.Receiver}").OrderBy(link => link.Key, StringComparer.Ordinal).ToArray();
        Assert.Equal(links, string.Join(' ', counts.Select(link => link.Key)));
        Assert.All(counts, link => Assert.Equal(100, link.Value));
        Assert.All(dropped, row => Assert.StartsWith(Names.Value(row.Outcome), fault, StringComparison.Ordinal));
    }

    [Fact]
    public void A_crash_loses_timers_and_volatile_state_but_not_durable_state()
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                me.Report(new Noted((100 * me.Restarts) + (10 * me.Volatile++) + me.Durable++));
                _ = message is null && me.Restarts == 0 ? me.After(Time.FromSeconds(30), new Wake()) : default;
            },
        };

        var run = Lab.Record(script.In("duration: 60 s\nsensors: {grid: {side: 1}}\nfaults: [{crash: sensor-0, at: 10 s, restart: 20 s}]"));

        Assert.Equal([(0, 0), (20, 101)], run.Facts<Noted>().Select(noted => (noted.Seen.Time.Seconds, noted.Fact.Value)));
    }

    [Fact]
    public void A_crashed_device_is_silent_and_deaf_until_the_last_crash_ends()
    {
        var run = Run("{crash: sensor-0, at: 10.05 s, restart: 15.05 s}, {crash: sensor-0, at: 12 s, restart: 20.05 s}");

        Assert.Equal(300, Dropped(run, Outcome.ReceiverCrashed).Length);
        Assert.DoesNotContain(run.Receptions, row => row.Transmission.From.Index == 0 && row.Transmission.SentAt.Seconds is > 10.05 and < 20.05);
        Assert.Equal(20.05, run.Facts<Restarted>().Single().Seen.Time.Seconds);
    }

    [Fact]
    public void A_pause_holds_messages_and_timers_and_loses_nothing()
    {
        var run = Run("{pause: sensor-0, at: 10.05 s, until: 20.05 s}");

        var held = run.Receptions.Where(row => row.Detour == FaultKind.Pause).ToArray();
        Assert.Equal(300, held.Length);
        Assert.All(held, row => Assert.Equal((0, 20.05, Outcome.Delivered), (row.Receiver, row.At / 1e9, row.Outcome)));
        Assert.Equal(20.05, run.Receptions.First(row => row.Transmission is { From.Index: 0, Content: Ping { Number: 101 } }).Transmission.SentAt.Seconds);
    }

    // The first order ends at 10 s, and the watch goes off at 9 s. The timer of 5 s comes first once the pause is over.
    [Theory]
    [InlineData("drive", false, new[] { 1, 2 })]
    [InlineData("drive", true, new[] { 1, 3 })]
    [InlineData("charge", false, new[] { 1, 2 })]
    [InlineData("charge", true, new[] { 1, 3 })]
    [InlineData("watch", false, new[] { 1, 2 })]
    [InlineData("watch", true, new[] { 1, 3 })]
    public void A_new_order_takes_back_the_message_of_one_that_ended_in_a_pause(string kind, bool replaced, int[] expected)
    {
        void Order(ScriptedVehicle me, int number)
        {
            var done = new Wake(number);
            if (kind == "charge")
            {
                me.Charge(DeviceId.Sensor(0), 10, done);
                return;
            }

            me.DriveTo(me.Position + new Point(10, 0), kind == "drive" ? done : null);
            if (kind == "watch")
            {
                me.WhenEnergyFallsTo(me.Energy - 9, done);
            }
        }

        void Act(ScriptedVehicle me, Message message)
        {
            if (message is not Wake wake)
            {
                me.After(Time.FromSeconds(5), new Wake(1));
                Order(me, 2);
                return;
            }

            me.Report(new Noted(wake.Number));
            if (replaced && wake.Number == 1)
            {
                Order(me, 3);
            }
        }

        var run = Lab.Record(new Script { Vehicle = Act }.In(
            "sensors: {grid: {side: 1}}\nvehicles: {count: 1, speed: 1, move_cost: 1, charge_power: 1}\nfaults: [{pause: vehicles, at: 1 s, until: 20 s}]"));

        Assert.Equal(expected, run.Facts<Noted>().Select(noted => (int)noted.Fact.Value));
    }

    [Fact]
    public void A_drain_takes_its_share_of_the_battery()
    {
        var run = Run("{drain: sensor-0, at: 5 s, amount: 25 %}, {drain: sensor-1, at: 5 s}");

        Assert.Equal(1.25 * 1080, run.Summary.EnergyJ.Spent, 1e-9);
        Assert.Equal(DeviceId.Sensor(1), run.Facts<Died>().Single().Seen.Device);
    }

    [Fact]
    public void A_breakdown_halts_a_drive_until_it_is_over()
    {
        var script = new Script { Vehicle = (me, message) => (message is null ? () => me.DriveTo(new Point(100, 0), new Wake()) : new Action(() => me.Report(new Noted(0))))() };

        var run = Lab.Record(script.In("sensors: {grid: {side: 1}}\nvehicles: {count: 1, speed: 2}\nfaults: [{breakdown: vehicles, at: 10 s, until: 40 s}]"));

        Assert.Equal(new Point(20, 0), run.Facts<FaultEnded>().Single().Seen.Position);
        Assert.Equal(80, run.Facts<Noted>().Single().Seen.Time.Seconds);
    }

    [Fact]
    public void A_fast_clock_fires_its_timers_early_in_true_time()
    {
        var sent = Run("{drift: sensor-0, rate: 25 %}").Receptions.Select(row => row.Transmission).Where(message => message.From.Index == 0).ToArray();

        Assert.Equal(999 * 0.1 / 1.25, sent[^1].SentAt.Seconds, 1e-4);
        Assert.Equal(new Ping(999), sent[^1].Content);
    }

    private static Recording Run(string faults) => Lab.Record(Pings.In($"sensors: {{grid: {{side: 2}}}}\nfaults: [{faults}]"), hosts: 2);

    private static Reception[] Dropped(Recording run, Outcome reason) => [.. run.Receptions.Where(row => row.Outcome == reason)];
}
