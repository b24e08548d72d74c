using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Running;

namespace Wrsn.Tests.Engine;

/// <summary>The invariants that all protocols share. The API gives no way to break some, so these protocols reach round it.</summary>
public class InvariantTests
{
    private const string Pair = "sensors: {grid: {side: 2}, battery: 100 J}\n";

    [Fact]
    public void Delivering_a_duplicate_breaks_counted_once()
    {
        var script = new Script
        {
            Sensor = (me, _) => me.Send(DeviceId.Sink, new Parcel(me.Sense(8))),
            Sink = (me, message) => me.Deliver(message is Parcel parcel ? [parcel.Data] : []),
        };

        var run = Lab.Record(script.In(Pair + "faults: [{duplicate: 1, from: sensor-2}]"), hosts: 3);

        var violation = Assert.Single(run.Summary.Violations);
        Assert.Equal("counted-once", violation.Invariant);
        Assert.Equal<DeviceId>([DeviceId.Sink, DeviceId.Sensor(2)], violation.Devices);
        var copy = run.Receptions.Single(row => row.Detour is not null);
        Assert.Equal((copy.At, copy.Transmission.Id), (violation.Time.Nanoseconds, violation.Cause));
        Assert.Equal(32, run.Summary.DataBits.Delivered);
    }

    [Fact]
    public void Acting_through_a_crashed_device_breaks_nothing_dead_acts()
    {
        Device stashed = null;
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                stashed ??= me.Id.Index == 0 ? me : null;
                _ = message is null && me.Id.Index == 1 ? me.After(Time.FromSeconds(2), new Wake()) : default;
                (message is Wake ? stashed : null)?.Broadcast(new Ping());
            },
        };

        var summary = Lab.Run(script.In(Pair + "faults: [{crash: sensor-0, at: 1 s}]"));

        Assert.Equal(["nothing-dead-acts"], summary.Broken());
        Assert.Equal(0, summary.Messages.Sent);
    }

    [Fact]
    public void Forged_data_breaks_the_data_ledger()
    {
        var script = new Script { Sink = (me, _) => me.Deliver(new Reading(0, 0, 8, Time.Zero)) };

        Assert.Equal(["data-ledger"], Lab.Run(script.In(Pair)).Broken());
    }

    [Fact]
    public void Energy_from_nowhere_breaks_the_energy_ledger() =>
        Assert.Equal(["energy-ledger"], Tampering((_, body) => body.Battery.Spent += 5));

    [Fact]
    public void Overfilling_breaks_battery_bounds() =>
        Assert.Equal(["battery-bounds"], Tampering((_, body) => (body.Battery.Level, body.Battery.Charged) = (105, 5)));

    [Fact]
    public void A_message_that_vanishes_breaks_the_message_ledger() =>
        Assert.Equal(["message-ledger"], Tampering((cell, _) => cell.Counts.Sent++));

    [Fact]
    public void A_handler_that_throws_ends_the_run_with_device_time_and_message()
    {
        var script = new Script
        {
            Sensor = (me, message) => me.After(Time.FromSeconds(1.5), message is null || me.Id.Index != 2 ? new Ping(7) : throw new InvalidOperationException("oh dear")),
        };

        var error = Assert.Throws<RunException>(() => Lab.Run(script.In(Pair), cells: 2, threads: 2));

        Assert.StartsWith("""sensor-2 failed at 1.5 s while handling Ping {"number":7} from sensor-2: oh dear (""", error.Message);
        Assert.Matches(@"InvalidOperationException in .*, InvariantTests\.cs:\d+\)$", error.Message);
    }

    [Fact]
    public void A_device_that_keeps_waking_itself_is_stopped()
    {
        var script = new Script { Sensor = (me, _) => me.After(Time.Zero, new Wake()) };

        Assert.Contains("in a loop", Assert.Throws<RunException>(() => Lab.Run(script.In(Pair))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Refilling_away_from_the_sink_is_refused()
    {
        var script = new Script { Vehicle = (me, message) => (message is null ? () => me.DriveTo(new Point(50, 50), new Wake()) : new Action(me.Refill))() };

        Assert.Contains("only at the sink", Assert.Throws<RunException>(() => Lab.Run(script.In(Pair + "vehicles: {count: 1}"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Stress_names_the_device_and_time_of_a_handler_that_throws()
    {
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is null)
                {
                    me.After(Time.FromSeconds(me.Restarts > 0 ? 1 : 100), new Wake());
                }
                else if (me.Restarts > 0)
                {
                    throw new InvalidOperationException("It forgot something.");
                }
            },
        };

        var violation = Stress.Search(script.In(Pair), runs: 40).Failures[0].Violation;

        Assert.Equal("no-exception", violation.Invariant);
        Assert.StartsWith($"{Assert.Single(violation.Devices)} failed at {violation.Time} ", violation.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Verifying_points_to_the_first_message_that_shared_state_changes()
    {
        var shared = 0;
        var script = new Script
        {
            Sensor = (me, message) =>
            {
                if (message is null or Wake)
                {
                    me.Broadcast(new Ping(me.Now.Seconds < 3 ? 0 : shared++));
                    me.After(Time.FromSeconds(1), new Wake());
                }
            },
        };

        Assert.Null(Verifier.FirstDifference(script.In(Pair + "duration: 3 s"), null));
        Assert.Matches(@"in one cell:  at 3\.01\d* s, sensor-0 to sensor-1: Ping", Verifier.FirstDifference(script.In(Pair + "duration: 9 s"), null));
    }

    private static IEnumerable<string> Tampering(Action<Cell, Body> tamper)
    {
        static T FieldOf<T>(object owner, Type declaring) => (T)declaring
            .GetFields(System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic).First(field => field.FieldType == typeof(T)).GetValue(owner);
        var script = new Script
        {
            Sensor = (me, _) =>
            {
                var cell = FieldOf<Cell>(FieldOf<IPhysics>(me, typeof(Device)), typeof(Turn));
                tamper(cell, cell.BodyOf(me.Id.Index));
            },
        };
        return Lab.Run(script.In(Pair), hosts: 2).Broken();
    }
}
