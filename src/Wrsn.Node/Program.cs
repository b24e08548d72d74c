using System.Net;
using System.Runtime.InteropServices;
using Wrsn.Actors.Cluster;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;

// A worker that the seed starts on its own machine. The seed writes its address to standard input, and holds that open while it lives.
if (!Console.IsInputRedirected)
{
    Console.Error.WriteLine("This program is started by 'wrsn run --nodes N'. To join a run on another machine, use 'wrsn node'.");
    return 2;
}

Endpoint.DedicateSockets();
Logging.Start(file: null, onlyWarnings: true);

// A signal may reach the whole process group, and the seed node still needs its workers for a last checkpoint.
using var leave = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = true;
    leave.Cancel();
});
var seed = new TaskCompletionSource<IPEndPoint>(TaskCreationOptions.RunContinuationsAsynchronously);
new Thread(() =>
{
    while (Console.In.ReadLine() is { } line)
    {
        _ = IPEndPoint.TryParse(line, out var address) && seed.TrySetResult(address);
    }

    Environment.Exit(0);
})
{ IsBackground = true }.Start();

try
{
    using var worker = new Worker(new Binding(new IPEndPoint(IPAddress.Loopback, 0)));
    worker.Serve(await seed.Task, TimeSpan.FromDays(1), leave.Token);
    return 0;
}
catch (RunException)
{
    // The seed tells the user.
    return 3;
}
