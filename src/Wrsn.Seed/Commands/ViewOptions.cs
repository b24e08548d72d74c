using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Wrsn.Actors.Model;
using Wrsn.Seed.Viewer;

namespace Wrsn.Seed.Commands;

/// <summary>The options of the commands that serve the viewer.</summary>
internal sealed class ViewOptions
{
    private readonly Option<int?> port = new("--port") { Description = "The viewer's port on 127.0.0.1; a free one unless given", HelpName = "N" };
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the viewer's address" };

    public ViewOptions(Command command)
    {
        command.Add(port);
        command.Add(noBrowser);
    }

    public bool AreGiven(ParseResult parsed) => parsed.GetValue(port) is not null || parsed.GetValue(noBrowser);

    public ViewServer Listen(ParseResult parsed)
    {
        var number = parsed.GetValue(port) ?? 0;
        try
        {
            return number is >= 0 and <= IPEndPoint.MaxPort ? new ViewServer(number) : throw new InputException($"--port: must be from 0 to {IPEndPoint.MaxPort}");
        }
        catch (SocketException error)
        {
            throw new InputException($"--port: cannot listen on 127.0.0.1:{number}: {error.Message}");
        }
    }

    /// <summary>Opens the page if a person at a desktop started the command, and says whether it did.</summary>
    public bool OpenBrowser(ParseResult parsed, ViewServer server)
    {
        var hasDesktop = !OperatingSystem.IsLinux()
            || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DISPLAY") + Environment.GetEnvironmentVariable("WAYLAND_DISPLAY"));
        if (parsed.GetValue(noBrowser) || Console.IsErrorRedirected || !hasDesktop)
        {
            return false;
        }

        try
        {
            Process.Start(new ProcessStartInfo(server.Address) { UseShellExecute = true })?.Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
