using Microsoft.Data.Sqlite;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Tests.Storage.Trace;

/// <summary>A run with a folder, made inside the test process.</summary>
internal sealed class TracedRun : IDisposable
{
    private static readonly string[] Tables = ["meta", "devices", "messages", "events", "levels", "series", "outlines", "violations"];

    private readonly Scratch scratch = new();

    /// <summary>With no hosts, it only makes the folder.</summary>
    public TracedRun(Scenario scenario, RunManifest manifest = null, int hosts = 1, int cells = 1)
    {
        (Scenario, Folder) = (scenario, RunFolder.Create(scratch.PathOf("run"), scenario, manifest ?? new RunManifest(), overwrite: false));
        if (hosts > 0)
        {
            using var group = new LocalHosts(hosts);
            Summary = Runner.Run(scenario, new RunOptions { Folder = Folder, Hosts = group, Cells = cells, Threads = 1 });
        }
    }

    public Scenario Scenario { get; }

    public RunFolder Folder { get; }

    public Summary Summary { get; }

    /// <summary>Small AMES under every fault that splits, delays or copies a message.</summary>
    public static Scenario Stormy => Lab.Small(
        "ames",
        "protocol.expect_all_served=false",
        "protocol.searches=2",
        "duration=700 s",
        "faults=[{loss: 10 %}, {duplicate: 10 %}, {reorder: 10 %, jitter: 3 s}, {pause: sensor-3, at: 50 s, until: 1000 s}, {crash: sensor-5, at: 90 s, restart: 200 s}]");

    /// <summary>
    /// Three sensors 10 m apart with a range of 12 m. At 1 s sensor-0 sends Ping 1 to sensor-1, which broadcasts Ping 2 a second later.
    /// Sensor-2 reports that, and answers with Ping 3 to sensor-0, which is out of range. At 5 s sensor-0 sends an unrelated Wake.
    /// An id is the sender's count of earlier messages times 3, plus its number: 0, 1, 2 and 3.
    /// </summary>
    public static Scenario Relay(string positionsFile, int lastPing = 3) => new Script
    {
        Sensor = (sensor, message) =>
        {
            switch (sensor.Id.Index, message)
            {
                case (0, null):
                    sensor.At(Time.FromSeconds(1), new Wake(1));
                    sensor.At(Time.FromSeconds(5), new Wake(5));
                    break;
                case (0, Wake wake):
                    sensor.Send(DeviceId.Sensor(1), wake.Number == 1 ? new Ping(1) : wake);
                    break;
                case (1, Ping):
                    sensor.After(Time.FromSeconds(1), new Wake(2));
                    break;
                case (1, Wake { Number: 2 }):
                    sensor.Broadcast(new Ping(2));
                    break;
                case (2, Ping):
                    sensor.Report(new Noted(-7));
                    sensor.Send(DeviceId.Sensor(0), new Ping(lastPing));
                    break;
            }
        },
    }.In($"{{sensors: {{file: '{positionsFile}'}}, radio: {{range: 12 m, latency: 10 ms, bit_rate: 1e15}}}}");

    public TraceReader Read() => new(Folder.TracePath);

    /// <summary>Reads the file as a user's own program would, a line for each row.</summary>
    public List<string> Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Folder.TracePath};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var row = command.ExecuteReader();
        List<string> lines = [];
        while (row.Read())
        {
            lines.Add(string.Join('|', Enumerable.Range(0, row.FieldCount).Select(row.GetValue)));
        }

        return lines;
    }

    public List<string> Everything() => [.. Tables.SelectMany(table => Sql($"SELECT '{table}', * FROM {table}"))];

    public void Dispose() => scratch.Dispose();
}
