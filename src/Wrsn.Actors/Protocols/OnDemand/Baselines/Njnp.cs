using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Baselines;

/// <summary>Nearest job next with preemption: it chooses again whenever a request arrives on the way.</summary>
internal sealed class Njnp : Scheduler
{
    public override ChargerAction Next(View view) =>
        view.Requests.MinBy(sensor => view.Position.DistanceTo(sensor.Position)) is { } nearest
            ? new Charge(nearest)
            : new Wait();
}
