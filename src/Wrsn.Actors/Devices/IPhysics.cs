using Wrsn.Actors.Model;

namespace Wrsn.Actors.Devices;

/// <summary>What the engine does for the one device whose handler is running.</summary>
internal interface IPhysics
{
    World World { get; }

    ProtocolSettings Settings { get; }

    /// <summary>The device whose handler is running, if any.</summary>
    Device? Acting { get; }

    DeviceId Sender { get; }

    /// <summary>The id of the message that the trace gives as the cause of what the device does.</summary>
    long Cause { get; set; }

    Time Now { get; }

    Point Position { get; }

    double Energy { get; }

    double SignalMargin { get; }

    double ControlJoules { get; }

    double DataJoules { get; }

    int Restarts { get; }

    RandomNumbers Random { get; }

    Flash Flash { get; }

    /// <summary>Sends to one device, or with no receiver to all in reach.</summary>
    void Transmit(DeviceId? receiver, Message message, double? reach, MacTicket? ticket = null);

    void SetRadio(bool on);

    TimerHandle SetTimer(Time delay, Message message);

    void Cancel(TimerHandle timer);

    void WatchBattery(double joules, Message message);

    void Report(Message fact);

    Reading Sense(long bits);

    void SetLoad(double watts);

    void DriveTo(Point destination, Message? arrived);

    void Charge(DeviceId sensor, double joules, Message? finished);

    void Stop();

    void Refill();
}

/// <summary>Replaces the cause of a device's acts for a while.</summary>
internal readonly ref struct CauseScope
{
    private readonly IPhysics physics;
    private readonly long before;

    public CauseScope(IPhysics physics, long cause)
    {
        this.physics = physics;
        before = physics.Cause;
        physics.Cause = cause;
    }

    public void Dispose() => physics.Cause = before;
}

/// <summary>A device was made to act while its own handler was not running.</summary>
internal sealed class OutOfTurnException(DeviceId device) : InvalidOperationException($"{device} acted outside its own handler.")
{
    public DeviceId Device { get; } = device;
}
