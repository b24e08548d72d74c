namespace Wrsn.Actors.Storage.Trace;

/// <summary>The rows of a table, and the bytes counted against its budget.</summary>
internal readonly record struct TableSize(long Rows, long Bytes);

/// <summary>A table's size budget. Rows are counted by their content, so every cut of a run stops at the same one.</summary>
internal sealed class Allowance(long budget, TableSize used)
{
    /// <summary>About what a row's numbers and SQLite's bookkeeping take.</summary>
    public const int BytesOfARow = 60;

    private volatile bool isSpent = used.Bytes > budget;

    public TableSize Used { get; private set; } = used;

    /// <summary>Whether a row was refused. Any thread may ask.</summary>
    public bool IsSpent => isSpent;

    /// <summary>Books a row with that much text, unless it or an earlier one did not fit.</summary>
    public bool Admit(int textBytes)
    {
        if (!isSpent)
        {
            var bytes = Used.Bytes + BytesOfARow + textBytes;
            isSpent = bytes > budget;
            Used = new TableSize(Used.Rows + (isSpent ? 0 : 1), bytes);
        }

        return !isSpent;
    }

    /// <summary>Gives up what is left.</summary>
    public void Forfeit() => (Used, isSpent) = (Used with { Bytes = budget + 1 }, true);
}

/// <summary>
/// A trace's budgets. One type of message, such as a solver's prices, often fills the first within seconds of a long run,
/// so the quieter types then go on with half as much again.
/// </summary>
internal sealed class Allowances(long budget, TracePosition used)
{
    /// <summary>Frames have as much as messages.</summary>
    public long FrameBytes => budget;

    public Allowance Messages { get; } = new(budget, used.Messages);

    public Allowance QuietMessages { get; } = new(budget / 2, used.QuietMessages);

    public Allowance Events { get; } = new(budget, used.Events);
}
