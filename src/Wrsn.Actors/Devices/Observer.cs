using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Devices;

/// <summary>
/// Sees every fact of a run, from all processes and in event order, to check invariants and work out metrics.
/// No device hears from it. Its fields must be plain data.
/// </summary>
public abstract class Observer
{
    [Transient]
    private ObserverContext? context;

    [Transient]
    private (Time Time, long? Cause) current;

    private protected Observer()
    {
    }

    public World World => Context.World;

    /// <summary>Every sensor's position, by index.</summary>
    public ImmutableArray<Point> Map => World.Layout.Positions;

    /// <summary>
    /// When the last fault of the scenario is over: zero without faults, never if one has no end.
    /// A crash without a restart is over once it has happened; its device stays down.
    /// </summary>
    public Time FaultsEnd => Context.FaultsEnd;

    private protected ObserverContext Context =>
        context ?? throw new InvalidOperationException("An observer knows nothing of the world until OnStart.");

    /// <summary>
    /// Whether two devices at those places truly hear each other, shadowing included and faults aside. By default
    /// the <paramref name="reach"/> is that of both data and control. No device can know this without trying.
    /// </summary>
    public bool Reaches(DeviceId one, Point at, DeviceId other, Point otherAt, double? reach = null) =>
        at.IsWithin(
            (reach ?? Math.Min(World.Radio.Range, World.Radio.ControlRange)) * Context.Stretch(one, other), otherAt);

    /// <summary>Records a broken invariant at the fact being observed. The run goes on, and exits with status 1.</summary>
    public void Violate(string invariant, string detail, params IEnumerable<DeviceId> devices) =>
        Context.Findings.Add(new Violation(invariant, current.Time, [.. devices], detail, current.Cause));

    /// <summary>Records a broken invariant at an earlier fact, such as a request that was never answered.</summary>
    public void Violate(Observation at, string invariant, string detail, params IEnumerable<DeviceId> devices) =>
        Context.Findings.Add(new Violation(invariant, at.Time, [.. devices], detail, at.Cause));

    /// <summary>Sets a metric of the summary. End its name with its unit. Null, or a value that is not finite, means undefined.</summary>
    public void Metric(string name, double? value) =>
        Context.Findings.Metrics[name] = value is { } number && double.IsFinite(number) ? number : null;

    /// <summary>Adds a point to a chart of the run.</summary>
    public void Plot(Chart chart, double x, double y) => Context.Findings.Points.Add(new Plotted(chart, x, y));

    /// <summary>Draws a region's border or a planned path on the map from now on, replacing the last with this label.</summary>
    public void Draw(string label, IEnumerable<Point> points, bool closed = true) =>
        Context.Findings.Outlines.Add(new Outline(label, current.Time, [.. points], closed));

    /// <summary>Tells the user something about the run.</summary>
    public void Notice(string text) => Context.Findings.Notices.Add(text);

    /// <summary>Leaves a text file in a folder of the run folder, such as <c>problems/1.json</c>.</summary>
    public void WriteFile(string path, string text) =>
        Context.Findings.Files[path] = path.Split('/') is { Length: > 1 } parts && parts.All(IsPlainName)
            ? text
            : throw new ArgumentException($"'{path}' is not of the form folder/name.");

    /// <summary>Ends the run within one radio latency, because there is nothing left to measure.</summary>
    public void EndRun() => Context.Findings.EndRequested = true;

    internal void Attach(ObserverContext to) => context = to;

    internal void Start() => OnStart();

    internal void Observe(Observation observation)
    {
        current = (observation.Time, observation.Cause);
        OnFact(observation);
    }

    internal void Finish(Totals totals)
    {
        current = (totals.End, null);
        OnFinish(totals);
    }

    protected virtual void OnStart()
    {
    }

    /// <summary>Runs for each fact that a device reports, and for the engine's own, such as <see cref="Died"/>.</summary>
    protected abstract void OnFact(Observation seen);

    /// <summary>Runs once at the end: the place for metrics, and for invariants about progress.</summary>
    protected virtual void OnFinish(Totals totals)
    {
    }

    private static bool IsPlainName(string name) =>
        name.Length > 0 && name[0] != '.' && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');
}

/// <summary>The observer of a protocol with these settings.</summary>
public abstract class Observer<TSettings> : Observer
    where TSettings : ProtocolSettings
{
    public TSettings Settings => (TSettings)Context.Settings;
}

internal sealed record ObserverContext(
    World World, ProtocolSettings Settings, Time FaultsEnd, Findings Findings,
    Func<DeviceId, DeviceId, double> Stretch);
