using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Journal;

/// <summary>Where a journal is kept. The connection string may hold a password, so this type has no text form that shows it.</summary>
internal sealed class Database
{
    public const string Variable = "WRSN_POSTGRES";
    private const int LeastFreeBytes = 64 << 10;

    private readonly string? file;

    private Database(string? file, string name, string provider, string connectionString) =>
        (this.file, Name, Provider, ConnectionString) = (file, name, provider, connectionString);

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>The provider's name in LinqToDB, which Akka.Persistence.Sql uses.</summary>
    public string Provider { get; }

    public string ConnectionString { get; }

    public bool IsFile => file is not null;

    public static Database Sqlite(string file) =>
        new(file, file, "SQLite.MS", new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(file), Pooling = false }.ToString());

    /// <summary>The server named by the environment or by the user's configuration file, if there is one.</summary>
    public static Database? ConfiguredPostgres()
    {
        var settings = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "wrsn", "postgres");
        var (source, text) = Environment.GetEnvironmentVariable(Variable) is { } given
            ? (Variable, given)
            : (settings, Path.IsPathRooted(settings) && File.Exists(settings) ? File.ReadAllText(settings) : "");
        try
        {
            return string.IsNullOrWhiteSpace(text)
                ? null
                : new Database(null, $"the PostgreSQL database of {source}", "PostgreSQL.15", new NpgsqlConnectionStringBuilder(text.Trim()).ToString());
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's message would quote part of the string.
            throw new InputException($"{source} is not a connection string of the form Host=...;Database=...;Username=...;Password=...");
        }
    }

    /// <summary>Looks before Akka does, which would retry for minutes and might write to a file that is not ours to change.</summary>
    public void Check()
    {
        try
        {
            using DbConnection connection = file is null ? new NpgsqlConnection(ConnectionString) : new SqliteConnection(ConnectionString);
            connection.Open();
            if (file is not null)
            {
                CheckFile(connection);
            }
            else if (Ask(connection, "SELECT to_regclass('snapshot') IS NOT NULL OR has_schema_privilege(current_schema(), 'CREATE')") is not true)
            {
                throw new RunException($"cannot use {Name}: its user may not create the journal's tables");
            }
        }
        catch (SqliteException error) when (error.SqliteErrorCode is SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB)
        {
            throw new InputException($"{Name} is damaged: {error.Message}");
        }
        catch (Exception error) when (error is DbException or System.Net.Sockets.SocketException or ArgumentException)
        {
            throw new RunException($"cannot use {Name}: {error.Message}", error);
        }
    }

    /// <summary>Whether a failure may pass by itself, as when a server restarts. A refusal that it gives in words does not.</summary>
    public bool MayComeBack(Exception? cause) =>
        !IsFile && cause is not null && cause.GetBaseException() is not PostgresException { IsTransient: false };

    /// <summary>Drops the pooled connections to a server that has been away.</summary>
    public void ForgetConnections()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    /// <summary>Throws if the file's disk is full.</summary>
    public void CheckRoom()
    {
        if (file is not null && new DriveInfo(Path.GetFullPath(file)).AvailableFreeSpace < LeastFreeBytes)
        {
            throw new RunException($"cannot write {Name}: the disk is full");
        }
    }

    /// <summary>Gives the space of pruned checkpoints back.</summary>
    public void Compact()
    {
        if (file is not null)
        {
            using var connection = new SqliteConnection(ConnectionString);
            connection.Open();
            Ask(connection, "VACUUM");
        }
    }

    private static object? Ask(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private void CheckFile(DbConnection connection)
    {
        var format = (long)Ask(connection, "PRAGMA user_version")!;
        if (format > RunJournal.Format)
        {
            throw Disk.TooNew(Name, format, RunJournal.Format);
        }

        if (Ask(connection, "PRAGMA quick_check(1)") is string finding and not "ok")
        {
            throw new InputException($"{Name} is damaged: {finding.ReplaceLineEndings(" ")}");
        }

        if (format == 0)
        {
            _ = Ask(connection, "SELECT count(*) FROM sqlite_master") is 0L
                ? Ask(connection, $"PRAGMA user_version = {RunJournal.Format}")
                : throw new InputException($"{Name} is damaged, or is not a run's journal");
        }
    }
}
