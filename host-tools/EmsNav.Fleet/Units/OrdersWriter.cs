using System.Security.Cryptography;
using System.Text;
using Dapper;
using EmsNav.Core.Geometry;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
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
        OpenJob? job = db.QuerySingleOrDefault<OpenJob>(
            """
            SELECT a.id, latitude_e6, longitude_e6, reference, address, text, delivered_ms
            FROM assignments a JOIN incidents i ON i.id = incident_id
            WHERE unit_id = @Id AND clear_ms IS NULL AND cancelled_ms IS NULL
            """,
            new { unit.Id });
        byte[] orders = Encode(unit.Offers.For(contact.State), job?.ToJob(), ClosuresFor(db, contact, job));
        if (BitConverter.ToInt64(orders) != contact.State.OrdersTag)
        {
            return orders;
        }

        if (job is { DeliveredMs: null })
        {
            db.Execute("UPDATE assignments SET delivered_ms = @TimeMs WHERE id = @Id", new { contact.TimeMs, job.Id });
        }

        return [];
    }

    public static byte[] Encode(GraphOffer offer, Job? job, TimedClosure[] closures)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (int number in (int[])[offer.Id, offer.GraphId, offer.GraphSectors, job?.Id ?? 0, job?.LatitudeE6 ?? 0, job?.LongitudeE6 ?? 0])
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

    /// <summary>One line that fits, without the characters that the unit's strings cannot hold.</summary>
    private static void WriteText(BinaryWriter writer, string text)
    {
        string line = string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? ' ' : rune.IsBmp ? (char)rune.Value : '?'));
        Span<byte> bytes = stackalloc byte[Orders.MaxTextBytes];
        System.Text.Unicode.Utf8.FromUtf16(line, bytes, out _, out int count);
        writer.Write((byte)count);
        writer.Write(bytes[..count]);
    }

    private TimedClosure[] ClosuresFor(SqliteConnection db, Contact contact, OpenJob? job)
    {
        long nowMs = contact.TimeMs;
        long revision = db.ExecuteScalar<long>("SELECT closures FROM revisions");
        if (revision != _closuresRevision)
        {
            _closures = [.. db.Query<(int Latitude, int Longitude, int? Heading, bool IsObstruction, long From, long Until)>(
                """
                SELECT latitude_e6, longitude_e6, heading, is_obstruction, from_ms, until_ms FROM closures
                WHERE until_ms > @nowMs ORDER BY id
                """,
                new { nowMs })
                .Select(row => new TimedClosure(
                    new Closure(row.Latitude, row.Longitude, row.Heading ?? Router.NoHeading, row.IsObstruction), row.From, row.Until))];
            _closuresRevision = revision;
        }

        TimedClosure[] due = [.. _closures.Where(timed => timed.UntilMilliseconds > nowMs && timed.FromMilliseconds < nowMs + NoticeMs)];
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

    private static long Remoteness(Closure closure, AvlsRecord? unit, OpenJob? job) =>
        (unit is null ? 0L : Geo.DistanceDecimetres(closure.LatitudeE6, closure.LongitudeE6, unit.LatitudeE6, unit.LongitudeE6))
        + (job is null ? 0L : Geo.DistanceDecimetres(closure.LatitudeE6, closure.LongitudeE6, job.LatitudeE6, job.LongitudeE6));

    private sealed class OpenJob
    {
        public int Id { get; init; }
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public string Reference { get; init; } = "";
        public string Address { get; init; } = "";
        public string Text { get; init; } = "";
        public long? DeliveredMs { get; init; }

        public Job ToJob() =>
            new(Id, LatitudeE6, LongitudeE6, Reference, Address.Length > 0 && Text.Length > 0 ? $"{Address}: {Text}" : Address + Text);
    }
}
