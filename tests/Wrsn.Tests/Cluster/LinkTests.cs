using Wrsn.Actors.Cluster;

namespace Wrsn.Tests.Cluster;

public class LinkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Messages_come_once_and_in_order_through_loss_copies_and_overtaking(int seed)
    {
        var random = new RandomNumbers(seed, "link");
        List<(Frame Frame, int To)> wire = [];
        List<Message> heard = [];
        Link[] ends = [new("a", 1, frame => wire.Add((frame, 1)), _ => { }), new("b", 2, frame => wire.Add((frame, 0)), heard.Add)];
        Message[] sent = [.. Enumerable.Range(0, 60).Select(index => new Dismiss($"{index}" + new string('x', random.Below(300_000))))];

        for (var second = 0; second < 300; second++)
        {
            Array.ForEach(sent.Skip(3 * second).Take(3).ToArray(), ends[0].Send);
            Array.ForEach(ends, end => end.Pulse());
            while (wire.Count > 0)
            {
                var place = random.Below(wire.Count);
                var (frame, to) = wire[place];
                wire.RemoveAt(place);
                for (var copies = random.Below(3); copies > 0; copies--)
                {
                    ends[to].Accept(frame);
                }
            }
        }

        Assert.Equal(sent, heard);
    }

    [Fact]
    public void A_new_process_at_an_old_address_starts_afresh_and_gets_nothing_that_was_meant_for_the_old()
    {
        Link worker = null;
        List<Message> atSeed = [], atWorker = [];
        List<Frame> toWorker = [];
        var seed = new Link("seed", 1, toWorker.Add, atSeed.Add);
        worker = new Link("worker", 2, seed.Accept, _ => { });
        worker.Send(new Dismiss("first"));
        seed.Send(new Dismiss("for the first"));

        worker = new Link("worker", 3, seed.Accept, atWorker.Add);
        worker.Send(new Dismiss("second"));
        seed.Send(new Dismiss("for the second"));
        Array.ForEach([.. toWorker], worker.Accept);

        Assert.Equal([new Dismiss("first"), new PeerReplaced(), new Dismiss("second")], atSeed);
        Assert.Equal([new Dismiss("for the second")], atWorker);
    }

    [Fact]
    public void The_fewest_workers_go_in_any_partition_of_up_to_eight()
    {
        var random = new RandomNumbers(1, "partitions");
        for (var trial = 0; trial < 300; trial++)
        {
            List<string> workers = [.. Enumerable.Range(0, 2 + random.Below(7)).Select(index => $"{index}")];
            var share = random.Uniform();
            var cut = workers.SelectMany(one => workers.Select(other => one + other)).Where(_ => random.Uniform() < share / 2).ToHashSet();
            bool AreLinked(string one, string other) => !cut.Contains(one + other) && !cut.Contains(other + one);
            bool IsWhole(List<string> group) => group.TrueForAll(one => group.TrueForAll(other => one == other || AreLinked(one, other)));
            var most = Enumerable.Range(0, 1 << workers.Count)
                .Select(mask => workers.Where((_, index) => (mask >> index) % 2 == 1).ToList()).Where(IsWhole).Max(group => group.Count);

            var kept = Connectivity.LargestGroup(workers, AreLinked);

            Assert.True(IsWhole(kept));
            Assert.Equal(most, kept.Count);
        }
    }
}
