using System.Net.Sockets;

namespace EmsNav.Peripherals.Receivers;

/// <summary>NMEA over TCP: from gpsd, which has to be asked for it, or from a vehicle's router, which just sends it.</summary>
internal sealed class NetworkSource(string name, string host, int port, bool isGpsd) : ReceiverSource(name)
{
    /// <summary>gpsd then passes on a receiver's own sentences, and makes some for one that speaks a binary protocol.</summary>
    private static readonly byte[] Watch = [.. """?WATCH={"enable":true,"nmea":true};"""u8, (byte)'\n'];

    internal override async Task ListenAsync(ReceiverSink sink, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            patience.CancelAfter(MaxSilence);
            await socket.ConnectAsync(host, port, patience.Token);
            if (isGpsd)
            {
                await socket.SendAsync(Watch, patience.Token);
            }

            byte[] buffer = new byte[4096];
            while (await socket.ReceiveAsync(buffer, patience.Token) is > 0 and int count)
            {
                await sink(buffer.AsMemory(0, count));
                patience.CancelAfter(MaxSilence);
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            // A pulled cable closes no connection.
            throw new IOException("It sends nothing.");
        }

        throw new IOException("It closed the connection.");
    }
}
