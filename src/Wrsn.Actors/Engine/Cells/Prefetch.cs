using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Wrsn.Actors.Engine.Cells;

/// <summary>
/// In a large network a delivery mostly waits for memory: the body, the actor's objects and the device, one after another.
/// Asking for those of all a broadcast's hearers at once lets the waits overlap. It is a hint, so a stale address does no harm.
/// </summary>
internal static class Prefetch
{
    private const int LineBytes = 64;
    private const int BodyLines = 6;

    /// <summary>Akka makes an actor's reference, cell and instance one after another, so they lie together.</summary>
    private const int ActorLines = 11;

    public static void Bodies(Body[] bodies, List<int> indexes)
    {
        foreach (var index in indexes)
        {
            Lines(bodies[index], BodyLines);
        }

        foreach (var index in indexes)
        {
            Lines(bodies[index].Device, 1);
            Lines(bodies[index].Actor, ActorLines);
        }
    }

    private static unsafe void Lines(object start, int count)
    {
        for (var line = 0; Sse.IsSupported && line < count; line++)
        {
            Sse.Prefetch0((byte*)Unsafe.As<object, nint>(ref start) + (line * LineBytes));
        }
    }
}
