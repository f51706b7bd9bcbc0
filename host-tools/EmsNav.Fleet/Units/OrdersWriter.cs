using System.Security.Cryptography;
using System.Text;
using Dapper;
using EmsNav.Core.Geometry;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Updates;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>Works out a unit's <see cref="Orders"/> from the tables. Only for the write queue's thread.</summary>
internal sealed class OrdersWriter
{
    /// <summary>Planned closures go out this far ahead, so that they start on time in a unit that is out of contact.</summary>
    private const long NoticeMs = 24 * 3600 * 1000;

    private TimedClosure[] _closures = [];
    private long _closuresRevision = -1;

    /// <summary>The orders as they are sent, or nothing if the unit holds them already.</summary>
    public byte[] ChangedOrders(SqliteConnection db, FleetUnit unit, Contact contact)
    {
        Job? job = OpenJob(db, unit.Id, out bool isDelivered);
        byte[] orders = Encode(unit.Offers.For(contact.State), job, ClosuresFor(db, contact, job));
        if (BitConverter.ToInt64(orders) != contact.State.OrdersTag)
        {
            return orders;
        }

        if (job is not null && !isDelivered)
        {
            db.Run("UPDATE assignments SET delivered_ms = ?1 WHERE id = ?2", contact.TimeMs, job.Id);
        }

        return [];
    }

    public static byte[] Encode(GraphOffer offer, Job? job, TimedClosure[] closures)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (int number in
            (int[])[offer.Id, offer.GraphId, offer.GraphSectors, job?.Id ?? 0, job?.LatitudeE6 ?? 0, job?.LongitudeE6 ?? 0])
        {
            writer.Write(number);
        }

        WriteText(writer, job?.Incident ?? "");
        WriteText(writer, job?.Text ?? "");
        writer.Write((byte)closures.Length);
        foreach (TimedClosure timed in closures)
        {
            writer.Write(timed.Closure.LatitudeE6);
            writer.Write(timed.Closure.LongitudeE6);
            writer.Write((short)timed.Closure.HeadingDegrees);
            writer.Write(timed.Closure.IsObstruction);
            writer.Write(timed.FromMilliseconds);
            writer.Write(timed.UntilMilliseconds);
        }

        byte[] body = stream.ToArray();
        return [.. SHA256.HashData(body).AsSpan(0, Orders.TagBytes), .. body];
    }

    private static Job? OpenJob(SqliteConnection db, long unitId, out bool isDelivered)
    {
        using SqliteDataReader row = db.Prepared(
            """
            SELECT a.id, latitude_e6, longitude_e6, reference,
              concat_ws(': ', nullif(address, ''), nullif(text, '')), delivered_ms
            FROM assignments a JOIN incidents i ON i.id = incident_id
            WHERE unit_id = ?1 AND clear_ms IS NULL AND cancelled_ms IS NULL
            """,
            unitId).ExecuteReader();
        bool isFound = row.Read();
        isDelivered = isFound && !row.IsDBNull(5);
        return isFound ? new Job(row.GetInt32(0), row.GetInt32(1), row.GetInt32(2), row.GetString(3), row.GetString(4)) : null;
    }

    /// <summary>One line that fits, without the characters that the unit's strings cannot hold.</summary>
    private static void WriteText(BinaryWriter writer, string text)
    {
        string line =
            string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? ' ' : rune.IsBmp ? (char)rune.Value : '?'));
        Span<byte> bytes = stackalloc byte[Orders.MaxTextBytes];
        System.Text.Unicode.Utf8.FromUtf16(line, bytes, out _, out int count);
        writer.Write((byte)count);
        writer.Write(bytes[..count]);
    }

    private TimedClosure[] ClosuresFor(SqliteConnection db, Contact contact, Job? job)
    {
        long nowMs = contact.TimeMs;
        long revision = (long)db.Prepared("SELECT closures FROM revisions").ExecuteScalar()!;
        if (revision != _closuresRevision)
        {
            _closures = [.. db.Query<(int Latitude, int Longitude, int? Heading, bool IsObstruction, long From, long Until)>(
                """
                SELECT latitude_e6, longitude_e6, heading, is_obstruction, from_ms, until_ms FROM closures
                WHERE until_ms > @nowMs ORDER BY id
                """,
                new { nowMs })
                .Select(row => new TimedClosure(
                    new Closure(row.Latitude, row.Longitude, row.Heading ?? Router.NoHeading, row.IsObstruction),
                    row.From, row.Until))];
            _closuresRevision = revision;
        }

        TimedClosure[] due =
            [.. _closures.Where(timed => timed.UntilMilliseconds > nowMs && timed.FromMilliseconds < nowMs + NoticeMs)];
        if (due.Length <= Orders.MaxClosures)
        {
            return due;
        }

        // Those in force come before planned ones, then those least out of the way from the unit to its job. They keep
        // their order, so that a moving unit is sent a new list only when the choice changes.
        return [.. due.Index()
            .OrderBy(each => (each.Item.FromMilliseconds > nowMs, Remoteness(each.Item.Closure, contact.Position, job)))
            .Take(Orders.MaxClosures).OrderBy(each => each.Index).Select(each => each.Item)];
    }

    private static long Remoteness(Closure closure, AvlsRecord? unit, Job? job) =>
        (unit is null ? 0L : Geo.DistanceDecimetres(closure.LatitudeE6, closure.LongitudeE6, unit.LatitudeE6, unit.LongitudeE6))
        + (job is null ? 0L : Geo.DistanceDecimetres(closure.LatitudeE6, closure.LongitudeE6, job.LatitudeE6, job.LongitudeE6));
}
