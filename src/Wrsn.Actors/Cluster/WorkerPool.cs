using System.Text.Json;
using Wrsn.Actors.Engine;
using Wrsn.Actors.Engine.Hosting;
using Wrsn.Actors.Model;
using Wrsn.Actors.Running;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Actors.Cluster;

/// <summary>Gives whole runs to workers, as a sweep does. Runs share nothing, so this needs no windows.</summary>
internal sealed class WorkerPool(Endpoint endpoint)
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, (string Worker, TaskCompletionSource<RanWhole> Answer)> running = [];
    private readonly Dictionary<string, string> lost = [];
    private int jobs;

    /// <summary>A worker's side of a job.</summary>
    public static RanWhole Do(RunWhole job)
    {
        try
        {
            var result = Runner.RunWithSeries(Scenario.Unpack(job.Scenario), new RunOptions { Threads = 1 });
            return new RanWhole(job.Job, result.Summary.ToJson(), result.Series, null);
        }
        catch (Exception error)
        {
            return new RanWhole(job.Job, null, [], error.Message);
        }
    }

    public RunResult Run(string worker, Scenario scenario)
    {
        var answer = new TaskCompletionSource<RanWhole>(TaskCreationOptions.RunContinuationsAsynchronously);
        int job;
        lock (gate)
        {
            running[job = ++jobs] = lost.TryGetValue(worker, out var reason) ? throw new HostLostException(reason) : (worker, answer);
        }

        endpoint.Send(worker, new RunWhole(job, scenario.Pack()));
        var ran = answer.Task.GetAwaiter().GetResult();
        return ran.Summary is { } summary
            ? new RunResult(JsonSerializer.Deserialize<Summary>(summary, Json.Compact)!, ran.Series)
            : throw new RunException(ran.Failure ?? "the run failed");
    }

    public void Accept(Received received)
    {
        lock (gate)
        {
            if (received.Content is RanWhole ran && running.Remove(ran.Job, out var job))
            {
                job.Answer.SetResult(ran);
            }
            else if (received.Content is PeerLost { Reason: var reason })
            {
                lost[received.Peer] = reason;
                foreach (var (number, (_, answer)) in running.Where(entry => entry.Value.Worker == received.Peer).ToArray())
                {
                    running.Remove(number);
                    answer.SetException(new HostLostException(reason));
                }
            }
        }
    }
}
