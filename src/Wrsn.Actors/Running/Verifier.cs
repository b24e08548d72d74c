using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Engine.Radio;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Running;

/// <summary>
/// Runs a scenario on two cuts side by side, a window at a time. A protocol that reads the clock, draws its own
/// random numbers or shares state between devices makes them part.
/// </summary>
internal static class Verifier
{
    /// <summary>Describes the first difference, or returns null if both agree with each other and with the given fingerprint.</summary>
    public static string? FirstDifference(Scenario scenario, string? fingerprint, CancellationToken cancellation = default)
    {
        using var whole = new Side(scenario, hosts: 1, cells: 1);
        using var cut = new Side(scenario, hosts: 3, cells: 2);
        while (!whole.Run.Finished || !cut.Run.Finished)
        {
            cancellation.ThrowIfCancellationRequested();
            var window = Time.Min(whole.NextWindow, cut.NextWindow);
            if (Compare(whole.StepIfAt(window), cut.StepIfAt(window)) is { } difference)
            {
                return difference;
            }
        }

        var (first, second) = (whole.Run.Close(), cut.Run.Close());
        return Compare(whole.Drain(), cut.Drain())
            ?? (first.Fingerprint != second.Fingerprint ? "every message and fact is the same, but the devices' final states differ"
            : !first.Metrics.SequenceEqual(second.Metrics) ? "the devices did the same, but the observer's metrics differ"
            : fingerprint is not null && fingerprint != first.Fingerprint ? $"two runs side by side agree, but not with the first ({first.Fingerprint} against {fingerprint})"
            : null);
    }

    private static string? Compare(Step[] whole, Step[] cut)
    {
        var same = whole.Zip(cut, (a, b) => a.At == b.At && a.Hash == b.Hash).TakeWhile(equal => equal).Count();
        string Show(Step[] steps) => same < steps.Length ? $"at {steps[same].At}, {steps[same].Describe()}" : "nothing more in this window";
        return same == whole.Length && same == cut.Length ? null : $"the first event that differs is\n  in one cell:  {Show(whole)}\n  in six cells: {Show(cut)}";
    }

    private readonly record struct Step(Time At, ulong Hash, Func<string> Describe);

    private sealed class Side : IRecorder, IDisposable
    {
        private readonly List<Step> steps = [];
        private readonly PlainWriter encoder = new();
        private readonly LocalHosts group;
        private readonly Roster roster;
        private readonly Time latency;

        public Side(Scenario scenario, int hosts, int cells)
        {
            (group, roster) = (new LocalHosts(hosts), scenario.World.Roster);
            latency = scenario.World.Radio.Latency;
            Run = new Coordinator(scenario, group.Start(scenario, threads: 1), cells, this, null);
        }

        public Coordinator Run { get; }

        public bool WantsMessages => true;

        public Time NextWindow => Run.Finished ? Time.Never : Run.NextWindow;

        public Step[] StepIfAt(Time window)
        {
            if (NextWindow == window)
            {
                Run.RunUntil(window + latency);
            }

            return Drain();
        }

        public Step[] Drain()
        {
            Step[] ordered = [.. steps.OrderBy(step => step.At)];
            steps.Clear();
            return ordered;
        }

        public void Record(Reception[] receptions, Observation[] observations, LevelSample[] levels)
        {
            steps.AddRange(receptions.Order().Select(row => new Step(
                new Time(row.At),
                Keyed.Mix(row.Transmission.Hash, row.Receiver, (long)row.Outcome),
                () => $"{row.Transmission.From} to {(row.Receiver < 0 ? "all" : roster.IdOf(row.Receiver))}: "
                    + $"{Text(row.Transmission.Content)}, {Names.Value(row.Outcome)}")));
            foreach (var seen in observations)
            {
                encoder.Reset();
                encoder.Write(seen);
                steps.Add(new Step(seen.Time, encoder.Hash, () => $"{seen.Device} at {seen.Position} with {seen.Energy} J: {Text(seen.Fact)}"));
            }
        }

        public void Dispose() => group.Dispose();

        private static string Text(Message message) => $"{message.GetType().Name} {Json.PayloadOf(message)}";
    }
}
