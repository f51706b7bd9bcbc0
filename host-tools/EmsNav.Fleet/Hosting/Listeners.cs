using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmsNav.Files.Input;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EmsNav.Fleet.Hosting;

/// <summary>
/// Where the server listens, and with what certificate. Nothing in the environment or a settings file can widen it.
/// </summary>
public sealed class Listeners
{
    public const int DefaultPort = 5080;

    private readonly Uri[] _urls;
    private readonly HttpsConnectionAdapterOptions? _https;

    public Listeners(FleetOptions options)
    {
        _https = options.CertificatePath is null ? null : LoadCertificate(options.CertificatePath, options);
        string[] urls = options.Urls?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
        string scheme = _https is null ? "http" : "https";
        _urls = urls.Length == 0 ? [new Uri($"{scheme}://127.0.0.1:{DefaultPort}")] : [.. urls.Select(Parse)];
        if (_urls.Any(IsHttps) != _https is not null)
        {
            throw new InputException(
                _https is null ? "An https URL needs --certificate." : "With --certificate, give an https URL.");
        }
    }

    /// <summary>Whether other machines can reach it.</summary>
    public bool IsExposed => _urls.Any(url => !url.IsLoopback);

    /// <summary>Whether other machines can reach it without TLS.</summary>
    public bool IsExposedInClear => _urls.Any(url => !IsHttps(url) && !url.IsLoopback);

    public void Configure(KestrelServerOptions kestrel)
    {
        foreach (Uri url in _urls)
        {
            void Secure(ListenOptions listen) => _ = IsHttps(url) ? listen.UseHttps(_https!) : listen;

            if (url.HostNameType == UriHostNameType.Dns && url.Port != 0)
            {
                kestrel.ListenLocalhost(url.Port, Secure);
            }
            else if (url.Host == "[::]")
            {
                kestrel.ListenAnyIP(url.Port, Secure);
            }
            else
            {
                kestrel.Listen(
                    url.HostNameType == UriHostNameType.Dns ? IPAddress.Loopback : IPAddress.Parse(url.Host), url.Port, Secure);
            }
        }
    }

    private static bool IsHttps(Uri url) => url.Scheme == Uri.UriSchemeHttps;

    /// <summary>Host names are refused because ASP.NET Core takes any of them to mean every interface.</summary>
    private static Uri Parse(string text) =>
        Uri.TryCreate(text.Replace("://*", "://[::]").Replace("://+", "://[::]"), UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/" }
        && (url.HostNameType is UriHostNameType.IPv4 or UriHostNameType.IPv6 || url.Host == "localhost")
            ? url
            : throw new InputException(
                $"Cannot listen on '{text}'. Give localhost, an IP address or *, as in http://127.0.0.1:{DefaultPort}.");

    private static HttpsConnectionAdapterOptions LoadCertificate(string path, FleetOptions options)
    {
        string text = InputFile.ReadText(path);
        try
        {
            X509Certificate2Collection chain = [];
            if (text.Contains("-----BEGIN", StringComparison.Ordinal))
            {
                string key = options.CertificateKeyPath is null ? text : InputFile.ReadText(options.CertificateKeyPath);
                using X509Certificate2 pair = options.CertificatePassword is null
                    ? X509Certificate2.CreateFromPem(text, key)
                    : X509Certificate2.CreateFromEncryptedPem(text, key, options.CertificatePassword);

                // Windows will not serve with a key that came straight from PEM.
                chain.Add(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null));
                chain.ImportFromPem(text);
            }
            else
            {
                chain = X509CertificateLoader.LoadPkcs12CollectionFromFile(path, options.CertificatePassword);
            }

            return new HttpsConnectionAdapterOptions
            {
                ServerCertificate = chain.FirstOrDefault(certificate => certificate.HasPrivateKey)
                    ?? throw new InputException($"The certificate {path} comes with no private key."),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot use the certificate {path}: {error.Message}", error);
        }
    }
}
