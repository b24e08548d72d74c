using Akka.Actor;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>A device's physical state, which the engine owns and its protocol cannot touch.</summary>
internal class Body(int number, DeviceId id, Point position, Device device)
{
    private const int CounterBits = 36;

    [Transient]
    public readonly Device Device = device;

    [Transient]
    public IActorRef Actor = ActorRefs.Nobody;

    /// <summary>The handlers it has run in this cell, by which the next cut shares out the work.</summary>
    [Transient]
    public int Turns;

    public readonly int Number = number;
    public readonly DeviceId Id = id;

    /// <summary>Runs over everything delivered to or dropped at this device.</summary>
    public ulong Hash;
    public Time PausedUntil;
    public int Crashes;
    public bool Empty;
    public bool RadioOff;

    /// <summary>Joules that can be spent before the battery needs another look.</summary>
    public double Slack;

    /// <summary>What this device's control messages cost, or would.</summary>
    public double ControlJoules;
    public long Transmissions;
    public Point Start = position;
    public Battery Battery;
    public Meter Meter;
    public TimerSet Timers;
    public Chassis? Chassis;
    public RandomNumbers? Random;
    public Flash? Flash;
    public Clock? Clock;
    public BatteryWatch? Watch;

    /// <summary>The message of a watch that has gone off. A new watch takes it back if it has not come yet.</summary>
    public TimerHandle WatchAlarm;
    public Time CheckAt = Time.Never;
    public long CheckOrder;
    public double LoadWatts;
    public int Chargers;
    public int Restarts;
    public long SensedBits;

    /// <summary>Null until its battery has been empty.</summary>
    public Outages? Outages;
    private long events;

    public bool IsUp => Crashes == 0 && !Empty;

    public bool HasBattery => Id.Kind != DeviceKind.Sink;

    /// <summary>What its radio draws, where energy is counted by the radio's state.</summary>
    public virtual double RadioWatts => 0;

    public long NextMessageId(Roster roster) => (Transmissions++ * roster.Count) + Number;

    public long NextOrder() => ((long)Number << CounterBits) | ++events;

    public Point PositionAt(Time time) => Chassis?.Leg.PositionAt(time) ?? Start;

    public void Save(PlainWriter writer)
    {
        writer.WriteFields(this);
        writer.WriteFields(Device);
    }

    public void Restore(PlainReader reader)
    {
        reader.ReadFields(this);
        reader.ReadFields(Device);
    }
}

/// <summary>When a battery first ran empty, when it last did, and for how long it was empty before that.</summary>
internal sealed record Outages(Time First, Time Last, Time Before);

internal sealed record BatteryWatch(double Joules, Message Message, long Cause);

/// <summary>A clock that a fault has set drifting. What it gained or lost stays when the fault ends.</summary>
internal sealed record Clock(Time Since, Time Shown, double Rate)
{
    public Time Read(Time now) => Shown + (now - Since) + ((now - Since) * Rate);
}

/// <summary>A device's pending timers. Most devices have one, which then costs no allocation.</summary>
internal struct TimerSet
{
    private long first;

    /// <summary>In rising order, as a device numbers its timers.</summary>
    private List<long>? others;
    private long millisecond;
    private int firedInMillisecond;

    public readonly int Count => (first == 0 ? 0 : 1) + (others?.Count ?? 0);

    public readonly bool Contains(long order) => order == first || others?.BinarySearch(order) >= 0;

    public void Add(long order)
    {
        if (first == 0)
        {
            first = order;
        }
        else
        {
            (others ??= []).Add(order);
        }
    }

    public bool Remove(long order)
    {
        if (order != 0 && order == first)
        {
            first = 0;
            return true;
        }

        var place = others?.BinarySearch(order) ?? -1;
        if (place >= 0)
        {
            others!.RemoveAt(place);
        }

        return place >= 0;
    }

    /// <summary>Counts a firing, and returns how many there were in this millisecond.</summary>
    public int CountFiring(Time now)
    {
        var current = now.Nanoseconds / 1_000_000;
        (millisecond, firedInMillisecond) = (current, current == millisecond ? firedInMillisecond + 1 : 1);
        return firedInMillisecond;
    }
}
