using System.Text.RegularExpressions;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads start positions from an ns-2 script or movement file, such as <c>$node_(0) set X_ 10.0</c>.</summary>
internal static partial class Ns2
{
    public static bool Recognises(DataFile file) =>
        file.Text.Contains('$') && file.Lines().Any(line => line.Text[0] != '#' && Assignment().IsMatch(line.Text));

    public static PositionTable Read(DataFile file)
    {
        var nodes = new OrderedDictionary<string, Row>();
        var moves = 0;
        foreach (var (line, text) in file.Lines().Where(line => line.Text[0] != '#'))
        {
            var isLater = Scheduled().Match(text) is { Success: true } at
                && Numerals.Plain(at.Groups[1].Value) is not 0;
            var assignments = Assignment().Matches(text);
            moves += text.Contains("setdest", StringComparison.Ordinal) || (isLater && assignments.Count > 0) ? 1 : 0;
            foreach (var assignment in assignments.Where(_ => !isLater))
            {
                var (node, value) = (assignment.Groups["node"].Value, assignment.Groups["value"].Value);
                if (node.Contains('$') || value.AsSpan().ContainsAny('$', '['))
                {
                    throw file.Error(line, "this ns-2 script computes its positions, and Tcl is not run; "
                        + "have it print them as a table of x and y");
                }

                nodes.TryAdd(node, new Row(line, [node, "", ""]));
                nodes[node].Cells[assignment.Groups["axis"].Value is "X" or "x" ? 1 : 2] = value;
            }

            if (nodes.Count > Limits.Values)
            {
                throw file.Error(line, $"it has more than the limit of {Limits.Values} nodes");
            }
        }

        if (moves > 0)
        {
            file.Notice($"only start positions are read, not its {DataFile.Count(moves, "movement")}");
        }

        return new PositionTable(["id", "x (m)", "y (m)"], NodeNames.InOrder(nodes.Values));
    }

    [GeneratedRegex("""\$(?<node>[\w(){}$]{1,80})\s+set\s+(?<axis>[XY])_\s+(?<value>[^\s;"]+)""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^\$\w+\s+at\s+(\S+)", RegexOptions.IgnoreCase)]
    private static partial Regex Scheduled();
}
