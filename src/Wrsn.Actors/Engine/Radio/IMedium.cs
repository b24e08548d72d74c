using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>
/// A cell's part of the radio: the one seam between devices and a model of the channel. A medium may affect another
/// device only by an event at least one latency ahead, and only within <see cref="Propagation.Furthest"/>.
/// </summary>
internal interface IMedium
{
    /// <summary>Sends to one device, or with no receiver to all in reach.</summary>
    void Transmit(Body sender, DeviceId? receiver, Message content, double? wantedReach);

    /// <summary>Handles one of the events that a medium queued.</summary>
    void Handle(in Event next);

    /// <summary>Books such an event that is still pending at the end of the run.</summary>
    void LeaveInFlight(in Event pending);

    /// <summary>Replaces a list's content with the cells that must queue an arrival.</summary>
    void FindCells(in Event arrival, List<int> found);
}
