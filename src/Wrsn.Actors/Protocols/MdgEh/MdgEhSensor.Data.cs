using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Agreement;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>Sensing, relaying and uploading, each up to the agreed rate times the period.</summary>
internal partial class MdgEhSensor
{
    private readonly Backlog backlog = new();
    private Time vehicleLeaves;

    private void OnDataMessage(Message message)
    {
        switch (message)
        {
            case Batch batch:
                backlog.Add(batch.Readings);
                Forward();
                break;
            case Poll poll when poll.Briefing == Briefing:
                vehicleLeaves = Now + poll.Stay;
                backlog.Reach(poll.Outlet, poll.Share);
                Forward();
                break;
            case Undelivered { Content: Batch batch } failure:
                backlog.Return(batch.Readings, wasUpload: failure.To.Kind == DeviceKind.Vehicle);
                break;
        }
    }

    private void StartFlows(double rate, ImmutableArray<Flow> flows)
    {
        // Data left over from earlier periods takes the place of new data, so the agreed flows still suffice.
        // So do control messages that cost more than the energy plan allowed for.
        var (own, seconds) = (BitCosts.Of(World).Own, Settings.Period.Seconds);
        var overspent = Math.Max(0, JoulesSpentOnControl - controlAtCall - periodControlJoules);
        var agreed = Math.Min(rate * seconds, (budget - overspent) / own);
        var reading = Sense((long)Math.Max(0, Math.Min(agreed - backlog.Bits, (Energy - link.EnergyFloor) / own)));
        backlog.Allow(flows, seconds);
        backlog.Add([reading]);
        Forward();
    }

    private void Forward()
    {
        var airtime = vehicleLeaves - Now - (2 * World.Radio.Latency);
        Ship(DeviceId.Vehicle(0), backlog.TakeForVehicle((long)(airtime.Seconds * World.Radio.BitRate)), vehicleLeaves);
        foreach (var (neighbour, readings) in backlog.TakeForNeighbours())
        {
            Ship(DeviceId.Sensor(neighbour), readings, Time.Never);
        }
    }

    private void Ship(DeviceId to, ImmutableArray<Reading> readings, Time deadline)
    {
        if (!readings.IsEmpty)
        {
            link.Send(this, to, new Batch(readings), deadline);
        }
    }
}
