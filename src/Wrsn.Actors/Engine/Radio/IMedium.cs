using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Radio;

/// <summary>
/// A cell's part of the radio: the one seam between devices and a model of the channel. A medium may affect another
/// device only by an event at least a lookahead away, and only within <see cref="Propagation.Furthest"/>.
/// </summary>
internal interface IMedium
{
    /// <summary>As <see cref="Device.SignalMargin"/>, for the message that a device is handling.</summary>
    double MarginOfMessageInHand(Body receiver) => double.PositiveInfinity;

    /// <summary>Sends to one device, or with no receiver to all in reach.</summary>
    /// <param name="ticket">Asks a MAC, if there is one, for a <see cref="MacConfirm"/>.</param>
    void Transmit(Body sender, DeviceId? receiver, Message content, double? wantedReach, MacTicket? ticket);

    /// <summary>Handles one of the events that a medium queued.</summary>
    void Handle(in Event next);

    /// <summary>A device has started or gone down, or has switched its radio.</summary>
    void Rewire(Body body)
    {
    }

    /// <summary>Books such an event that is still pending at the end of the run.</summary>
    void LeaveInFlight(in Event pending);

    /// <summary>After those, books and returns the messages that a device's radio still holds.</summary>
    IEnumerable<Message> Close(Body body) => [];

    /// <summary>Replaces a list's content with the cells that must queue an arrival.</summary>
    void FindCells(in Event arrival, List<int> found);
}
