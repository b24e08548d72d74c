using Wrsn.Actors.Engine.Ledgers;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage;

/// <summary>Writes <c>devices.csv</c>, a row at a time.</summary>
internal static class DeviceTable
{
    private static readonly string[] Headings =
    [
        "device", "label", "x", "y", "initial_j", "gained_j", "spent_j", "remaining_j",
        "transmit_j", "receive_j", "sensing_j", "drain_j", "driving_j", "charging_j", "fault_j",
        "generated_bits", "delivered_bits", "first_death_s",
    ];

    public static readonly string[] ChannelHeadings =
    [
        "radio_idle_j", "frames", "frame_retries", "ack_frames", "collisions",
        "busy_channel_drops", "no_ack_drops", "queue_full_drops", "airtime_s", "channel_use",
    ];

    public static void Write(string path, World world, IEnumerable<DeviceAccount> accounts) => Disk.Write(path, file =>
    {
        using var text = new StreamWriter(file, bufferSize: 1 << 16, leaveOpen: true);
        string[] headings = world.Radio.SharesChannel ? [.. Headings, .. ChannelHeadings] : Headings;
        CsvTable.Write(text, accounts.Select(account => RowOf(account, world)).Prepend(headings));
    });

    private static object?[] CellsOf(ChannelAccount? channel) => channel is not { Use: var use } ? [] :
    [
        channel.IdleJoules, use.Frames, use.Retries, use.Acks, use.Collisions,
        use.BusyDrops, use.NoAckDrops, use.QueueDrops, use.Airtime.Value, channel.BusyShare,
    ];

    private static object?[] RowOf(DeviceAccount account, World world)
    {
        // Most cells of a large table are zero, and formatting a number is most of the work.
        static object Number(double value) => value == 0 ? "0" : value;
        var id = world.Roster.IdOf(account.Number);
        var (name, meter, isVehicle) = (id.ToString(), account.Meter, id.Kind == DeviceKind.Vehicle);
        return
        [
            name,
            id.Kind == DeviceKind.Sensor && !world.Layout.Labels.IsEmpty ? world.Layout.LabelOf(id.Index) : name,
            account.Position.X,
            account.Position.Y,
            Number(account.Initial),
            Number(account.Gained),
            Number(account.Spent),
            Number(account.Remaining),
            Number(meter.Transmitting),
            Number(meter.Receiving),
            Number(meter.Sensing),
            Number(isVehicle ? 0 : account.Steady),
            Number(account.Driving),
            Number(isVehicle ? account.Steady : 0),
            Number(meter.Faults),
            account.GeneratedBits,
            account.DeliveredBits,
            account.FirstDeath?.Seconds,
            .. CellsOf(account.Channel),
        ];
    }
}
