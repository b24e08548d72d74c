using System.Diagnostics;
using System.Globalization;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Checkpoints;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Engine.Partition;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Engine;

/// <summary>
/// The seed node's view of a run: it says how far the hosts may go, feeds the observer and the trace, takes snapshots
/// and closes the books. The hosts keep in step among themselves.
/// </summary>
internal sealed class Coordinator
{
    /// <summary>With several hosts, output is merged when there is this much or it is this old, not in every round.</summary>
    private const int RowsWorthMerging = 2000;

    /// <summary>So few make an array that the runtime frees at once.</summary>
    private const int AccountsAtATime = 500;
    private static readonly TimeSpan MergeEvery = TimeSpan.FromMilliseconds(20);

    private readonly Scenario scenario;
    private readonly IRecorder? recorder;
    private readonly int? cellsPerHost;
    private readonly Windows windows;
    private readonly RunObserver observer;
    private readonly OutputMerger merger;
    private readonly Stopwatch sinceMerge = Stopwatch.StartNew();
    private HostSet hosts;

    /// <summary>Has the hosts build their cells. The first host is the one in this process.</summary>
    /// <param name="scenario">What to run.</param>
    /// <param name="hosts">Who runs it.</param>
    /// <param name="cellsPerHost">Chosen from each host's cores unless given.</param>
    /// <param name="recorder">Takes the trace.</param>
    /// <param name="from">Where to go on from.</param>
    /// <param name="cancellation">Ends the set-up.</param>
    public Coordinator(
        Scenario scenario,
        IReadOnlyList<IHost> hosts,
        int? cellsPerHost,
        IRecorder? recorder,
        Snapshot? from,
        CancellationToken cancellation = default)
    {
        this.scenario = scenario;
        this.recorder = recorder;
        this.cellsPerHost = cellsPerHost;
        windows = new Windows(scenario.World);
        observer = new RunObserver(scenario, from);
        merger = new OutputMerger(observer, recorder, windows);
        this.hosts = NewHostSet(hosts, from, cancellation);
    }

    /// <summary>Every event before this time has happened.</summary>
    public Time Clock => new(Math.Min(hosts.Progress.Next, hosts.Boundary));

    /// <summary>When the window of the first pending event starts.</summary>
    public Time NextWindow => new(windows.StartOf(hosts.Progress.Next));

    /// <summary>For each host.</summary>
    public int[] CellCounts => hosts.CellCounts;

    public Findings Findings => observer.Findings;

    public bool Finished => hosts.Progress.Next >= Limit
        || (scenario.World.Duration == Time.Never && !hosts.Progress.Unsettled && hosts.Progress.Next >= hosts.Boundary);

    private long Limit => merger.End ?? scenario.World.Duration.Nanoseconds;

    /// <summary>One round, in which hosts may run the next window and any that end by <paramref name="notPast"/>.</summary>
    public void Step(Time notPast) => Round(Math.Max(windows.EndOf(hosts.Progress.Next), windows.StartOf(notPast.Nanoseconds)));

    /// <summary>Runs, and reports, all the events of the windows that end by that time and no others.</summary>
    public void RunUntil(Time time)
    {
        var limit = windows.StartOf(time.Nanoseconds);
        while (!Finished && hosts.Progress.Next < limit)
        {
            Round(limit);
        }

        Merge();
    }

    /// <summary>Gives the observer and the trace all that they can have by now.</summary>
    public void Merge()
    {
        merger.PublishBefore(hosts.Progress.Next);
        sinceMerge.Restart();
    }

    /// <summary>Brings all hosts to one time and saves them there. Null if the run turns out to be over by then.</summary>
    public Snapshot? Save()
    {
        Halt();
        if (Finished)
        {
            return null;
        }

        var clock = new Time(hosts.Boundary);
        var saved = hosts.Command<HostSaved>(new Save(clock));
        Array.ForEach(saved, host => merger.Add(host.Output));
        Merge();
        return hosts.Assemble(clock, observer.Save(), saved);
    }

    /// <summary>The share of the time that a cut by a snapshot's measured work would save.</summary>
    public double GainOfNewCut(Snapshot snapshot) => hosts.GainOfNewCut(snapshot.Head);

    /// <summary>Stops the hosts of a finished run. Returns whether one had passed the end before the observer set it.</summary>
    public bool HasOvershot()
    {
        Halt();
        return hosts.Progress.Reached >= merger.End;
    }

