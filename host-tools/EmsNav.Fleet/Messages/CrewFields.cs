using System.Security.Cryptography;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using static EmsNav.Fleet.Messages.ReceiptFields;

namespace EmsNav.Fleet.Messages;

/// <summary>Writes the fields of a receipt that are not about jobs or orders. Each method gives a whole field.</summary>
internal static class CrewFields
{
    public static byte[] Of(Availability availability, long stamp) =>
        Field(Fields.Availability, [.. BitConverter.GetBytes(stamp), (byte)availability]);

    public static byte[] Of(Correction correction) => Field(
        Fields.Correction,
        [
            .. Numbers(correction.JobId), .. BitConverter.GetBytes(correction.Milliseconds), (byte)correction.Status,
            (byte)correction.Overruled,
        ]);

    public static byte[] Of(ControlMessage message) => Field(
        Fields.Message,
        [
            .. Field(Fields.MessageIdentity, [.. Numbers(message.Number), .. BitConverter.GetBytes(message.SentMilliseconds)]),
            .. Field(Fields.MessageText, UnitText.Encode(message.Text)),
            .. message.Answers.SelectMany(answer => Field(Fields.MessageAnswer, UnitText.Encode(answer))),
            .. message.IsMove ? Field(Fields.MessagePlace, Numbers(message.LatitudeE6, message.LongitudeE6)) : [],
        ]);

    /// <summary>The bytes that <see cref="HospitalList"/> reads. They may be more than it takes.</summary>
    public static byte[] EncodeHospitals((string Name, Point Door)[] own, IEnumerable<(Point Door, int Decimetres)> notReceiving)
    {
        byte[] fields =
        [
            .. own is [] ? [] : Field(Fields.OwnHospitals, [checked((byte)own.Length), .. own.SelectMany(EncodeFacility)]),
            .. notReceiving.SelectMany(circle => Field(Fields.NotReceiving, EncodeCircle(circle.Door, circle.Decimetres))),
        ];
        return [.. Numbers(fields is [] ? 0 : BitConverter.ToInt32(SHA256.HashData(fields)) | 1), .. fields];
    }

    private static byte[] EncodeCircle(Point centre, int decimetres) =>
        [.. Numbers(centre.LatitudeE6, centre.LongitudeE6), .. BitConverter.GetBytes((short)decimetres)];

    private static byte[] EncodeFacility((string Name, Point Door) hospital)
    {
        byte[] name = UnitText.Encode(hospital.Name);
        return
        [
            .. Numbers(hospital.Door.LatitudeE6, hospital.Door.LongitudeE6), (byte)FacilityKind.EmergencyHospital,
            checked((byte)name.Length), .. name,
        ];
    }
}
