using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Messages;

namespace EmsNav.FleetLoad;

/// <summary>
/// A made-up unit that always has a request open, each on a new connection as a modem would, and checks every receipt.
/// </summary>
internal sealed class LoadUnit(string callSign, byte[] key, int port, Stopwatch clock)
{
    private const int HoldMilliseconds = 18_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Sealer _sealer = new(PlatformCryptography.Instance, key);
    private readonly UnitState _state = new() { Abilities = Enum.GetValues<Ability>().Aggregate((some, more) => some | more) };
    private readonly List<Task<Receipt?>> _exchanges = [];
    private Task<Receipt?>? _held;
    private long _counter;

    /// <summary>For each report that was not to be held, from when it was due until its receipt was checked.</summary>
    public List<double> ReportMilliseconds { get; } = [];

    /// <summary>How late the load itself sent each report.</summary>
    public List<double> LateMilliseconds { get; } = [];

    /// <summary>When a job reached it.</summary>
    public TimeSpan? JobAt { get; private set; }
    public int Exchanges => _exchanges.Count;
    public int Failures => _exchanges.Count(exchange => exchange is { IsCompleted: true, Result: null });

    /// <summary>Takes any news until a position is due, and then sends that over the held request.</summary>
    public async Task ReportAsync(TimeSpan due, bool isPrompt)
    {
        await ListenAsync(due);
        LateMilliseconds.Add((clock.Elapsed - due).TotalMilliseconds);
        if (isPrompt)
        {
            Take(await Begin(hasPosition: true, holdMilliseconds: 0));
            ReportMilliseconds.Add((clock.Elapsed - due).TotalMilliseconds);
        }

        _held = Begin(hasPosition: !isPrompt, HoldMilliseconds);
    }

    public async Task ListenAsync(TimeSpan until)
    {
        var timeUp = Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, (until - clock.Elapsed).TotalMilliseconds)));
        while (_held is not null && await Task.WhenAny(timeUp, _held) == _held && await _held is Receipt receipt)
        {
            Take(receipt);
            _held = Begin(hasPosition: false, HoldMilliseconds);
        }

        await timeUp;
    }

    private void Take(Receipt? receipt)
    {
        _state.OrdersTag = receipt?.Orders?.Tag ?? _state.OrdersTag;
        if (receipt?.Job is Job job)
        {
            JobAt ??= clock.Elapsed;
            JobProgress current = _state.Current;
            (current.Id, current.Status) = (job.Id, CrewStatus.Mobile);
            (current.Revision, current.ReadRevision) = (job.Revision, job.Revision);
        }
    }

    private Task<Receipt?> Begin(bool hasPosition, int holdMilliseconds)
    {
        byte[] request = new byte[Envelope.BodyAt + UnitState.MaxFieldBytes + AvlsRecord.Size + CbcHmac.MaxAddedBytes];
        Envelope.WriteSender(request, callSign, boot: 1);
        request[Envelope.KindAt] = (byte)MessageKind.Report;
        Bytes.PutInt64(request, Envelope.CounterAt, ++_counter);
        (_state.HoldMilliseconds, _state.NewestNumber) = (holdMilliseconds, hasPosition ? _counter : _state.NewestNumber);
        int end = _state.WriteFields(request, Envelope.BodyAt);
        if (hasPosition)
        {
            new AvlsRecord
            {
                Number = _counter,
                UtcMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
                LatitudeE6 = Random.Shared.Next(51_300_000, 51_700_000),
                LongitudeE6 = Random.Shared.Next(-500_000, 300_000),
            }.Write(request, end);
            end += AvlsRecord.Size;
        }

        lock (_sealer)
        {
            request = request[.._sealer.Seal(request, end)];
        }

        _exchanges.Add(ExchangeAsync(request));
        return _exchanges[^1];
    }

    /// <summary>Null unless a true receipt comes back.</summary>
    private async Task<Receipt?> ExchangeAsync(byte[] request)
    {
        byte[] reply = await PostAsync(request);
        if (!Envelope.Answers(reply, reply.Length, request) || reply[Envelope.KindAt] != (int)MessageKind.Receipt)
        {
            return null;
        }

        lock (_sealer)
        {
            return _sealer.Open(reply, reply.Length) is > 0 and int end ? Receipt.Read(reply, Receipt.FieldsAt, end) : null;
        }
    }

    /// <summary>
    /// A bare socket, so that the load takes as little as it can of the processors that it shares with the server.
    /// On loopback, connecting and sending return at once.
    /// </summary>
    private async Task<byte[]> PostAsync(byte[] body)
    {
        using var timeout = new CancellationTokenSource(Patience);
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Connect(IPAddress.Loopback, port);
            string head =
                $"POST {Envelope.Path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n";
            socket.Send((byte[])[.. Encoding.ASCII.GetBytes(head), .. body]);
            await using var stream = new NetworkStream(socket);
            byte[] buffer = new byte[2048];
            int count = await stream.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, timeout.Token);
            return buffer.AsSpan().StartsWith("HTTP/1.1 200"u8) ? buffer[(buffer.AsSpan().IndexOf("\r\n\r\n"u8) + 4)..count] : [];
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            return [];
        }
    }
}
