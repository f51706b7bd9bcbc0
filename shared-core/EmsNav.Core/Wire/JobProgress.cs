using System;

namespace EmsNav.Core.Wire;

/// <summary>All that a unit has to tell of one job. It holds nothing of the patient, so it may stay on the card.</summary>
/// <remarks>Every report repeats it, which repairs any record of a status that was lost.</remarks>
internal sealed class JobProgress
{
    public const int Size = CorrectionAt + 4;

    /// <summary>A report leaves out the rest while it is all zeros.</summary>
    public const int ShortSize = DestinationAt;

    private const int StatusCount = (int)CrewStatus.ToHospital + 1;
    private const int TimesAt = 24;
    private const int DestinationAt = TimesAt + (StatusCount * 8);
    private const int CorrectionAt = DestinationAt + 16;
    private const int StoodDownFlag = 1;

    /// <summary>The assignment's id, 0 for no job, or a negative number for a trip that the crew chose.</summary>
    public int Id;

    /// <summary>Clear if the job has not been accepted. A finished job keeps the status that it had before it ended.</summary>
    public CrewStatus Status;

    /// <summary>Control's stand-down has reached the unit.</summary>
    public bool IsStoodDown;

    /// <summary>How often the crew has taken back At scene. It tells an undoing from a status that the card lost.</summary>
    public int Undos;

    /// <summary>The <see cref="Job.Revision"/> that the unit holds, and the one that the crew has acknowledged.</summary>
    public long Revision;
    public long ReadRevision;

    /// <summary>When each <see cref="CrewStatus"/> was reached, in milliseconds since 1970; 0 if not, or with no clock.</summary>
    public readonly long[] Times = new long[StatusCount];

    /// <summary>The hospital, station or standby point that the crew has set off for; 0, 0 for none.</summary>
    public int DestinationLatitudeE6;
    public int DestinationLongitudeE6;

    /// <summary>When it got there, in milliseconds since 1970; 0 if it has not, and negative if the unit had no clock.</summary>
    public long ArrivedMilliseconds;

    /// <summary>The low 32 bits of the time of the last <see cref="Wire.Correction"/> that the unit took; 0 for none.</summary>
    public int Correction;

    public bool HasDestination => (DestinationLatitudeE6 | DestinationLongitudeE6) != 0;

    public void SetDestination(int latitudeE6, int longitudeE6)
    {
        DestinationLatitudeE6 = latitudeE6;
        DestinationLongitudeE6 = longitudeE6;
        ArrivedMilliseconds = 0;
    }

    public void Reset()
    {
        Id = 0;
        Status = CrewStatus.Clear;
        IsStoodDown = false;
        Undos = 0;
        Revision = 0;
        ReadRevision = 0;
        Array.Clear(Times, 0, StatusCount);
        SetDestination(0, 0);
        Correction = 0;
    }

    public void CopyFrom(JobProgress other)
    {
        Id = other.Id;
        Status = other.Status;
        IsStoodDown = other.IsStoodDown;
        Undos = other.Undos;
        Revision = other.Revision;
        ReadRevision = other.ReadRevision;
        Array.Copy(other.Times, Times, StatusCount);
        DestinationLatitudeE6 = other.DestinationLatitudeE6;
        DestinationLongitudeE6 = other.DestinationLongitudeE6;
        ArrivedMilliseconds = other.ArrivedMilliseconds;
        Correction = other.Correction;
    }

    public void Write(byte[] buffer, int at)
    {
        Bytes.PutInt32(buffer, at, Id);
        buffer[at + 4] = (byte)Status;
        buffer[at + 5] = (byte)(IsStoodDown ? StoodDownFlag : 0);
        Bytes.PutInt16(buffer, at + 6, Undos);
        Bytes.PutInt64(buffer, at + 8, Revision);
        Bytes.PutInt64(buffer, at + 16, ReadRevision);
        for (int i = 0; i < StatusCount; i++)
        {
            Bytes.PutInt64(buffer, at + TimesAt + (8 * i), Times[i]);
        }

        Bytes.PutInt32(buffer, at + DestinationAt, DestinationLatitudeE6);
        Bytes.PutInt32(buffer, at + DestinationAt + 4, DestinationLongitudeE6);
        Bytes.PutInt64(buffer, at + DestinationAt + 8, ArrivedMilliseconds);
        Bytes.PutInt32(buffer, at + CorrectionAt, Correction);
    }

    public void Read(byte[] buffer, int at) => Read(buffer, at, Size);

    /// <summary>If fewer bytes than <see cref="Size"/> are there, only the first <see cref="ShortSize"/> are read.</summary>
    public void Read(byte[] buffer, int at, int count)
    {
        Id = BitConverter.ToInt32(buffer, at);
        Status = (CrewStatus)buffer[at + 4];
        IsStoodDown = (buffer[at + 5] & StoodDownFlag) != 0;
        Undos = BitConverter.ToInt16(buffer, at + 6);
        Revision = BitConverter.ToInt64(buffer, at + 8);
        ReadRevision = BitConverter.ToInt64(buffer, at + 16);
        for (int i = 0; i < StatusCount; i++)
        {
            Times[i] = BitConverter.ToInt64(buffer, at + TimesAt + (8 * i));
        }

        if (count < Size)
        {
            return;
        }

        DestinationLatitudeE6 = BitConverter.ToInt32(buffer, at + DestinationAt);
        DestinationLongitudeE6 = BitConverter.ToInt32(buffer, at + DestinationAt + 4);
        ArrivedMilliseconds = BitConverter.ToInt64(buffer, at + DestinationAt + 8);
        Correction = BitConverter.ToInt32(buffer, at + CorrectionAt);
    }
}