    /// <summary>Brings new hosts from an earlier snapshot exactly to the end. All that they report is known already.</summary>
    public void Replay(IReadOnlyList<IHost> fresh, Snapshot? from)
    {
        hosts = NewHostSet(fresh, from, CancellationToken.None);
        while (hosts.Progress.Next < Limit)
        {
            hosts.Work(new Steering(Limit, TraceMessages: false));
            hosts.Collect();
            hosts.TakeOutputs(output => merger.Add(output with { Observations = [], Receptions = [] }));
        }

        hosts.Hold();
    }

    /// <summary>Closes the books of a run that has not overshot. The caller adds the wall times to the summary.</summary>
    public Summary Close()
    {
        if (HasOvershot())
        {
            throw new InvalidOperationException("A host has passed the end of the run, which must be replayed.");
        }

        var world = scenario.World;
        var end = new Time(merger.End is not null || world.Duration < Time.Never ? Limit : Math.Max(0, hosts.Progress.LastEvent));
        var closed = hosts.Command<HostClosed>(new Close(end));
        merger.DropRest();
        Array.ForEach(closed, host => merger.Add(host.Output));
        merger.PublishRest();

        var tally = closed.Aggregate(new Tally { Messages = hosts.EarlierCounts }, (sum, host) => sum + host.Tally);
        var data = observer.Close(tally, closed.SelectMany(host => host.Held), end, !hosts.Progress.Unsettled);
        var windowCount = closed.Max(host => host.Windows);
        return new Summary
        {
            Protocol = scenario.Protocol.Name,
            Variant = scenario.Variant,
            Seed = world.Seed,
            Fingerprint = (tally.Fingerprint + tally.Messages.MissHash).ToString("x16", CultureInfo.InvariantCulture),
            EndS = end.Seconds,
            Devices = new DeviceSummary(world.Roster.Sensors, world.Roster.Vehicles, world.Roster.Sinks),
            Messages = MessageSummary.Of(tally.Messages),
            EnergyJ = EnergySummary.Of(tally),
            DataBits = data,
            Metrics = Findings.Metrics,
            Violations = [.. Findings.Violations],
            Notices = [.. Findings.Notices],
            Execution = new Execution
            {
                Nodes = closed.Length,
                RemoteMessages = closed.Sum(host => host.RemoteMessages),
                Windows = windowCount,
                Rounds = closed.Length > 1 ? hosts.RoundCount : 0,
                EventsPerWindow = (double)closed.Sum(host => host.Load.Events) / Math.Max(1, windowCount),
                BarrierWaitS = hosts.Waited.TotalSeconds,
                Processes = [.. closed.Select(host => host.Load)],
            },
        };
    }

    /// <summary>After closing, every device's accounts in order. They are fetched a few hundred at a time.</summary>
    public IEnumerable<DeviceAccount> Accounts()
    {
        var devices = scenario.World.Roster.Count;
        var accounts = new DeviceAccount[AccountsAtATime];
        for (var first = 0; first < devices; first += AccountsAtATime)
        {
            var count = Math.Min(AccountsAtATime, devices - first);
            var lists = hosts.Command<HostAccounts>(new ListAccounts(first, first + count));
            foreach (var account in lists.SelectMany(host => host.Accounts))
            {
                accounts[account.Number - first] = account with { DeliveredBits = observer.DeliveredBitsOf(account.Number) };
            }

            foreach (var account in accounts.Take(count))
            {
                yield return account;
            }
        }
    }

    private HostSet NewHostSet(IReadOnlyList<IHost> members, Snapshot? from, CancellationToken cancellation)
    {
        // A lone host can wait for the observer after each window at little cost, and so never needs a replay.
        var build = new BuildOptions(cellsPerHost, recorder is not null, WindowByWindow: members.Count == 1 && observer.MayEndRun);
        return new HostSet(scenario.World, members, build, from, cancellation);
    }

    private void Round(long limit)
    {
        hosts.Work(new Steering(Math.Min(limit, Limit), recorder?.WantsMessages ?? false));

        // This round's messages are on their way meanwhile.
        if (hosts.Count > 1 && (merger.Waiting >= RowsWorthMerging || sinceMerge.Elapsed >= MergeEvery))
        {
            Merge();
        }
        else if (hosts.WouldWait)
        {
            merger.ObserveBefore(hosts.Progress.Next);
        }

        hosts.Collect();
        hosts.TakeOutputs(merger.Add);
        if (hosts.Count == 1)
        {
            Merge();
        }
    }

    /// <summary>Stops all hosts between two windows: those that are behind catch up with the foremost.</summary>
    private void Halt()
    {
        void Hold()
        {
            hosts.Hold(recorder?.WantsMessages ?? false);
            hosts.TakeOutputs(merger.Add);
        }

        Hold();
        RunUntil(new Time(hosts.Boundary));
        Hold();
        Merge();
    }
}
