using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Uplink;

/// <summary>
/// Encrypts requests to an EmsNav server with the unit's key, and lets through only that server's reply to the latest.
/// </summary>
/// <remarks>It has no way to send or to take plain text, so nothing that a server or a stranger says can talk it down.</remarks>
internal sealed class SealedChannel
{
    /// <summary>Keeps a batch to about a fifth of a modelled second on a board with no AES of its own.</summary>
    private const int MaxSoftwareRecords = 12;

    /// <summary>Such a board takes this many steps for each byte, and so decrypts only so many bytes in a tick.</summary>
    private const int SoftwareByteSteps = 170;
    private const int SoftwareSliceBytes = 512;

    private readonly INetwork _network;
    private readonly Sealer _sealer;
    private readonly string _url;
    private readonly bool _isNative;

    // Not kept over a reboot: the server says where to go on from.
    private long _counter;

    // Of the reply to the latest request: how many bytes have been decrypted, and where its body ends.
    private int _decrypted;
    private int _bodyEnd;

    /// <summary>An estimate of the steps that the cipher took in the last call.</summary>
    public int Steps;

    public SealedChannel(INetwork network, IDigests digests, string serverUrl, string callSign, byte[] key, long boot)
    {
        var cryptography = new BoardCryptography(digests);
        _network = network;
        _sealer = new Sealer(cryptography, key);
        _url = serverUrl.TrimEnd('/') + Envelope.Path;
        _isNative = cryptography.IsNative;
        MaxRecords = _isNative ? UnitState.MaxSealedRecords : MaxSoftwareRecords;
        Envelope.WriteSender(Request, callSign, boot);
    }

    /// <summary>The caller writes a request's body here, from <see cref="Envelope.BodyAt"/>. Sending spoils it.</summary>
    public byte[] Request { get; } = new byte[Envelope.MaxRequestBytes];

    /// <summary>The most records that one report should carry.</summary>
    public int MaxRecords { get; }

    public void Send(MessageKind kind, int bodyEnd)
    {
        byte[] request = Request;
        request[Envelope.KindAt] = (byte)kind;
        Bytes.PutInt64(request, Envelope.CounterAt, ++_counter);
        _decrypted = 0;
        _bodyEnd = CbcHmac.Unfinished;
        Steps = _isNative ? 0 : (bodyEnd - Envelope.BodyAt) * SoftwareByteSteps;
        _network.Post(_url, request, _sealer.Seal(request, bodyEnd));
    }

    /// <summary>Decrypts as much of a reply as a tick has room for. Returns true once there is no more to do.</summary>
    public bool Decrypt(byte[] reply, int count)
    {
        Steps = 0;
        if (_bodyEnd == CbcHmac.Unfinished)
        {
            int done = _decrypted;
            _bodyEnd = Envelope.Answers(reply, count, Request)
                ? _sealer.Open(reply, count, _isNative ? count : SoftwareSliceBytes, ref done)
                : 0;
            Steps = _isNative ? 0 : (done - _decrypted) * SoftwareByteSteps;
            _decrypted = done;
        }

        return _bodyEnd != CbcHmac.Unfinished;
    }

    /// <summary>
    /// Returns where the body of a decrypted reply ends, or 0 if it is not true. One that calls the counter stale puts it right.
    /// </summary>
    public int Open(byte[] reply)
    {
        int bodyEnd = _bodyEnd;
        if (bodyEnd != 0 && reply[Envelope.KindAt] == (int)MessageKind.Stale)
        {
            _counter = BitConverter.ToInt64(reply, Envelope.BodyAt);
        }

        return bodyEnd;
    }
}
