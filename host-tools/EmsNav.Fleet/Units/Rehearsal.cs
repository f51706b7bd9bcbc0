using System.Security.Cryptography;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>
/// Answers a made-up report before the server listens, and stores nothing. A restarted server meets the whole fleet at once,
/// which would otherwise queue behind the first report while that code is compiled.
/// </summary>
internal static class Rehearsal
{
    public static void Run(FleetDatabase database, long nowMs)
    {
        // Nothing is committed.
        using SqliteConnection db = database.Connect();
        db.Run("BEGIN IMMEDIATE");
        string callSign = RandomNumberGenerator.GetHexString(12);
        byte[] key = db.Enroll(callSign, null, nowMs).Key;
        var unit = new FleetUnit(db.UnitId(callSign), callSign);
        int jobId = db.Assign(db.RaiseIncident(new(1, 1), "", "", null, nowMs), unit.Id, nowMs)!.Value;

        UnitRequest request = UnitRequest.Open(SealedReport(key, jobId, nowMs), key)!;
        UnitReport report = request.ReadReport()!;
        var contact = Contact.After(null, report, isSealed: true, nowMs);
        db.StoreRecords(unit.Id, report.Records, contact);
        db.StoreContact(unit.Id, request.Counter, contact);
        db.StoreProgress(unit, contact);
        request.Reply(MessageKind.Receipt, report.Receipt(nowMs, new Briefer().NewsFor(db, unit, contact).Bytes));
        db.Run("ROLLBACK");
    }

    private static byte[] SealedReport(byte[] key, int jobId, long nowMs)
    {
        byte[] message = new byte[Envelope.BodyAt + UnitState.MaxFieldBytes + AvlsRecord.Size + CbcHmac.MaxAddedBytes];
        message[Envelope.KindAt] = (byte)MessageKind.Report;
        var state = new UnitState { NewestNumber = 1 };
        (state.Current.Id, state.Current.Status) = (jobId, CrewStatus.Mobile);
        int recordAt = state.WriteFields(message, Envelope.BodyAt);
        new AvlsRecord { Number = 1, UtcMilliseconds = nowMs, LatitudeE6 = 1 }.Write(message, recordAt);
        return message[..new Sealer(PlatformCryptography.Instance, key).Seal(message, recordAt + AvlsRecord.Size)];
    }
}
