using System;
using System.Net;
using System.Net.Sockets;
using EmsNav.Unit.Names;

namespace EmsNav.Board.Networking;

/// <summary>Says which name server an attempt goes to. It may throw if there is none.</summary>
internal delegate IPEndPoint NameServerChoice(int attempt);

/// <summary>A UDP socket that is connected to one name server, and so hears from no other.</summary>
internal sealed class DnsSocket(NameServerChoice serverFor) : IDnsSocket, IDisposable
{
    /// <summary>The most that a reply may hold, when its query does not offer more room.</summary>
    private const int MaxReplyBytes = 512;

    private Socket? _socket;

    public void Send(byte[] query, int attempt)
    {
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        _socket.Connect(serverFor(attempt));
        _socket.Send(query);
    }

    public byte[]? Receive(int waitMilliseconds)
    {
        if (!_socket!.Poll(waitMilliseconds * 1000, SelectMode.SelectRead))
        {
            return null;
        }

        byte[] buffer = new byte[MaxReplyBytes];
        _socket.ReceiveTimeout = waitMilliseconds;
        byte[] datagram = new byte[_socket.Receive(buffer)];
        Array.Copy(buffer, datagram, datagram.Length);
        return datagram;
    }

    public void Dispose() => Close();

    public void Close()
    {
        try
        {
            _socket?.Close();
        }
        catch (Exception)
        {
            // There is nothing more to do with it.
        }

        _socket = null;
    }
}
