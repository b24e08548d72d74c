using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Recorded;

/// <summary>
/// Takes its decisions from another program, or from the record of them. It keeps nothing of where they came from,
/// so a run and its replay have one fingerprint.
/// </summary>
internal sealed class RecordedSink : OnDemandSink
{
    public const string Variant = "recorded";

    protected override ChargerAction Next(View view)
    {
        Report(new Decided(view.Decision));
        if (Settings.Outside is { } ask)
        {
            return ask(view);
        }

        try
        {
            return DecisionRecord.In(Settings.Decisions!).ActionFor(view);
        }
        catch (FormatException error)
        {
            // On several processes the sink may have run past the end, which only the observer knows.
            Report(new Strayed(error.Message));
            return new Wait();
        }
    }
}
