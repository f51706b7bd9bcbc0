using System;

namespace EmsNav.Core.Wire;

/// <summary>A position report or a change of crew status, the same 32 bytes on the card and on the wire.</summary>
/// <remarks>Mutable, so that the unit fills in one object again and again.</remarks>
internal sealed class AvlsRecord
{
    public const int Size = 32;

    private const int BlueLightsFlag = 0x10;
    private const int StatusChangeFlag = 0x20;
    private const int StatusMask = 0x0F;

    /// <summary>
    /// Set by the link. It counts up from a random start at each boot, so that no card or clock has to keep it unique.
    /// </summary>
    public long Number;

    /// <summary>Milliseconds since 1970: a position's own time. A status change made before any clock was known has 0.</summary>
    public long UtcMilliseconds;
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>The dispatched job; 0 for none; a negative number names a trip that the crew chose.</summary>
    public int JobId;

    /// <summary>-1 when unknown.</summary>
    public int SpeedCentimetresPerSecond;

    /// <summary>-1 when unknown.</summary>
    public int HeadingDegrees;
    public bool BlueLights;
    public CrewStatus Status;

    /// <summary>The crew reported <see cref="Status"/> at this time. Such a record has no position.</summary>
    public bool IsStatusChange;

    public void Write(byte[] buffer, int at)
    {
        Bytes.PutInt64(buffer, at, Number);

        // The time takes six bytes; the flags and a spare zero follow.
        Bytes.PutInt64(buffer, at + 8, UtcMilliseconds);
        buffer[at + 14] = (byte)((int)Status | (BlueLights ? BlueLightsFlag : 0) | (IsStatusChange ? StatusChangeFlag : 0));
        buffer[at + 15] = 0;
        Bytes.PutInt32(buffer, at + 16, LatitudeE6);
        Bytes.PutInt32(buffer, at + 20, LongitudeE6);
        Bytes.PutInt32(buffer, at + 24, JobId);
        Bytes.PutInt16(buffer, at + 28, SpeedCentimetresPerSecond > short.MaxValue ? -1 : SpeedCentimetresPerSecond);
        Bytes.PutInt16(buffer, at + 30, HeadingDegrees);
    }

    public void Read(byte[] buffer, int at)
    {
        Number = BitConverter.ToInt64(buffer, at);
        UtcMilliseconds = BitConverter.ToInt64(buffer, at + 8) & 0xFFFF_FFFF_FFFF;
        int flags = buffer[at + 14];
        Status = (CrewStatus)(flags & StatusMask);
        BlueLights = (flags & BlueLightsFlag) != 0;
        IsStatusChange = (flags & StatusChangeFlag) != 0;
        LatitudeE6 = BitConverter.ToInt32(buffer, at + 16);
        LongitudeE6 = BitConverter.ToInt32(buffer, at + 20);
        JobId = BitConverter.ToInt32(buffer, at + 24);
        SpeedCentimetresPerSecond = BitConverter.ToInt16(buffer, at + 28);
        HeadingDegrees = BitConverter.ToInt16(buffer, at + 30);
    }
}
