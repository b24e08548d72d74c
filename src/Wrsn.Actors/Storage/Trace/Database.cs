using SQLitePCL;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>
/// A connection for one thread at a time, through SQLite's own interface: ADO.NET boxes every value and is several times slower.
/// A file that cannot be read is bad input; one that cannot be written ends the run.
/// </summary>
internal sealed class Database : IDisposable
{
    private const int PatienceMilliseconds = 10_000;

    private readonly string path;
    private readonly bool writable;
    private readonly sqlite3 handle;

    static Database() => Batteries_V2.Init();

    public Database(string path, bool writable)
    {
        (this.path, this.writable) = (path, writable);
        var mode = writable ? raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_CREATE : raw.SQLITE_OPEN_READONLY;
        Check(raw.sqlite3_open_v2(Path.GetFullPath(path), out handle, mode | raw.SQLITE_OPEN_NOMUTEX, null));
        Check(raw.sqlite3_busy_timeout(handle, PatienceMilliseconds));
    }

    /// <summary>Runs one or more statements that take no arguments.</summary>
    public void Execute(string sql) => Check(raw.sqlite3_exec(handle, sql));

    public bool TryExecute(string sql) => raw.sqlite3_exec(handle, sql) == raw.SQLITE_OK;

    public Statement Prepare(string sql)
    {
        Check(raw.sqlite3_prepare_v2(handle, sql, out var statement));
        return new Statement(this, statement);
    }

    /// <summary>Streams a query's rows. The arguments are bound to its question marks.</summary>
    public IEnumerable<T> Select<T>(string sql, Func<Statement, T> read, params long[] arguments)
    {
        using var row = Prepare(sql);
        Array.ForEach(arguments, argument => row.Add(argument));
        while (row.Step())
        {
            yield return read(row);
        }
    }

    /// <summary>The first value of a query's first row; null without one.</summary>
    public long? Number(string sql, params long[] arguments) => Select(sql, row => row.NumberOrNull(0), arguments).FirstOrDefault();

    /// <summary>Copies the committed state page by page into a new file, which has no write-ahead log.</summary>
    public void CopyTo(string target)
    {
        using var copy = new Database(target, writable: true);
        using (var backup = raw.sqlite3_backup_init(copy.handle, "main", handle, "main"))
        {
            if (raw.sqlite3_backup_step(backup, -1) is not raw.SQLITE_DONE and var result)
            {
                throw copy.Failure(raw.sqlite3_errstr(result).utf8_to_string());
            }
        }

        copy.Execute("PRAGMA journal_mode = DELETE");
    }

    public void Check(int result)
    {
        if (result != raw.SQLITE_OK)
        {
            throw Failure(raw.sqlite3_errmsg(handle).utf8_to_string());
        }
    }

    public Exception Failure(string cause) =>
        writable ? new RunException($"cannot write {path}: {cause}") : new InputException($"cannot read {path}: {cause}");

    public void Dispose() => handle.Dispose();
}
