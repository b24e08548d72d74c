using System.Globalization;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Running;
using Wrsn.Actors.Storage;

namespace Wrsn.Tests.Storage;

public sealed class DeviceTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Each_row_splits_a_devices_spending_by_cause(int processes)
    {
        // Both sensors sense 1,000 bits. The near one's reach the vehicle, which drives 10 m and offers it 2 J.
        scratch.Write("two.csv", "id,x,y,energy\nnear,10,0,50\n=far,500,0,5\n");
        var script = new Script
        {
            Sensor = (sensor, _) => sensor.Send(DeviceId.Vehicle(0), new Parcel(sensor.Sense(1000))),
            Vehicle = (vehicle, message) =>
            {
                if (message is Parcel parcel)
                {
                    vehicle.Deliver(parcel.Data);
                    vehicle.DriveTo(new Point(10, 0), new Wake());
                }
                else if (message is Wake)
                {
                    vehicle.Charge(DeviceId.Sensor(0), 2);
                }
            },
        };
        var scenario = script.In($$"""
            duration: 100 s
            sensors: {file: '{{scratch.PathOf("two.csv")}}', battery: 100 J, drain: 0.1 W, sensing: 1 mJ/bit}
            sink: {at: [0, 0]}
            vehicles: {count: 1, battery: 1000 J, move_cost: 3 J/m, charge_efficiency: 50 %}
            radio: {transmit: 2 mJ/bit, receive: 0.5 mJ/bit, amplifier: 0}
            faults: [{drain: sensor-0, at: 50 s, amount: 10 %}]
            """);
        var folder = RunFolder.Create(scratch.PathOf("run"), scenario, new RunManifest(), overwrite: false);
        using var hosts = new LocalHosts(processes);

        var summary = Runner.Run(scenario, new RunOptions { Folder = folder, Hosts = hosts });

        static string Rounded(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? $"{Math.Round(number, 6)}" : cell;
        Assert.Equal(
            [
                "device,label,x,y,initial_j,gained_j,spent_j,remaining_j,transmit_j,receive_j,sensing_j,drain_j,driving_j,charging_j,fault_j,"
                    + "generated_bits,delivered_bits,first_death_s",
                "sensor-0,near,10,0,50,2,23,29,2,0,1,10,0,0,10,1000,1000,",
                "sensor-1,'=far,500,0,5,0,5,0,2,0,1,2,0,0,0,1000,0,20",
                "vehicle-0,vehicle-0,10,0,1000,0,34.5,965.5,0,0.5,0,0,30,4,0,0,0,",
            ],
            File.ReadLines(folder.PathOf("devices.csv")).Select(line => string.Join(',', line.Split(',').Select(Rounded))));
        Assert.Equal(20, summary.Metric("first_death_s"), 6);
        Assert.Equal((0.5, 1), (summary.Metric("delivery_ratio"), summary.Metric("unheard_sensors")));
    }
}
