using System;
using System.IO;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Names;
using EmsNav.Unit.Storage;
using nanoFramework.Networking;

namespace EmsNav.Board.Networking;

/// <summary>Wi-Fi to the vehicle's router. Joining and each exchange wait on threads of their own.</summary>
internal sealed class Network : INetwork
{
    private const int DnsPort = 53;
    private const int MaxRootBytes = 8192;
    private const int JoinMilliseconds = 30_000;

    /// <summary>
    /// Connecting has no timeout, so abandoned exchanges can linger, each with one of the few sockets. A held one does not: the
    /// server answers it as soon as the next arrives.
    /// </summary>
    private const int MaxExchanges = 3;

    private readonly Exchange?[] _exchanges = new Exchange?[MaxExchanges];
    private readonly HttpPoster _poster;
    private Exchange? _current;
    private X509Certificate? _root;
    private bool _hasJoined;

    public Network(IClock clock, IDigests digests) =>
        _poster = new HttpPoster(new NameResolver(new DnsSocket(NameServer), clock, digests), StartTls);

    /// <summary>
    /// Reads the server's root certificate, and starts to join the network. With no name, every exchange fails, and
    /// this may be called again once there is one.
    /// </summary>
    public void Start(string name, string password, ICard card)
    {
        _root = ReadRoot(card);
        if (name.Length > 0)
        {
            new Thread(() => Join(name, password)).Start();
        }
    }

    public void Post(string url, byte[] body, int count)
    {
        _current = null;
        for (int i = 0; i < MaxExchanges && _hasJoined && _current == null; i++)
        {
            if (_exchanges[i] is not { Status: Exchange.Pending })
            {
                _current = _exchanges[i] = TryStart(url, body, count);
            }
        }
    }

    public int Poll(byte[] reply, out int count)
    {
        count = 0;
        int status = _current == null ? Exchange.Failed : _current.Status;
        if (status <= 0)
        {
            return status;
        }

        byte[] body = _current!.Reply;
        if (body.Length > reply.Length)
        {
            return Exchange.Failed;
        }

        count = body.Length;
        Array.Copy(body, reply, count);
        return status;
    }

    /// <summary>
    /// Null if the card has no sound certificate. No https server is then trusted, unless the board has roots of its own.
    /// </summary>
    private static X509Certificate? ReadRoot(ICard card)
    {
        try
        {
            // The parser wants the text to end with a zero.
            byte[] buffer = new byte[MaxRootBytes];
            int count = card.Read(CardFiles.RootCertificate, 0, buffer, MaxRootBytes);
            byte[] text = new byte[count + 1];
            Array.Copy(buffer, text, count);
            return count == 0 ? null : new X509Certificate(text);
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>The name servers that DHCP last gave, in turn, or else the router. The first interface is the Wi-Fi's.</summary>
    private static IPEndPoint NameServer(int attempt)
    {
        NetworkInterface wifi = NetworkInterface.GetAllNetworkInterfaces()[0];
        string[] servers = wifi.IPv4DnsAddresses;
        string server = servers.Length == 0 ? wifi.IPv4GatewayAddress : servers[attempt % servers.Length];
        return new IPEndPoint(IPAddress.Parse(server), DnsPort);
    }

    private Stream StartTls(Socket socket, string host)
    {
        var stream = new SslStream(socket) { SslVerification = SslVerification.CertificateRequired };
        try
        {
            stream.AuthenticateAsClient(host, null, _root, SslProtocols.Tls12);
            return stream;
        }
        catch (Exception)
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Null if there is no memory for the exchange or its thread.</summary>
    private Exchange? TryStart(string url, byte[] body, int count)
    {
        try
        {
            return new Exchange(_poster, url, body, count);
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>The router may start after the unit. Once joined, the firmware rejoins by itself.</summary>
    private void Join(string name, string password)
    {
        while (!WifiNetworkHelper.ConnectDhcp(name, password, token: new CancellationTokenSource(JoinMilliseconds).Token))
        {
            Thread.Sleep(JoinMilliseconds / 6);
        }

        _hasJoined = true;
    }
}
