using System.Net;
using System.Runtime.Serialization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Wrsn.Actors.Cluster;
using Wrsn.Actors.Scenarios;

namespace Wrsn.Tests.Cluster;

/// <summary>Who is let into a cluster. Everything here stays on loopback.</summary>
[Collection(nameof(Alone))]
public sealed class AdmissionTests : IDisposable
{
    private static readonly IPEndPoint Loopback = new(IPAddress.Loopback, 0);
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(2);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_different_build_is_refused_with_both_versions()
    {
        using var seed = new SeedNode(new SeedSettings(1, new(Loopback), Long));
        using var worker = new Worker(new(Loopback), build: "9.9.9+abc");

        var error = Assert.Throws<RunException>(() => worker.Serve(seed.Listening, Long));

        Assert.Contains($"the worker is build 9.9.9+abc and the seed is build {BuildId.Current}", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("another authority")]
    [InlineData("trusts the seed, but is not trusted")]
    [InlineData("none")]
    public void A_worker_without_the_right_certificate_never_joins(string has)
    {
        Array.ForEach(["ours", "theirs"], name => Certificates.Create(scratch.PathOf(name)));
        if (has.StartsWith("trusts", StringComparison.Ordinal))
        {
            File.Copy(scratch.PathOf("ours/ca.pem"), scratch.PathOf("theirs/ca.pem"), overwrite: true);
        }

        var ours = Certificates.Load(scratch.PathOf("ours"));
        using var seed = new SeedNode(new SeedSettings(1, new(Loopback, ours), Long));
        using var stranger = new Worker(new(Loopback, has == "none" ? null : Certificates.Load(scratch.PathOf("theirs"))));

        var error = Assert.Throws<RunException>(() => stranger.Serve(seed.Listening, TimeSpan.FromSeconds(3)));

        // The one place is still free, and the seed unharmed.
        Assert.Contains("certificates", error.Message, StringComparison.Ordinal);
        using var friend = new Worker(new(Loopback, ours));
        _ = Task.Factory.StartNew(() => friend.Serve(seed.Listening, Long), TaskCreationOptions.LongRunning);
        Assert.Equal(2, Wrsn.Actors.Running.Runner.Run(Scenario.Load("beacon", "protocol.rounds=1"), new() { Hosts = seed }).Execution.Nodes);
    }

    [Theory]
    [InlineData("root", "node,intermediate", true)]
    [InlineData("root,intermediate", "node", true)]
    [InlineData("intermediate", "node", true)]
    [InlineData("other", "node,intermediate,root", false)]
    [InlineData("forged", "node", false)]
    public void A_certificate_signed_through_an_intermediate_authority_counts(string authorities, string own, bool isTrusted)
    {
        var root = Issue("root", null);
        var intermediate = Issue("intermediate", root);
        var node = Issue("node", intermediate);
        Dictionary<string, X509Certificate2> all = new()
        {
            ["root"] = root,
            ["intermediate"] = intermediate,
            ["node"] = node,
            ["other"] = Issue("other", null),
            ["forged"] = Issue("intermediate", Issue("root", null)),
        };
        string Pem(string names) => string.Join('\n', names.Split(',').Select(name => all[name].ExportCertificatePem()));
        scratch.Write("ca.pem", Pem(authorities));
        scratch.Write("node.pem", Pem(own));
        scratch.Write("node.key", node.GetRSAPrivateKey().ExportPkcs8PrivateKeyPem());
        var tls = Certificates.Load(scratch.Root);

        Assert.Equal(isTrusted, tls.Trusts(node));
        if (isTrusted)
        {
            using var seed = new SeedNode(new SeedSettings(1, new(Loopback, tls), Long));
            using var worker = new Worker(new(Loopback, tls));
            _ = Task.Factory.StartNew(() => worker.Serve(seed.Listening, Long), TaskCreationOptions.LongRunning);
            Assert.Equal(2, Wrsn.Actors.Running.Runner.Run(Scenario.Load("beacon", "protocol.rounds=0"), new() { Hosts = seed }).Execution.Nodes);
        }
    }

    [Fact]
    public void A_time_out_says_how_many_are_missing()
    {
        var run = Cli.Run("run", "beacon", "--nodes", "3", "--listen", "127.0.0.1:0", "--join-timeout", "0.2 s", "--out", scratch.PathOf("run"));

        Assert.Equal(3, run.Status);
        Assert.Matches(@"2 of 2 workers did not join 127\.0\.0\.1:\d+ within 0\.2 s; none came", run.Error);
    }

    [Theory]
    [InlineData("--nodes 2 --listen 0.0.0.0:0", "needs mutual TLS")]
    [InlineData("--nodes 2 --listen 127.0.0.1", "expected HOST:PORT")]
    [InlineData("--nodes 2 --listen 127.0.0.1:0 --tls nowhere", "cannot load")]
    [InlineData("--nodes 0", "must be from 1")]
    public void Bad_cluster_options_are_refused_before_anything_is_made(string options, string said)
    {
        var run = Cli.Run(["run", "beacon", "--out", scratch.PathOf("run"), .. options.Split(' ')]);

        Assert.Equal(2, run.Status);
        Assert.Contains(said, run.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(scratch.PathOf("run")));
    }

    [Fact]
    public void A_port_in_use_is_bad_input()
    {
        using var taken = new Endpoint(new(Loopback), _ => { });

        Assert.Contains("cannot listen on", Assert.Throws<InputException>(() => new Endpoint(new(taken.Listening), _ => { })).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Akkas_serializers_that_make_any_named_type_are_gone(int identifier)
    {
        using var endpoint = new Endpoint(new(Loopback), _ => { });
        var bytes = """{"$type":"System.Text.StringBuilder, System.Private.CoreLib"}"""u8.ToArray();

        var error = Assert.Throws<SerializationException>(() => endpoint.ActorSystem.Serialization.Deserialize(bytes, identifier, typeof(object)));

        Assert.Contains("Only registered", error.GetBaseException().Message, StringComparison.Ordinal);
    }

    private static X509Certificate2 Issue(string name, X509Certificate2 issuer)
    {
        var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(name != "node", false, 0, critical: true));
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1, 2, 3]).CopyWithPrivateKey(key);
    }
}
