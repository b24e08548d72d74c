using Wrsn.Actors.Model;

namespace Wrsn.Actors.Storage.Trace;

/// <summary>
/// The tables of <c>trace.db</c>, which docs/traces.md explains. Its format is SQLite's <c>user_version</c>.
/// Messages and events are appended in time order, so bisection finds a time and no index has to be kept up.
/// </summary>
internal static class TraceSchema
{
    public const int Format = 1;

    private const string Tables = """
        CREATE TABLE meta (key TEXT PRIMARY KEY, value) WITHOUT ROWID;
        CREATE TABLE devices (number INTEGER PRIMARY KEY, name TEXT, label TEXT, x REAL, y REAL);
        CREATE TABLE messages (
          seq INTEGER PRIMARY KEY, id INTEGER, cause INTEGER, type TEXT, sender INTEGER, receivers TEXT, count INTEGER,
          sent_ns INTEGER, at_ns INTEGER, outcome TEXT, fault TEXT, bits INTEGER, is_data INTEGER, payload TEXT);
        CREATE TABLE events (
          seq INTEGER PRIMARY KEY, at_ns INTEGER, device INTEGER, type TEXT, cause INTEGER, x REAL, y REAL, energy_j REAL, payload TEXT);
        CREATE TABLE levels (at_ns INTEGER, device INTEGER, energy_j REAL, PRIMARY KEY (at_ns, device)) WITHOUT ROWID;
        CREATE TABLE series (chart TEXT, line TEXT, x_label TEXT, x REAL, y_label TEXT, y REAL);
        CREATE TABLE outlines (label TEXT, at_ns INTEGER, closed INTEGER, points TEXT);
        CREATE TABLE violations (invariant TEXT, at_ns INTEGER, devices TEXT, detail TEXT, cause INTEGER);
        CREATE VIEW trace AS
          SELECT m.id, m.cause, m.type, s.name AS "from", d.name AS "to", m.sent_ns / 1e9 AS sent_s,
                 CASE m.outcome WHEN 'delivered' THEN m.at_ns / 1e9 END AS received_s, m.outcome, m.fault, m.bits, m.payload
          FROM messages m CROSS JOIN devices s ON s.number = m.sender
          CROSS JOIN json_each(m.receivers) r CROSS JOIN devices d ON d.number = r.value;
        """;

    /// <summary>Makes the tables in a transaction that is left open. The write-ahead log lets others read during the run.</summary>
    public static void Create(Database database) =>
        database.Execute($"PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; BEGIN; PRAGMA user_version = {Format}; {Tables}");

    /// <summary>Opens an existing trace to read, and refuses one that is missing, damaged or of a newer format.</summary>
    public static Database Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"there is no trace {path}; was the run made with --trace off?");
        }

        var database = new Database(path, writable: false);
        try
        {
            return database.Number("PRAGMA user_version") switch
            {
                Format => database,
                > Format and var format => throw Disk.TooNew(path, format, Format),
                _ => throw database.Failure("it is damaged, or is not a trace"),
            };
        }
        catch (InputException)
        {
            database.Dispose();
            throw;
        }
    }
}
