using EmsNav.Conformance.Driving;
using EmsNav.Core.Nmea;

namespace EmsNav.Conformance.Cases;

/// <summary>From a receiver's bytes to fixes, each written as its time, latitude, longitude, speed and heading.</summary>
internal static class NmeaCases
{
    // 08:30:15.25 UTC on 2 March 2026, at 25 knots.
    private const string Newport = "GNRMC,083015.25,A,5134.84080,N,00259.40720,W,25.00,271.6,020326,,,D";
    private const string NewportFix = "1772440215250 51580680 -2990120 1286 272;";

    public static void A_sentence_gives_a_fix(Town town) => Check.Equal(NewportFix, Parse(Sentence.Of(Newport), 500), "fix");

    public static void South_and_east_and_missing_motion_are_read(Town town) => Check.Equal(
        "1835481599000 -33858000 151215000 -1 -1;",
        Parse(Sentence.Of("GPRMC,235959,A,3351.480,S,15112.900,E,,,290228,,"), 500), "fix");

    public static void Bytes_may_come_one_at_a_time_amid_noise(Town town) =>
        Check.Equal(NewportFix, Parse("µbÿþ$GPRM" + Sentence.Of("GPGSA,A,3,,") + Sentence.Of(Newport) + "$GPRMC,08", 1), "fix");

    public static void What_is_no_fix_is_refused(Town town)
    {
        string sound = Sentence.Of(Newport);
        Check.Equal("", Parse(sound.Substring(0, 22) + "9" + sound.Substring(23), 500), "a wrong checksum");
        Check.Equal("", Parse(Sentence.Of("GPRMC,083015,V,5134.840,N,00259.407,W,0,0,020326,,"), 500), "a void status");
        Check.Equal("", Parse(Sentence.Of("GPRMC,083015,A,,,,,0,0,020326,,"), 500), "no position");
        Check.Equal("", Parse(Sentence.Of("GPRMC,083015,A,5134.840,N,00259.407,W,0,0,300226,,"), 500), "the 30th of February");
    }

    public static void A_lost_week_rollover_is_put_right(Town town) =>
        Check.Equal(
            NewportFix, Parse(Sentence.Of("GNRMC,083015.25,A,5134.84080,N,00259.40720,W,25.00,271.6,170706,,,D"), 500), "fix");

    private static string Parse(string text, int bytesAtOnce)
    {
        const int FirstDayOf2026 = 20_454;
        var parser = new NmeaParser(FirstDayOf2026);
        var fix = new Fix();
        byte[] bytes = Sentence.Bytes(text);
        string fixes = "";
        for (int at = 0; at < bytes.Length; at += bytesAtOnce)
        {
            parser.Add(bytes, at, at + bytesAtOnce > bytes.Length ? bytes.Length - at : bytesAtOnce);
            while (parser.Next(fix))
            {
                fixes += fix.UtcMilliseconds.ToString() + " " + fix.LatitudeE6.ToString() + " " + fix.LongitudeE6.ToString() + " "
                    + fix.SpeedCentimetresPerSecond.ToString() + " " + fix.HeadingDegrees.ToString() + ";";
            }
        }

        return fixes;
    }
}
