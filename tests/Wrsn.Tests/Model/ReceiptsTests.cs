namespace Wrsn.Tests.Model;

public sealed class ReceiptsTests
{
    [Fact]
    public void Data_that_comes_twice_is_admitted_once()
    {
        var (receipts, whole) = (new Receipts(), new Reading(0, 0, 100, Time.Zero));
        receipts.Admit(whole.Split(10).Tail.Split(10).Head);
        receipts.Admit(whole.Split(50).Tail.Split(20).Head);

        Assert.Equal([(0, 10), (20, 50), (70, 100)], receipts.Admit(whole).Select(part => (part.Offset, part.End)));
        Assert.Empty(receipts.Admit(whole));
    }

    [Fact]
    public void Each_reading_is_taken_once_in_any_order()
    {
        var (receipts, random) = (new Receipts(), new RandomNumbers(1, "arrivals"));
        HashSet<Reading> seen = [];
        for (var arrival = 0; arrival < 300; arrival++)
        {
            var reading = new Reading(random.Below(3), 10 * random.Below(40), 10, Time.Zero);

            Assert.Equal(seen.Add(reading) ? [reading] : [], receipts.Admit(reading));
        }
    }
}
