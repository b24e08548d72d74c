using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Running.Stressing;

/// <summary>Draws fault schedules. All faults fall in the first half of the undisturbed run, so that recovery can be checked.</summary>
internal sealed class ScheduleGenerator(World world, Time undisturbedEnd, Activity activity)
{
    public const int MostFaults = 6;

    private readonly Time calm = Time.Max(undisturbedEnd / 2, 100 * world.Radio.Latency);

    public ImmutableArray<FaultSettings> Draw(int run)
    {
        var random = new RandomNumbers(world.Seed, "stress", run);
        return [.. Enumerable.Range(0, 1 + (run % MostFaults)).Select(_ => DrawFault(random))];
    }

    /// <summary>Three figures read well in a scenario file.</summary>
    private static double Round(double value) =>
        double.Parse(value.ToString("G3", System.Globalization.CultureInfo.InvariantCulture), System.Globalization.CultureInfo.InvariantCulture);

    private static Time LogUniform(Time least, Time most, RandomNumbers random) =>
        Time.FromSeconds(Round(least.Seconds * Math.Pow(most / least, random.Uniform())));

    private FaultSettings DrawFault(RandomNumbers random)
    {
        var (roster, latency) = (world.Roster, world.Radio.Latency);
        var aim = activity.Pick(calm - (10 * latency), random);
        var at = aim is { } message && random.Uniform() < 0.7
            ? message.Transmission.SentAt + (latency * random.Uniform(-3, 3))
            : (calm - (10 * latency)) * random.Uniform();
        at = Time.FromSeconds(Math.Round(Math.Max(0, at.Seconds), 3));
        var longest = Time.Max(calm - at, 5 * latency);
        var until = at + (random.Uniform() < 0.3 ? longest : Time.Min(longest, LogUniform(5 * latency, longest, random)));

        var device = aim is { } chosen && random.Uniform() < 0.7
            ? random.Uniform() < 0.5 ? chosen.Transmission.From : roster.IdOf(chosen.Receiver)
            : roster.IdOf(random.Below(roster.Count));
        ImmutableArray<string> one = [device.ToString()];
        var timed = new FaultSettings { At = at, Until = until };
        var onDevices = random.Uniform() < 0.75 ? (Names: one, Share: (double?)null) : (Names: ["sensors"], Share: Round(random.Uniform(0.05, 0.4)));
        var onMessages = random.Below(4) switch
        {
            0 => timed with { Device = one },
            1 when aim is { } typed => timed with { Type = [typed.Transmission.Content.Innermost.GetType().Name] },
            _ => timed,
        };

        var chance = Round(random.Uniform(0.05, onMessages == timed ? 0.6 : 1));
        var lag = LogUniform(latency, 300 * latency, random);
        var kinds = Enum.GetValues<FaultKind>().Where(kind => kind != FaultKind.Breakdown || roster.Vehicles > 0).Append(FaultKind.Crash).ToArray();
        return kinds[random.Below(kinds.Length)] switch
        {
            FaultKind.Loss => onMessages with { Loss = chance },
            FaultKind.BurstLoss => onMessages with { BurstLoss = chance, Burst = LogUniform(10 * latency, 1000 * latency, random) },
            FaultKind.Delay => onMessages with { Delay = lag, Jitter = random.Uniform() < 0.5 ? lag : null },
            FaultKind.Duplicate => onMessages with { Duplicate = chance, Jitter = lag },
            FaultKind.Reorder => onMessages with { Reorder = chance, Jitter = lag },
            FaultKind.Partition when random.Uniform() < 0.5 => timed with { Partition = one, OneWay = random.Uniform() < 0.5 },
            FaultKind.Partition => timed with { Partition = ["all"], Area = DrawArea(random), OneWay = random.Uniform() < 0.5 },
            FaultKind.Jam => timed with { Jam = DrawArea(random) },
            FaultKind.Crash => new FaultSettings { Crash = onDevices.Names, Share = onDevices.Share, At = at, Restart = random.Uniform() < 0.75 ? until : null },
            FaultKind.Pause => timed with { Pause = onDevices.Names, Share = onDevices.Share },
            FaultKind.Drain => new FaultSettings { Drain = onDevices.Names, Share = onDevices.Share, At = at, Amount = Round(Math.Min(1, random.Uniform(0.1, 1.3))) },
            FaultKind.Breakdown => timed with { Breakdown = [DeviceId.Vehicle(random.Below(roster.Vehicles)).ToString()] },
            _ => timed with { Drift = onDevices.Names, Share = onDevices.Share, Rate = Round(random.Uniform(-0.05, 0.05)) },
        };
    }

    private Area DrawArea(RandomNumbers random)
    {
        var (field, size) = (world.Field, random.Uniform(0.2, 0.6));
        var corner = field.At(random.Uniform(0, 1 - size), random.Uniform(0, 1 - size));
        return new Area { X = Math.Floor(corner.X), Y = Math.Floor(corner.Y), Width = Math.Ceiling(field.Width * size) + 1, Height = Math.Ceiling(field.Height * size) + 1 };
    }
}
