using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using EmsNav.Unit.Hardware;

namespace EmsNav.Peripherals.Uplink;

/// <summary>The unit's network over real HTTP.</summary>
/// <param name="waits">
/// Whether to give the server real time to answer. A simulation that runs faster than real time needs this, or the unit
/// would time out on a healthy server. One that has stopped answering is given very little. No request is then held, since
/// that too would take real time.
/// </param>
/// <param name="root">The only certificate that an https server's may lead to. With none, the computer's own are trusted.</param>
public sealed class HttpNetwork(bool waits, X509Certificate2? root = null) : INetwork, INetworkLimits
{
    private const int MaxReplyBytes = 65_535;

    private static readonly HttpClient SharedClient = ClientTrusting(null);

    private readonly HttpClient _client = root is null ? SharedClient : ClientTrusting(root);
    private Task<(int Status, byte[] Body)> _exchange = Task.FromResult((-1, Array.Empty<byte>()));
    private bool _isAwaited;
    private volatile bool _isSilent;

    /// <summary>The constructor's choice, for a simulation that slows down to real time.</summary>
    public bool Waits { get; set; } = waits;

    public int MaxHoldMilliseconds => Waits ? 0 : int.MaxValue;

    public void Post(string url, byte[] body, int count)
    {
        _exchange = ExchangeAsync(url, body[..count]);
        _isAwaited = !Waits;
    }

    public int Poll(byte[] reply, out int count)
    {
        count = 0;
        if (!_isAwaited && !_exchange.Wait(_isSilent ? 100 : 8000))
        {
            _isSilent = true;
        }

        _isAwaited = true;
        if (!_exchange.IsCompleted)
        {
            return 0;
        }

        (int status, byte[] body) = _exchange.GetAwaiter().GetResult();
        if (Waits && status == (int)HttpStatusCode.TooManyRequests)
        {
            // The unit's back-off passes in no real time, and the server's patience returns only with real time.
            Thread.Sleep(250);
        }

        if (body.Length > reply.Length)
        {
            return -1;
        }

        body.CopyTo(reply, 0);
        count = body.Length;
        return status;
    }

    private static HttpClient ClientTrusting(X509Certificate2? root)
    {
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false };
        if (root is not null)
        {
            // As on the board, which has no way to learn of a revocation.
            handler.SslOptions.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { root },
                RevocationMode = X509RevocationMode.NoCheck,
            };
        }

        return new HttpClient(handler) { Timeout = TimeSpan.FromSeconds(30), MaxResponseContentBufferSize = MaxReplyBytes };
    }

    private async Task<(int Status, byte[] Body)> ExchangeAsync(string url, byte[] body)
    {
        try
        {
            using var content = new ByteArrayContent(body);
            content.Headers.ContentType = new MediaTypeHeaderValue("application/octet-stream");
            using HttpResponseMessage response = await _client.PostAsync(url, content).ConfigureAwait(false);
            _isSilent = false;
            return ((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false));
        }
        catch (Exception error) when (
            error is HttpRequestException or TaskCanceledException or UriFormatException or InvalidOperationException
                or NotSupportedException)
        {
            return (-1, []);
        }
    }
}
