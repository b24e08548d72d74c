using Wrsn.Actors.Devices;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Networking;

public class TreeTests
{
    private const int Sensors = 25;

    /// <summary>Sixteen sensors 10 m apart, that hear only along rows and columns. Sensor-0 alone hears the sink.</summary>
    private const string Grid = """
        sensors: {grid: {side: 4, spacing: 10 m}}
        sink: {at: [-10, 0]}
        radio: {range: 11 m}

        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void After_a_storm_all_have_the_cheapest_route_and_there_was_never_a_loop_or_a_copy(int seed)
    {
        var metric = seed % 2 == 0 ? RouteMetric.Hops : RouteMetric.Energy;
        var stack = new Stack { Script = Reporting(metric, every: 10) };

        // For good, one sensor is gone and five cannot be heard by five others.
        var yaml = $$"""
            seed: {{seed}}
            duration: 400 s
            field: {width: 100 m, height: 100 m}
            sensors: {count: {{Sensors}}}
            sink: {at: [{{seed * 5}}, 50]}
            radio: {range: 35 m, amplifier: 1e-10, model: {{(seed % 4 < 2 ? "disc" : "log-distance")}}}
            faults: [{{StackRecords.Storm(seed, Sensors, 100)}}, {crash: sensor-24, at: 101 s},
              {loss: 100 %, from: [sensor-0, sensor-1, sensor-2, sensor-3, sensor-4],
               to: [sensor-5, sensor-6, sensor-7, sensor-8, sink-0]}]
            """;
        var run = stack.Run(yaml);

        AssertNeverALoop(run);
        var notes = run.HandedUp<Note>();
        Assert.Equal(notes.Length, notes.DistinctBy(one => (one.Seen.Device, one.Content)).Count());

        var cheapest = Cheapest(Scenario.Parse(yaml, stack).World, metric);
        var held = run.Facts<RouteHeld>().GroupBy(fact => fact.Seen.Device.Index, fact => fact.Fact.Route);
        foreach (var routes in held.Where(routes => routes.Key != 24))
        {
            var (cost, sensor) = (cheapest[routes.Key], DeviceId.Sensor(routes.Key));
            Assert.Equal(cost, routes.Last()?.Cost ?? double.PositiveInfinity, 1e-15);
            var answered = notes.Any(one => one.Seen.Device == sensor && one.Content.At.Seconds > 350);
            Assert.Equal(double.IsFinite(cost), answered);
        }
    }

    [Fact]
    public void A_sensor_whose_only_way_on_is_longer_gets_it_without_waiting_for_a_refresh()
    {
        // Sensor-2 is three hops out through sensor-1, and five without it.
        var run = new Stack { Script = Reporting(RouteMetric.Hops, every: 5, refresh: 1e6) }
            .Run(Grid + "duration: 60 s\nfaults: [{crash: sensor-1, at: 20 s}]");

        var routes = run.Facts<RouteHeld>().Where(fact => fact.Seen.Device.Index == 2).ToArray();
        Assert.Equal((3, 5), (routes[2].Fact.Route?.Hops, routes[^1].Fact.Route?.Hops));
        var sent = routes.Count(fact => fact.Seen.Time.Seconds < 59);
        Assert.Equal(sent, run.HandedUp<Note>()
            .Count(one => one.Seen.Device == DeviceId.Sink && one.Content.From.Index == 2));
    }

    [Fact]
    public void Routes_by_quality_go_round_a_lossy_link()
    {
        // Sensor-5 is three hops out through either sensor-1 or sensor-4.
        foreach (var (lossy, good) in new[] { (1, 4), (4, 1) })
        {
            var run = new Stack { Script = Reporting(RouteMetric.Quality, every: 5, refresh: 20) }
                .Run(Grid + $"duration: 300 s\nfaults: [{{loss: 30 %, link: [sensor-5, sensor-{lossy}]}}]");

            var parents = run.Facts<RouteHeld>().Where(fact => fact.Seen.Device.Index == 5).TakeLast(30);
            Assert.All(parents, fact => Assert.Equal(DeviceId.Sensor(good), fact.Fact.Route?.Parent));
        }
    }

    [Fact]
    public void A_driving_vehicle_is_heard_and_answered_and_is_nobodys_parent()
    {
        var report = Reporting(RouteMetric.Hops, every: 20);
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                report(layers, device, message);
                if (message is null && device is Vehicle<ProtocolSettings> vehicle)
                {
                    vehicle.DriveTo(new Point(30, 30));
                }
            },
        }.Run(Grid + "duration: 140 s\nvehicles: {count: 1, speed: 0.5 m/s}");

        Assert.DoesNotContain(run.Facts<Routed>(), fact => fact.Fact.Parent?.Kind == DeviceKind.Vehicle);
        Assert.InRange(run.HandedUp<Note>().Count(one => one.Seen.Device.Kind == DeviceKind.Vehicle), 6, 7);
    }

    [Fact]
    public void A_message_that_waited_in_queues_has_its_own_last_hop_as_its_cause()
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is null)
                {
                    layers.Tree.Start(device);
                    device.After(Time.FromSeconds(5), new Wake());
                }
                else if (message is Wake && device.Id != DeviceId.Sink)
                {
                    layers.Tree.SendUp(device, new Note(device.Id, device.Now));
                }
            },
        }.Run(Grid + "duration: 60 s\nfaults: [{loss: 20 %, type: Note}]");

        var hops = run.Of<Note>().Select(row => row.Transmission).ToDictionary(sent => sent.Id);
        var relayed = hops.Values.Where(sent => sent.From != ((Note)sent.Content.Innermost).From).ToArray();
        Assert.Equal(16, run.HandedUp<Note>().Length);
        Assert.True(relayed.Length > 48, "three relays a message on average, and some repeats");
        Assert.All(relayed, sent => Assert.Equal(sent.Content.Innermost, hops[sent.Cause].Content.Innermost));
    }

    [Theory]
    [InlineData(DeviceKind.Sink)]
    [InlineData(DeviceKind.Sensor)]
    public void A_tree_that_was_not_started_says_so(DeviceKind forgetful)
    {
        var stack = new Stack
        {
            Script = (layers, device, message) => SendOnce(layers.Tree, device, message, forgetful),
        };

        Assert.Contains("Start in OnStart", Assert.Throws<RunException>(() => stack.Run(Grid)).Message);
    }

    [Fact]
    public void A_run_without_a_duration_ends_by_itself()
    {
        var run = new Stack { Script = (layers, device, message) => SendOnce(layers.Tree, device, message) }.Run(Grid);

        Assert.Equal(16, run.HandedUp<Ping>().Length);
    }

    [Fact]
    public void Without_a_duration_a_message_that_finds_no_route_comes_back_before_the_run_ends()
    {
        var run = new Stack { Script = (layers, device, message) => SendOnce(layers.Tree, device, message) }
            .Run(Grid + "faults: [{partition: sensor-5}]");

        var (seen, failure) = Assert.Single(run.HandedUp<Undelivered>());
        Assert.Equal((DeviceId.Sensor(5), SendFailure.NoRoute), (seen.Device, failure.Reason));
        Assert.Equal(15, run.HandedUp<Ping>().Length);
    }

    [Fact]
    public void A_message_that_waits_for_a_route_comes_back_at_its_deadline_and_the_others_wait_on()
    {
        int?[] deadlines = [null, 200, 100, 5000];
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is not null)
                {
                    return;
                }

                layers.Tree.Start(device);
                foreach (var (number, second) in device.Id == DeviceId.Sensor(5) ? deadlines.Index() : [])
                {
                    layers.Tree.SendUp(device, new Ping(number), second is { } due ? Time.FromSeconds(due) : null);
                }
            },
        }.Run(Grid + "duration: 2 h\nfaults: [{partition: sensor-5, until: 300 s}]");

        var failures = run.HandedUp<Undelivered>();
        Assert.Equal([new Ping(2), new Ping(1)], failures.Select(one => one.Content.Content));
        Assert.Equal([100, 200], failures.Select(one => Math.Round(one.Seen.Time.Seconds, 3)));
        Assert.All(failures, one => Assert.Equal(SendFailure.Deadline, one.Content.Reason));
        Assert.Equal([0, 3], run.HandedUp<Ping>().Select(one => one.Content.Number));
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(3, "{duplicate: 50 %}, {reorder: 50 %, jitter: 1 s}")]
    [InlineData(5, "{duplicate: 50 %}, {reorder: 50 %, jitter: 1 s}")]
    public void A_flood_reaches_exactly_those_within_its_hops_once(int hops, string faults)
    {
        var run = new Stack
        {
            Script = (layers, device, message) =>
            {
                if (message is null && device.Id == DeviceId.Sink)
                {
                    Enumerable.Range(0, 20).ToList().ForEach(n => layers.Flood.Send(device, new Ping(n), hops));
                }
            },
        }.Run(Grid + $"faults: [{faults}]");

        var expected = from sensor in Enumerable.Range(0, 16)
                       where 1 + (sensor / 4) + (sensor % 4) <= hops
                       from number in Enumerable.Range(0, 20)
                       select (sensor, number);
        Assert.Equal(expected, run.HandedUp<Ping>().Select(one => (one.Seen.Device.Index, one.Content.Number)).Order());
    }

    private static void SendOnce(Tree tree, Device device, Message message, DeviceKind? forgetful = null)
    {
        if (message is null && device.Id.Kind != forgetful)
        {
            tree.Start(device);
        }

        if (message is null && device.Id != DeviceId.Sink)
        {
            tree.SendUp(device, new Ping());
        }
    }

    /// <summary>Everyone sends notes up, and the sink sends each back down.</summary>
    private static Action<Layers, Device, Message> Reporting(RouteMetric metric, double every, double refresh = 140) =>
        (layers, device, message) =>
        {
            var tree = layers.Tree;
            switch (message)
            {
                case null:
                    tree.Metric = metric;
                    tree.Refresh = Time.FromSeconds(refresh);
                    tree.Start(device);
                    device.After(Time.FromSeconds(every * device.Random.Uniform()), new Wake());
                    break;
                case Wake when device.Id != DeviceId.Sink:
                    device.Report(new RouteHeld(tree.Route));
                    tree.SendUp(device, new Note(device.Id, device.Now));
                    device.After(Time.FromSeconds(every), new Wake());
                    break;
                case Note note when device.Id == DeviceId.Sink:
                    Assert.Equal(note.From, tree.Origin);
                    tree.SendDown(device, tree.Origin, note);
                    break;
            }
        };

    private static void AssertNeverALoop(Recording run)
    {
        var parents = new Dictionary<DeviceId, DeviceId?>();
        foreach (var seen in run.Observations.Where(seen => seen.Fact is Routed or Died))
        {
            parents[seen.Device] = (seen.Fact as Routed)?.Parent;
            for (var next = parents[seen.Device]; next is { } device; next = parents.GetValueOrDefault(device))
            {
                Assert.NotEqual(seen.Device, device);
            }
        }
    }

    /// <summary>Bellman-Ford over the links that work both ways at the end.</summary>
    private static double[] Cheapest(World world, RouteMetric metric)
    {
        var radio = new Actors.Engine.Radio.Propagation(world);
        DeviceId IdOf(int node) => node == Sensors ? DeviceId.Sink : DeviceId.Sensor(node);
        bool IsDeaf(int from, int to) => from < 5 && to is (>= 5 and <= 8) or Sensors;
        double[] costs = [.. Enumerable.Repeat(double.PositiveInfinity, Sensors), 0];
        var pairs = from a in Enumerable.Range(0, 24)
                    from b in Enumerable.Range(0, 24).Append(Sensors)
                    let metres = world.StartOf(IdOf(a)).DistanceTo(world.StartOf(IdOf(b)))
                    where a != b && !IsDeaf(a, b) && !IsDeaf(b, a) && metres <= 35 * radio.Stretch(IdOf(a), IdOf(b))
                    select (a, b, Math.Min(metres, 35));
        foreach (var (a, b, metres) in Enumerable.Repeat(pairs.ToArray(), Sensors).SelectMany(all => all))
        {
            var joules = 50e-9 + (1e-10 * metres * metres) + (b == Sensors ? 0 : 50e-9);
            costs[a] = Math.Min(costs[a], costs[b] + (metric == RouteMetric.Hops ? 1 : joules));
        }

        return costs;
    }
}
