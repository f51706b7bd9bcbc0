using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Updates;

namespace EmsNav.Fleet.Messages;

/// <summary>Writes the tagged fields that <see cref="Receipt"/> reads.</summary>
internal static class ReceiptFields
{
    /// <summary>The fields of a receipt, from orders that <see cref="EncodeOrders"/> made. With no news there are none.</summary>
    public static byte[] Encode(byte[]? orders = null, Job? job = null, int[]? standDowns = null, int askedJobId = 0) =>
    [
        .. orders is null ? [] : Field(Fields.Orders, orders),
        .. job is null ? [] : Field(Fields.Job, EncodeJob(job)),
        .. standDowns is null or [] ? [] : Field(Fields.StandDowns, Numbers(standDowns)),
        .. askedJobId == 0 ? [] : Field(Fields.AskedJob, Numbers(askedJobId)),
    ];

    public static byte[] EncodeOrders(GraphOffer offer, TimedClosure[] closures) => Tagged(
    [
        .. Field(Fields.GraphOffer, Numbers(offer.Id, offer.GraphId, offer.GraphSectors)),
        .. Join(closures, timed => Field(
            Fields.Closure,
            timed.Closure.IsStretch
                ? [.. EncodeClosure(timed), .. Numbers(timed.Closure.EndLatitudeE6, timed.Closure.EndLongitudeE6)]
                : EncodeClosure(timed))),
    ]);

    public static byte[] EncodeJob(Job job) =>
    [
        .. Field(
            Fields.JobIdentity,
            [.. Numbers(job.Id), .. BitConverter.GetBytes(job.AssignedMilliseconds), .. BitConverter.GetBytes(job.Revision)]),
        .. Field(Fields.JobPlace, Numbers(job.LatitudeE6, job.LongitudeE6)),
        .. Field(Fields.JobIncident, UnitText.Encode(job.Incident)),
        .. Field(Fields.JobAddress, UnitText.Encode(job.Address)),
        .. Field(Fields.JobNotes, UnitText.Encode(job.Notes)),
        .. (job.DoorLatitudeE6, job.DoorLongitudeE6) == (job.LatitudeE6, job.LongitudeE6)
            ? []
            : Field(Fields.JobDoor, Numbers(job.DoorLatitudeE6, job.DoorLongitudeE6)),
        .. job.HeadingDegrees == Router.NoHeading
            ? []
            : Field(Fields.JobHeading, BitConverter.GetBytes((short)job.HeadingDegrees)),
        .. job.Priority == 0 ? [] : Field(Fields.JobCategory, [(byte)job.Priority, .. UnitText.Encode(job.Category)]),
    ];

    /// <summary>The part of a closure that both versions of the messages share.</summary>
    public static byte[] EncodeClosure(TimedClosure timed)
    {
        byte[] bytes = new byte[Orders.ClosureBytes];
        Bytes.PutInt32(bytes, 0, timed.Closure.LatitudeE6);
        Bytes.PutInt32(bytes, 4, timed.Closure.LongitudeE6);
        Bytes.PutInt16(bytes, 8, timed.Closure.HeadingDegrees);
        bytes[10] = (byte)(timed.Closure.IsObstruction ? 1 : 0);
        Bytes.PutInt64(bytes, 11, timed.FromMilliseconds);
        Bytes.PutInt64(bytes, 19, timed.UntilMilliseconds);
        return bytes;
    }

    /// <summary>Encoded closures, end to end. Every report needs them, so they are copied whole and not byte by byte.</summary>
    public static byte[] Join(TimedClosure[] closures, Func<TimedClosure, byte[]> encode)
    {
        using var joined = new MemoryStream();
        Array.ForEach(closures, closure => joined.Write(encode(closure)));
        return joined.ToArray();
    }

    /// <summary>Orders behind their tag, by which a unit says which it holds.</summary>
    public static byte[] Tagged(byte[] orders) => [.. SHA256.HashData(orders).AsSpan(0, Orders.TagBytes), .. orders];

    public static byte[] Numbers(params ReadOnlySpan<int> numbers) => MemoryMarshal.AsBytes(numbers).ToArray();

    public static byte[] Field(int id, byte[] value) =>
        [(byte)id, .. BitConverter.GetBytes(checked((ushort)value.Length)), .. value];
}
