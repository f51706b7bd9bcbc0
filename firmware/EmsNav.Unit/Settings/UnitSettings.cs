using System;
using EmsNav.Core.Timing;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Settings;

/// <summary>
/// The unit's settings, from a file of <c>name = value</c> lines on the card. docs/unit-settings.md lists them.
/// </summary>
/// <remarks>A line that cannot be understood leaves its setting at the default and is named in <see cref="Problem"/>.</remarks>
public sealed class UnitSettings
{
    internal const int FormatVersion = 1;
    internal const int MaxFileBytes = 8192;
    internal const int KeyBytes = 32;
    internal const int MaxCallSignLength = 16;
    internal const int MaxPollSeconds = 20;
    internal const int MaxBlackBoxMegabytes = 200;
    internal const int NoOffset = int.MinValue;

    private const int Unreadable = -1;

    private UnitSettings()
    {
    }

    /// <summary>The network to join; empty for none.</summary>
    public string WifiName { get; private set; } = "";
    public string WifiPassword { get; private set; } = "";

    /// <summary>The speed of the GPS receiver's serial port.</summary>
    public int GpsBaud { get; private set; } = 9600;

    internal string CallSign { get; private set; } = "UNIT";

    /// <summary>AEU (ambulance) or FRU (fast response car).</summary>
    internal string Vehicle { get; private set; } = "AEU";
    internal bool IsCar => Vehicle == "FRU";
    internal string? ServerUrl { get; private set; }
    internal byte[]? Key { get; private set; }

    /// <summary>Whether the server speaks Traccar's OsmAnd protocol rather than ours.</summary>
    internal bool UsesOsmAnd { get; private set; }
    internal bool UsesMiles { get; private set; } = true;
    internal ColourScheme Colours { get; private set; }

    /// <summary>Standard time less UTC. With <see cref="NoOffset"/> no time of day is shown, rather than a wrong one.</summary>
    internal int UtcOffsetMinutes { get; private set; } = NoOffset;
    internal SummerTime SummerTime { get; private set; }

    /// <summary>The time between the fixes that the unit takes; 0 takes them all.</summary>
    internal int GpsPollSeconds { get; private set; }
    internal bool SelfTest { get; private set; }

    /// <summary>The size of the black box; 0 keeps none.</summary>
    internal int BlackBoxMegabytes { get; private set; }

    /// <summary>The first thing wrong with the file, or null. It never quotes a value, which may be a secret.</summary>
    internal string? Problem { get; private set; }

    /// <summary>False for the defaults that stand in while the file is missing or cannot be read.</summary>
    internal bool AreFromCard { get; private set; }

    /// <summary>Reads the card's settings file. Never throws: with no card or no file, the settings are the defaults.</summary>
    internal static UnitSettings Load(ICard card, string name)
    {
        byte[] bytes = new byte[MaxFileBytes + 1];

        // With its endings hidden, Windows makes unit.txt.txt of a file that is renamed unit.txt.
        int twinCount = ReadFile(card, name + ".txt", bytes);
        int count = ReadFile(card, name, bytes);
        if (count == Unreadable || (count == 0 && twinCount <= 0))
        {
            return new UnitSettings { Problem = count == 0 && twinCount == 0 ? "not found" : "cannot be read" };
        }

        UnitSettings settings = Parse(bytes, count > 0 ? count : twinCount);
        settings.AreFromCard = true;
        if (count > 0 && twinCount > 0)
        {
            settings.Problem ??= "is used, not " + name + ".txt";
        }

        return settings;
    }

