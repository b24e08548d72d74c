using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Wrsn.Actors.Model;
using Wrsn.Seed.Commands;

namespace Wrsn.Seed.Serving;

/// <summary>Lines of JSON on standard input and output. The process does not outlive its input for long.</summary>
internal sealed class Pipe : IDisposable
{
    /// <summary>A client that has written all its lines ahead gets this long for the answers to the last.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly BlockingCollection<string> lines = [];
    private readonly Stream output = Console.OpenStandardOutput();
    private readonly ArrayBufferWriter<byte> buffer = new();

    public Pipe()
    {
        // Whatever else is printed must not get among the lines.
        Console.SetOut(Console.Error);
        new Thread(Listen) { IsBackground = true }.Start();
    }

    /// <summary>Has a command end when standard input does, for a parent that may be killed.</summary>
    public static void EndProcessWithInput() => new Thread(() =>
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        Environment.Exit((int)ExitStatus.Unfinished);
    })
    { IsBackground = true }.Start();

    /// <summary>Null once the input has ended.</summary>
    public string? Receive() => lines.TryTake(out var line, Timeout.Infinite) ? line : null;

    public void Send<T>(T message)
    {
        buffer.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            JsonSerializer.Serialize(writer, message, Json.Compact);
        }

        buffer.Write("\n"u8);
        output.Write(buffer.WrittenSpan);
        output.Flush();
    }

    public void Dispose() => output.Dispose();

    private void Listen()
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        while (input.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        lines.CompleteAdding();
        do
        {
            Thread.Sleep(Grace);
        }
        while (lines.Count > 0);
        Environment.Exit((int)ExitStatus.Unfinished);
    }
}
