using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Web;
using Wrsn.Actors.Model;
using Wrsn.Actors.Storage;
using Wrsn.Actors.Storage.Trace;

namespace Wrsn.Seed.Viewer;

/// <summary>Serves the page and its queries on loopback. It has a fixed list of addresses, and none of them names a file.</summary>
/// <param name="port">A port, or zero for a free one. Nothing is answered until <see cref="Serve"/>.</param>
internal sealed class ViewServer(int port) : IDisposable
{
    private const int MostRows = 5_000;

    private static readonly Reply Nothing = new(HttpStatusCode.OK, "application/json", "null"u8.ToArray());

    private readonly LoopbackServer server = new(port);
    private readonly TaskCompletionSource handedOver = new();
    private volatile bool isWatched;
    private volatile bool isClosing;
    private long clockNanoseconds;

    public string Address => $"http://127.0.0.1:{server.Port}/";

    /// <summary>Whether this server ends with the run. Its page then learns of the end only from <see cref="HandOver"/>.</summary>
    public bool IsLive { get; set; }

    public bool IsWatched => isWatched;

    public void Serve(RunFolder folder) => server.Serve(request => Respond(request, folder));

    /// <summary>Tells a live page how far the run has got.</summary>
    public void ShowClock(Time now) => Volatile.Write(ref clockNanoseconds, now.Nanoseconds);

    /// <summary>Gives a live page the finished run with its rows, and waits until it says that it needs this server no more.</summary>
    public void HandOver(TimeSpan patience)
    {
        isClosing = true;
        handedOver.Task.Wait(patience);
    }

    public void Dispose() => server.Dispose();

    private static Reply Text(HttpStatusCode status, string text) => new(status, "text/plain", Encoding.UTF8.GetBytes(text));

    private static Reply Query(RunFolder folder, Func<TraceReader, object> ask)
    {
        using var trace = new TraceReader(folder.TracePath);
        return AsJson(ask(trace));
    }

    private static Reply AsJson(object? value) =>
        new(HttpStatusCode.OK, "application/json", JsonSerializer.SerializeToUtf8Bytes(value, Json.Compact));

    private static T[] Rows<T>(TraceReader trace, NameValueCollection query, Func<TraceFilter, bool, IEnumerable<T>> select)
    {
        Time? TimeOf(string key) => query[key] is { } text ? Time.FromSeconds(double.Parse(text, CultureInfo.InvariantCulture)) : null;
        var filter = new TraceFilter { Types = [.. query.GetValues("type") ?? []], From = TimeOf("from"), To = TimeOf("to") }
            .WithDevices(query.GetValues("device") ?? [], trace.Roster, trace.FindLabel)
            with
        { HiddenTypes = query["chatter"] == "false" ? trace.Scene.Chatter : [] };
        var most = Math.Min(MostRows, query["limit"] is { } limit ? int.Parse(limit, CultureInfo.InvariantCulture) : MostRows);
        return [.. select(filter, query["newest"] == "true").Take(most)];
    }

    private Reply Respond(Request request, RunFolder folder)
    {
        try
        {
            return Answer(request, folder);
        }
        catch (Exception error)
        {
            var isBadQuery = error is InputException or FormatException or OverflowException or ArgumentException;
            return Text(isBadQuery ? HttpStatusCode.BadRequest : HttpStatusCode.InternalServerError, error.Message);
        }
    }

    private Reply Answer(Request request, RunFolder folder)
    {
        // Any other name may be a web site that has pointed its own name at this machine.
        if (!LoopbackServer.IsLoopbackName(request.Host))
        {
            return Text(HttpStatusCode.Forbidden, $"Use {Address}");
        }

        var target = request.Target.Split('?', 2);
        var query = HttpUtility.ParseQueryString(target.ElementAtOrDefault(1) ?? "");
        return (request.Method, target[0]) switch
        {
            (not "GET", _) => Text(HttpStatusCode.MethodNotAllowed, "The viewer only reads."),
            (_, "/") => new Reply(HttpStatusCode.OK, "text/html", folder.ReadManifest().Trace == TraceMode.Off
                ? File.ReadAllBytes(folder.ReportPath)
                : RunReport.PageWith(null)),
            (_, "/api/overview") => Survey(folder, handsOver: isClosing),
            (_, "/api/goodbye") => isClosing ? Nothing with { Afterwards = () => handedOver.TrySetResult() } : Nothing,
            (_, "/api/spending") =>
                AsJson(Spending.Of(folder,
                    int.Parse(query["number"] ?? "", NumberStyles.None, CultureInfo.InvariantCulture))),
            (_, "/api/messages") => Query(folder, trace => Rows(trace, query, trace.Messages)),
            (_, "/api/events") => Query(folder, trace => Rows(trace, query, trace.Events)),
            (_, "/api/message") => Query(folder, trace => Relatives.Of(trace, long.Parse(query["id"] ?? "", CultureInfo.InvariantCulture))),
            _ => Text(HttpStatusCode.NotFound, "The viewer has no such page."),
        };
    }

    private Reply Survey(RunFolder folder, bool handsOver)
    {
        isWatched = true;
        var clock = new Time(Volatile.Read(ref clockNanoseconds));
        var summary = folder.IsFinished && (handsOver || !IsLive) ? folder.ReadSummary() : null;
        try
        {
            return Query(folder, trace => Overview.Of(trace, summary, clock, withRows: handsOver) with
            {
                Spending = handsOver ? Spending.OfAll(folder, trace.Roster.Count) : null,
            });
        }
        catch (InputException) when (IsLive && summary is null)
        {
            // The trace of a live run appears a moment after the page may ask for it.
            return Nothing;
        }
    }
}
