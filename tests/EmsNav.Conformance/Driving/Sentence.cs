namespace EmsNav.Conformance.Driving;

/// <summary>Writes what a GPS receiver sends.</summary>
internal static class Sentence
{
    /// <summary>An RMC sentence, so many seconds (under an hour) after 08:00 UTC on 2 March 2026.</summary>
    public static string Rmc(int second, int latitudeE6, int longitudeE6, int knots, int headingDegrees) => Of(
        "GPRMC,08" + (second / 60).ToString("D2") + (second % 60).ToString("D2") + ".00,A,"
        + Angle(latitudeE6, "D2", ",N,", ",S,") + Angle(longitudeE6, "D3", ",E,", ",W,")
        + knots.ToString() + ".0," + headingDegrees.ToString() + ".0,020326,,,A");

    /// <summary>The fields, framed and with their checksum.</summary>
    public static string Of(string fields)
    {
        int sum = 0;
        foreach (char character in fields.ToCharArray())
        {
            sum ^= character;
        }

        return "$" + fields + "*" + sum.ToString("X2") + "\r\n";
    }

    /// <summary>The low byte of each character.</summary>
    public static byte[] Bytes(string text)
    {
        char[] characters = text.ToCharArray();
        byte[] bytes = new byte[characters.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)characters[i];
        }

        return bytes;
    }

    private static string Angle(int angleE6, string degreesFormat, string positive, string negative)
    {
        int size = angleE6 < 0 ? -angleE6 : angleE6;
        int minutesE5 = size % 1_000_000 * 6;
        return (size / 1_000_000).ToString(degreesFormat) + (minutesE5 / 100_000).ToString("D2") + "."
            + (minutesE5 % 100_000).ToString("D5")
            + (angleE6 < 0 ? negative : positive);
    }
}
