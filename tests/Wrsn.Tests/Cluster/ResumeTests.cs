using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Wrsn.Tests.Cluster;

/// <summary>A seed that is stopped or killed, on SQLite and on the PostgreSQL server that WRSN_TEST_POSTGRES names.</summary>
[Collection(nameof(Alone))]
public sealed class ResumeTests(UnbrokenRun unbroken) : IClassFixture<UnbrokenRun>, IDisposable
{
    private readonly Scratch scratch = new();
    private string postgres = "";

    private string Folder => scratch.PathOf("run");

    private string Journal => Path.Combine(Folder, "journal.db");

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("sqlite", "KILL", false, 3, 2)]
    [InlineData("sqlite", "KILL", true, 1, 3)]
    [InlineData("sqlite", "TERM", false, 2, 1)]
    [InlineData("postgresql", "KILL", false, 3, 2)]
    [InlineData("postgresql", "KILL", true, 1, 3)]
    [InlineData("postgresql", "TERM", false, 2, 1)]
    public void A_resumed_run_has_the_summary_and_trace_of_an_unbroken_one(string store, string signal, bool duringCheckpoint, int before, int after)
    {
        Use(store);
        Stop(signal, before, duringCheckpoint);

        var resumed = Cli.Run(Command("resume", Folder, "--nodes", $"{after}", "--json"));

        unbroken.AssertEqualTo(resumed, Folder);
        Assert.Contains("Resuming from the checkpoint", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(store == "sqlite", File.Exists(Journal));
        Assert.Equal((0, 0), (CountStored("snapshot"), CountStored("snapshot", "-pieces")));
        Assert.True(CountStored("journal") >= 4);
    }

    [SkippableFact]
    public void A_run_outlives_a_restart_of_its_database()
    {
        Use("postgresql");
        var restart = Environment.GetEnvironmentVariable("WRSN_TEST_POSTGRES_RESTART");
        Skip.If(string.IsNullOrEmpty(restart), "WRSN_TEST_POSTGRES_RESTART is not a bash command that restarts the server");
        using var seed = Cli.Start(Command(UnbrokenRun.Slowed(Folder, seconds: 12)));
        seed.AwaitLog(Folder, "Stored the checkpoint");

        using (BlockNextCheckpoint())
        {
            Cli.Run(new ProcessStartInfo("bash", ["-c", restart])).Succeeded();
        }

        var run = seed.Wait();
        unbroken.AssertEqualTo(run, Folder);
        Assert.Contains("Trying again", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_connection_string_stays_out_of_the_folder_and_is_needed_again()
    {
        Use("postgresql");
        var password = new NpgsqlConnectionStringBuilder(postgres).Password;
        Assert.False(string.IsNullOrEmpty(password));
        Stop("TERM");
        Assert.Equal(1, CountStored("snapshot"));

        postgres = postgres.Replace(password, password + "-wrong", StringComparison.Ordinal);
        var refused = Cli.Run(Command("resume", Folder));
        postgres = "";
        var without = Cli.Run(Command("resume", Folder));

        Assert.Equal((3, 2), (refused.Status, without.Status));
        Assert.Contains("WRSN_POSTGRES", without.Error, StringComparison.Ordinal);
        var written = Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Select(File.ReadAllText).Append(refused.Error);
        Assert.DoesNotContain(written, text => text.Contains(password, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_damaged_or_newer_store_is_refused_by_name_and_left_as_it_is()
    {
        Stop("TERM");
        Assert.Equal(1, CountStored("snapshot"));
        var sound = File.ReadAllBytes(Journal);
        (Action Harm, string Said)[] cases =
        [
            (() => File.WriteAllBytes(Journal, sound[..(sound.Length / 2)]), "is damaged"),
            (() => File.WriteAllText(Journal, new string('x', 5000)), "is damaged"),
            (() => Sqlite("UPDATE snapshot SET snapshot = CAST(substr(snapshot, 1, 100) || x'00' || substr(snapshot, 101) AS BLOB)"), "does not match its checksum"),
            (() => Sqlite("UPDATE snapshot SET snapshot = CAST(x'03' || substr(snapshot, 2) AS BLOB)"), "format 3, from a newer wrsn"),
            (() => Sqlite("UPDATE snapshot SET snapshot = x'00' WHERE persistence_id LIKE '%-pieces'"), "does not match its checksum"),
            (() => Sqlite("PRAGMA user_version = 2"), "format 2, from a newer wrsn"),
        ];
        foreach (var (harm, said) in cases)
        {
            File.WriteAllBytes(Journal, sound);
            harm();
            var (journal, trace) = (File.ReadAllBytes(Journal), File.ReadAllBytes(Path.Combine(Folder, "trace.db")));

            var refused = Cli.Run(Command("resume", Folder));

            Assert.Equal(2, refused.Status);
            Assert.Contains(Journal, refused.Error, StringComparison.Ordinal);
            Assert.Contains(said, refused.Error, StringComparison.Ordinal);
            Assert.Equal(journal, File.ReadAllBytes(Journal));
            Assert.Equal(trace, File.ReadAllBytes(Path.Combine(Folder, "trace.db")));
        }
    }

    [SkippableFact]
    public void A_run_killed_before_any_checkpoint_resumes_from_the_start_and_cannot_be_resumed_while_it_lives()
    {
        using var seed = Cli.Start(Command([.. UnbrokenRun.Slowed(Folder, seconds: 600), "--set", "checkpoint.every=1 h"]));
        seed.AwaitLog(Folder, "Running on");
        Assert.Contains("another process is running", Cli.Run(Command("resume", Folder)).Error, StringComparison.Ordinal);
        Processes.Signal(seed.Process.Id, "KILL");
        seed.Wait();

        Assert.Equal(2, Cli.Run("run", "beacon", "--out", Folder).Status);
        unbroken.AssertEqualTo(Cli.Run(Command("resume", Folder, "--json")), Folder);
        unbroken.AssertEqualTo(Cli.Run(Command("resume", Folder, "--json")), Folder);
    }

    [SkippableFact]
    public void A_full_disk_ends_the_run_and_it_resumes_once_there_is_room()
    {
        Skip.If(Environment.GetEnvironmentVariable("WRSN_TEST_NAMESPACES") != "1", "WRSN_TEST_NAMESPACES is not 1; mounting a small disk needs root");
        Directory.CreateDirectory(Folder);
        Processes.Shell($"mount -t tmpfs -o size=48k tmpfs '{Folder}'");
        try
        {
            var stopped = Cli.Run(Command([.. UnbrokenRun.Slowed(Folder, seconds: 60), "--trace", "off"]));
            Assert.Equal(3, stopped.Status);
            Assert.Contains("full", stopped.Error, StringComparison.Ordinal);

            Processes.Shell($"mount -o remount,size=50m '{Folder}'");

            Assert.Equal(unbroken.Result, Cli.Run(Command("resume", Folder, "--json")).Result);
        }
        finally
        {
            Processes.Shell($"umount '{Folder}'");
        }
    }

    private void Use(string store)
    {
        postgres = store == "sqlite" ? "" : Environment.GetEnvironmentVariable("WRSN_TEST_POSTGRES");
        Skip.If(store != "sqlite" && string.IsNullOrEmpty(postgres), "WRSN_TEST_POSTGRES does not name a PostgreSQL server");
    }

    private ProcessStartInfo Command(params string[] arguments)
    {
        var command = Cli.Command(arguments);
        command.Environment["WRSN_POSTGRES"] = postgres;
        return command;
    }

    /// <summary>Starts the run, and stops it once it has stored a few checkpoints.</summary>
    private void Stop(string signal, int nodes = 1, bool duringCheckpoint = false)
    {
        using var seed = Cli.Start(Command([.. UnbrokenRun.Slowed(Folder, seconds: 60, "--nodes", $"{nodes}")]));
        seed.AwaitLog(Folder, "Stored the checkpoint");
        Cli.WaitUntil(() => Processes.LogOf(Folder).Split("Stored the checkpoint").Length > 4, "more checkpoints");
        using var blocker = duringCheckpoint ? BlockNextCheckpoint() : null;
        Processes.Signal(seed.Process.Id, signal);

        var stopped = seed.Wait();
        Assert.Equal(signal == "KILL" ? 137 : 3, stopped.Status);
        Assert.False(File.Exists(Path.Combine(Folder, "summary.json")));
    }

    /// <summary>Holds a lock that lets a checkpoint's write begin but not end, and returns once one has begun.</summary>
    private System.Data.Common.DbConnection BlockNextCheckpoint()
    {
        var connection = Connect();
        if (postgres.Length > 0)
        {
            Ask(connection, "BEGIN; LOCK TABLE snapshot IN SHARE MODE");
            Cli.WaitUntil(() => Ask(connection, "SELECT count(*) FROM pg_locks WHERE NOT granted") > 0, "a checkpoint to begin");
        }
        else
        {
            Ask(connection, "BEGIN; SELECT count(*) FROM snapshot");
            Cli.WaitUntil(() => File.Exists(Journal + "-journal"), "a checkpoint to begin");
        }

        return connection;
    }

    private System.Data.Common.DbConnection Connect()
    {
        System.Data.Common.DbConnection connection = postgres.Length > 0
            ? new NpgsqlConnection(postgres + ";Pooling=false")
            : new SqliteConnection($"Data Source={Journal};Pooling=false");
        connection.Open();
        return connection;
    }

    private static long Ask(System.Data.Common.DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar() as long? ?? 0;
    }

    private void Sqlite(string sql)
    {
        using var connection = Connect();
        Ask(connection, sql);
    }

    private long CountStored(string table, string suffix = "")
    {
        using var connection = Connect();
        var id = (string)System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "journal.json")))["id"];
        return Ask(connection, $"SELECT count(*) FROM {table} WHERE persistence_id = '{id}{suffix}'");
    }
}
