using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EmsNav.Core.Wire;

namespace EmsNav.FleetLoad;

/// <summary>
/// A made-up unit that sends one signed position at a time, on a new connection as a modem would, and checks the receipt.
/// </summary>
internal sealed class LoadUnit(string callSign, byte[] key, int port)
{
    private readonly UnitState _state = new();
    private long _counter;

    /// <summary>Whether a true receipt came back.</summary>
    public async Task<bool> ReportAsync(CancellationToken timeout)
    {
        byte[] request = new byte[UnitState.RecordsAt + AvlsRecord.Size];
        Envelope.WriteSender(request, callSign, boot: 1);
        request[Envelope.KindAt] = (byte)MessageKind.Report;
        Bytes.PutInt64(request, Envelope.CounterAt, _state.NewestNumber = ++_counter);
        _state.Write(request, Envelope.BodyAt);
        new AvlsRecord
        {
            Number = _counter,
            UtcMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
            LatitudeE6 = Random.Shared.Next(51_300_000, 51_700_000),
            LongitudeE6 = Random.Shared.Next(-500_000, 300_000),
        }.Write(request, UnitState.RecordsAt);

        byte[] reply = await PostAsync([.. request, .. HMACSHA256.HashData(key, request)], timeout);
        int end = reply.Length - Envelope.SignatureBytes;
        if (!Envelope.Answers(reply, reply.Length, request) || reply[Envelope.KindAt] != (int)MessageKind.Receipt
            || !Bytes.HoldsDigest(reply, end, HMACSHA256.HashData(key, reply.AsSpan(0, end))))
        {
            return false;
        }

        _state.OrdersTag = end > Receipt.OrdersAt ? BitConverter.ToInt64(reply, Receipt.OrdersAt) : _state.OrdersTag;
        return true;
    }

    /// <summary>
    /// A bare socket, so that the load takes as little as it can of the processors that it shares with the server.
    /// </summary>
    private async Task<byte[]> PostAsync(byte[] body, CancellationToken timeout)
    {
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(IPAddress.Loopback, port, timeout);
            string head =
                $"POST {Envelope.Path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n";
            await socket.SendAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. body], timeout);
            await using var stream = new NetworkStream(socket);
            byte[] buffer = new byte[4096];
            int count = await stream.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, timeout);
            return buffer.AsSpan().StartsWith("HTTP/1.1 200"u8) ? buffer[(buffer.AsSpan().IndexOf("\r\n\r\n"u8) + 4)..count] : [];
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            return [];
        }
    }
}
