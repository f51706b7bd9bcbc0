using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;

namespace EmsNav.Conformance.Cases;

/// <summary>The bytes that the unit and the server exchange, written out field by field.</summary>
internal static class WireCases
{
    private const string RecordBytes =
        "FEFFFFFFFFFFFFFF" + "00E40B548D01" + "1200" + "D3C7FBFD" + "E8D1D1FF" + "FDFFFFFF" + "3D05" + "FFFF";

    public static void A_record_is_written(Town town)
    {
        var record = new AvlsRecord
        {
            Number = -2,
            UtcMilliseconds = 0x018D_540B_E400,
            Status = (CrewStatus)2,
            BlueLights = true,
            LatitudeE6 = -33_830_957,
            LongitudeE6 = -3_026_456,
            JobId = -3,
            SpeedCentimetresPerSecond = 1341,
            HeadingDegrees = -1,
        };
        byte[] bytes = new byte[1 + AvlsRecord.Size];
        record.Write(bytes, 1);
        Check.Equal("00" + RecordBytes, Hex(bytes), "bytes");
    }

    public static void A_record_is_read_from_an_odd_offset(Town town)
    {
        var record = new AvlsRecord();
        record.Read(FromHex("00" + RecordBytes), 1);
        Check.Equal(-2, record.Number, "number");
        Check.Equal(0x018D_540B_E400, record.UtcMilliseconds, "time");
        Check.Equal(-33_830_957, record.LatitudeE6, "latitude");
        Check.Equal(-3_026_456, record.LongitudeE6, "longitude");
        Check.Equal(1341, record.SpeedCentimetresPerSecond, "speed");
        Check.Equal(-1, record.HeadingDegrees, "heading");
        Check.That(record.BlueLights && !record.IsStatusChange && (int)record.Status == 2, "flags");
    }

    public static void Orders_are_read(Town town)
    {
        var orders = new Orders(FromHex(
            "000000F001000080" + "07000000" + "EFBEADDE" + "40000000"
            + "2A000000" + "D3C7FBFD" + "E8D1D1FF" + "024931" + "0354C5B7"
            + "01" + "E0D31103" + "E8D1D1FF" + "FFFF" + "01" + "00E40B948D010000" + "FFFFFFFFFFFFFF7F"));

        Check.Equal(unchecked((long)0x8000_0001_F000_0000), orders.Tag, "tag");
        Check.Equal(unchecked((int)0xDEADBEEF), orders.GraphId, "graph");
        Check.Equal(42, orders.Job!.Id, "job");
        Check.Equal(-33_830_957, orders.Job.LatitudeE6, "its latitude");
        Check.Equal("I1", orders.Job.Incident, "its incident");
        Check.Equal("Tŷ", orders.Job.Text, "its text");
        Check.Equal(1, orders.Closures.Length, "closures");
        Check.Equal(-1, orders.Closures[0].Closure.HeadingDegrees, "a closure's heading");
        Check.Equal(0x018D_940B_E400, orders.Closures[0].FromMilliseconds, "its start");
        Check.Equal(long.MaxValue, orders.Closures[0].UntilMilliseconds, "its end");
    }

    public static void A_crews_state_is_written_and_read(Town town)
    {
        var crew = new CrewState { AvailabilityStamp = 0x018D_940B_E400, Availability = Availability.OffDuty, Answer = 200 };
        crew.HospitalsTag = -5;
        crew.AnsweredMessage = 9;
        byte[] bytes = new byte[CrewState.Size];
        crew.Write(bytes, 0);
        Check.Equal("00E40B948D01" + "02" + "C8" + "FBFFFFFF" + "00000000" + "09000000", Hex(bytes), "bytes");

        crew = new CrewState();
        crew.Read(bytes, 0);
        Check.Equal(0x018D_940B_E400, crew.AvailabilityStamp, "stamp");
        Check.Equal(200, crew.Answer, "answer");
    }

    public static void A_crews_news_is_read(Town town)
    {
        byte[] bytes = FromHex(
            "05090000E40B948D01000002" + "060400FDFFFFFF"
            + "071F00010C000900000000E40B948D01000002030054C5B70302004F4B0302004E6F"
            + "082000FBFFFFFF010C0001D3C7FBFDE8D1D1FF000141020A00D3C7FBFDE8D1D1FFA00F"
            + "090E002A00000000E40B948D0100000203");
        Receipt news = Receipt.Read(bytes, 0, bytes.Length)!;
        Check.That(news.Availability == Availability.OffDuty && news.TakenEmergency == -3, "availability and emergency");
        Check.Equal("Tŷ", news.Message!.Text, "message");
        Check.Equal("No", news.Message.Answers[news.Message.Answers.Length - 1], "its last answer");

        HospitalList hospitals = news.Hospitals!;
        var nearest = new Facility[2];
        Check.Equal(1, hospitals.FindNearest(-33_800_000, -3_000_000, nearest), "own hospitals");
        Check.Equal("A", nearest[0].Name, "its name");
        Check.That(hospitals.IsNotReceiving(-33_834_000, -3_026_456), "340 m from a marked door");
        Check.That(!hospitals.IsNotReceiving(-33_835_000, -3_026_456), "450 m from it");

        var progress = new JobProgress { Status = CrewStatus.AtScene };
        progress.Times[(int)CrewStatus.AtScene] = 0x018D_940B_E400;
        Check.That(news.Correction!.Apply(progress), "the correction applies");
        Check.Equal(0, progress.Times[(int)CrewStatus.AtScene], "the time that it takes back");
        Check.Equal(unchecked((int)0x940B_E400), progress.Correction, "its mark");
    }

    public static void A_reply_answers_only_its_own_request(Town town)
    {
        byte[] request = new byte[Envelope.BodyAt + Envelope.SignatureBytes], reply = new byte[request.Length];
        Envelope.WriteSender(request, "A101", long.MinValue + 5);
        Array.Copy(request, reply, request.Length);
        reply[Envelope.KindAt] = (byte)MessageKind.Receipt;

        Check.Equal("010041313031", Hex(request).Substring(0, 12), "version and call sign");
        Check.That(Envelope.Answers(reply, reply.Length, request), "its own");
        reply[Envelope.CounterAt + 7] = 0x80;
        Check.That(!Envelope.Answers(reply, reply.Length, request), "another counter");
    }

    internal static string Hex(byte[] bytes)
    {
        string text = "";
        foreach (byte value in bytes)
        {
            text += value.ToString("X2");
        }

        return text;
    }

    internal static byte[] FromHex(string text)
    {
        byte[] bytes = new byte[text.Length / 2];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)Convert.ToInt32(text.Substring(2 * i, 2), 16);
        }

        return bytes;
    }
}
