using Wrsn.Actors.Devices;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Scenarios;

public class ProtocolReviewTests
{
    private static readonly ImmutableArray<string> Notices = Scenario.Parse("sensors: {count: 1}", new Careless())
        .Notices;

    [Fact]
    public void Static_fields_that_can_change_are_named_on_loading() => Assert.Equal(
        ["Sharer.Best", "Sharer.Counts", "Sharer.Seen", "Sharer.Tally", "Sharer.calls"],
        Notices.Where(notice => notice.Contains(" is static and can change", StringComparison.Ordinal))
            .Select(notice => notice.Split(' ')[0]).Order(StringComparer.Ordinal));

    [Fact]
    public void Every_member_that_a_message_cannot_hold_is_named_on_loading_with_its_fix()
    {
        var members = Notices.Where(notice => notice.StartsWith("Plan.", StringComparison.Ordinal)).ToArray();
        Assert.Equal(["Plan.Jobs", "Plan.Legs.Stops", "Plan.Due", "Plan.Tries"],
            members.Select(notice => notice.Split(' ')[0]));
        Assert.Equal("Plan.Jobs is of type List, which a message cannot hold; make it an ImmutableArray, "
            + "and fill that with [.. items].", members[0]);
        Assert.Equal(9, Notices.Length);
    }

    [Fact]
    public void Sending_such_a_message_names_the_member_too() => Assert.Contains(
        "Batch.Jobs is of type List", Assert.Throws<NotSupportedException>(() =>
            Actors.Model.PlainData.MessageTypes.Check(new Elsewhere.Batch([]))).Message);

    [Fact]
    public void The_messages_of_the_built_in_protocols_pass_the_same_review() =>
        Assert.Empty(Actors.Model.PlainData.MessageTypes.In(typeof(Message).Assembly)
            .SelectMany(MessageShape.Mistakes));

    private static class Elsewhere
    {
        public sealed record Batch(List<int> Jobs) : Message;
    }

    private sealed record Leg(Point[] Stops, string Name);

    private sealed record Plan(
        List<int> Jobs, ImmutableArray<Leg> Legs, DateTime Due, ImmutableArray<(int, Point?)> Fine) : Message
    {
        public int Tries { get; set; }
    }

    private sealed class Counter
    {
        public int Count { get; set; }
    }

    private sealed class Sharer : Sensor<ProtocolSettings>
    {
        public const int Limit = 3;
        public static readonly Time Period = Time.FromSeconds(1);
        public static readonly ImmutableArray<int> Table = [1, 2];
        public static readonly Chart Line = new("a", "x", "y");
        public static readonly List<int> Seen = [];
        public static readonly int[] Counts = [0];
        public static readonly Counter Tally = new();
        private static int calls;

        public static double Best { get; set; }

        protected override void OnMessage(Message message) => calls += Table.Count(item => item > 1);
    }

    private sealed class Careless : Protocol<ProtocolSettings>
    {
        public override string Name => "careless";

        protected override Sensor<ProtocolSettings> NewSensor(ProtocolSettings settings) => new Sharer();
    }
}
