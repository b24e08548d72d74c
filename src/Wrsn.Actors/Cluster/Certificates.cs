using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Cluster;

/// <summary>What a process needs for mutual TLS: its own certificate, and the authority that every peer's must come from.</summary>
internal sealed class Certificates
{
    private const string AuthorityFile = "ca.pem";
    private const string CertificateFile = "node.pem";
    private const string KeyFile = "node.key";

    private readonly X509Certificate2Collection authorities = [];

    /// <summary>The certificates after the first in the node's own file. Akka's transport sends a peer only the first.</summary>
    private readonly X509Certificate2Collection intermediates = [];
    private readonly X509Certificate2 own;

    private Certificates(string folder)
    {
        using var pair = X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

        // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
        own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        intermediates.ImportFromPemFile(Path.Combine(folder, CertificateFile));
        intermediates.RemoveAt(0);
        authorities.ImportFromPemFile(Path.Combine(folder, AuthorityFile));
        if (authorities.Count == 0)
        {
            authorities.Add(X509CertificateLoader.LoadCertificateFromFile(Path.Combine(folder, AuthorityFile)));
        }
    }

    /// <summary>Makes an authority and one certificate for all processes. The authority's key is not kept, so it can sign no other.</summary>
    public static void Create(string folder)
    {
        if (new[] { AuthorityFile, CertificateFile, KeyFile }.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InputException($"{existing} already exists; choose another folder");
        }

        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(5));
        using var authorityKey = RSA.Create(3072);
        var authorityRequest = new CertificateRequest($"CN=Wrsn cluster {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        authorityRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var authority = authorityRequest.CreateSelfSigned(from, to);

        using var key = RSA.Create(3072);
        var request = new CertificateRequest("CN=Wrsn node", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")], critical: false));
        using var certificate = request.Create(authority, from, to, RandomNumberGenerator.GetBytes(12));

        Directory.CreateDirectory(folder);
        var secret = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            secret.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var keyFile = new StreamWriter(Path.Combine(folder, KeyFile), secret);
        keyFile.WriteLine(key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem() + "\n");
        File.WriteAllText(Path.Combine(folder, CertificateFile), certificate.ExportCertificatePem() + "\n");
    }

    public static Certificates Load(string folder)
    {
        try
        {
            return new Certificates(folder);
        }
        catch (Exception error) when (error is IOException or CryptographicException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--tls: cannot load {AuthorityFile}, {CertificateFile} and {KeyFile} from {folder}: {error.Message} 'wrsn certs' makes them.");
        }
    }

    public DotNettySslSetup ToSetup() =>
        new(own, suppressValidation: false, requireMutualAuthentication: true, (peer, sent, _, _, _) => Trusts(peer, sent));

    /// <summary>Whether a valid chain leads from a certificate to one in the authority's file. The machine's own list counts for nothing.</summary>
    internal bool Trusts(X509Certificate2? peer, X509Chain? sent = null)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;

        // The file may hold an intermediate authority without the root above it, which leaves the chain open at the top.
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        return peer is not null
            && chain.Build(peer)
            && chain.ChainElements.Any(link => authorities.Any(known => known.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span)));
    }
}