    /// <summary>Reads the settings in the first bytes of a buffer. Never throws.</summary>
    internal static UnitSettings Parse(byte[] bytes, int count)
    {
        var settings = new UnitSettings();
        char[] text = new char[count];
        int length = TextFile.Decode(bytes, count, text);
        if (count > MaxFileBytes)
        {
            settings.Problem = "the file is too long";
            while (length > 0 && text[length - 1] != '\n')
            {
                length--;
            }
        }

        for (int start = 0, line = 1; start < length; line++)
        {
            int end = start;
            while (end < length && text[end] is not ('\n' or '\r'))
            {
                end++;
            }

            string? problem = settings.ReadLine(text, start, end);
            if (problem != null)
            {
                settings.Problem ??= "line " + line.ToString() + ": " + problem;
            }

            start = end + (end + 1 < length && text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
        }

        if (settings.ServerUrl != null && settings.Key == null && !settings.UsesOsmAnd)
        {
            settings.Problem ??= "a server needs a key";
            settings.ServerUrl = null;
        }

        return settings;
    }

    private static int ReadFile(ICard card, string name, byte[] bytes)
    {
        try
        {
            return card.Read(name, 0, bytes, bytes.Length);
        }
        catch (Exception)
        {
            return Unreadable;
        }
    }

    private static bool IsBlank(char character) => character is <= ' ' or '\u00A0' or '\uFEFF';

    /// <summary>The name in lower case, without the spaces, hyphens and underscores that people vary.</summary>
    private static string NameOf(char[] text, int start, int end)
    {
        int length = 0;
        for (int at = start; at < end; at++)
        {
            if (!IsBlank(text[at]) && text[at] is not ('_' or '-'))
            {
                text[start + length++] = text[at];
            }
        }

        return LowerCase(text, start, start + length);
    }

    private static string LowerCase(char[] text, int start, int end)
    {
        for (int at = start; at < end; at++)
        {
            text[at] = text[at] is >= 'A' and <= 'Z' ? (char)(text[at] + 32) : text[at];
        }

        return TextOf(text, start, end);
    }

    private static string TextOf(char[] text, int start, int end) => end > start ? new string(text, start, end - start) : "";

    private static bool IsCallSign(char[] lowerCase, int start, int end)
    {
        int at = start;
        while (at < end && lowerCase[at] is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-' or '_' or '.')
        {
            at++;
        }

        return at == end && end > start && end - start <= MaxCallSignLength;
    }

    /// <summary>The value of up to six digits, or -1.</summary>
    private static int NumberOf(char[] text, int start, int end)
    {
        int number = end > start && end - start <= 6 ? 0 : -1;
        for (int at = start; at < end && number >= 0; at++)
        {
            number = text[at] is >= '0' and <= '9' ? (number * 10) + text[at] - '0' : -1;
        }

        return number;
    }

    /// <summary>Minutes from hours such as 1, +01:00 or -3:30, or <see cref="NoOffset"/>.</summary>
    private static int OffsetOf(char[] text, int start, int end)
    {
        bool hasMinutes = end - start > 3 && text[end - 3] == ':';
        int sign = end > start && text[start] == '-' ? -1 : 1;
        int hoursAt = end > start && text[start] is '+' or '-' ? start + 1 : start;
        int hours = NumberOf(text, hoursAt, hasMinutes ? end - 3 : end);
        int minutes = hasMinutes ? NumberOf(text, end - 2, end) : 0;
        return hours is >= 0 and <= 14 && minutes is >= 0 and < 60 ? sign * ((hours * 60) + minutes) : NoOffset;
    }

    private static byte[]? KeyOf(char[] lowerCase, int start, int end)
    {
        if (end - start != KeyBytes * 2)
        {
            return null;
        }

        byte[] key = new byte[KeyBytes];
        for (int i = 0; i < KeyBytes * 2; i++)
        {
            char digit = lowerCase[start + i];
            if (digit is not ((>= '0' and <= '9') or (>= 'a' and <= 'f')))
            {
                return null;
            }

            key[i >> 1] = (byte)((key[i >> 1] << 4) | (digit <= '9' ? digit - '0' : digit - 'a' + 10));
        }

        return key;
    }

    /// <summary>Applies one line, and returns what is wrong with it or null.</summary>
    private string? ReadLine(char[] text, int start, int end)
    {
        while (start < end && IsBlank(text[start]))
        {
            start++;
        }

        if (start == end || text[start] is '#' or ';')
        {
            return null;
        }

        int at = start;
        while (at < end && text[at] != '=')
        {
            at++;
        }

        if (at == end)
        {
            return "expected name = value";
        }

        string name = NameOf(text, start, at++);
        while (at < end && IsBlank(text[at]))
        {
            at++;
        }

        // A comment may follow any value but the Wi-Fi's, which can hold anything.
        for (int mark = name.StartsWith("wifi") ? end : at; mark < end; mark++)
        {
            end = text[mark] == '#' && IsBlank(text[mark - 1]) ? mark : end;
        }

        while (end > at && IsBlank(text[end - 1]))
        {
            end--;
        }

        bool isQuoted = end - at >= 2 && text[at] == '"' && text[end - 1] == '"';
        return isQuoted ? Apply(name, text, at + 1, end - 1) : Apply(name, text, at, end);
    }

    private string? Apply(string name, char[] text, int start, int end)
    {
        string value = TextOf(text, start, end);
        string word = LowerCase(text, start, end);
        int number = NumberOf(text, start, end);
        switch (name)
        {
            case "version":
                return number == FormatVersion ? null : "this unit reads version " + FormatVersion.ToString();
            case "callsign":
                bool isCallSign = IsCallSign(text, start, end);
                CallSign = isCallSign ? value : CallSign;
                return isCallSign ? null : "callsign is up to 16 letters, digits, - _ or .";
            case "vehicle":
                Vehicle = word == "fru" ? "FRU" : "AEU";
                return word is "aeu" or "fru" ? null : "vehicle is AEU or FRU";
            case "server":
                string scheme = word.StartsWith("https://") ? "https://" : "http://";
                bool hasHost = word.StartsWith(scheme) && end - start > scheme.Length;
                ServerUrl = hasHost ? scheme + value.Substring(scheme.Length) : null;
                return ServerUrl != null || start == end ? null : "server starts with http:// or https://";
            case "key":
                Key = KeyOf(text, start, end);
                return Key != null || start == end ? null : "key is 64 hexadecimal digits";
            case "protocol":
                UsesOsmAnd = word is "osmand" or "traccar";
                return UsesOsmAnd || word == "emsnav" ? null : "protocol is emsnav or osmand";
            case "wifiname" or "wifi":
                WifiName = value;
                return null;
            case "wifipassword":
                WifiPassword = value;
                return null;
            case "units":
                UsesMiles = word is not ("km" or "kilometres" or "kilometers");
                return !UsesMiles || word == "miles" ? null : "units is miles or km";
            case "colours" or "colors":
                Colours = word switch { "day" => ColourScheme.Day, "night" => ColourScheme.Night, _ => ColourScheme.Auto };
                return Colours != ColourScheme.Auto || word == "auto" ? null : "colours is day, night or auto";
            case "utcoffset":
                UtcOffsetMinutes = OffsetOf(text, start, end);
                return UtcOffsetMinutes != NoOffset || start == end ? null : "utc_offset is like +01:00";
            case "summertime":
                SummerTime = word switch
                {
                    "eu" or "uk" => SummerTime.Europe,
                    "us" => SummerTime.NorthAmerica,
                    _ => SummerTime.None,
                };
                return SummerTime != SummerTime.None || word == "none" ? null : "summer_time is eu, us or none";
            case "gpsbaud":
                GpsBaud = number is >= 4800 and <= 921_600 ? number : GpsBaud;
                return GpsBaud == number ? null : "gps_baud is 4800 to 921600";
            case "gpspollseconds":
                GpsPollSeconds = number is >= 0 and <= MaxPollSeconds ? number : 0;
                return GpsPollSeconds == number ? null : "gps_poll_seconds is 0 to " + MaxPollSeconds.ToString();
            case "blackboxmb":
                BlackBoxMegabytes = number is >= 0 and <= MaxBlackBoxMegabytes ? number : 0;
                return BlackBoxMegabytes == number ? null : "black_box_mb is 0 to " + MaxBlackBoxMegabytes.ToString();
            case "selftest":
                SelfTest = word is "yes" or "on" or "true" or "1";
                return SelfTest || word is "no" or "off" or "false" or "0" ? null : "self_test is yes or no";
            default:
                return "no such setting";
        }
    }
}
