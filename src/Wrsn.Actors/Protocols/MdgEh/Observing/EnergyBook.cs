using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.MdgEh.Observing;

/// <summary>Budgets, spending and battery levels, as means over all sensors: those that are down count too.</summary>
internal sealed class EnergyBook(int sensors)
{
    private readonly Account[] accounts = new Account[sensors];
    private readonly PeriodMeans means = new();
    private Mean finalLevel;

    /// <summary>How many periods had begun when that sensor last heard a call.</summary>
    public int PeriodsBudgeted(int sensor) => accounts[sensor].Budgeted;

    public void Note(Observation seen, Observer<MdgEhSettings> observer)
    {
        if (seen.Device.Kind != DeviceKind.Sensor)
        {
            return;
        }

        ref var account = ref accounts[seen.Device.Index];
        switch (seen.Fact)
        {
            case Budgeted budgeted when budgeted.Period >= account.Budgeted:
                account.Budgeted = budgeted.Period + 1;
                means.Add("energy_allocated_j", budgeted.Period, budgeted.Joules / accounts.Length);
                break;
            case Audited audited when audited.Period >= account.Audited:
                var used = (audited.Joules - account.DataJoules) / accounts.Length;
                means.Add("energy_used_j", Math.Max(0, audited.Period - 1), used);
                account.DataJoules = audited.Joules;
                AddLevels(ref account, audited.Period, _ => seen.Energy, observer.Settings);
                break;
            case Died:
                account.WentDown ??= seen;
                break;
            case Restarted:
                AddLevelsWhileDown(ref account, seen.Time - new Time(1), observer);
                break;
        }
    }

    public void Publish(Observer<MdgEhSettings> observer, Totals totals)
    {
        var periods = observer.Settings.PeriodsBegun(totals.End);
        foreach (ref var account in accounts.AsSpan())
        {
            AddLevelsWhileDown(ref account, totals.End, observer);
        }

        for (var period = 0; period < periods; period++)
        {
            means.Add("energy_allocated_j", period, 0);
            means.Add("mean_battery_j", period, 0);
        }

        means.Publish(observer, periods);
        observer.Metric("energy_used_j", totals.SensorsSpentOnData / accounts.Length / periods);
        observer.Metric("final_battery_j", finalLevel.Count == accounts.Length ? finalLevel.Value : null);
    }

    /// <summary>A sensor that is down tells nothing and spends nothing, but its panel still fills it.</summary>
    private void AddLevelsWhileDown(ref Account account, Time until, Observer<MdgEhSettings> observer)
    {
        if (account.WentDown is not { } down)
        {
            return;
        }

        var (world, settings) = (observer.World, observer.Settings);
        double Level(int period)
        {
            var to = Time.Max(down.Time, settings.StartOf(period));
            var light = world.Sunlight?.Irradiance.JoulesPerSquareMetre(down.Time, to) ?? 0;
            return Math.Min(world.Sensors.Battery, down.Energy + (world.PanelOf(down.Device.Index) * light));
        }

        AddLevels(ref account, settings.PeriodAfter(until) - 1, Level, settings);
        account.WentDown = null;
    }

    private void AddLevels(ref Account account, int lastPeriod, Func<int, double> levelAt, MdgEhSettings settings)
    {
        for (; account.Audited <= lastPeriod; account.Audited++)
        {
            var level = levelAt(account.Audited);
            means.Add("mean_battery_j", account.Audited, level / accounts.Length);
            finalLevel = account.Audited == settings.Periods ? finalLevel + level : finalLevel;
        }
    }

    private struct Account
    {
        // How many periods have been entered.
        public int Budgeted;
        public int Audited;
        public double DataJoules;
        public Observation? WentDown;
    }
}
