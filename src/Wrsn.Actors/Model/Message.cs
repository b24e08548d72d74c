namespace Wrsn.Actors.Model;

/// <summary>
/// Anything a device sends, sets as a timer or reports: an immutable record of plain data.
/// One that holds a <see cref="Reading"/> is a data message, as long on air as its readings. Any other is control.
/// </summary>
public abstract record Message
{
    /// <summary>A control message's length on air. By default it is the length of its fields in a compact encoding.</summary>
    protected virtual int? Bytes => null;

    internal int? DeclaredBytes => Bytes;

    /// <summary>The message that traces and faults go by: the one inside, if this is a header of a networking layer.</summary>
    internal virtual Message Innermost => this;
}

/// <summary>What networking layers say to each other, as opposed to what a protocol says through them.</summary>
internal abstract record Chatter : Message;
