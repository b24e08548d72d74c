using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>First come, first served.</summary>
internal sealed class Fcfs : Scheduler
{
    public override ChargerAction Next(View view) =>
        view.Requests is [var first, ..] ? new Charge(first) { Firm = true } : new Wait();
}
