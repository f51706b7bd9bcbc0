using EmsNav.Core.Wire;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Updates;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>The end of a receipt, and whether the unit must have it at once.</summary>
internal sealed record News(byte[] Bytes, bool IsPressing);

/// <summary>
/// Works out what a unit lacks, from the tables and from what it has just said. Nothing is remembered of what it was sent, so a
/// lost receipt costs only time. Only for the write queue's thread.
/// </summary>
internal sealed class Briefer
{
    /// <summary>
    /// A restored job that is this young is among those that its unit remembers, if it finished it. So it is safe to send.
    /// </summary>
    private const long RememberedMs = 15 * 60_000;

    /// <summary>For this long after a restore, a unit of 0.1.0 may be showing an offer, which it cannot report.</summary>
    private const long UnseenOfferMs = 10 * 60_000;

    private readonly ClosureChooser _closures = new();
    private (GraphOffer Offer, TimedClosure[] Closures, byte[] Bytes)? _lastOrders;

    public CrewBriefer Crews { get; } = new();

    public News NewsFor(SqliteConnection db, FleetUnit unit, Contact contact)
    {
        OpenJob? open = OpenJob.Of(db, unit.Id);
        TimedClosure[] closures = _closures.For(db, contact, open?.Job);
        return contact.IsSealed
            ? SealedNews(db, unit, contact, open, closures)
            : new News(PlainOrders(db, unit, contact, open, closures), IsPressing: true);
    }

    private News SealedNews(SqliteConnection db, FleetUnit unit, Contact contact, OpenJob? open, TimedClosure[] closures)
    {
        byte[] orders = SealedOrders(unit.Offers.For(contact.State), closures);
        bool lacksOrders = BitConverter.ToInt64(orders) != contact.State.OrdersTag;
        int[] standDowns =
            [.. contact.Jobs.Where(held => !held.IsStoodDown && db.IsStoodDown(unit.Id, held.Id)).Select(held => held.Id)];
        bool isInDoubt = open is { IsUnconfirmed: true }
            && (open.MayBeOver || contact.TimeMs - open.Job.AssignedMilliseconds > RememberedMs
                || contact.Jobs.Any(held => db.IsUnknownJob(unit.Id, held.Id)));
        bool lacksJob = open is not null && !isInDoubt
            && !contact.Jobs.Any(held => held.Id == open.Job.Id && held.Revision >= open.Job.Revision);
        byte[] fields = ReceiptFields.Encode(
            lacksOrders ? orders : null, lacksJob ? open!.Job : null, standDowns, askedJobId: isInDoubt ? open!.Job.Id : 0);
        byte[] crewFields = Crews.NewsFor(db, unit.Id, contact);
        return crewFields is []
            ? new News(fields, IsPressing: lacksOrders || lacksJob || standDowns.Length > 0)
            : new News([.. crewFields, .. fields], IsPressing: true);
    }

    /// <summary>Most units have the same orders as the one before, so those are encoded and hashed only once.</summary>
    private byte[] SealedOrders(GraphOffer offer, TimedClosure[] closures)
    {
        if (_lastOrders is not { } last || last.Offer != offer || !last.Closures.SequenceEqual(closures))
        {
            _lastOrders = last = (offer, closures, ReceiptFields.EncodeOrders(offer, closures));
        }

        return last.Bytes;
    }

    /// <summary>The orders of version 1, or nothing if the unit holds them or they would do harm.</summary>
    private static byte[] PlainOrders(
        SqliteConnection db, FleetUnit unit, Contact contact, OpenJob? open, TimedClosure[] closures)
    {
        byte[] orders = OrdersWriter.Encode(unit.Offers.For(contact.State), open?.Job, closures);
        if (BitConverter.ToInt64(orders) == contact.State.OrdersTag)
        {
            if (open is not null)
            {
                db.StoreDelivery(unit.Id, open.Job.Id, open.Job.Revision, contact.TimeMs);
            }

            return [];
        }

        if (open is { IsUnconfirmed: true } && db.EndIfLeftBehind(unit.Id, open.Job.Id, contact))
        {
            return [];
        }

        return MayKnowBetter(db, unit, contact, open) ? [] : orders;
    }

    /// <summary>
    /// Firmware 0.1.0 takes orders that leave its job out for a stand-down, and any notes for the latest. So while it may hold
    /// something that the server has lost, it is sent none, until a dispatcher or its crew moves things on.
    /// </summary>
    private static bool MayKnowBetter(SqliteConnection db, FleetUnit unit, Contact contact, OpenJob? open)
    {
        int jobId = contact.State.JobId;
        if (open is not null)
        {
            return open.IsUnconfirmed || (open.IsAsRestored && jobId == open.Job.Id);
        }

        if (jobId > 0)
        {
            return !db.IsStoodDown(unit.Id, jobId);
        }

        return contact.State.ClearedJobId == 0 && db.Prepared(
            """
            SELECT 1 FROM settings WHERE restored_ms > ?1
              AND NOT EXISTS (SELECT 1 FROM assignments WHERE unit_id = ?2 AND cancelled_ms >= restored_ms)
            """,
            contact.TimeMs - UnseenOfferMs, unit.Id).ExecuteScalar() is not null;
    }
}
