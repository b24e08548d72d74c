namespace Wrsn.Actors.Cluster;

/// <summary>Chooses whom to keep when some workers cannot hear each other.</summary>
internal static class Connectivity
{
    /// <summary>The search doubles with each step. Past this depth it drops the most cut-off worker without comparing.</summary>
    private const int MostBranchings = 12;

    /// <summary>The largest group in which all hear each other. Of equal groups, it prefers earlier members.</summary>
    public static List<T> LargestGroup<T>(List<T> members, Func<T, T, bool> areLinked)
        where T : class => Search(members, areLinked, MostBranchings);

    private static List<T> Search<T>(List<T> members, Func<T, T, bool> areLinked, int branchings)
        where T : class
    {
        bool IsCut(T one, T other) => one != other && !areLinked(one, other);
        var worst = Enumerable.Reverse(members).MaxBy(member => members.Count(other => IsCut(member, other)));
        if (worst is null || !members.Exists(other => IsCut(worst, other)))
        {
            return members;
        }

        // Either it goes, or all those that it cannot hear.
        var without = Search(members.FindAll(other => other != worst), areLinked, branchings - 1);
        var with = members.FindAll(other => !IsCut(worst, other));
        return branchings > 0 && with.Count > without.Count && Search(with, areLinked, branchings - 1) is var kept && kept.Count > without.Count
            ? kept
            : without;
    }
}
