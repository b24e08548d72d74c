namespace Wrsn.Actors.Cluster;

/// <summary>A worker as the seed node knows it.</summary>
internal sealed class Member(string address, Hello hello, Offer offer)
{
    public string Address => address;

    public int ProcessId => hello.ProcessId;

    public int Cores => hello.Threads;

    public Offer Offer => offer;

    /// <summary>Null until it has answered its first member list.</summary>
    public HashSet<string>? Hears { get; set; }

    public bool IsLeaving { get; set; }

    public static string Describe(string address, Hello hello) => $"{Endpoint.Short(address)} (process {hello.ProcessId})";

    public bool IsLinkedWith(Member other) => Hears?.Contains(other.Address) == true && other.Hears?.Contains(address) == true;

    public override string ToString() => Describe(address, hello);
}
