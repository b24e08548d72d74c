namespace Wrsn.Actors.Model;

/// <summary>
/// A piecewise linear battery and its own ledger. It is brought up to date only when something happens to it,
/// so idle time costs nothing. Whoever changes a rate first calls <see cref="AdvanceTo"/>.
/// </summary>
internal struct Battery(double capacity, double level, double floor, double panel)
{
    /// <summary>Steps of sunlight that one forecast looks through.</summary>
    private const int ForecastSteps = 64;

    public double Level = level;
    public Time UpdatedAt;
    public double DrainWatts;
    public double ChargerWatts;
    public double Spent;

    /// <summary>Square metres of a perfect panel: area, efficiency and shading together.</summary>
    public double Panel = panel;
    public readonly double Floor = floor;
    public readonly double Capacity = capacity;
    public readonly double Initial = level;
    public double Harvested;
    public double Charged;

    /// <summary>Energy offered while full. It never entered the battery, so it is not gained.</summary>
    public double Spilled;

    public void AdvanceTo(Time now, Irradiance? sun)
    {
        if (DrainWatts == 0 && ChargerWatts == 0 && Panel == 0)
        {
            UpdatedAt = now;
        }

        while (UpdatedAt < now)
        {
            var (solarWatts, until) = Solar(sun, UpdatedAt);
            until = Time.Min(until, now);
            Flow(solarWatts, (until - UpdatedAt).Seconds);
            UpdatedAt = until;
        }
    }

    /// <summary>Takes a lump of energy, or as much of it as lies above the floor. Returns whether all was there.</summary>
    public bool Spend(double joules)
    {
        var usable = Level - Floor;
        var enough = joules <= usable;
        Spent += enough ? joules : Math.Max(usable, 0);
        Level = enough ? Math.Max(Level - joules, Floor) : Math.Min(Level, Floor);
        return enough;
    }

    /// <summary>Fills the battery at once, and returns the joules added.</summary>
    public double Fill()
    {
        var added = Capacity - Level;
        (Charged, Level) = (Charged + added, Capacity);
        return added;
    }

    /// <summary>When the level reaches a mark at today's rates, or an earlier time at which to ask again.</summary>
    public readonly Time Forecast(double mark, Irradiance? sun)
    {
        var (time, level) = (UpdatedAt, Level);
        var rising = mark > level;
        for (var step = 0; step < ForecastSteps && time < Time.Never; step++)
        {
            var (solarWatts, until) = Solar(sun, time);
            var net = solarWatts + ChargerWatts - DrainWatts;
            if (rising ? net > 0 : net < 0)
            {
                var wait = Math.Clamp(Math.Ceiling((mark - level) / net * 1e9), 1, Time.NeverNanoseconds);
                var crossing = time + new Time((long)wait);
                if (crossing <= until)
                {
                    return crossing;
                }
            }

            level = Math.Min(Capacity, level + (net * (until - time).Seconds));
            time = until;
        }

        return time;
    }

    private readonly (double Watts, Time Until) Solar(Irradiance? sun, Time at)
    {
        if (sun is null || Panel == 0)
        {
            return (0, Time.Never);
        }

        var (value, until) = sun.At(at);
        return (value * Panel, until);
    }

    private void Flow(double solarWatts, double seconds)
    {
        var offered = (solarWatts + ChargerWatts) * seconds;

        // A crossing is rounded up to a whole nanosecond, in which the drain must not pass the floor.
        var drained = Math.Min(DrainWatts * seconds, Math.Max(0, Level + offered - Floor));
        var stored = Math.Min(offered, Capacity - Level + drained);
        if (offered > 0)
        {
            var fromSun = stored * (solarWatts / (solarWatts + ChargerWatts));
            Harvested += fromSun;
            Charged += stored - fromSun;
            Spilled += offered - stored;
        }

        Spent += drained;
        Level = Math.Clamp(Level + stored - drained, Math.Min(Level, Floor), Capacity);
    }
}
