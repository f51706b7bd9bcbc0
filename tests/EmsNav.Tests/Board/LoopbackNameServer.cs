using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using EmsNav.Conformance.Driving;

namespace EmsNav.Tests.Board;

/// <summary>A name server on a free loopback port, which says that every name is 127.0.0.1 for five minutes.</summary>
internal sealed class LoopbackNameServer : IDisposable
{
    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0));

    public LoopbackNameServer() => new Thread(Serve) { IsBackground = true }.Start();

    public IPEndPoint EndPoint => (IPEndPoint)_socket.Client.LocalEndPoint;
    public ConcurrentQueue<byte[]> Queries { get; } = [];

    /// <summary>Is called before each reply, with the query and its sender. False leaves the query unanswered.</summary>
    public Func<byte[], IPEndPoint, bool> Answers { get; set; } = (_, _) => true;

    public static byte[] Reply(byte[] query, string address) =>
        StandInNameServer.Reply(query, 1, "c00c 0001 0001 0000012c 0004" + address);

    public void Dispose() => _socket.Dispose();

    private void Serve()
    {
        try
        {
            while (true)
            {
                IPEndPoint sender = null;
                byte[] query = _socket.Receive(ref sender);
                Queries.Enqueue(query);
                if (Answers(query, sender))
                {
                    _socket.Send(Reply(query, "7f000001"), sender);
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The test is over.
        }
    }
}
