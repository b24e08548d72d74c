using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Wrsn.Seed.Viewer;

internal sealed record Request(string Method, string Target, string Host);

internal sealed record Reply(HttpStatusCode Status, string Type, byte[] Body)
{
    /// <summary>Runs once the reply has left, or its browser has.</summary>
    public Action? Afterwards { get; init; }
}

/// <summary>
/// Answers HTTP requests without a body on 127.0.0.1, one for each connection. HttpListener accepts any host name only
/// when it listens on every interface, and Kestrel would need a second runtime on each machine.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    private const int LongestHead = 64 << 10;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TcpListener listener;

    /// <summary>Takes a port, or a free one for zero. Throws a <see cref="SocketException"/> if it cannot.</summary>
    public LoopbackServer(int port)
    {
        listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public int Port { get; }

    /// <summary>Whether a Host header can only mean this machine. Its port may be that of a tunnel.</summary>
    public static bool IsLoopbackName(string host) =>
        !host.AsSpan().ContainsAny("/@?#\\") && Uri.TryCreate($"http://{host}/", UriKind.Absolute, out var address)
        && (IPAddress.TryParse(address.Host, out var number)
            ? IPAddress.IsLoopback(number)
            : $".{host.Split(':')[0].TrimEnd('.')}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase));

    public void Serve(Func<Request, Reply> answer) => _ = Task.Run(async () =>
    {
        while (true)
        {
            try
            {
                var client = await listener.AcceptTcpClientAsync();
                _ = Task.Run(() => Respond(client, answer));
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionAborted
                or SocketError.ConnectionReset)
            {
                // That browser has left already.
            }
        }
    });

    public void Dispose() => listener.Dispose();

    private static async Task Respond(TcpClient client, Func<Request, Reply> answer)
    {
        Reply? reply = null;
        try
        {
            var stream = client.GetStream();
            reply = await ReadRequest(stream) is { } request
                ? answer(request)
                : new Reply(HttpStatusCode.BadRequest, "text/plain", []);
            await stream.WriteAsync(Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {(int)reply.Status} {reply.Status}\r\nContent-Type: {reply.Type}; charset=utf-8\r\n"
                + $"Content-Length: {reply.Body.Length}\r\nX-Content-Type-Options: nosniff\r\n"
                + "Cache-Control: no-store\r\n"
                + "Connection: close\r\n\r\n"));
            await stream.WriteAsync(reply.Body);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or InvalidOperationException)
        {
            // The browser has left, or opened a connection that it never used.
        }
        finally
        {
            client.Dispose();
            reply?.Afterwards?.Invoke();
        }
    }

    private static async Task<Request?> ReadRequest(NetworkStream stream)
    {
        using var timeout = new CancellationTokenSource(Patience);
        var head = new byte[LongestHead];
        var length = 0;
        int end;
        while ((end = head.AsSpan(0, length).IndexOf("\r\n\r\n"u8)) < 0)
        {
            var read = length < head.Length ? await stream.ReadAsync(head.AsMemory(length), timeout.Token) : 0;
            if (read == 0)
            {
                return null;
            }

            length += read;
        }

        var lines = Encoding.Latin1.GetString(head, 0, end).Split("\r\n");
        var hosts = Array.FindAll(lines, line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase));
        return lines[0].Split(' ') is [var method, ['/', ..] target, _] && hosts is [var host]
            ? new Request(method, target, host["Host:".Length..].Trim())
            : null;
    }
}
