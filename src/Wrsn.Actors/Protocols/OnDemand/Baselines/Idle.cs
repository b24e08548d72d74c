using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>Charges nobody.</summary>
internal sealed class Idle : Scheduler
{
    public override ChargerAction Next(View view) => new Wait();
}
