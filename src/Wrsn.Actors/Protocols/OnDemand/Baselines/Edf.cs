using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>Earliest deadline first: the requester with the least usable energy over drain.</summary>
internal sealed class Edf : Scheduler
{
    public override ChargerAction Next(View view) =>
        view.Requests.MinBy(sensor => sensor.TimeLeft) is { } first ? new Charge(first) { Firm = true } : new Wait();
}
