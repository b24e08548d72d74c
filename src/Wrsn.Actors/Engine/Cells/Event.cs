using Wrsn.Actors.Model;

namespace Wrsn.Actors.Engine.Cells;

internal enum EventKind : byte
{
    Start,
    Timer,

    /// <summary>A transmission reaches its receivers, where range and faults decide what becomes of it.</summary>
    Arrival,

    /// <summary>One receiver's copy of a transmission, which a fault held back.</summary>
    LateDelivery,
    BatteryCheck,
    TaskEnd,
    RefillEnd,

    /// <summary>A vehicle's power reaches a sensor. The detail holds the bits of its watts.</summary>
    ChargerOn,
    ChargerOff,
    FaultStart,
    FaultEnd,

    /// <summary>A step of one device's radio, which is the medium's affair.</summary>
    Radio,

    /// <summary>A vehicle may have left its cell. It is the cut's affair, and no event of the run.</summary>
    Handover,

    /// <summary>A vehicle enters its new cell, at the instant it left the old one.</summary>
    Adoption,

    /// <summary>Vehicles find a sensor dead for good. Every cell that may hold one of them has a copy.</summary>
    SensorGone,

    /// <summary>The place of an event that has gone to another cell with its vehicle.</summary>
    Gone,
}

/// <summary>Something that will happen to a device. Events are ordered by time, then by <see cref="Order"/>.</summary>
/// <param name="At">When, in nanoseconds.</param>
/// <param name="Order">The origin's number and then its counter, neither of which depends on the cut.</param>
/// <param name="Kind">What happens.</param>
/// <param name="Target">The device's number, or <see cref="Everyone"/>.</param>
/// <param name="Payload">A timer's message or a transmission.</param>
/// <param name="Detail">The id of the message that led to it; a fault's index; or the kind of fault that made it late.</param>
internal readonly record struct Event(long At, long Order, EventKind Kind, int Target, Message? Payload = null, long Detail = Event.NoCause)
{
    public const int Everyone = -1;
    public const long NoCause = -1;

    /// <summary>Whether a run without a duration would end rather than wait for it.</summary>
    public bool IsPassive => Kind is EventKind.BatteryCheck or EventKind.Handover;
}

/// <summary>An event on its way to another cell.</summary>
internal readonly record struct RoutedEvent(int Cell, Event Event);
