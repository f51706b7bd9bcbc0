using System.Net;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Updates;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Units;

/// <summary>What a unit is told: an HTTP status and a body.</summary>
internal readonly record struct UnitReply(HttpStatusCode Status, byte[] Body)
{
    public static UnitReply Refusal(HttpStatusCode status) => new(status, []);

    public static UnitReply Ok(byte[] body) => new(HttpStatusCode.OK, body);
}

/// <summary>Answers units' messages. Nothing is written for one until its signature, freshness and rate have passed.</summary>
internal sealed partial class UnitGateway(
    Roster roster, WriteQueue writes, Briefer briefer, HeldReports holds, GraphShelf shelf, TimeProvider time,
    ILogger<UnitGateway> log)
{
    /// <summary>
    /// A restarted unit leaps this far, past any request from before that never arrived and might yet be replayed.
    /// </summary>
    private const long CounterLeap = 1 << 24;

    public async Task<UnitReply> AnswerAsync(byte[] message)
    {
        if (UnitRequest.CallSignOf(message) is not string callSign)
        {
            return UnitReply.Refusal(HttpStatusCode.BadRequest);
        }

        if (roster.Find(callSign) is not FleetUnit unit)
        {
            return UnitReply.Refusal(HttpStatusCode.Unauthorized);
        }

        try
        {
            Task<UnitReply> answer;
            lock (unit.Gate)
            {
                answer = Admit(unit, message, time.NowMs());
            }

            return await answer;
        }
        catch (Exception error) when (error is SqliteException or IOException)
        {
            lock (unit.Gate)
            {
                return Refuse(unit, HttpStatusCode.ServiceUnavailable, error.Message);
            }
        }
    }

    /// <summary>Checks a message and starts on its answer. The unit's gate is held, so its reports are queued in order.</summary>
    private Task<UnitReply> Admit(FleetUnit unit, byte[] message, long nowMs)
    {
        Task<UnitReply> Refused(HttpStatusCode status, string reason) => Task.FromResult(Refuse(unit, status, reason));

        if (unit.Key is null)
        {
            return Refused(HttpStatusCode.Unauthorized, "its key is revoked");
        }

        if (UnitRequest.Open(message, unit.Key) is not UnitRequest request)
        {
            return Refused(HttpStatusCode.Unauthorized, "it is not signed with its key");
        }

        if (unit.MustSeal && !request.IsSealed)
        {
            return Refused(
                HttpStatusCode.Unauthorized, "its key has encrypted before. To go back to firmware 0.1.0, enrol it again");
        }

        UnitReport? report = request.ReadReport();
        if (report is null && request.ReadChunkName() is null)
        {
            return Refused(HttpStatusCode.BadRequest, "its message is malformed");
        }

        if (request.Counter <= unit.Counter)
        {
            return Task.FromResult(
                UnitReply.Ok(request.Reply(MessageKind.Stale, BitConverter.GetBytes(unit.Counter + CounterLeap))));
        }

        // Only now is the allowance touched, so that nobody else can use it up by forging or replaying.
        unit.Counter = request.Counter;
        unit.MustSeal = request.IsSealed;
        unit.Boots.Note(request.Boot, nowMs);
        bool isNewEmergency = report?.State.Crew.Emergency is not (null or 0) and int raised
            && raised != unit.Contact?.State.Crew.Emergency;
        bool isAllowed = unit.Allowance.TryTake(nowMs) || (isNewEmergency && unit.Emergencies.TryTake(nowMs));
        return !isAllowed ? Refused(HttpStatusCode.TooManyRequests, "it is calling too often")
            : report is null ? Task.Run(() => Download(unit, request))
            : AnswerReportAsync(unit, request, report, nowMs);
    }

    private async Task<UnitReply> AnswerReportAsync(FleetUnit unit, UnitRequest request, UnitReport report, long nowMs)
    {
        // Yielding even if the write is done already, so that the rest never runs under the unit's gate.
        (Contact contact, News news, HeldReport? held) = await writes
            .WriteAsync(db => TakeReport(db, unit, request, report, nowMs)).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        contact.IsStored = true;
        if (held is not null)
        {
            news = await held.WaitAsync() ?? news;
            if (news.IsPressing && roster.Require(unit.CallSign).Key != request.Key)
            {
                // The key was revoked or replaced while the report was held.
                return UnitReply.Refusal(HttpStatusCode.Unauthorized);
            }
        }

        return UnitReply.Ok(request.Reply(MessageKind.Receipt, report.Receipt(time.NowMs(), news.Bytes)));
    }

    /// <summary>Stores a report. It is held in the same transaction, so that no news can slip in between.</summary>
    private (Contact, News, HeldReport?) TakeReport(
        SqliteConnection db, FleetUnit unit, UnitRequest request, UnitReport report, long nowMs)
    {
        var contact = Contact.After(unit.Contact, report, request.IsSealed, nowMs);
        db.StoreRecords(unit.Id, report.Records, contact);
        db.StoreContact(unit.Id, request.Counter, contact);
        if (!contact.RepeatsProgressOf(unit.Contact))
        {
            Emergency.StoreReported(db, unit, contact);
            db.StoreProgress(unit, contact);
            Availabilities.StoreReported(db, unit, contact.State.Crew, nowMs);
            MessageTables.StoreReported(db, unit, contact.State.Crew, nowMs);
        }

        unit.Contact = contact;
        holds.Release(unit, request.Boot);
        News news = briefer.NewsFor(db, unit, contact);
        return (contact, news, news.IsPressing ? null : holds.Hold(unit, request.Boot, contact));
    }

    private UnitReply Download(FleetUnit unit, UnitRequest request)
    {
        holds.Release(unit, request.Boot);
        (int graphId, int index) = request.ReadChunkName()!.Value;
        bool isManifest = request.Kind == MessageKind.ManifestRequest;
        byte[] body = isManifest ? shelf.ReadManifestPage(graphId, index) : shelf.ReadChunk(graphId, index);
        return body.Length == 0
            ? UnitReply.Refusal(HttpStatusCode.NotFound)
            : UnitReply.Ok(isManifest ? request.Reply(MessageKind.Manifest, body) : body);
    }

    private UnitReply Refuse(FleetUnit unit, HttpStatusCode status, string reason)
    {
        if (unit.Warnings.TryTake(time.NowMs()))
        {
            LogRefusal(unit.CallSign, reason);
        }

        return UnitReply.Refusal(status);
    }

    [LoggerMessage(LogLevel.Warning, "Refused a request from {CallSign}: {Reason}")]
    private partial void LogRefusal(string callSign, string reason);
}
