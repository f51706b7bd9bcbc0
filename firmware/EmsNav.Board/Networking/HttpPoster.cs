using System;
using System.IO;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EmsNav.Unit.Names;

namespace EmsNav.Board.Networking;

/// <summary>Starts TLS on a connected socket, and checks that the certificate is the host's.</summary>
internal delegate Stream TlsStarter(Socket socket, string host);

/// <summary>HTTP POSTs over sockets of our own. Several threads may post at once.</summary>
/// <remarks>
/// nanoFramework's HTTP library is not used. It looks a name up in a call that stops every thread, and given an address in its
/// place it overwrites the Host header. It also leaks a socket at each failed handshake, and lets a collection close a
/// connection that is in use. A handshake stops every thread here too, so a TLS connection is kept for the next request.
/// </remarks>
internal sealed class HttpPoster(NameResolver names, TlsStarter startTls)
{
    /// <summary>Longer than the server holds a request.</summary>
    private const int TimeoutMilliseconds = 20_000;

    private readonly object _keptLock = new();
    private Connection? _kept;

    /// <summary>Waits for the reply, while other threads run. Throws if there is none.</summary>
    public HttpReply Post(string text, byte[] body)
    {
        var url = new HttpUrl(text);
        Connection connection = TakeKept(url) ?? Connect(url);
        Connection? unwanted = connection;
        try
        {
            byte[] request = RequestOf(url, body);
            connection.Stream!.Write(request, 0, request.Length);
            var reply = new HttpReply(connection.Stream);
            unwanted = url.IsSecure && reply.LeavesOpen ? SwapKept(connection) : connection;
            return reply;
        }
        finally
        {
            unwanted?.Close();
        }
    }

    /// <summary>The head and the body go in one write, and so usually in one packet.</summary>
    private static byte[] RequestOf(HttpUrl url, byte[] body)
    {
        byte[] head = Encoding.UTF8.GetBytes(
            "POST " + url.Path + " HTTP/1.1\r\nHost: " + url.Authority
            + "\r\nContent-Type: application/octet-stream\r\nContent-Length: " + body.Length.ToString()
            + (url.IsSecure ? "\r\n\r\n" : "\r\nConnection: close\r\n\r\n"));
        byte[] request = new byte[head.Length + body.Length];
        Array.Copy(head, request, head.Length);
        Array.Copy(body, 0, request, head.Length, body.Length);
        return request;
    }

    private Connection Connect(HttpUrl url)
    {
        IPAddress address = url.IsNumeric ? IPAddress.Parse(url.Host) : Resolve(url.Host);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        var connection = new Connection(socket, url.Authority);
        try
        {
            socket.ReceiveTimeout = TimeoutMilliseconds;
            socket.SendTimeout = TimeoutMilliseconds;
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
            socket.Connect(new IPEndPoint(address, url.Port));
            connection.Stream = url.IsSecure ? startTls(socket, url.Host) : new NetworkStream(socket);
            return connection;
        }
        catch (Exception)
        {
            connection.Close();
            throw;
        }
    }

    private IPAddress Resolve(string host)
    {
        lock (names)
        {
            return new IPAddress(names.Resolve(host) ?? throw new IOException());
        }
    }

    private Connection? TakeKept(HttpUrl url)
    {
        Connection? kept = SwapKept(null);
        if (kept != null && url.IsSecure && kept.IsOpenTo(url.Authority))
        {
            return kept;
        }

        kept?.Close();
        return null;
    }

    private Connection? SwapKept(Connection? next)
    {
        lock (_keptLock)
        {
            Connection? before = _kept;
            _kept = next;
            return before;
        }
    }

    private sealed class Connection(Socket socket, string authority)
    {
        public Stream? Stream { get; set; }

        /// <summary>An idle connection has something to read only when the server has closed it.</summary>
        public bool IsOpenTo(string wanted)
        {
            try
            {
                return wanted == authority && !socket.Poll(0, SelectMode.SelectRead);
            }
            catch (Exception)
            {
                return false;
            }
        }

        /// <summary>Never throws.</summary>
        public void Close()
        {
            try
            {
                using (socket)
                {
                    Stream?.Dispose();
                }
            }
            catch (Exception)
            {
                // The reply, if there was one, still stands.
            }
        }
    }
}
