using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Ledgers;

namespace Wrsn.Tests.Engine;

public class EndRunHintTests
{
    [Theory]
    [InlineData(typeof(WithNestedTypes), false)]
    [InlineData(typeof(EndsInALambda), true)]
    [InlineData(typeof(Heir), true)]
    public void An_observer_may_declare_any_types_and_end_a_run_from_any_of_its_code(Type observer, bool endsRun) =>
        Assert.Equal(endsRun, EndRunHint.IsCalledBy(observer));

    internal class WithNestedTypes : Observer<WanderSettings>
    {
        internal enum Phase
        {
            Early,
        }

        protected override void OnFact(Observation seen)
        {
        }

        internal record struct Entry(Phase Phase);

        internal sealed class Variant : WithNestedTypes;
    }

    internal class EndsInALambda : Observer<WanderSettings>
    {
        protected override void OnFact(Observation seen) => new List<int> { 1 }.ForEach(index =>
        {
            if (index == seen.Device.Index)
            {
                EndRun();
            }
        });
    }

    internal sealed class Heir : EndsInALambda;
}
