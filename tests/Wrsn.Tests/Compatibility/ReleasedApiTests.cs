using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Compatibility;

/// <summary>The build compares the public API with PublicAPI.Shipped.txt. These tests close the ways round that.</summary>
public class ReleasedApiTests
{
    [Fact]
    public void The_list_of_released_members_is_that_of_the_release()
    {
        var shipped = File.ReadAllText(Repository.PathOf("src/Wrsn.Actors/PublicAPI.Shipped.txt")).ReplaceLineEndings("\n");
        var unshipped = File.ReadAllText(Repository.PathOf("src/Wrsn.Actors/PublicAPI.Unshipped.txt"));

        Assert.StartsWith("436ffbf3849ac7918c47b05e10e3593e", Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(shipped))), StringComparison.Ordinal);
        Assert.DoesNotContain("*REMOVED*", unshipped, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_protocol_written_for_the_release_gives_what_the_release_gave(int hosts)
    {
        var released = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/UserProtocols/ferry.json"))).AsObject();
        var assembly = typeof(Released.FerryProtocol).Assembly.Location;

        var now = JsonNode.Parse(Lab.Run(Scenario.Parse($"protocol: {{name: ferry, assembly: '{assembly}'}}"), hosts).ToJson());

        Assert.All(released.Where(field => field.Key != "metrics"), field => AssertSame(field, now));
        Assert.All(released["metrics"].AsObject(), metric => AssertSame(metric, now["metrics"]));
    }

    private static void AssertSame(KeyValuePair<string, JsonNode> then, JsonNode now) =>
        Assert.Equal($"{then.Key}: {then.Value?.ToJsonString()}", $"{then.Key}: {now[then.Key]?.ToJsonString()}");
}
