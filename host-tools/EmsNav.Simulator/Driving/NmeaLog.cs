using EmsNav.Compiler.Files;
using EmsNav.Core.Nmea;

namespace EmsNav.Simulator.Driving;

/// <summary>A recording of a receiver's output.</summary>
internal static class NmeaLog
{
    /// <summary>The earliest day that a log is taken at its word: one GPS rollover before tomorrow.</summary>
    public static int EarliestDay(DateOnly today) => DayOf(today) + 2 - RmcDecoder.RolloverDays;

    /// <summary>Days since 1970.</summary>
    public static int DayOf(DateOnly date) => date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    public static byte[] Read(string path) => InputFile.ReadBytes(path, Limits.NmeaBytes);

    /// <summary>Each fix that the unit's parser accepts, with a position in the log just past its sentence.</summary>
    public static IEnumerable<(Fix Fix, int End)> Fixes(byte[] log, int earliestDay, int bytesPerRead = 16)
    {
        var parser = new NmeaParser(earliestDay);
        var fix = new Fix();
        for (int at = 0; at < log.Length;)
        {
            int count = Math.Min(bytesPerRead, log.Length - at);
            parser.Add(log, at, count);
            at += count;
            while (parser.Next(fix))
            {
                yield return (fix, at);
                fix = new Fix();
            }
        }
    }
}
