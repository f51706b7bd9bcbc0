using System.Security.Cryptography;
using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Peripherals.Uplink;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Uplink;

namespace EmsNav.Simulator.Trials;

/// <summary>Stands in for the network and the fleet server, to send one unit closures, a job and a graph.</summary>
/// <remarks>It uses Core's codecs, so it works only in <see cref="Answer"/>, which is called between measured ticks.</remarks>
internal sealed class TrialServer(DateTimeOffset start) : INetwork
{
    private static readonly byte[] Key = new byte[Envelope.KeyBytes];

    private readonly Sealer _sealer = new(new BoardCryptography(new DesktopDigests()), Key);
    private byte[]? _posted;
    private byte[]? _reply;
    private byte[] _request = [];
    private long _heldUntil = long.MaxValue;
    private byte[] _orders = [];
    private byte[] _job = [];
    private byte[] _graph = [];
    private Closure[] _closures = [];

    /// <summary>The settings of a unit that reports to it.</summary>
    public static string Settings =>
        $"callsign = A101\nutc_offset = 0\nserver = http://trial.invalid\nkey = {Convert.ToHexString(Key)}\n";

    /// <summary>Replaces all the closures.</summary>
    public void Close(Closure[] closures)
    {
        _closures = closures;
        byte[] body =
        [
            .. _graph.Length == 0 ? [] : Field(
                Fields.GraphOffer, Numbers(1, BitConverter.ToInt32(_graph, Pages.GraphIdAt), _graph.Length / Pages.SectorBytes)),
            .. closures.SelectMany(closure => Field(Fields.Closure,
            [
                .. Numbers(closure.LatitudeE6, closure.LongitudeE6), .. BitConverter.GetBytes((short)closure.HeadingDegrees),
                (byte)(closure.IsObstruction ? 1 : 0), .. BitConverter.GetBytes(1L), .. BitConverter.GetBytes(long.MaxValue),
                .. closure.IsStretch ? Numbers(closure.EndLatitudeE6, closure.EndLongitudeE6) : [],
            ])),
        ];
        _orders = Field(Fields.Orders, [.. SHA256.HashData(body)[..Orders.TagBytes], .. body]);
    }

    public void Offer(byte[] graph)
    {
        _graph = graph;
        Close(_closures);
    }

    public void Send(Point target, string notes, long elapsedMilliseconds) => _job = Field(Fields.Job,
    [
        .. Field(Fields.JobIdentity, [.. Numbers(1), .. TimeAt(elapsedMilliseconds), .. BitConverter.GetBytes(1L)]),
        .. Field(Fields.JobPlace, Numbers(target.LatitudeE6, target.LongitudeE6)),
        .. Field(Fields.JobNotes, Encoding.UTF8.GetBytes(notes)),
    ]);

    /// <summary>Answers the last request, unless it is a report that may be held and there is no news.</summary>
    public void Answer(long elapsedMilliseconds)
    {
        if (_posted is byte[] message)
        {
            _posted = null;
            _request = message[.._sealer.Open(message, message.Length)];
            var state = new UnitState();
            bool isReport = _request[Envelope.KindAt] == (int)MessageKind.Report;
            _heldUntil = isReport && state.ReadFields(_request, Envelope.BodyAt, _request.Length) > 0
                ? elapsedMilliseconds + state.HoldMilliseconds
                : 0;
        }

        if (_heldUntil != long.MaxValue && (elapsedMilliseconds >= _heldUntil || _orders.Length + _job.Length > 0))
        {
            _heldUntil = long.MaxValue;
            _reply = (MessageKind)_request[Envelope.KindAt] switch
            {
                MessageKind.Report => MakeReceipt(elapsedMilliseconds),
                MessageKind.ManifestRequest => MakeManifest(),
                _ => ChunkOf(ChunkAskedFor()),
            };
        }
    }

    void INetwork.Post(string url, byte[] body, int count) => (_posted, _reply) = (body[..count], null);

    int INetwork.Poll(byte[] reply, out int count)
    {
        _reply?.CopyTo(reply, 0);
        count = _reply?.Length ?? 0;
        return _reply == null ? 0 : 200;
    }

    private static byte[] Numbers(params int[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    private static byte[] Field(int id, byte[] value) => [(byte)id, .. BitConverter.GetBytes((ushort)value.Length), .. value];

    private byte[] TimeAt(long elapsedMilliseconds) =>
        BitConverter.GetBytes(start.ToUnixTimeMilliseconds() + elapsedMilliseconds);

    private byte[] MakeReceipt(long elapsedMilliseconds)
    {
        int recordsAt = new UnitState().ReadFields(_request, Envelope.BodyAt, _request.Length);
        int records = (_request.Length - recordsAt) / AvlsRecord.Size;
        byte[] lastNumber = records == 0 ? new byte[sizeof(long)] : _request[^AvlsRecord.Size..][..sizeof(long)];
        byte[] body = [.. TimeAt(elapsedMilliseconds), .. lastNumber, (byte)records, .. _orders, .. _job];
        (_orders, _job) = ([], []);
        return Seal(MessageKind.Receipt, body);
    }

    private byte[] MakeManifest()
    {
        int first = ChunkAskedFor() / Chunks.PerManifestPage * Chunks.PerManifestPage;
        int count = Math.Min(Chunks.PerManifestPage, Chunks.Count(_graph.Length / Pages.SectorBytes) - first);
        int graphId = BitConverter.ToInt32(_graph, Pages.GraphIdAt);
        return Seal(
            MessageKind.Manifest,
            [.. Enumerable.Range(first, count).SelectMany(i => HMACSHA256.HashData(Numbers(graphId, i), ChunkOf(i)))]);
    }

    private int ChunkAskedFor() => BitConverter.ToInt32(_request, Envelope.BodyAt + sizeof(int));

    private byte[] ChunkOf(int index) => _graph[(index * Chunks.Size)..Math.Min(_graph.Length, (index + 1) * Chunks.Size)];

    private byte[] Seal(MessageKind kind, byte[] body)
    {
        byte[] message = [.. _request[..Envelope.BodyAt], .. body, .. new byte[CbcHmac.MaxAddedBytes]];
        message[Envelope.KindAt] = (byte)kind;
        return message[.._sealer.Seal(message, Envelope.BodyAt + body.Length)];
    }
}
