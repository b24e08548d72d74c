using System.Text.RegularExpressions;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>A simulator's script may place its nodes in any order, but its node 3 should be sensor-3.</summary>
internal static partial class NodeNames
{
    /// <summary>By the name in the first cell: each array as it first appears, and within one by the index.</summary>
    public static List<Row> InOrder(IEnumerable<Row> rows) =>
    [
        .. rows.Select(row => (Row: row, Index: Index().Match(row[0])))
            .GroupBy(node => node.Index.Success ? node.Row[0][..node.Index.Index] : node.Row[0])
            .SelectMany(array => array.OrderBy(node => Numerals.Plain(node.Index.Value)))
            .Select(node => node.Row),
    ];

    [GeneratedRegex(@"[0-9]{1,9}(?=[)\]]?$)")]
    private static partial Regex Index();
}
