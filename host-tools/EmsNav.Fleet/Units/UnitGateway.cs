using System.Net;
using System.Security.Cryptography;
using System.Text;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Updates;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Units;

/// <summary>What a unit is told: an HTTP status and a body.</summary>
internal readonly record struct UnitReply(HttpStatusCode Status, byte[] Body)
{
    public static UnitReply Refusal(HttpStatusCode status) => new(status, []);
}

/// <summary>Answers units' messages. Nothing is written for one until its signature, freshness and rate have passed.</summary>
internal sealed partial class UnitGateway(
    Roster roster, WriteQueue writes, GraphShelf shelf, TimeProvider time, ILogger<UnitGateway> log)
{
    /// <summary>
    /// A restarted unit leaps this far, past any request from before that never arrived and might yet be replayed.
    /// </summary>
    private const long CounterLeap = 1 << 24;

    private readonly OrdersWriter _orders = new();

    public async Task<UnitReply> AnswerAsync(byte[] request)
    {
        int bodyEnd = request.Length - Envelope.SignatureBytes;
        if (!IsWellFormed(request, bodyEnd))
        {
            return UnitReply.Refusal(HttpStatusCode.BadRequest);
        }

        long nowMs = time.NowMs();
        FleetUnit? unit =
            roster.Find(Encoding.Latin1.GetString(request, Envelope.CallSignAt, Envelope.CallSignBytes).TrimEnd('\0'));
        if (unit is null)
        {
            return UnitReply.Refusal(HttpStatusCode.Unauthorized);
        }

        byte[]? key;
        Task<byte[]>? receipt = null;
        lock (unit.Gate)
        {
            key = unit.Key;
            if (key is null
                || !CryptographicOperations.FixedTimeEquals(
                    HMACSHA256.HashData(key, request.AsSpan(0, bodyEnd)), request.AsSpan(bodyEnd)))
            {
                return Refuse(unit, nowMs, HttpStatusCode.Unauthorized,
                    key is null ? "its key is revoked" : "it is not signed with its key");
            }

            long counter = BitConverter.ToInt64(request, Envelope.CounterAt);
            if (counter <= unit.Counter)
            {
                return Signed(request, key, MessageKind.Stale, BitConverter.GetBytes(unit.Counter + CounterLeap));
            }

            // Only now is the allowance touched, so that nobody else can use it up by forging or replaying.
            unit.Counter = counter;
            if (!unit.Allowance.TryTake(nowMs))
            {
                return Refuse(unit, nowMs, HttpStatusCode.TooManyRequests, "it is calling too often");
            }

            if (request[Envelope.KindAt] == (int)MessageKind.Report)
            {
                receipt = writes.WriteAsync(db => TakeReport(db, unit, counter, request, nowMs));
            }
        }

        try
        {
            return receipt is null ? Download(request, key) : Signed(request, key, MessageKind.Receipt, await receipt);
        }
        catch (Exception error) when (error is SqliteException or IOException)
        {
            lock (unit.Gate)
            {
                return Refuse(unit, nowMs, HttpStatusCode.ServiceUnavailable, error.Message);
            }
        }
    }

    private static bool IsWellFormed(byte[] request, int bodyEnd) =>
        bodyEnd >= Envelope.BodyAt && request.Length <= Envelope.MaxRequestBytes && request[0] == Envelope.Version
        && (MessageKind)request[Envelope.KindAt] switch
        {
            MessageKind.Report => bodyEnd >= UnitState.RecordsAt && (bodyEnd - UnitState.RecordsAt) % AvlsRecord.Size == 0,
            MessageKind.ManifestRequest or MessageKind.ChunkRequest => bodyEnd == Envelope.BodyAt + Chunks.NameBytes,
            _ => false,
        };

    private static UnitReply Signed(byte[] request, byte[] key, MessageKind kind, byte[] body)
    {
        byte[] reply = [.. request.AsSpan(0, Envelope.BodyAt), .. body];
        reply[Envelope.KindAt] = (byte)kind;
        return new UnitReply(HttpStatusCode.OK, [.. reply, .. HMACSHA256.HashData(key, reply)]);
    }

    /// <summary>Stores a report and returns the body of its receipt.</summary>
    private byte[] TakeReport(SqliteConnection db, FleetUnit unit, long counter, byte[] request, long nowMs)
    {
        var state = new UnitState();
        state.Read(request, Envelope.BodyAt);
        var records = new AvlsRecord[(request.Length - Envelope.SignatureBytes - UnitState.RecordsAt) / AvlsRecord.Size];
        for (int i = 0; i < records.Length; i++)
        {
            records[i] = new AvlsRecord();
            records[i].Read(request, UnitState.RecordsAt + (i * AvlsRecord.Size));
        }

        var contact = new Contact(nowMs, state, NewestPosition(records, state, unit.Contact?.Position));
        db.StoreRecords(unit.Id, records, nowMs);
        db.StoreContact(unit.Id, counter, contact);
        unit.Contact = contact;
        return
        [
            .. BitConverter.GetBytes(nowMs),
            .. BitConverter.GetBytes(records.Length == 0 ? 0 : records[^1].Number),
            (byte)records.Length,
            .. _orders.ChangedOrders(db, unit, contact),
        ];
    }

    /// <summary>
    /// The unit's word on which is newest beats the times, or one fix dated in the future would pin it on the map.
    /// </summary>
    private static AvlsRecord? NewestPosition(AvlsRecord[] records, UnitState state, AvlsRecord? known)
    {
        AvlsRecord[] sound = [.. records.Where(record => !record.IsStatusChange && ReportTables.FaultOf(record) is null)];
        if (state.NewestNumber == 0)
        {
            return sound.Append(known).MaxBy(record => record?.UtcMilliseconds);
        }

        return sound.FirstOrDefault(record => record.Number == state.NewestNumber) ?? known;
    }

    private UnitReply Download(byte[] request, byte[] key)
    {
        int graphId = BitConverter.ToInt32(request, Envelope.BodyAt);
        int index = BitConverter.ToInt32(request, Envelope.BodyAt + 4);
        bool isManifest = request[Envelope.KindAt] == (int)MessageKind.ManifestRequest;
        byte[] body = isManifest ? shelf.ReadManifestPage(graphId, index) : shelf.ReadChunk(graphId, index);
        return body.Length == 0 ? UnitReply.Refusal(HttpStatusCode.NotFound)
            : isManifest ? Signed(request, key, MessageKind.Manifest, body)
            : new UnitReply(HttpStatusCode.OK, body);
    }

    private UnitReply Refuse(FleetUnit unit, long nowMs, HttpStatusCode status, string reason)
    {
        if (unit.Warnings.TryTake(nowMs))
        {
            LogRefusal(unit.CallSign, reason);
        }

        return UnitReply.Refusal(status);
    }

    [LoggerMessage(LogLevel.Warning, "Refused a request from {CallSign}: {Reason}")]
    private partial void LogRefusal(string callSign, string reason);
}
