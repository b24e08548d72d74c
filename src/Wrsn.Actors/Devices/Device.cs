using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Devices;

/// <summary>A timer that was set, for cancelling it. The default value is no timer.</summary>
public readonly record struct TimerHandle
{
    internal TimerHandle(long order) => Order = order;

    internal long Order { get; }
}

/// <summary>Keeps a field, as if in flash, when its device crashes or runs empty. All other fields start afresh.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class DurableAttribute : Attribute;

/// <summary>
/// The behaviour of one device's actor. Its fields are its state and must be plain data.
/// It may act only inside its own handlers, and learns about other devices only from messages.
/// </summary>
public abstract class Device
{
    [Transient]
    private IPhysics? physics;

    private protected Device()
    {
    }

    [field: Transient]
    public DeviceId Id { get; private set; }

    public World World => Attached.World;

    /// <summary>This device's clock, which is virtual time unless a fault makes it drift.</summary>
    public Time Now => Physics.Now;

    public Point Position => Physics.Position;

    /// <summary>Joules in the battery. A sink has no battery, and endless energy.</summary>
    public double Energy => Physics.Energy;

    /// <summary>What control messages have taken from this device's battery, through crashes too.</summary>
    public double JoulesSpentOnControl => Physics.ControlJoules;

    /// <summary>What sensing, sending and receiving data have taken from this device's battery, through crashes too.</summary>
    public double JoulesSpentOnData => Physics.DataJoules;

    /// <summary>Who sent the message being handled; this device, if it is a timer.</summary>
    public DeviceId Sender => Physics.Sender;

    /// <summary>
    /// On a shared channel: the decibels by which the message in hand was stronger than at the end of its reach.
    /// Below zero a short frame can get through by luck, but the link is not to be relied on. Else it is infinite.
    /// </summary>
    public double SignalMargin => Physics.SignalMargin;

    /// <summary>How often this device has started again after a crash or an empty battery.</summary>
    public int Restarts => Physics.Restarts;

    /// <summary>This device's own random numbers, keyed by the seed and its id.</summary>
    public RandomNumbers Random => Physics.Random;

    internal Flash Flash => Physics.Flash;

    /// <summary>The id of the message that led to the one in hand, or of that message itself.</summary>
    internal long Cause => Physics.Cause;

    private protected IPhysics Attached =>
        physics ?? throw new InvalidOperationException("A device knows nothing of the world until OnStart.");

    private protected IPhysics Physics => Attached.Acting == this ? Attached : throw new OutOfTurnException(Id);

    /// <summary>
    /// Sends to one device. Energy is spent for the distance to a sensor or sink, and for the whole range to a vehicle.
    /// A <paramref name="reach"/> in metres lowers the power instead.
    /// </summary>
    public void Send(DeviceId to, Message message, double? reach = null) => Physics.Transmit(to, message, reach);

    /// <summary>Sends to every device within the range, or within a shorter <paramref name="reach"/> in metres.</summary>
    public void Broadcast(Message message, double? reach = null) => Physics.Transmit(null, message, reach);

    /// <summary>
    /// A radio that is off hears nothing. It still wakes to send, and then for as long as the MAC needs.
    /// It is on whenever the device starts.
    /// </summary>
    public void SetRadio(bool on) => Physics.SetRadio(on);

    /// <summary>Has this device receive a message later: at least a nanosecond later. A crash cancels it.</summary>
    public TimerHandle After(Time delay, Message message) => Physics.SetTimer(delay, message);

    /// <summary>Has this device receive a message when its clock shows that time, or at once if it has passed.</summary>
    public TimerHandle At(Time time, Message message) => After(time - Now, message);

    /// <summary>Does nothing if the timer has fired or was never set.</summary>
    public void Cancel(TimerHandle timer) => Physics.Cancel(timer);

    /// <summary>Has this device receive a message, once, when its battery is down to that level. Replaces an earlier watch.</summary>
    public void WhenEnergyFallsTo(double joules, Message message) => Physics.WatchBattery(joules, message);

    /// <summary>Tells the protocol's observer and the trace. It is no radio message: it costs nothing and no device hears it.</summary>
    public void Report(Message fact) => Physics.Report(fact);

    /// <summary>Adds a point to a chart of the run.</summary>
    public void Plot(Chart chart, double x, double y) => Report(new Plotted(chart, x, y));

    /// <summary>On a shared channel: sends, and later receives a <see cref="MacConfirm"/>.</summary>
    internal void SendConfirmed(DeviceId to, Message message, double? reach, MacTicket ticket) =>
        Physics.Transmit(to, message, reach, ticket);

    /// <summary>Until it is disposed of, this device's acts have an earlier cause: a queued message's.</summary>
    internal CauseScope CausedBy(long cause) => new(Physics, cause);

    internal void Attach(DeviceId id, IPhysics to) => (Id, physics) = (id, to);

    internal void Handle(Message? message)
    {
        if (message is null)
        {
            OnStart();
        }
        else
        {
            OnMessage(message);
        }
    }

    /// <summary>Runs at time zero, and again after each crash or empty battery.</summary>
    protected virtual void OnStart()
    {
    }

    /// <summary>Runs for each message received and each timer.</summary>
    protected abstract void OnMessage(Message message);
}

/// <summary>A device of a protocol with these settings.</summary>
public abstract class Device<TSettings> : Device
    where TSettings : ProtocolSettings
{
    private protected Device()
    {
    }

    public TSettings Settings => (TSettings)Attached.Settings;
}
